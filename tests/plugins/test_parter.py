"""examples/parter. `ci/parter` sees it pass the gate; here the gate is seen to refuse mistakes."""

import ast
import json
import sys

import pytest

from support import ROOT

EXAMPLE = ROOT / "examples" / "parter"

CHECK_VARIANTS = """
import sys
sys.path.append(sys.argv[1])
from mutants import catalogue, killing_cases

variants = catalogue.plugin_variants()
assert {variant.name for variant in variants} == catalogue.parter_classes().keys()
for variant in variants:
    getattr(killing_cases, sys.argv[2])(variant)
print(len(variants))
"""


def test_each_wrong_variant_fails_where_the_right_procedure_passes(parter):
    assert parter.python("-c", CHECK_VARIANTS, ROOT / "tests", "assert_killed") == "9\n"


@pytest.mark.slow
def test_the_gate_still_finds_the_stored_case_of_each_wrong_variant(parter):
    assert parter.python("-c", CHECK_VARIANTS, ROOT / "tests", "assert_found_again") == "9\n"


def test_a_variant_of_the_procedure_is_checked_and_labelled(parter):
    options = ("--level", "quick", "--engine", "sampled", "--jobs", 1, "-a", "parter3")
    wrong = f"--implementation={EXAMPLE}/wrong_variants.py:IgnoresBlocks"
    result = parter.run("check", *options, wrong, "--fail-fast", "--no-shrink")
    assert (result.returncode, "parter3 fails agreement" in result.stdout) == (1, True)
    right = "--implementation=localspan_parter.local.parter3:Parter3"
    result = parter.run("check", *options, right)
    assert result.returncode == 0, result.stdout
    assert "parter3: a reconstruction" in result.stdout


REACHED = """
import json
import networkx as nx
from localspan import LCA, GraphOracle
from localspan_check.algorithms.registry import entry_named
from localspan_check.choices import SeededChoices as SeededDice

reached = set()
for name in "parter3", "parter5":
    entry = entry_named(name)
    for seed in range(400):
        case = entry.generate(SeededDice("tight", seed))
        solved = entry.solve(case)
        lca = LCA(name, GraphOracle(case.graph), case.params, case.tape)
        spanner = nx.Graph(list(solved.kept))
        for e in case.graph.edges:
            if e not in solved.kept:
                if (hops := nx.shortest_path_length(spanner, *e)) == solved.bounds.stretch(e):
                    reached.add(f"{name} stretch {hops}")
                if lca.query(*e).probes >= 0.9 * solved.bounds.probes(e):
                    reached.add(f"{name} probes")
        if solved.bounds.size < min(len(case.graph.edges), 1.25 * len(solved.kept)):
            reached.add(f"{name} size")
print(json.dumps(sorted(reached)))
"""


def test_the_bounds_are_nearly_reached_where_edges_are_dropped(parter):
    assert json.loads(parter.python("-c", REACHED)) == [
        *("parter3 probes", "parter3 size", "parter3 stretch 3"),
        *("parter5 probes", "parter5 size", "parter5 stretch 3", "parter5 stretch 5"),
    ]


def imports(part):
    nodes = (
        node
        for path in (EXAMPLE / "localspan_parter").glob(part)
        for node in ast.walk(ast.parse(path.read_text()))
    )
    names = set()
    for node in nodes:
        if isinstance(node, ast.Import):
            names.update(alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            names.add(node.module)
    parts = (name.split(".") for name in names)
    return {".".join(own[:2]) for own in parts if own[0] not in sys.stdlib_module_names}


def test_the_example_uses_the_public_interface_alone_and_its_sides_share_only_the_model():
    shared = {"localspan_check.plugin", "localspan_parter.model"}
    assert imports("model.py") == {"localspan_check.plugin"}
    assert imports("local/*.py") == {*shared, "localspan_parter.local"}
    assert imports("specification/*.py") == {*shared, "localspan_parter.specification"}
    outside = {name for name in imports("**/*.py") if not name.startswith("localspan_parter")}
    assert outside == {"localspan_check.plugin"}


@pytest.mark.slow
def test_a_measurement_says_that_it_is_of_a_reconstruction(parter):
    result = parter.run("scale", "--study", "parter3-probes", "--tiny", "--jobs", 1, "-o", "one")
    assert "note: parter3: a reconstruction" in result.stderr
    for name in "scale.md", "scale.json":
        assert "a reconstruction" in (parter.home / "one" / name).read_text()


@pytest.mark.slow
def test_the_comparison_puts_both_on_the_same_graphs(parter):
    script = ROOT / "ci" / "bench" / "against_parter.py"
    page = parter.python(script, "--tiny", "--jobs", 1, "--study", "stretch3-fixed", "-o", "out")
    assert "parter3, reconstructed: worst" in page
    (study,) = json.loads((parter.home / "out" / "scale.json").read_text())["studies"]
    ours, theirs = (
        [(p["family"], p["n"], p["queries"]) for p in study["points"] if p["algorithm"] == name]
        for name in ("spanner3", "parter3")
    )
    assert ours == theirs
    assert len({family for family, _, _ in ours}) == 3
    assert (parter.home / "out" / "against-parter.png").is_file()
