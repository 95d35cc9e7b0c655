"""The engine: what it plans, what it says of that, and what it catches."""

import json
import pickle
from dataclasses import replace
from itertools import combinations, islice

import pytest

from localspan import LCA
from localspan.local.spanner3 import Spanner3
from localspan_check.algorithms.registry import ENTRIES
from localspan_check.engines.exhaustive import search as exhaustive
from localspan_check.engines.exhaustive.scopes import TapeTree, tape_searches
from localspan_check.engines.exhaustive.search import search_tapes
from localspan_check.generate.grids import EveryTape
from localspan_check.harness.implementation import (
    REFERENCE,
    Capability,
    ImplementationUnderTest,
    Reference,
)
from localspan_check.harness.level import Level
from localspan_check.run.examine import examine
from localspan_check.run.outcome import Outcome
from localspan_check.run.tasks import Request
from localspan_spec.model.algorithms import ALGORITHMS
from localspan_spec.model.case_format import from_document
from localspan_spec.model.errors import InputError
from localspan_spec.model.graph import Graph
from support import run_main

SEARCH = EveryTape("spanner3", 4, {"threshold": (2,), "bucket": (2, 3)}, 1)
QUICK = ("check", "--level", "quick", "--engine", "exhaustive", "--jobs", "1")


def searches_of(level):
    return [search for name in ENTRIES for search in tape_searches(name, level, REFERENCE)]


class WrongOnOneTape(Spanner3):
    def keeps_center(self, u, v):
        return super().keeps_center(u, v) and set(self.tape.centers[1]) != {0, 2, 3}


class WrongOnAnEntryThatOnlyItReads(Spanner3):
    def keeps_light(self, u, v):
        return super().keeps_light(u, v) and 2 not in self.tape.centers[2]


class Outside(ImplementationUnderTest):
    """Like another process, it is sent a copy of the whole tape."""

    capabilities = frozenset({Capability.QUERIES, Capability.FOLLOWS_SPECIFICATION})
    name = "outside"

    def __init__(self, procedure=Spanner3):
        self.procedure = procedure

    def start(self, algorithm, oracle, params, tape):
        assert all(type(members) is frozenset for members in tape.centers.sets)
        copy = pickle.loads(pickle.dumps(tape))
        return LCA(algorithm, oracle, params, copy, procedure=self.procedure)


@pytest.mark.parametrize(
    "implementation",
    [
        Reference("wrong", {"spanner3": WrongOnOneTape}),
        Reference("wrong", {"spanner3": WrongOnAnEntryThatOnlyItReads}),
        Outside(WrongOnOneTape),
    ],
)
def test_a_rare_fault_is_found_and_saved_with_its_tape(implementation):
    (found,) = search_tapes(SEARCH, implementation, 0, 1).counterexamples
    case = from_document(found.case)
    assert found.violation in examine(case, implementation).violations
    assert not examine(case).violations


def test_the_parts_make_the_whole_and_an_outsider_gets_the_same_cases():
    whole, parts = search_tapes(SEARCH, REFERENCE, 0, 1), Outcome()
    for part in range(7):
        parts.add(search_tapes(SEARCH, REFERENCE, part, 7))
    assert parts == whole
    outside = search_tapes(SEARCH, Outside(), 0, 1)
    assert outside.tallies["spanner3"].cases == whole.tallies["spanner3"].cases
    assert not outside.is_violated


SEARCHES = {str(search): search for level in Level for search in searches_of(level)}


@pytest.mark.parametrize("search", SEARCHES.values(), ids=str)
def test_every_search_drops_an_edge(search):
    complete = Graph.from_edges(search.vertices, combinations(range(search.vertices), 2))
    assert any(
        len(ENTRIES[search.algorithm].solve(case).kept) < len(complete.edges)
        for params in search.points()
        for case in islice(TapeTree(ALGORITHMS[search.algorithm], complete, params).leaves(), 5000)
    )


def test_the_levels_reach_the_stated_sizes_without_nauty(monkeypatch):
    monkeypatch.setenv("PATH", "")
    standard, deep = (exhaustive.plan(Request(level)) for level in (Level.STANDARD, Level.DEEP))
    assert "all 1,252 graphs on 1 to 7 vertices" in standard.coverage
    assert "all 13,598 graphs on 1 to 8 vertices" in deep.coverage
    for name in ALGORITHMS:
        assert f"{name}, 1 to 4 vertices, ascending lists" in standard.coverage
        eight = [t.work.args[-1] for t in deep.tasks if f"/{name}, classes on 8" in t.key]
        assert sum(map(len, eight)) == len(set().union(*eight)) == 12_346
    for name in ("spanner3", "spanner5"):
        assert f"{name}, 1 to 5 vertices, ascending lists" in deep.coverage
        assert f"{name}, 1 to 4 vertices, every neighbour order" in deep.coverage
    assert len({task.key for task in deep.tasks}) == len(deep.tasks)
    with pytest.raises(InputError, match="listed by nauty"):
        exhaustive.plan(Request(Level.DEEP, vertices=9))


def test_a_short_list_from_nauty_is_refused(tmp_path, monkeypatch):
    (tmp_path / "geng").write_text("#!/bin/sh\necho 'H??????'\n")
    (tmp_path / "geng").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(InputError, match="but there are 274,668"):
        exhaustive.plan(Request(Level.QUICK, vertices=9))


def test_another_subject_is_promised_less():
    request = Request(Level.STANDARD, ("spanner3",), Outside())
    coverage = exhaustive.plan(request).coverage
    assert "that the specification reads" in coverage
    assert "whole" not in coverage
    assert "k2" not in coverage
    assert (
        "specification" not in exhaustive.plan(replace(request, implementation=REFERENCE)).coverage
    )


def test_the_coverage_names_just_the_properties_that_were_tried(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    verdict = json.loads(run_main(*QUICK, "--json").stdout)
    (engine,) = verdict["engines"]
    tried = {name for tally in verdict["tallies"].values() for name in tally["tried"]}
    assert verdict["status"] == 0
    assert set(engine["coverage"].rpartition(", for ")[2].split(", ")) == tried
    assert all(tally["at_risk"]["agreement"] for tally in verdict["tallies"].values())


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((*QUICK, "--vertices", "11"), "from 1 to 10"),
        (("check", "--engine", "real", "--vertices", "5"), "exhaustive engine"),
    ],
)
def test_a_size_that_cannot_be_searched_is_refused(arguments, words):
    result = run_main(*arguments)
    assert result.returncode == 2
    assert words in result.stderr
