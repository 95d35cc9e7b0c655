"""The client of examples/javascript, held to all that the manual asks of an implementation."""

import json
import re
import shutil
import subprocess
from functools import partial
from itertools import combinations
from random import Random

import pytest

from support import ROOT, names, run_main

pytestmark = pytest.mark.skipif(shutil.which("node") is None, reason="node is not installed")

EXAMPLE = ROOT / "examples" / "javascript"
NODE = ("node", "--no-opt")  # These processes end before the optimising compiler pays for itself.
CLIENT = ("--", *NODE, EXAMPLE / "client.js")
ALGORITHMS = ("spanner3", "spanner5")


@pytest.fixture(autouse=True)
def surroundings(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)  # A failure writes its reports to the current folder.
    monkeypatch.delenv("NODE_EXTRA_CA_CERTS", raising=False)  # Unused here, and slow to load.


def parse(text):
    return [json.loads(line) for line in text.splitlines()]


def only(line, *keys):
    return {key: line[key] for key in keys}


def run_js(lines):
    text = "".join(json.dumps(line) + "\n" for line in lines)
    command = ["node", EXAMPLE / "run.js"]
    return subprocess.run(command, input=text, capture_output=True, text=True, check=False)


def results_of(lines):
    done = run_js(lines)
    assert done.returncode == 0, done.stderr
    return parse(done.stdout)


def vectors(*options):
    found = parse(run_main("vectors", "-a", "spanner3", "-a", "spanner5", *options).stdout)
    assert {vector["algorithm"] for vector in found} == set(ALGORITHMS)
    return found


def start_client():
    command = [*NODE, EXAMPLE / "client.js"]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)


def serve(lists, tape, probe):
    match probe:
        case ["degree", v]:
            return len(lists[v])
        case ["neighbor", v, i]:
            return lists[v][i]
        case ["index", u, v]:
            return lists[u].index(v) if v in lists[u] else None
        case ["tape", field, v]:
            return tape[field][v]
        case ["tape", field, v, c]:
            assert c >= 1
            return c <= len(tape[field]) and v in tape[field][c - 1]
    raise AssertionError(probe)


def exchange(client, lists, tape, /, **message):
    """The client's reply to a message, once its probes have been served."""
    while True:
        print(json.dumps(message), file=client.stdin, flush=True)
        line = client.stdout.readline()
        assert len(line) <= 2**20
        reply = json.loads(line)
        if reply["type"] != "probe":
            return reply
        message = {"type": "found", "results": [serve(lists, tape, p) for p in reply["probes"]]}


def broken_copy(tmp_path, module, right, wrong):
    copy = shutil.copytree(EXAMPLE, tmp_path / "broken")
    source = (copy / module).read_text()
    assert source.count(right) == 1
    (copy / module).write_text(source.replace(right, wrong))
    return ("--", *NODE, copy / "client.js")


@pytest.mark.slow
@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_the_client_passes_the_quick_level(algorithm):
    done = run_main("conform", "--level", "quick", "--algorithm", algorithm, *CLIENT)
    assert done.returncode == 0, done.stdout + done.stderr
    assert names(done.stdout, "PASSED", "javascript-example", "exact mode")
    assert "the tape vectors" in done.stdout
    assert "n up to 2^48" in done.stdout


@pytest.mark.slow
def test_the_client_keeps_its_declared_bounds_in_valid_mode_with_nothing_waived():
    options = ("--mode", "valid", "--stretch", "3", "--engine", "hypothesis", "--engine", "large")
    done = run_main("conform", *options, *CLIENT, "--valid")
    assert done.returncode == 0, done.stdout + done.stderr
    assert names(done.stdout, "PASSED", "javascript-example", "valid mode", "in expectation")


def test_the_client_gives_the_rules_and_values_of_the_vectors_on_huge_ids_and_a_probed_tape():
    def spread(vertices):
        """Ids in the same order, up to 2^48 - 1, that agree in their low 32 bits."""
        return [None if v is None else 2**48 - 1 - (255 - v) * 2**32 for v in vertices]

    with start_client() as client:
        for case in vectors():
            ids = spread(range(len(case["graph"])))
            lists = dict(zip(ids, map(spread, case["graph"]), strict=True))
            tape = {
                field: dict(zip(ids, rows, strict=True))
                if field == "samples"
                else [spread(row) for row in rows]
                for field, rows in case["tape"].items()
            }
            ask = partial(exchange, client, lists, tape)
            sent = {field: tape[field] for field in ("centers", "heavy_centers") if field in tape}
            sizes = {"n": 2**48, "max_degree": max(map(len, case["graph"]), default=0)}
            ask(type="case", **only(case, "algorithm", "params"), **sizes, tape=sent)

            kept = {tuple(e): r[0] for e, r in zip(case["edges"], case["rules"], strict=True)}
            known = case["values"]
            for u, v in ((u, v) for u, row in enumerate(case["graph"]) for v in row):
                edge = {"id": 1, "u": ids[u], "v": ids[v]}
                rule = kept.get((min(u, v), max(u, v)))
                assert ask(type="query", **edge, fresh=True)["rule"] == rule
                values = {"centers": [spread(known["centers"][w]) for w in (u, v)]}
                if "anchor" in known:
                    values["anchor"] = spread(known["anchor"][w] for w in (u, v))
                assert ask(type="inspect", **edge)["values"] == values


