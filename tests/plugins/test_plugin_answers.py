"""A plug-in's exception or malformed answer names its package, and is never taken for an answer."""

import json

import pytest

BLAME = "the algorithm triangles of the package localspan-triangles"
CASE = {"format": 1, "algorithm": "triangles", "graph": [[1], [0]]} | {
    "params": {"scan": 1},
    "tape": {"centers": []},
}
CHECK = ("check", "--level", "quick", "--jobs", 1, "-a", "triangles", "--engine", "sampled")
PRELUDE = """
import copy, pickle, networkx as nx, numpy as np, pytest, localspan
import localspan_triangles as package
from localspan.global_spanner.any_algorithm import whole_spanner
from localspan_triangles import Triangles, model

G = nx.path_graph(9)

def throw(error):
    raise error

def ask(graph=G, ends=(0, 1), **options):
    return localspan.lca("triangles", graph, **options).query(*ends)

def blamed(owner, name, wrong, work=ask):
    right = getattr(owner, name)
    setattr(owner, name, wrong)
    with pytest.raises(localspan.InputError, match="of the package localspan-triangles"):
        work()
    setattr(owner, name, right)
"""


def holds(site, script):
    assert site.python("-c", f"{PRELUDE}\n{script}\nprint('done')") == "done\n"


def test_python_gets_an_error_for_each_malformed_answer_and_exception(site):
    holds(
        site,
        """
for answer in (False, True, 0, "", "kept", localspan.Rule.HUB, [model.OPEN], np.ones(2)):
    blamed(Triangles, "decide", lambda *_: answer)
for answer in (None, False, "no", iter(()), np.ones(2)):
    blamed(Triangles, "is_edge", lambda *_: answer)
blamed(Triangles, "decide", lambda self, u, v: self.oracle.degree(10**6))
for error in (StopIteration(), SystemExit(0), GeneratorExit(), EOFError(), OSError()):
    for name in ("__init__", "is_edge", "decide"):
        blamed(Triangles, name, lambda *_: throw(error))
    blamed(model.TrianglesRates, "tape", lambda *_: throw(error), lambda: ask(seed=1))
    blamed(model, "isqrt", lambda n: throw(error), lambda: ask(seed=1))
for tape in (None, model.TrianglesTape(3)):
    blamed(model.TrianglesRates, "tape", lambda *_: tape, lambda: ask(seed=1))

lca, graph = localspan.lca("triangles", G), localspan.NetworkxOracle(G).graph
build = lambda: whole_spanner("triangles", graph, lca.params, lca.tape)
for edges in (None, True, ["01"], [(0.5, 1.5)], [(False, True)], [(0, 2)], [(0, 1), (1,)]):
    blamed(package.ENTRY.implementation, "whole", lambda *_: edges, build)
blamed(package.ENTRY.implementation, "whole", lambda *_: next(iter(())), build)
""",
    )


def test_a_name_for_a_rule_and_other_truth_values_are_answers(site):
    holds(
        site,
        """
Triangles.decide = lambda *_: "open"
Triangles.is_edge = lambda self, u, v: np.True_ if self.position(u, v) is not None else None
assert ask().rule is model.OPEN and ask().probes == 1
with pytest.raises(localspan.InputError, match=r"^.0, 2. is not an edge"):
    ask(ends=(0, 2))
""",
    )


def test_a_failure_of_the_oracle_is_not_blamed_on_the_plug_in(site):
    holds(
        site,
        """
oracle = localspan.NetworkxOracle(G)
oracle.index = lambda u, v: throw(TimeoutError())
with pytest.raises(TimeoutError):
    ask(oracle)
""",
    )


def test_the_lca_of_a_plug_in_is_pickled_for_another_process(site):
    holds(site, "pickle.dump((localspan.lca('triangles', G), ask()), open('lca', 'wb', 0))")
    load = "import pickle; lca, answer = pickle.load(open('lca', 'rb'))"
    assert site.python("-c", f"{load}; print(lca.query(0, 1) == answer)") == "True\n"


@pytest.mark.parametrize(
    ("statement", "command"),
    [
        ("return False", ("build", "g.txt", "-o", "h.txt", "-a", "triangles")),
        ("raise StopIteration", ("build", "g.txt", "-o", "h.txt", "-a", "triangles")),
        ("raise StopIteration", ("query", "g.txt", "--sample", 2, "-a", "triangles", "--jobs", 2)),
        ("return 0", ("query", "g.txt", 0, 1, "--explain", "-a", "triangles")),
        ("return True", ("run", "case.json", "--by", "local")),
    ],
)
def test_a_command_exits_with_status_2(site, statement, command):
    site.edit("local", "        if u in self", f"        {statement}\n        if u in self")
    (site.home / "g.txt").write_text("0 1\n1 2\n")
    (site.home / "case.json").write_text(json.dumps(CASE))
    result = site.run(*command)
    assert (result.returncode, result.stdout) == (2, "")
    assert BLAME in result.stderr
    assert not (site.home / "h.txt").exists()


@pytest.mark.parametrize(
    "edit",
    [
        ("return None", "return False"),
        (
            "    def decide",
            "    def is_edge(self, u, v):\n        return self.position(u, v) >= 0\n    def decide",
        ),
    ],
    ids=["malformed answer", "crash on a non-edge"],
)
def test_the_gate_reports_a_violation_of_answers(site, edit):
    site.edit("local", *edit)
    result = site.run(*CHECK, "--fail-fast")
    assert result.returncode == 1
    assert BLAME in " ".join(result.stdout.split())
    assert (site.home / "localspan-reports" / "triangles-answers.json").exists()
