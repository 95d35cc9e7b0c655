"""The shrinker's promise, checked on plain JSON by edits that share no code with it."""

import copy
import json
import os
from dataclasses import replace

import msgspec
import networkx as nx
import pytest

from localspan_check.algorithms.k2 import steps as k2_steps
from localspan_check.algorithms.k2.steps import K2Step
from localspan_check.algorithms.registry import ENTRIES
from localspan_check.engines.sampled import generated
from localspan_check.harness.implementation import REFERENCE, Reference, UntestableError
from localspan_check.harness.results import Property, Violation
from localspan_check.mutants import MUTANTS
from localspan_check.run.examine import examine
from localspan_check.run.outcome import Counterexample
from localspan_check.run.shrink import minimised, shrink
from localspan_check.status import Status
from localspan_spec.algorithms import k2
from localspan_spec.model.case_format import from_document, from_json_value, to_document
from localspan_spec.model.errors import InputError
from localspan_spec.model.graph import Edge, Graph
from support import localspan, run_main

SETS = ("centers", "marked", "heavy_centers", "light_centers")
OF_THE_SPECIFICATION = (K2Step.PARTITION, K2Step.CLUSTER_COUNT)
WRONG = [
    ("probes_past_last_vertex", "answers"),
    ("any_witness", "agreement"),
    ("greatest_subset_edge", "agreement"),
    ("clamps_samples", "agreement"),
    ("joins_by_position", "agreement"),
    ("ranks_by_id", "agreement"),
    ("ignores_colours", "agreement"),
    ("names_later_rule", "rule"),
    ("tie_by_query_order", "symmetry"),
    ("depends_on_order", "order"),
    ("keeps_non_edges", "subgraph"),
    ("no_bucket_rule", "stretch"),
    ("no_tree_rule", "stretch"),
    ("keeps_everything", "size"),
    ("scans_for_position", "probes"),
    ("never_ends", "probes"),
    ("probes_adjacency", "all-neighbors"),
    ("whole_graph_loses_last_edge", "whole"),
    ("ball_one_too_large", "kind"),
    ("greatest_center", "center"),
    ("greatest_parent", "parent"),
    ("clusters_one_too_small", "cluster"),
    ("engages_least_cell", "engagement"),
    ("no_shifts", "colour"),
    ("sorts_colour_lists", "colour-lists"),
    ("colours_whole_list", "colour-probes"),
]


def without_vertex(case, gone):
    def moved(entries):
        if any(isinstance(x, list) for x in entries):
            return [moved(row) for row in entries]
        return [v - (v > gone) for v in entries if v != gone]

    def cut(rows):
        return rows[:gone] + rows[gone + 1 :]

    tape = {name: moved(f) if name in SETS else cut(f) for name, f in case["tape"].items()}
    return case | {"graph": moved(cut(case["graph"])), "tape": tape}


def one_step_smaller(case):
    for v, row in enumerate(case["graph"]):
        yield without_vertex(case, v)
        for u in row:
            if v < u:
                smaller = copy.deepcopy(case)
                smaller["graph"][v].remove(u)
                smaller["graph"][u].remove(v)
                yield smaller
    for name, value in case["params"].items():
        for lower in range(1, value) if value <= 64 else [value - 1]:
            yield case | {"params": case["params"] | {name: lower}}
    for name, field in case["tape"].items():
        for i, entry in enumerate(field):
            if isinstance(entry, list):
                choices = [[entry[:j] + entry[j + 1 :]] for j in range(len(entry))]
            else:
                choices = [[]] if name in SETS else [[0], [entry - 1]] if entry > 0 else []
            for choice in choices:
                yield case | {"tape": case["tape"] | {name: field[:i] + choice + field[i + 1 :]}}


def violation_of(case, implementation, failing):
    return next(
        (v for v in examine(case, implementation).violations if v.property == failing), None
    )


def fails(document, implementation, failing):
    try:
        return violation_of(from_json_value(document), implementation, failing) is not None
    except InputError:
        return False


def first_failure(implementation, failing, algorithm=None):
    for number in range(400):
        case = generated(algorithm or implementation.algorithms[0], 0, number)
        if len(case.graph.edges) < 90 and (
            violation := violation_of(case, implementation, failing)
        ):
            return Counterexample(to_document(case), violation, "a test")
    pytest.fail(f"{implementation.name} never fails {failing}")


def assert_minimal(found, implementation):
    small, failing = minimised(found, implementation), found.violation.property
    document = msgspec.to_builtins(small.case)
    assert small.minimal
    assert small.violation == violation_of(from_document(small.case), implementation, failing)
    assert [d for d in one_step_smaller(document) if fails(d, implementation, failing)] == []


@pytest.mark.parametrize(("name", "failing"), WRONG)
def test_no_single_step_still_fails(name, failing):
    assert_minimal(first_failure(MUTANTS[name], failing), MUTANTS[name])


@pytest.mark.parametrize("failing", OF_THE_SPECIFICATION)
def test_a_fault_of_the_specification_shrinks_too(failing, monkeypatch):
    clusters = k2.clusters
    if failing is K2Step.PARTITION:
        monkeypatch.setattr(k2, "clusters", lambda g, cells, size: clusters(g, cells, size + 1))
    else:
        monkeypatch.setattr(k2_steps, "cluster_count", lambda s: 2)
    assert_minimal(first_failure(REFERENCE, failing, "k2"), REFERENCE)


