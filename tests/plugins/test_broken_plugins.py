"""A plug-in that cannot be used is a clear error, and never a pass or the end of other checks."""

import json

import pytest

from support import names

CASE = {"format": 1, "graph": [[1], [0]], "params": {"scan": 1}, "tape": {"centers": []}}
QUICK = ("check", "--level", "quick", "--jobs", 1)
QUERY = ("query", "regular:n=100", "--sample", 1, "--json")

BREAKS = {
    "no module": (("__init__", "import specification", "import missing"), "ImportError"),
    "syntax": (("local", "return OPEN", "return ("), "SyntaxError"),
    "exits": (("__init__", "ENTRY = ", "raise SystemExit(0)\nENTRY = "), "SystemExit"),
    "no entry": (("__init__", "ENTRY = ", "ENTRY = 1\nOTHER = "), "is not an Entry"),
    "other name": (("model", '"triangles"', '"squares"'), "calls itself squares"),
    "bad name": (("model", '"open"', '"../open"'), "lower-case letters"),
    "layout": (("model", '{"centers"', '{"centres"'), "layout must list its fields"),
    "profile": (("model", "4 * isqrt(n)", "0"), "params.scan must be"),
    "late profile": (("model", "4 * isqrt(n)", "1 // (n == 2)"), "ZeroDivisionError"),
    "no procedure": (("__init__", "Triangles),", "print),"), "subclass of OracleProcedure"),
}


@pytest.mark.parametrize(("edit", "cause"), BREAKS.values(), ids=BREAKS)
def test_the_error_names_the_package_and_the_cause(site, edit, cause):
    site.edit(*edit)
    result = site.run(*QUERY, "--algorithm", "triangles")
    assert result.returncode == 2
    assert "of the package localspan-triangles" in json.loads(result.stdout)["error"]
    assert cause in result.stderr
    other = site.run(*QUERY)
    assert (other.returncode, other.stderr) == (0, "")


@pytest.mark.slow
@pytest.mark.parametrize("name", ["syntax", "late profile"])
def test_the_other_algorithms_are_checked_and_the_run_is_no_pass(site, name):
    site.edit(*BREAKS[name][0])
    result = site.run(*QUICK, "--engine", "real")
    first, *rest = result.stdout.splitlines()
    assert result.returncode == 3
    assert names(first, "INCONCLUSIVE", "localspan-triangles")
    assert any(line.startswith("k2-decomposed") and "6 cases" in line for line in rest)


def test_two_packages_with_one_name_are_both_named(site):
    site.register("rival", {"triangles": "localspan_triangles:ENTRY"})
    result = site.run(*QUERY, "--algorithm", "triangles")
    assert result.returncode == 2
    assert names(result.stderr, "localspan-triangles", "clash", "rival")


def test_a_built_in_algorithm_keeps_its_name(site):
    before = site.run(*QUERY)
    site.register("usurper", {"spanner3": "localspan_triangles:ENTRY"})
    after = site.run(*QUERY)
    assert (after.returncode, after.stdout) == (0, before.stdout)
    assert names(after.stderr, "spanner3", "usurper")
    assert site.run(*QUICK, "--engine", "errata").returncode == 3


def test_what_a_plug_in_prints_as_it_loads_stays_out_of_the_json(site):
    site.edit("__init__", "ENTRY = ", "print('hello')\nENTRY = ")
    assert "kept" in json.loads(site.run(*QUERY, "--algorithm", "triangles").stdout)


@pytest.mark.parametrize("name", ["stray", "stray:ENTRY", "stray.py:ENTRY"])
def test_a_case_file_cannot_name_a_module(site, name):
    (site.folder / "stray.py").write_text("open('imported', 'w')")
    for command in ("run", "replay"):
        result = site.run(command, "-", input=json.dumps(CASE | {"algorithm": name}))
        assert result.returncode == 2
        assert "hubs5, greedy, triangles, not" in result.stderr
    assert not (site.home / "imported").exists()


def test_a_state_does_not_outlive_a_change_to_the_plug_in(site):
    run = (*QUICK, "--algorithm", "triangles", "--engine", "real", "--state", "run.state")
    assert site.run(*run).returncode == 0
    site.edit("local", "return OPEN", "return None")
    assert "plug-in triangles" in site.run(*run).stderr


