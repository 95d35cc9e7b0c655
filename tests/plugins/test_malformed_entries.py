"""Whatever a plug-in's entry gives or raises, each command that meets it names the package."""

import json

import pytest

PATH = {"graph": [[1], [0, 2], [1]], "params": {"scan": 1}, "tape": {"centers": []}}
ALGORITHM = ("--algorithm", "triangles")
COMMANDS = {
    "run": ("run", "case.json"),
    "replay": ("replay", "case.json"),
    "vectors": ("vectors", *ALGORITHM),
    "check": ("check", *ALGORITHM, "--level=quick", "--engine=sampled", "-j1", "--fail-fast"),
    "prove": ("prove", *ALGORITHM, "-j1"),
    "query": ("query", "regular:n=100", *ALGORITHM, "--sample=1"),
}
HELPERS = """
from functools import partial
from localspan_check.plugin import Case, Graph, Scene
from localspan_triangles.model import TrianglesParams as P, TrianglesTape as T

K, G = specification.kept_edges, Graph.from_edges(2, [(0, 1)])

def throw(error, *given):
    raise error

parts = dict(structure=specification.structure, kept_edges=K, bounds=specification.bounds)
"""


@pytest.fixture
def run(site):
    """Runs a command on the example plug-in, with one argument of its entry changed."""
    (site.home / "case.json").write_text(
        json.dumps({"format": 1, "algorithm": "triangles", **PATH})
    )

    def run(command, argument, *more):
        entry = f"ENTRY = Entry(ENTRY.implementation, **dict(parts, {argument}))\n"
        with (site.folder / "localspan_triangles" / "__init__.py").open("a") as module:
            module.write(HELPERS + entry)
        return site.run(*COMMANDS[command], *more)

    return run


KEYS = "kept_edges=lambda s: {%s: rules for e, rules in K(s).items()}"
RULES = "kept_edges=lambda s: {e: %s for e, rules in K(s).items()}"
CASE = "generate=lambda choices: Case(ALGORITHM, %s)"
NON_EDGE = "kept_edges=lambda s: {**K(s), (0, 999): (OPEN,)}"
SOLVING, GENERATING = ("run", "replay", "vectors", "check"), ("vectors", "check")
MALFORMED = {
    "rules in a list": (RULES % "list(rules)", "no tuple of rules", SOLVING),
    "False as rules": (RULES % "False", "no tuple of rules", SOLVING),
    "a list as a rule": (RULES % "([3],)", "its rules are, in order", ["run"]),
    "a number as key": (KEYS % "e.low", "no pair of vertices", SOLVING),
    "a triple as key": (KEYS % "(*e, 1)", "no pair of vertices", ["run"]),
    "a text as key": (KEYS % "'01'", "no pair of vertices", ["run"]),
    "reversed ends": (KEYS % "e[::-1]", "ends reversed", SOLVING),
    "non-edge": (NON_EDGE, "keeps (0, 999), which is not an edge", ["run", "vectors"]),
    "goal": ("shapes={'x': None}", "coverage goal 'x'", [*SOLVING, "prove"]),
    "name of a goal": ("coverage_goals={3: bool}", "coverage goal 3", ["vectors"]),
    "no tape": (CASE % "G, P(1), None", "tape is no TrianglesTape", GENERATING),
    "no parameters": (CASE % "G, 1, T(set())", "params is no TrianglesParams", GENERATING),
    "no graph": (CASE % "[], P(1), T(set())", "graph is no Graph", ["check"]),
    "field of a tape": (CASE % "G, P(1), T(3)", "does not fit its layout", GENERATING),
    "proofs None": ("proofs=lambda: None", "not a list of Proofs", ["prove"]),
    "proofs [3]": ("proofs=lambda: [3]", "not a list of Proofs", ["prove"]),
    "structure stops": (
        "structure=partial(throw, StopIteration)",
        "StopIteration",
        ["run", "vectors"],
    ),
    "goal stops": ("shapes={'x': partial(throw, StopIteration)}", "StopIteration", GENERATING),
    "generator stops": ("generate=partial(throw, StopIteration)", "StopIteration", GENERATING),
    "pipe": ("structure=partial(throw, BrokenPipeError)", "BrokenPipeError", ["run", "vectors"]),
    "memory": ("structure=partial(throw, MemoryError)", "MemoryError", ["run", "vectors"]),
}


@pytest.mark.parametrize(
    ("command", "argument", "cause"),
    [
        pytest.param(command, argument, cause, id=f"{name}, {command}")
        for name, (argument, cause, commands) in MALFORMED.items()
        for command in commands
    ],
)
def test_a_malformed_part_ends_with_status_2(run, command, argument, cause):
    result = run(command, argument)
    said = " ".join((result.stdout + result.stderr).split())
    assert result.returncode == 2, said
    assert "of the package localspan-triangles" in said
    assert cause in said


def test_a_broken_pipe_in_the_lca_is_not_taken_for_a_reader_that_left(site):
    site.edit("local", "return OPEN", "raise BrokenPipeError")
    result = site.run(*COMMANDS["query"], "--sample=50")
    assert result.returncode == 2
    assert "package localspan-triangles failed: BrokenPipeError" in result.stderr


@pytest.mark.parametrize("command", ["replay", "check"])
@pytest.mark.parametrize(
    ("argument", "violated"),
    [
        (NON_EDGE, "subgraph"),
        (NON_EDGE.replace("999", "0"), "subgraph"),
        ("structure=partial(throw, StopIteration)", "answers"),
    ],
)
def test_the_gate_reports_a_wrong_specification_as_a_violation(run, command, argument, violated):
    result = run(command, argument)
    assert result.returncode == 1
    assert violated in result.stdout


@pytest.mark.parametrize(
    "argument", [KEYS % "tuple(e)", KEYS % "tuple(map(float, e))", RULES % "tuple(map(str, rules))"]
)
def test_plain_pairs_and_names_of_rules_are_well_formed(run, argument):
    result = run("run", argument)
    assert json.loads(result.stdout) == {"edges": [[0, 1], [1, 2]], "rules": [["open"], ["open"]]}


def test_a_malformed_scene_does_not_lose_the_report(site, run):
    site.edit("local", "return OPEN", "return None")
    assert run("check", "scene=lambda s, e: Scene([None], {0: 'x'})").returncode == 1
    picture = site.home / "localspan-reports" / "triangles-agreement.svg"
    assert "The scene of localspan-triangles failed" in picture.read_text()