def test_a_batch_that_would_pass_the_longest_line_is_cut():
    u, v = 2**48 - 2, 2**48 - 1
    lists = {u: [v, 0], v: [u, 0], 0: [u, v]}
    tape = {"centers": [list(range(2**47, 2**47 + 30_000))]}
    case = {"algorithm": "spanner3", "n": 2**48, "max_degree": 2, "tape": tape}
    with start_client() as client:
        ask = partial(exchange, client, lists, tape)
        ask(type="case", **case, params={"threshold": 1, "bucket": 1})
        assert ask(type="query", id=1, u=u, v=v, fresh=True)["rule"] == "unclustered"


def test_the_client_gives_the_edges_and_first_rules_of_the_vectors():
    cases = vectors()
    inputs = [only(case, "algorithm", "graph", "params", "tape") for case in cases]
    assert results_of(inputs) == [
        {"edges": case["edges"], "first_rules": [rules[0] for rules in case["rules"]]}
        for case in cases
    ]


def test_the_client_derives_the_tape_vectors_from_their_seeds():
    tapes = vectors("--tapes")
    inputs = [only(tape, "algorithm", "n", "seed", "profile", "independence") for tape in tapes]
    assert results_of(inputs) == [only(tape, "params", "rates", "tape") for tape in tapes]


def test_the_client_derives_the_values_that_the_manual_gives_for_1000_vertices():
    page = (ROOT / "docs" / "reference" / "profiles.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| (spanner[35]) \| (paper|compact) \| (`.*) \|$", page, re.MULTILINE)
    assert len(rows) == 4
    inputs = [{"algorithm": a, "profile": p, "n": 1000, "seed": "0"} for a, p, _ in rows]
    for (_, _, expected), result in zip(rows, results_of(inputs), strict=True):
        values = result["params"] | result["rates"]
        written = ", ".join(f"`{name}` {value}" for name, value in values.items())
        assert written.replace("[", "(").replace("]", ")") == expected


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize(("profile", "independence"), [("compact", "full"), ("paper", "bounded")])
def test_the_client_reproduces_a_build_from_its_seed(tmp_path, algorithm, profile, independence):
    n, seed, random = 64, 7, Random(1)
    edges = [(u, v) for u, v in combinations(range(n), 2) if u == 0 or random.random() < 8 / u]
    (tmp_path / "graph.txt").write_text("".join(f"{u} {v}\n" for u, v in edges))
    options = ("-a", algorithm, "--seed", seed, "--profile", profile)
    built = run_main(
        "build", "graph.txt", "-o", "kept.txt", *options, "--independence", independence
    )
    assert built.returncode == 0, built.stderr
    rows = (tmp_path / "kept.txt").read_text().splitlines()
    kept = sorted(sorted(map(int, row.split())) for row in rows)

    graph = [sorted(u + v - w for u, v in edges if w in (u, v)) for w in range(n)]
    recipe = {"seed": str(seed), "profile": profile, "independence": independence}
    (result,) = results_of([{"algorithm": algorithm, "graph": graph, **recipe}])
    assert result["edges"] == kept
    assert len(kept) < len(edges)


def test_a_seed_that_json_may_have_rounded_is_refused():
    done = run_js([{"algorithm": "spanner3", "n": 4, "seed": 2**64 - 1}])
    assert (done.returncode, done.stdout) == (2, "")
    assert names(done.stderr, "line 1", "seed", "string")


def test_a_broken_copy_gets_a_shrunk_report_that_replays(tmp_path):
    broken = broken_copy(tmp_path, "spanner3.js", " || v.candidates.has(u.id)", "")

    done = run_main(
        "conform",
        "-j1",
        "--engine=sampled",
        "-a",
        "spanner3",
        "--fail-fast",
        "--reports",
        "reports",
        *broken,
    )
    assert done.returncode == 1, done.stdout + done.stderr
    report = tmp_path / "reports" / "spanner3-agreement.json"
    case = json.loads(report.read_text())
    assert case["counterexample"]["minimal"]
    assert len(case["graph"]) < case["counterexample"]["unshrunk"]["vertices"]

    assert run_main("replay", report, *broken).returncode == 1
    assert run_main("replay", report, *CLIENT).returncode == 0


@pytest.mark.slow
def test_a_report_names_the_first_wrong_value(tmp_path):
    broken = broken_copy(tmp_path, "spanner5.js", "(heavyOnes)[0]", "(heavyOnes).at(-1)")
    done = run_main(
        "conform",
        "-j1",
        "--engine=sampled",
        "-a",
        "spanner5",
        "--fail-fast",
        "--no-shrink",
        *broken,
    )
    assert done.returncode == 1, done.stdout + done.stderr
    assert re.search("first.*`anchor`", done.stdout)