WRONG_RESULTS = {
    "unseeded tape": (
        (
            "model",
            "Coins(source.stream(0), self.center_chance)",
            "set(__import__('os').urandom(9))",
        ),
        "two tapes for one seed",
    ),
    "float rate": (("model", "CERTAIN // isqrt", "CERTAIN / isqrt"), "no dataclass of integers"),
    "nan": (("specification", "lambda e: 2", "lambda e: float('nan')"), "no finite number"),
    "number": (("specification", "lambda e: 2", "2"), "no function of the edge"),
    "set": (("specification", "return kept_by_any(", "return set("), "kept_by_any"),
    "rule order": (
        ("model", "(CENTER, OPEN), Tri", "(OPEN, CENTER), Tri"),
        "its rules are, in order",
    ),
    "undeclared rule": (
        ("model", "(CENTER, OPEN), Tri", "(OPEN,), Tri"),
        "its rules are, in order",
    ),
    "generator": (("__init__", "    bounds=", "    generate=id, bounds="), "not give a Case"),
    "whole": (
        ("__init__", "Triangles),", "Triangles, lambda g, p, t: {(0, g.n)}),"),
        "other things than edges",
    ),
}


@pytest.mark.parametrize(("edit", "cause"), WRONG_RESULTS.values(), ids=WRONG_RESULTS)
def test_a_result_of_the_wrong_form_is_no_pass(site, edit, cause):
    site.edit(*edit)
    result = site.run(*QUICK, "--algorithm", "triangles", "--engine", "sampled")
    assert result.returncode == 2
    assert "of the package localspan-triangles" in result.stdout + result.stderr
    assert cause in result.stdout + result.stderr


def test_a_bound_may_be_a_fraction_but_not_vacuous(site):
    run = (*QUICK, "--algorithm", "triangles", "--engine", "sampled", "--reports", "reports")
    site.edit("specification", "size=size", "size=size + 0.5")
    assert site.run(*run).returncode == 0
    site.edit("specification", "lambda e: 2", "lambda e: 10**9")
    assert "the property stretch could not have failed" in site.run(*run).stdout.splitlines()[0]


def test_a_memory_that_instances_share_is_found(site):
    memo = "\n\nimport functools\nTriangles.decide = functools.cache(Triangles.decide)\n"
    memo += "Triangles.__hash__ = lambda self: hash((self.params, id(self.tape)))\n"
    memo += "Triangles.__eq__ = lambda self, other: self.tape is other.tape\n"
    site.edit("local", "        return OPEN\n", "        return OPEN\n" + memo)
    result = site.run(*QUICK, "--algorithm", "triangles", "--engine", "sampled", "--fail-fast")
    assert "instances share a memory" in result.stdout


def test_a_broken_scene_does_not_lose_the_report(site):
    site.edit("__init__", "    bounds=", "    scene=lambda s, e: 1 / 0, bounds=")
    site.edit("local", "return OPEN", "return None")
    assert site.run(*QUICK, "--algorithm", "triangles", "--fail-fast").returncode == 1
    picture = site.home / "localspan-reports" / "triangles-agreement.svg"
    assert "The scene of localspan-triangles failed" in picture.read_text()


def test_a_module_beside_the_package_counts_as_part_of_it(site):
    (site.folder / "beside.py").write_text("def same(x):\n    return x\n")
    site.edit("local", "return OPEN", "return beside.same(OPEN)")
    site.edit("local", "class Triangles", "import beside\n\nclass Triangles")
    run = (*QUICK, "--algorithm", "triangles", "--engine", "real", "--state", "run.state")
    assert site.run(*run).returncode == 0
    (site.folder / "beside.py").write_text("def same(x):\n    return 1 / 0\n")
    assert "plug-in triangles" in site.run(*run).stderr
    assert (
        "package localspan-triangles failed"
        in site.run(*QUERY, "-a", "triangles", "--sample", 50).stderr
    )


@pytest.mark.parametrize(
    ("module", "function"), [("local", "    def decide("), ("specification", "def kept_edges(")]
)
def test_the_case_on_which_a_plugin_runs_out_of_memory_is_saved(site, module, function):
    indent, name = function.removesuffix("(").split("def ")
    exhausting = (
        f"{indent}def {name}(*given):\n{indent}    raise MemoryError\n\n{indent}def unused("
    )
    site.edit(module, function, exhausting)
    result = site.run("check", "--level=quick", "--engine=sampled", "-a", "triangles", "-j1")
    assert result.returncode == 3
    assert names(result.stdout, "memory", "localspan-triangles")
    saved = "localspan-reports/triangles-unfinished.json"
    assert f"localspan replay {saved}" in result.stdout
    again = site.run("replay", saved)
    assert (again.returncode, "not enough memory" in again.stdout) == (3, True)
