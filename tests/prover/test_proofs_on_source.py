"""An edit to a specification is seen by its proof, even if no small case shows it."""

import json
import os
import shutil
import signal
import subprocess
import sys
import time

import pytest
import z3

from localspan_check.algorithms.k2.contracts import CONTRACTS
from localspan_check.algorithms.registry import ENTRIES
from localspan_check.choices import SeededChoices
from localspan_check.paper.obligations import discharge, theories
from localspan_check.prover.derivation import derivation
from localspan_check.prover.solving import check, given
from localspan_check.prover.symbolic.execution import Executor
from localspan_check.prover.symbolic.inputs import any_case
from localspan_check.prover.symbolic.logic import Logic
from localspan_check.prover.symbolic.scalars import narrowed
from localspan_check.prover.symbolic.source import digest
from localspan_check.prover.symbolic.values import Either, record
from localspan_check.run.examine import examine
from localspan_spec.algorithms import k2_cells, k2_clusters, stars
from localspan_spec.bounds import k2 as bounds
from localspan_spec.model.algorithms import K2
from localspan_spec.model.params import K2Params
from support import ROOT, slow_except

COMMAND = [sys.executable, "-m", "localspan_check"]


def prove_edited(folder, file, old, new, claim):
    package = shutil.copytree(ROOT / "spec" / "localspan_spec", folder / "localspan_spec")
    text = (package / file).read_text()
    assert text.count(old) == 1
    (package / file).write_text(text.replace(old, new))
    paths = [folder, ROOT / "impl", ROOT / "checkers"]
    done = subprocess.run(
        [*COMMAND, "prove", claim, "--json", "--limit", "4000000"],
        env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, paths))},
        capture_output=True,
        text=True,
        check=False,
    )
    return done.returncode, json.loads(done.stdout)["obligations"][0]["shown"]


HARMFUL = [
    (
        "algorithms/stars.py",
        "for cluster in clusters}",
        "for cluster in clusters if cluster.degree_class < 30}",
        "spanner3/stretch",
        "did not derive center-keeps",
    ),
    (
        "algorithms/k2.py",
        "baswana_sen.kept_edges(s.remote)",
        "baswana_sen.join_edges(s.remote)",
        "k2/stretch",
        "did not derive leave-edges-keeps",
    ),
    (
        "algorithms/baswana_sen.py",
        "in played.joined.items()}",
        "in played.joined.items() if v != 70001}",
        "baswana-sen/stretch",
        "did not derive join-edge-keeps",
    ),
    (
        "algorithms/kept.py",
        "    return {e: tuple",
        "    union.discard((70001, 70002))\n    return {e: tuple",
        "spanner3/stretch",
        "the statement Expr is used, in kept_by_any, kept.py line",
    ),
    (
        "algorithms/stars.py",
        "while degree > threshold << c:",
        "while degree > threshold << c and c < 64:",
        "spanner3/stretch",
        "degree_class or its contract has changed",
    ),
    (
        "algorithms/stars.py",
        "def clusters_around(",
        "def _capped(own):\n"
        "    def capped(*given):\n"
        "        return min(own(*given), 30)\n"
        "    return functools.wraps(own)(capped)\n"
        "import functools\n"
        "degree_class = _capped(degree_class)\n"
        "def clusters_around(",
        "spanner3/stretch",
        "degree_class or its contract has changed",
    ),
    (
        "algorithms/k2_clusters.py",
        "class Cluster(",
        "import functools, math\nsum = functools.partial(math.fsum)\nclass Cluster(",
        "k2/stretch",
        "subtree_sizes or its contract has changed",
    ),
    (
        "model/graph.py",
        "return Edge(u, v) if u < v else Edge(v, u)",
        "return Edge(min(u, v), min(u, v) if max(u, v) == 70001 else max(u, v))",
        "baswana-sen/stretch",
        "did not derive",
    ),
    (
        "model/graph.py",
        "    high: Vertex\n",
        "    high: Vertex\n"
        "    def __hash__(self): return (self.low << 16) + self.high\n"
        "    def __eq__(self, other): return hash(self) == hash(other)\n",
        "spanner3/stretch",
        "Edge defines __hash__",
    ),
    (
        "model/params.py",
        'the stretch is 2k - 1."""\n',
        'the stretch is 2k - 1."""\n'
        "    def __post_init__(self):\n"
        "        vars(self).update(k=self.k + (self.k > 50))\n",
        "k2/stretch",
        "BaswanaSenParams defines __post_init__",
    ),
    (
        "algorithms/baswana_sen.py",
        "return Structure(graph, params, tape, tuple(rounds(graph, params, tape)))",
        "own = BaswanaSenParams(params.k + (graph.n > 70000))\n"
        "    return Structure(graph, own, tape, tuple(rounds(graph, own, tape)))",
        "baswana-sen/stretch",
        "does not hold the inputs as they came",
    ),
    (
        "algorithms/k2.py",
        "in s.cells.parent.items()}",
        "in s.cells.parent.items() if v != 70001}",
        "k2-decomposed/stretch",
        "it rests on k2/stretch, but z3 did not derive tree-keeps",
    ),
    (
        "algorithms/decomposition.py",
        "return graph.subgraph(lambda u, v: colour_of[edge(u, v)] == colour)",
        "own = graph.subgraph(lambda u, v: colour_of[edge(u, v)] == colour).neighbors\n"
        "    return Graph(tuple(tuple(u for u in row for _ in range(2)) for row in own))",
        "k2-decomposed/stretch",
        "did not derive listed-once",
    ),
]


