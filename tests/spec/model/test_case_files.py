"""The case format, through `localspan run`."""

import json
from pathlib import Path

import pytest

from support import run_main

STORED = Path(__file__).with_name("cases-format-1.jsonl")
TRIANGLE = {
    "format": 1,
    "algorithm": "spanner3",
    "graph": [[1, 2], [2, 0], [0, 1]],
    "params": {"threshold": 1, "bucket": 2},
    "tape": {"centers": [[0]]},
}
K2 = {
    **TRIANGLE,
    "algorithm": "k2",
    "params": {"k": 1, "cluster_size": 1, "ball": 2, "lowest": 1},
    "tape": {"centers": [0], "marked": [], "ranks": [0, 0, 0], "levels": [0, 0, 0]},
}


def changed(base=TRIANGLE, **fields):
    return json.dumps({**base, **fields})


@pytest.mark.parametrize("side", ["spec", "local"])
def test_stored_cases_of_format_1_give_their_edges(side):
    result = run_main("run", STORED, "--by", side)
    stored = [json.loads(line) for line in STORED.read_text().splitlines()]
    printed = [json.loads(line) for line in result.stdout.splitlines()]
    assert len({case["algorithm"] for case in stored}) == 5
    assert [line["edges"] for line in printed] == [case["edges"] for case in stored]
    assert all(("max_probes" in line) == (side == "local") for line in printed)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_case_may_span_lines_in_any_unicode_encoding(tmp_path, encoding):
    path = tmp_path / "case.json"
    path.write_text(json.dumps(TRIANGLE, indent=2), encoding=encoding, newline="\r\n")
    assert json.loads(run_main("run", path).stdout)["edges"] == [[0, 1], [0, 2], [1, 2]]


@pytest.mark.parametrize("command", ["run", "replay"])
@pytest.mark.parametrize(
    ("text", "message"),
    [
        (changed(graph=[[1, 2], [2, 0], [0]]), "graph[1][0]: vertex 1 lists 2, but 2 does not"),
        (changed(graph=[[1, 1], [0]]), "graph[0][1]: vertex 0 lists 1 twice"),
        (changed(graph=[[0]]), "graph[0][0]: vertex 0 lists itself"),
        (changed(graph=[[3], []]), "graph[0][0]: 3 is not a vertex"),
        (changed(graph=[[-1], []]), "graph[0][0]: -1 is not a vertex"),
        (changed(graph=[[True], [0]]), "graph[0][0]: Expected `int`"),
        (
            changed(params={"threshold": 0, "bucket": 1}),
            "params.threshold must be an integer from 1",
        ),
        (changed(params={"threshold": 1.5, "bucket": 1}), "params.threshold: Expected `int`"),
        (changed(params={"threshold": 1}), "params.bucket is missing"),
        (changed(params={"threshold": 1, "bucket": 1, "k": 1}), "unknown field 'k'"),
        (changed(tape={"centers": "\ud800"}), "tape.centers: "),
        (changed(tape={}), "tape.centers is missing"),
        (changed(tape={"centers": [[7]]}), "tape.centers[0][0]: 7 is not a vertex"),
        (changed(K2, tape={**K2["tape"], "ranks": [0]}), "tape.ranks needs one entry for each"),
        (changed(K2, tape={**K2["tape"], "marked": [1]}), "tape.marked: vertex 1 is not in"),
        (changed(format=4), "format: version 4 is unknown"),
        (changed(algorithm="spanner4"), "algorithm must be one of"),
        (json.dumps({k: v for k, v in TRIANGLE.items() if k != "tape"}), "tape is missing"),
        (changed() + "\n" + changed()[:-9], "line 2, column"),
        (changed()[:-1] + ', "format": 1}', "the key 'format' is given twice"),
        ("[" * 200_000, "nested too deeply"),
        ("[1]", "case: Expected `object`"),
        ("", "no case"),
    ],
    ids=lambda value: value[:24],
)
def test_a_malformed_case_is_refused_by_field(tmp_path, command, text, message):
    path = tmp_path / "case.json"
    path.write_text(text)
    result = run_main(command, path)
    assert (result.returncode, result.stdout) == (2, "")
    assert message in result.stderr


def test_a_file_that_cannot_be_read_is_named(tmp_path):
    (tmp_path / "binary").write_bytes(b"\x80\x81\x82\x83")
    for name in ("missing", "binary", "."):
        result = run_main("run", tmp_path / name)
        assert result.returncode == 2
        assert str(tmp_path) in result.stderr
