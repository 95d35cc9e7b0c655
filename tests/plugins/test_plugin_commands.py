"""An entry point alone gives an algorithm every command."""

import json
import subprocess
import sys
from itertools import combinations

import pytest

from support import ROOT, names

CHECK = ("check", "--level", "quick", "--algorithm", "triangles", "--jobs", 1)
NO_ADJACENCY_TEST = ("local", " and self.oracle.index(max(u, v), x) is not None", "")


def python(site, *arguments):
    result = subprocess.run(
        [sys.executable, *arguments],
        cwd=site.home,
        env=site.environment,
        capture_output=True,
        text=True,
        check=False,
    )
    return result.returncode, result.stdout + result.stderr


def test_a_plugin_passes_and_once_broken_fails_with_a_drawn_report(site):
    passed = site.run(*CHECK, "--json")
    verdict = json.loads(passed.stdout)
    assert passed.returncode == 0
    engines = {e["name"] for e in verdict["engines"] if e["cases"].get("triangles")}
    assert engines == {"sampled", "large", "hypothesis", "real", "exhaustive"}
    assert verdict["tallies"]["triangles"]["alone"].keys() == {"center", "open"}
    assert any(names(gap, "generator", "triangles") for gap in verdict["not_covered"])

    site.edit(*NO_ADJACENCY_TEST)
    failed = site.run(*CHECK, "--fail-fast")
    assert failed.returncode == 1
    assert names(failed.stdout.splitlines()[0], "VIOLATED", "triangles", "agreement")
    assert "no scanned center is beside both ends" in failed.stdout
    saved = site.home / "localspan-reports" / "triangles-agreement.json"
    assert len(json.loads(saved.read_text())["graph"]) == 3
    assert saved.with_suffix(".svg").read_text().count("<circle") >= 3
    assert site.run("replay", saved).returncode == 1