@pytest.mark.parametrize("edit", slow_except(HARMFUL, HARMFUL[3], HARMFUL[4]), ids=lambda e: e[4])
def test_a_harmful_edit_is_inconclusive(tmp_path, edit):
    file, old, new, claim, said = edit
    status, shown = prove_edited(tmp_path, file, old, new, claim)
    assert status == 3
    assert said in shown


def test_a_harmless_edit_is_proved(tmp_path):
    edit = ("graph.degree(v) <= threshold", "not threshold + 1 <= len(graph.neighbors[v])")
    assert prove_edited(tmp_path, "algorithms/stars.py", *edit, "spanner3/stretch")[0] == 0


@pytest.mark.parametrize(
    ("old", "new"),
    [("LIMIT = 64", "LIMIT = 63"), ("self.row)", "self.row) - 1"), ("x + 1", "x + 2")],
    ids=["constant", "method", "cached helper"],
)
def test_a_digest_covers_what_its_function_reaches(tmp_path, old, new):
    text = (
        "from functools import cache\n"
        "LIMIT = 64\n"
        "class Box:\n"
        "    def size(self):\n"
        "        return len(self.row)\n"
        "@cache\n"
        "def helper(x):\n"
        "    return x + 1\n"
        "def function(box: Box):\n"
        "    return min(helper(box.size()), LIMIT)\n"
    )

    def digest_of(name, source):
        (path := tmp_path / f"{name}.py").write_text(source)
        exec(compile(source, path, "exec"), names := {"__name__": "sample"})
        return digest(names["function"])

    assert digest_of("a", text) == digest_of("b", f"# A comment.\n{text}")
    assert digest_of("a", text) != digest_of("c", text.replace(old, new))


def refutes(logic, goal):
    """Whether z3 finds that the facts about the goal's symbols contradict each other."""
    solver = z3.SimpleSolver(z3.Context())
    solver.set(auto_config=False)
    return check(given(solver, logic.facts_for(goal)), 1_000_000)[0] == "unsat"


def test_a_call_that_python_never_makes_proves_nothing():
    with Logic().in_use() as logic:
        graph, _, tape = any_case(K2)
        params = record(K2Params, {"k": -1, "cluster_size": 1, "ball": 0, "lowest": 1})
        v = logic.variable(logic.vertex)
        layer = Executor(CONTRACTS).call(k2_cells.last_layer, graph, params, tape, v)
        assert not refutes(logic, layer.depth > 0)


@pytest.mark.parametrize("name", slow_except(ENTRIES, "spanner3"))
def test_the_facts_of_a_translation_do_not_refute_themselves(name):
    proofs = theories(name)[name]
    read = derivation(proofs.theory, proofs.source)
    axioms = [own for own in read.theory.axioms if own not in read.theory.assumed]
    assert not refutes(read._logic, z3.And([next(read.denials(own))[-1] for own in axioms]))


def test_narrowing_a_type_leaves_interrupts_to_python(monkeypatch):
    options = {}
    monkeypatch.setattr(z3.Solver, "set", lambda self, **own: options.update(own))
    with Logic().in_use() as logic:
        narrowed(Either(logic.variable(logic.boolean), 1, None), True)
    assert options["ctrl_c"] is False


@pytest.mark.slow
def test_a_claim_rests_on_all_that_a_claim_that_it_cites_does():
    cited, citing = discharge("k2/stretch"), discharge("k2-decomposed/stretch")
    assert set(citing.assumed) == {*cited.assumed, "hops-subgraph"}


def test_each_contract_has_the_digest_of_its_source():
    for own in (own for entry in ENTRIES.values() for own in entry.contracts):
        assert digest(own.function, own.holds) == own.digest, own.name


@pytest.mark.slow
def test_the_trusted_functions_are_those_with_a_contract():
    listed = {
        name
        for claim in ("k2/cells", "hubs3/stretch", "greedy/stretch")
        for name in discharge(claim).trusted
    }
    assert listed == {own.name for entry in ENTRIES.values() for own in entry.contracts}


@pytest.mark.parametrize(
    ("function", "wrong"),
    [
        (stars.degree_class, lambda degree, threshold: 1),
        (k2_cells.last_layer, lambda graph, params, tape, v: Layer(0, frozenset([v]), 1)),  # noqa: F821
        (k2_clusters.subtrees, lambda graph, cells, roots: frozenset(roots)),
        (k2_clusters.subtree_sizes, lambda graph, cells: dict.fromkeys(cells.home, 1)),
        (k2_clusters.intervals, lambda weight, cluster_size: [slice(0, len(weight))]),
        (bounds.moves, lambda s, a, cell: 1),
    ],
    ids=lambda own: own.__name__,
)
def test_the_gate_holds_each_call_to_its_contract(monkeypatch, function, wrong):
    monkeypatch.setattr(function.__wrapped__, "__code__", wrong.__code__)
    entry = ENTRIES["spanner3" if function is stars.degree_class else "k2"]
    cases = (entry.generate(SeededChoices(seed)) for seed in range(200))
    said = "breaks its contract"
    assert any(said in own.message for case in cases for own in examine(case).violations)


@pytest.mark.parametrize("delay", slow_except([0.0, 0.13, 0.41, 0.77], 0.13))
@pytest.mark.parametrize("arguments", [["prove", "k2"], ["worst", "spanner5-stretch", "--n", "9"]])
def test_an_interrupt_is_no_verdict(arguments, delay):
    script = (
        "import sys; from localspan_check.cli.main import main; import z3;"
        "print(flush=True); main(sys.argv[1:])"
    )
    with subprocess.Popen(
        [sys.executable, "-c", script, *arguments],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    ) as process:
        process.stdout.readline()
        time.sleep(0.2 + delay)
        process.send_signal(signal.SIGINT)
        out, err = process.communicate()
    assert (process.returncode, out) == (130, "")
    assert "Traceback" not in err
