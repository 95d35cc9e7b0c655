"""The stored counterexamples: what they show, that they are fair, and how small they are."""

from dataclasses import replace

import networkx as nx
import pytest

from localspan_check.algorithms.registry import ENTRIES
from localspan_check.harness.implementation import Reference
from localspan_check.paper.errata import ERRATA, ErratumCases, search, smt, stored_cases
from localspan_check.paper.errata.defects import VERBATIM, Defect
from localspan_check.paper.errata.reproduction import (
    has_paper_thresholds,
    objection,
    reproduce,
    set_aside,
)
from localspan_check.run.shrink import shrink
from localspan_check.status import Status
from localspan_spec.model.case_format import from_json_value
from localspan_spec.model.params import Spanner3Params

each_erratum = pytest.mark.parametrize("erratum", ERRATA.values(), ids=list(ERRATA))


def test_every_defect_has_an_erratum_and_two_counterexamples():
    assert list(ERRATA) == list(Defect)
    assert all(len(stored_cases(erratum)) == 2 for erratum in ERRATA.values())


@each_erratum
def test_an_erratum_fails_as_printed_and_holds_once_repaired(erratum):
    reproduction = reproduce(erratum, stored_cases(erratum))
    assert reproduction.faults == ()
    assert all(run.failure for run in reproduction.printed)


@pytest.mark.parametrize(
    ("name", "stretch"),
    [("center-edge", 3), ("bucket-witness", 3), ("mixed-edge", 5), ("subset-members", 5)],
)
def test_networkx_confirms_each_lost_stretch(name, stretch):
    def is_spanner(graph, edges):
        H = nx.empty_graph(graph.n)
        H.add_edges_from(edges)
        return all(v in nx.single_source_shortest_path(H, u, stretch) for u, v in graph.edges)

    erratum = ERRATA[name]
    for case in stored_cases(erratum):
        assert not is_spanner(case.graph, erratum.run(case, VERBATIM).edges)
        assert is_spanner(case.graph, ENTRIES[erratum.algorithm].solve(case).kept)


@each_erratum
def test_no_single_removal_leaves_a_counterexample(erratum):
    case = stored_cases(erratum).smallest
    shrunk = shrink(case, lambda smaller, _: objection(erratum, smaller) is None)
    assert shrunk.minimal
    assert shrunk.case == case


@pytest.mark.parametrize(
    ("name", "how"),
    [
        ("center-edge", "z3"),
        pytest.param("bucket-witness", "z3", marks=pytest.mark.slow),
        ("degree-tie", "exhausted"),
        ("aux-root", "exhausted"),
    ],
)
def test_no_counterexample_has_fewer_vertices(name, how):
    erratum = ERRATA[name]
    assert search.none_below(erratum, stored_cases(erratum).smallest.graph.n) == how


@pytest.mark.parametrize(("name", "n"), [("center-edge", 8), ("aux-root", 4)])
def test_a_false_claim_to_be_smallest_is_refused(name, n):
    assert search.none_below(ERRATA[name], n) is None


def test_the_enumerator_lists_every_order_of_every_labelled_graph():
    # On 3 vertices: no edge, 3 single edges, 3 paths in 2 orders, and a triangle in 8.
    assert len(set(search.graphs(3))) == 1 + 3 + 3 * 2 + 8


def test_a_solver_that_gives_up_shows_nothing():
    with pytest.raises(smt.UndecidedError):
        smt.overstretched_case(Defect.BUCKET_WITNESS, 8, Spanner3Params(1, 8), limit=1000)


@pytest.mark.parametrize("name", ["aux-root", "remote-promise"])
def test_the_search_gives_the_stored_counterexamples(name):
    erratum = ERRATA[name]
    assert (search.smallest_case(erratum), search.paper_case(erratum)) == stored_cases(erratum)


def test_the_solver_finds_counterexamples_with_as_many_vertices_as_the_stored_ones():
    erratum = ERRATA["center-edge"]
    found = ErratumCases(search.smallest_case(erratum), search.paper_case(erratum))
    assert reproduce(erratum, found).faults == ()
    assert [case.graph.n for case in found] == [case.graph.n for case in stored_cases(erratum)]


@each_erratum
def test_no_counterexample_passes_for_another_erratum(erratum):
    others = [e for e in ERRATA.values() if e.algorithm == erratum.algorithm and e is not erratum]
    case = stored_cases(erratum).smallest
    passing = {other.id for other in others if objection(other, case) is None}
    assert passing == set()


def case_of(algorithm, graph, params, **tape):
    return from_json_value(
        {"format": 1, "algorithm": algorithm, "graph": graph, "params": params, "tape": tape}
    )


PATH = [[1], [0, 2], [1, 3], [2]]
FORK = [[1], [0, 2], [1, 3, 4], [2], [2]]
THREE = {"threshold": 1, "bucket": 2}
FIVE = {"light": 1, "heavy": 2, "bucket": 2, "subset": 1}
K2 = {"k": 2, "cluster_size": 2, "ball": 2, "lowest": 1}


def five(samples, light_centers):
    tape = {"heavy_centers": [[3]], "light_centers": light_centers}
    return case_of("spanner5", FORK, FIVE, **tape, samples=[[], samples, [], [], []])


def k2(centers, **params):
    zeros = [0] * 4
    return case_of("k2", PATH, K2 | params, centers=centers, marked=[], ranks=zeros, levels=zeros)


@pytest.mark.parametrize(
    ("name", "case", "reason"),
    [
        ("center-edge", case_of("spanner3", PATH, THREE, centers=[[0, 3]]), "same degree"),
        ("center-edge", case_of("spanner3", FORK, THREE, centers=[[0]]), "2 has no center"),
        ("center-edge", case_of("spanner3", FORK, THREE, centers=[[0], [1, 3]]), None),
        ("degree-tie", case_of("spanner3", PATH, THREE, centers=[[0, 3]]), None),
        ("mixed-edge", five([0], []), "in no cluster"),
        ("mixed-edge", five([], [[0]]), "samples no neighbour"),
        ("mixed-edge", five([0], [[0]]), "no representative"),
        ("mixed-edge", five([1], []), None),
        ("aux-root", k2([0]), "no center is among"),
        ("aux-root", k2([0, 3], ball=3), "two values"),
        ("aux-root", k2([0, 3], k=1), "is 1"),
        ("aux-root", k2([0, 3], ball=4, cluster_size=4), "breaks the promise"),
        ("aux-root", k2([0, 3]), None),
    ],
)
def test_what_the_paper_sets_aside_is_recognised(name, case, reason):
    reasons = list(set_aside(ERRATA[name], case))
    assert any(reason in r for r in reasons) if reason else not reasons


def test_a_replay_fails_on_cases_that_show_nothing():
    erratum = ERRATA["center-edge"]
    stored = stored_cases(erratum)
    harmless = replace(stored.smallest, params=Spanner3Params(6, 6))
    reproduction = reproduce(erratum, ErratumCases(harmless, stored.smallest))
    assert reproduction.status is Status.VIOLATED
    assert reproduction.faults == (
        "smallest counterexample: it does not fail as printed",
        "paper counterexample: its thresholds are not the paper's",
    )
    assert has_paper_thresholds(stored.paper)


def test_a_replay_fails_if_the_library_lacks_the_repair():
    class AsPrinted(Reference):
        def build(self, case):
            return erratum.run(case, VERBATIM).edges

    erratum = ERRATA["bucket-witness"]
    reproduction = reproduce(erratum, stored_cases(erratum), AsPrinted())
    assert len(reproduction.faults) == 2
    assert "once repaired" in reproduction.detail