@pytest.mark.parametrize(
    ("edit", "failing"),
    [
        (("specification", "lambda e: 2", "lambda e: 1"), "stretch"),
        (("specification", "size=size", "size=size - 1"), "size"),
        (("specification", "1 + 2 * s.params.scan", "s.params.scan"), "probes"),
        (("specification", "size=size,", "size=size, all_neighbors=lambda e: 9,"), "all-neighbors"),
        (("local", "return OPEN", "return CENTER"), "rule"),
        (("__init__", "Triangles),", "Triangles, lambda g, p, t: g.edges()),"), "whole"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_generic_cases_refute_each_kind_of_claim(site, edit, failing):
    site.edit(*edit)
    result = site.run(*CHECK, "--fail-fast", "--no-shrink", "--json")
    (first,) = json.loads(result.stdout)["counterexamples"]
    assert (result.returncode, first["violation"]["property"]) == (1, failing)


def test_build_query_and_the_library_agree(site):
    pairs = list(combinations(range(30), 2))
    (site.home / "g.txt").write_text("".join(f"{u} {v}\n" for u, v in pairs))
    chosen = ("--algorithm", "triangles", "--seed", 3)
    assert site.run("build", "g.txt", *chosen, "-o", "h.txt").returncode == 0
    assert site.run("verify", "g.txt", "h.txt", "--stretch", 2).returncode == 0
    built = set((site.home / "h.txt").read_text().splitlines())
    lines = site.run("query", "g.txt", "--edges", "g.txt", *chosen, "--json", "-j", 2).stdout
    answers = list(map(json.loads, lines.splitlines()))
    assert {f"{a['u']} {a['v']}" for a in answers if a["kept"]} == built
    assert len(built) < len(pairs)
    kept = next(a for a in answers if a["kept"])
    explained = site.run("query", "g.txt", kept["u"], kept["v"], *chosen, "--explain")
    assert "why: an end is a center" in explained.stdout
    code = f"""
import sys, localspan
graph = localspan.GraphOracle(localspan.Graph.from_edges(30, {pairs}))
lca = localspan.lca("triangles", graph, seed=3)
print(sum(lca.query(*e).kept for e in {pairs}), {{"z3", "hypothesis"}} & set(sys.modules))
"""
    assert python(site, "-c", code) == (0, f"{len(built)} set()\n")


def test_the_vectors_of_a_plugin_cover_its_rules_and_run_on_both_sides(site):
    text = site.run("vectors", "--algorithm", "triangles").stdout
    vectors = list(map(json.loads, text.splitlines()))
    assert {goal for v in vectors for goal in v["covers"]} == {"rule:center", "rule:open"}
    for side in ("spec", "local"):
        lines = site.run("run", "-", "--by", side, input=text).stdout.splitlines()
        assert [json.loads(line)["edges"] for line in lines] == [v["edges"] for v in vectors]
    tapes = site.run("vectors", "--algorithm", "triangles", "--tapes").stdout.splitlines()
    assert json.loads(tapes[-1])["rates"].keys() == {"center_chance"}


CLIENT = """
import json, sys

def ask(**message):
    print(json.dumps(message), flush=True)
    return json.loads(sys.stdin.readline() or sys.exit())

input()
line = ask(type="offer", protocol=1, name="port", algorithms=["triangles"])
while True:
    if line["type"] == "case":
        centers, scan = line["tape"]["centers"], line["params"]["scan"]
        line = ask(type="ready")
        continue
    low, high = sorted((line["u"], line["v"]))[:: int(sys.argv[1])]
    row = ask(type="probe", probes=[["neighbor", low, i] for i in range(scan)])["results"]
    found = ask(type="probe", probes=[["index", high, x] for x in row if x in centers])["results"]
    kept = low in centers or high in centers or set(found) <= {None}
    line = ask(type="answer", id=line["id"], kept=kept)
"""


@pytest.mark.parametrize(
    ("direction", "options", "status"),
    [
        (1, ("--engine=sampled", "--jobs=1"), 0),
        (-1, ("--engine=sampled", "--jobs=1", "--no-shrink"), 1),
        pytest.param(1, (), 0, marks=pytest.mark.slow),
    ],
)
def test_a_client_is_held_to_a_plugin(site, direction, options, status):
    client = (sys.executable, "-S", "-c", CLIENT, direction)
    assert site.run("conform", "--fail-fast", *options, "--", *client).returncode == status


def test_a_class_is_held_to_a_plugin(site):
    code = """
from localspan_check import assert_conforms
from localspan_triangles import ALGORITHM

class KeepsAll:
    def __init__(self, *given): pass
    def query(self, u, v): return True

assert_conforms(KeepsAll, ALGORITHM, reports="reports")
"""
    assert "triangles fails agreement" in python(site, "-c", code)[1]


def test_scale_measures_a_plugin(site):
    result = site.run("scale", "--algorithm", "triangles", "--tiny", "--json", "--jobs", 1)
    studies = json.loads(result.stdout)["studies"]
    assert [study["topic"]["name"] for study in studies] == ["triangles-probes", "triangles-size"]
    assert all(study["fits"] for study in studies)
    assert (site.home / "localspan-scale" / "probes.png").is_file()
    assert "Theorem" not in (site.home / "localspan-scale" / "scale.md").read_text()


OPTIONAL = """
from localspan_check.plugin import Case, Group, Scene
from localspan_triangles.model import TrianglesParams, TrianglesTape


def generate_on(dice, graph):
    tape = TrianglesTape(frozenset(dice.subset(graph.vertices, 0.2)))
    return Case(ALGORITHM, graph, TrianglesParams(dice.integer(1, 9)), tape)


def scene(s, focus):
    return Scene([Group(f"star of {x}", x, {x: ""}, []) for x in sorted(s.centers)])


def proofs():
    from localspan_check.proofs import Claim, Example, Proofs, Theory, World

    def theory(without):
        t = Theory()
        scan = t.integer("scan")
        t.fact("positive", [], scan >= 1)
        t.claim("linear", [], scan >= 1, 1 + 2 * scan <= 3 * scan)
        return t

    def examples():
        for scan in range(1, 20):
            world = World()
            world.tables["scan"] = scan
            yield Example([world], f"scan = {scan}")

    claims = {"linear": Claim("the budget is at most 3 scan")}
    return [Proofs("triangles", ("triangles",), theory, claims, {}, examples)]


ENTRY = Entry(
"""


@pytest.mark.slow
def test_the_optional_parts_are_used(site):
    site.edit("__init__", "ENTRY = Entry(\n", OPTIONAL)
    shapes = '{"long scan": lambda s: s.params.scan == 9, "never": lambda s: s.params.scan > 9}'
    parts = f"generate_on=generate_on, scene=scene, proofs=proofs, shapes={shapes}"
    site.edit("__init__", "    bounds=", f"    {parts}, bounds=")
    result = site.run(*CHECK, "--engine", "sampled", "--json")
    assert json.loads(result.stdout)["tallies"]["triangles"]["shapes"]["long scan"]
    assert site.run("prove", "triangles/linear", "--jobs", 1).returncode == 0
    proved = site.run("check", "-a", "triangles", "--engine", "proofs", "--json", "--jobs", 1)
    (engine,) = json.loads(proved.stdout)["engines"]
    assert [f["name"] for f in engine["findings"]] == ["triangles/linear", "triangles/code"]
    site.edit("__init__", "<= 3 * scan", "<= 2 * scan")
    assert site.run("prove", "--algorithm", "triangles", "--jobs", 1).returncode == 1
    site.edit(*NO_ADJACENCY_TEST)
    site.run(*CHECK, "--fail-fast")
    assert "star of" in (site.home / "localspan-reports" / "triangles-agreement.svg").read_text()


@pytest.mark.slow
def test_a_type_checker_accepts_a_plugin_and_rejects_parts_that_do_not_fit(site):
    site.environment["MYPYPATH"] = ":".join(str(ROOT / d) for d in ("spec", "impl", "checkers"))
    del site.environment["PYTHONPATH"]
    mypy = ("-m", "mypy", "--strict", "--follow-imports=silent", "site/localspan_triangles")
    assert python(site, *mypy)[0] == 0, python(site, *mypy)[1]
    other = "from localspan_spec.algorithms import k2\nENTRY = "
    site.edit("__init__", "ENTRY = ", other)
    site.edit("__init__", "specification.kept_edges", "k2.kept_edges")
    assert "error" in python(site, *mypy)[1]
    site.edit("__init__", "k2.kept_edges", "specification.kept_edges")
    site.edit("__init__", "(ALGORITHM, Triangles)", "(ALGORITHM, Spanner3)")
    site.edit("__init__", other, "from localspan.local.spanner3 import Spanner3\nENTRY = ")
    assert "error" in python(site, *mypy)[1]


def test_spanner_takes_a_plugin_and_verifies_its_stretch(site):
    script = """
import networkx as nx, localspan
G = nx.gnp_random_graph(20, 0.5, seed=1)
local = localspan.lca("triangles", G, seed=2)
kept = [edge for edge in G.edges if local.query(*edge)]
rows = localspan.spanner(nx.to_pandas_edgelist(G), 20, algorithm="triangles", seed=2)
assert list(zip(rows.source, rows.target)) == kept != list(G.edges)
try:
    localspan.spanner(G, 1, algorithm="triangles")
except localspan.InputError as error:
    print(error)
"""
    assert "by more than 1" in site.python("-c", script)
