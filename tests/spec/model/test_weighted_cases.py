"""Cases of format 3, whose edges have lengths."""

import json
import math
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from pathlib import Path

import msgspec
import pytest

from localspan_check.engines.sampled import generated
from localspan_check.harness import case_format as of_the_gate
from localspan_spec.model.algorithms import GREEDY
from localspan_spec.model.case import Case
from localspan_spec.model.case_format import dumps, loads
from localspan_spec.model.graph import Graph
from localspan_spec.model.recipe import Recipe
from support import names, run_main

AWKWARD = [0.0, 5e-324, 0.1, 0.1 + 0.2, 1 + 2.0**-52, 2.0**53 + 2, 1e22, 1.7976931348623157e308]
TRIANGLE = {
    "format": 3,
    "algorithm": "greedy",
    "graph": [[1, 2], [2, 0], [0, 1]],
    "params": {"numerator": 7, "denominator": 5},
    "tape": {"ranks": [0, 0, 0]},
    "lengths": [[3.0, 5.0], [4.0, 3.0], [5.0, 4.0]],
}
SPANNER3 = {
    "algorithm": "spanner3",
    "params": {"threshold": 1, "bucket": 2},
    "tape": {"centers": [[0]]},
}


def changed(**fields):
    return json.dumps(TRIANGLE | fields)


def with_longest(text):
    """The triangle, with this text for the length of the edge (0, 2)."""
    return changed().replace("5.0", text)


def test_a_case_is_written_as_it_was_read():
    (case,) = loads(changed())
    assert case.graph.lengths == {(0, 1): 3, (1, 2): 4, (0, 2): 5}
    assert dumps(case) == changed()


def test_lengths_and_the_stretch_come_back_to_the_last_bit():
    lengths = dict(zip(pairwise(range(len(AWKWARD) + 1)), AWKWARD, strict=True))
    graph = Graph.from_edges(len(AWKWARD) + 1, lengths).with_lengths(lengths)
    case = Case.seeded(GREEDY, graph, Recipe(stretch=Fraction(17, 10)))
    # Reports and the state of a run are written by msgspec, and `dumps` by json.
    for text in (dumps(case), msgspec.json.encode(of_the_gate.to_document(case)).decode()):
        document = msgspec.json.decode(text, type=of_the_gate.AnyDocument)
        for again in (*loads(text), of_the_gate.from_document(document).explicit):
            assert again.graph.lengths == lengths
            assert again.params.stretch == Fraction(17, 10)


def test_generated_cases_come_back_and_need_format_3_only_for_lengths():
    formats = set()
    for case in (generated("greedy", 0, number) for number in range(60)):
        written = json.loads(dumps(case))
        assert loads(dumps(case)) == [case]
        assert loads(dumps(case))[0].graph.lengths == case.graph.lengths
        formats.add((written["format"], "lengths" in written, case.graph.lengths is not None))
    assert formats == {(1, False, False), (3, True, True)}


def test_a_case_without_lengths_is_written_as_the_release_wrote_it():
    (case,) = loads(json.dumps(TRIANGLE | SPANNER3 | {"format": 1}))
    released = (
        '{"format": 1, "algorithm": "spanner3", "graph": [[1, 2], [2, 0], [0, 1]], '
        '"params": {"threshold": 1, "bucket": 2}, "tape": {"centers": [[0]]}}'
    )
    assert dumps(case) == released
    assert dumps(replace(case, graph=loads(changed())[0].graph)) == released


def test_every_stored_case_of_format_1_is_written_again_byte_for_byte():
    for line in Path(__file__).with_name("cases-format-1.jsonl").read_text().splitlines():
        stored = json.loads(line)
        extra = {key: stored[key] for key in stored if key not in TRIANGLE}
        assert dumps(*loads(line), **extra) == json.dumps(stored)


@pytest.mark.parametrize("side", ["spec", "local"])
@pytest.mark.parametrize(
    ("longest", "is_kept"), [("5", False), (repr(math.nextafter(5, 0)), True)], ids=["at", "over"]
)
def test_the_last_bit_of_a_stored_length_decides_an_edge(tmp_path, side, longest, is_kept):
    (tmp_path / "case.json").write_text(with_longest(longest))
    edges = json.loads(run_main("run", tmp_path / "case.json", "--by", side).stdout)["edges"]
    assert edges == ([[0, 1], [0, 2], [1, 2]] if is_kept else [[0, 1], [1, 2]])


MALFORMED = {
    "negative": (with_longest("-1"), "lengths[0][1]", "(0, 2)", "-1"),
    "nan": (with_longest("NaN"), "lengths[0][1]", "(0, 2)"),
    "infinite": (with_longest("Infinity"), "lengths[0][1]", "(0, 2)"),
    "overflowing": (with_longest("1e999"), "lengths[0][1]", "(0, 2)"),
    "overflowing integer": (with_longest("9" * 400), "lengths[0][1]"),
    "text": (with_longest('"5"'), "lengths[0][1]", "Expected `float`"),
    "true": (with_longest("true"), "lengths[0][1]", "Expected `float`"),
    "null": (with_longest("null"), "lengths[0][1]", "Expected `float`"),
    "ends differ": (changed(lengths=[[3, 5], [4, 3], [6, 4]]), "lengths[2][0]", "another length"),
    "short row": (changed(lengths=[[3, 5], [4], [5, 4]]), "lengths[1]", "one entry for each"),
    "few rows": (changed(lengths=[[3, 5], [4, 3]]), "lengths", "one list for each"),
    "missing": (changed().replace('"lengths"', '"weights"'), "lengths is missing"),
    "counts hops": (changed(**SPANNER3), "spanner3", "takes no lengths"),
    "low stretch": (changed(params={"numerator": 1, "denominator": 2}), "params.numerator"),
    "no denominator": (changed(params={"numerator": 1, "denominator": 0}), "params.denominator"),
}


@pytest.mark.parametrize("command", ["run", "replay"])
@pytest.mark.parametrize("fault", MALFORMED)
def test_a_bad_length_is_refused_by_its_place(tmp_path, command, fault):
    text, *parts = MALFORMED[fault]
    (tmp_path / "case.json").write_text(text)
    result = run_main(command, tmp_path / "case.json")
    assert (result.returncode, result.stdout) == (2, "")
    assert names(result.stderr, "case.json", *parts), result.stderr
