"""Vertices that a file only declares change no answer, and cost a few words of memory each."""

import random
import tracemalloc

import networkx as nx
import pytest

import localspan
from localspan.files import open_graph, write_graph
from localspan.files.labels import Labels, NumberLabels
from localspan.global_spanner.any_algorithm import whole_spanner
from localspan_check.cli.commands.query import sampled_edges
from localspan_spec.model.algorithms import ALGORITHMS

DECLARED = 2_000_000


def matrix_file(path, n, edges):
    rows = "".join(f"{max(e)} {min(e)}\n" for e in edges)
    banner = "%%MatrixMarket matrix coordinate pattern symmetric"
    path.write_text(f"{banner}\n{n} {n} {len(edges)}\n{rows}")
    return path


def scattered(path, n, core):
    ids = random.Random(1).sample(range(1, n + 1), len(core))
    return matrix_file(path, n, [(ids[u], ids[v]) for u, v in core.edges])


@pytest.fixture(scope="module")
def lone(tmp_path_factory):
    path = tmp_path_factory.mktemp("lone") / "g.mtx"
    return scattered(path, DECLARED, nx.barabasi_albert_graph(300, 4, seed=1))


def bytes_per_vertex(work):
    work()  # Imports are not counted.
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1] / DECLARED
    finally:
        tracemalloc.stop()


def built(name, graph, **options):
    stretch = 9 if name.startswith("hubs") else None
    lca = localspan.lca(name, localspan.ArrayOracle(graph), stretch=stretch, **options)
    return lca, whole_spanner(name, graph, lca.params, lca.tape)


@pytest.mark.parametrize("name", ALGORITHMS)
def test_the_whole_spanner_is_that_of_the_queries(name, tmp_path):
    core = nx.barabasi_albert_graph(70, 9, seed=2)
    graph = localspan.read_graph(scattered(tmp_path / "g.mtx", 150, core)).graph
    lca, spanner = built(name, graph, seed=3)
    assert spanner.edges().tolist() == [e for e in graph.edges().tolist() if lca.query(*e)]


@pytest.mark.parametrize("name", ALGORITHMS)
def test_building_needs_little_more_than_the_offsets_of_the_result(name, lone):
    graph = localspan.read_graph(lone).graph
    assert bytes_per_vertex(lambda: built(name, graph)) < 12


@pytest.mark.parametrize("suffix", ["mtx", "txt", "store"])
def test_verifying_and_storing_make_no_object_for_a_vertex(suffix, lone, tmp_path):
    graph, copy = localspan.read_graph(lone), tmp_path / f"copy.{suffix}"
    assert bytes_per_vertex(lambda: write_graph(graph, copy)) < 45
    assert localspan.verify(lone, copy, 1)
    assert localspan.verify(copy, lone, 1)
    assert bytes_per_vertex(lambda: localspan.verify(lone, copy, 3)) < 70
    assert bytes_per_vertex(lambda: localspan.verify(copy, lone, 3)) < 70


def test_a_verification_names_vertices_by_their_labels(tmp_path):
    graph = matrix_file(tmp_path / "g.mtx", 50, [(7, 20), (20, 41), (7, 41)])
    spanner = matrix_file(tmp_path / "h.mtx", 52, [(7, 20), (20, 41), (3, 7), (7, 52)])
    result = localspan.verify(graph, spanner, 2)
    assert (result.worst.edge, result.worst.detour) == (("7", "41"), ["7", "20", "41"])
    assert result.first_foreign == [("3", "7"), ("7", "52")]
    assert result.notes == ["the graph lacks 2 vertices, such as '51'"]
    assert localspan.verify(graph, nx.Graph([("07", "20"), ("+7", "41")]), 2).foreign == 2


@pytest.mark.parametrize("run", [range(0), range(1), range(1, 10), range(1001), range(-3, 12)])
def test_consecutive_labels_are_encoded_as_any_others(run):
    (starts, text), (usual_starts, usual_text) = (
        kind.encoded(NumberLabels(run)) for kind in (NumberLabels, Labels)
    )
    assert (starts.tolist(), text) == (usual_starts.tolist(), usual_text)


def test_sampling_does_not_try_each_vertex_for_each_sample(tmp_path):
    graph = open_graph(matrix_file(tmp_path / "g.mtx", DECLARED, [(5, 9)]))
    probes, neighbor = iter(range(DECLARED)), graph.oracle.neighbor

    def rationed(v, i):
        assert next(probes, None) is not None
        return neighbor(v, i)

    graph.oracle.neighbor = rationed
    assert set(sampled_edges(graph, 100, 0)) == {(4, 8), (8, 4)}