def test_every_property_is_covered():
    assert {failing for _, failing in WRONG} | set(OF_THE_SPECIFICATION) == {
        name for entry in ENTRIES.values() for name in entry.properties
    }


def test_the_check_of_minimality_rejects_an_unshrunk_case():
    implementation = MUTANTS["any_witness"]
    document = msgspec.to_builtins(first_failure(implementation, "agreement").case)
    assert any(fails(d, implementation, "agreement") for d in one_step_smaller(document))


def on_graph(G):
    graph = Graph.from_edges(len(G), G.edges)
    case = generated("spanner3", 0, 4)
    return replace(case, graph=graph)


def test_any_test_of_failure_will_do_and_the_focus_is_followed():
    def in_a_triangle(case, e):
        return e is not None and bool(
            {*case.graph.neighbors[e.low]} & {*case.graph.neighbors[e.high]}
        )

    small = shrink(on_graph(nx.complete_graph(60)), in_a_triangle, Edge(17, 41))
    assert (small.case.graph.n, small.minimal) == (3, True)
    assert [small.vertices[v] for v in small.focus] == [17, 41]


def test_a_cycle_shrinks_although_no_removal_leaves_one():
    small = shrink(
        on_graph(nx.cycle_graph(20)), lambda case, _: len(case.graph.edges) >= case.graph.n > 0
    )
    assert small.case.graph.n == 3


def test_a_search_that_runs_out_of_effort_does_not_claim_a_minimum():
    small = shrink(on_graph(nx.complete_graph(30)), lambda c, _: c.graph.n > 20, effort=900)
    assert small.case.graph.n > 20
    assert not small.minimal


def test_a_failure_that_does_not_come_again_is_left_as_it_is():
    violation = Violation(Property.AGREEMENT, "once")
    found = Counterexample(to_document(generated("spanner3", 0, 4)), violation, "a test")
    assert minimised(found, REFERENCE) == found


def test_an_implementation_that_dies_leaves_the_smallest_case_so_far():
    wrong = MUTANTS["keeps_everything"]

    class Mortal(Reference):
        def start(self, algorithm, oracle, params, tape):
            if oracle.n < 3 and oracle.max_degree:
                raise UntestableError("gone", Status.INCONCLUSIVE)
            return wrong.start(algorithm, oracle, params, tape)

    found = first_failure(wrong, "agreement")
    small = minimised(found, Mortal())
    assert not small.minimal
    assert len(small.case.graph) < len(found.case.graph)
    assert violation_of(from_document(small.case), wrong, "agreement") == small.violation


def test_a_failure_on_a_large_file_is_minimal_and_keeps_the_labels(tmp_path):
    G = nx.relabel_nodes(nx.gnp_random_graph(160, 0.5, seed=2), lambda v: f"town{v}")
    nx.write_edgelist(G, tmp_path / "roads.txt", data=False)
    wrong = "--implementation=localspan_check.mutants:drops_center_edge"
    result = run_main(
        "check", tmp_path / "roads.txt", wrong, "-j1", "--level=quick", "--reports", tmp_path
    )
    saved = json.loads((tmp_path / "spanner3-agreement.json").read_text())
    record, implementation = saved.pop("counterexample"), MUTANTS["drops_center_edge"]
    assert record["minimal"]
    assert fails(saved, implementation, "agreement")
    assert not any(fails(d, implementation, "agreement") for d in one_step_smaller(saved))
    first = record["unshrunk"]
    assert first["edges"] == G.number_of_edges()
    assert first["labels"] == [sorted(G)[v] for v in first["violation"]["edge"]]
    assert G.has_edge(*first["labels"])
    assert " – ".join(first["labels"]) in " ".join(result.stdout.split())
    assert len(set(record["labels"]) & set(G)) == len(saved["graph"])


@pytest.mark.slow
def test_one_seed_gives_the_same_bytes_in_any_process(tmp_path):
    def reports(jobs, hash_seed):
        (folder := tmp_path / hash_seed).mkdir()
        wrong = "--implementation=localspan_check.mutants:greatest_subset_edge"
        arguments = ("check", "--level=quick", "--engine=sampled", wrong, "--jobs", jobs)
        localspan(*arguments, cwd=folder, env={**os.environ, "PYTHONHASHSEED": hash_seed})
        return {path.name: path.read_bytes() for path in (folder / "localspan-reports").iterdir()}

    first = reports(1, "1")
    assert "spanner5-agreement.svg" in first
    assert first == reports(2, "2")


def test_a_huge_parameter_comes_down_in_few_steps():
    case = on_graph(nx.path_graph(2))
    tried = []

    def has_long_buckets(candidate, _):
        tried.append(candidate)
        return candidate.params.bucket >= 1000

    small = shrink(replace(case, params=replace(case.params, bucket=2**53 - 1)), has_long_buckets)
    assert small.case.params.bucket == 1000
    assert len(tried) < 150
