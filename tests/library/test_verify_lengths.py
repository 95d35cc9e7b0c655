"""`verify` in lengths, against all distances in fractions."""

import json
import math
import random
import sys
from fractions import Fraction
from itertools import combinations, pairwise
from pathlib import Path
from statistics import mean

import networkx as nx
import pytest

from adversarial_lengths import LENGTHS, STRETCHES, misleading_diamonds, weighted_graph
from localspan import InputError, spanner, verify
from localspan.batching import batches_of
from localspan.progress import listening
from support import run_main


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def with_lengths(*edges):
    return nx.Graph((u, v, {"km": length, "exact": Fraction(length)}) for u, v, length in edges)


def ratio(distance, length):
    if distance == length:
        return 1
    quotient = distance / length if length and distance != math.inf else math.inf
    return float(quotient) if quotient <= sys.float_info.max else math.inf


def as_reported(figure):
    return pytest.approx(figure, rel=1e-13) if figure < math.inf else None


@pytest.mark.parametrize("kind", LENGTHS)
def test_every_field_agrees_with_exact_distances(kind):
    dice, verdicts = random.Random(kind), set()
    for _ in range(30):
        graph, stretch = weighted_graph(dice, kind), dice.choice(STRETCHES)
        if not (G := with_lengths(*((*e, graph.length(e)) for e in graph.edges))):
            continue
        H = spanner(G, dice.choice((stretch, stretch * (1 + 2**-51), 2 * stretch)), weight="km")
        H.remove_edges_from(dice.sample(list(H.edges), dice.choice((0, 0, 0, 1))))
        apart = dict(nx.all_pairs_dijkstra_path_length(H, weight="exact"))
        rows = [(apart[u].get(v, math.inf), length) for u, v, length in G.edges(data="exact")]
        with batches_of(dice.choice((None, 1, 16))):
            result = verify(G, nx.Graph(list(H.edges)), stretch, weight="km")
        assert result.violations == sum(distance > stretch * length for distance, length in rows)
        assert result.disconnected == sum(distance == math.inf for distance, _ in rows)
        assert (result.valid, result.weighted) == (not result.violations, True)
        ratios = [ratio(*row) for row in rows]
        assert result.worst_stretch == as_reported(max(ratios))
        assert result.mean_stretch == as_reported(sum(ratios) / len(ratios))
        (u, v), detour = result.worst.edge, result.worst.detour
        assert (detour is None) == (v not in apart[u]) == bool(result.disconnected)
        if detour:
            assert (detour[0], detour[-1], len(detour) - 1) == (u, v, result.worst.hops)
            assert sum(H.edges[step]["exact"] for step in pairwise(detour)) == apart[u][v]
            assert (apart[u][v] <= stretch * G[u][v]["exact"]) == result.valid
        verdicts.add(result.valid)
    assert verdicts == {True, False}


@pytest.mark.parametrize("tiny", [0.5, 1e-300])
def test_a_violation_that_doubles_would_hide(tiny):
    # Doubles make 0.1 + 0.7 no more than the third length.
    G = with_lengths((0, 1, 0.1), (1, 2, 0.7), (0, 2, 0.1 + 0.7), (2, 3, tiny))
    result = verify(G, nx.path_graph(4), 1, weight="km")
    assert (result.violations, result.worst.edge) == (1, (0, 2))
    assert "--tolerance 1e-12" in result.notes[-1]
    assert verify(G, nx.path_graph(4), 1, weight="km", tolerance=1e-12).notes == []
    assert verify(G, nx.path_graph(4), 1, weight="km", tolerance=1e-12)
    G.add_edge(1, 3, km=0.69)
    assert verify(G, nx.path_graph(4), 1, weight="km").notes == []


@pytest.mark.parametrize("extra", [1.0, 1e-300])
def test_the_shorter_of_two_paths_counts_though_its_sum_rounds_higher(extra):
    graph = misleading_diamonds(extra)
    G = with_lengths(*((*e, graph.length(e)) for e in graph.edges))
    assert verify(G, nx.restricted_view(G, [], [(0, 11)]), 1, weight="km")
    assert verify(G, nx.restricted_view(G, [], [(0, 11), (4, 5)]), 1, weight="km").violations == 2


def test_a_sum_that_needs_more_than_two_doubles():
    G = with_lengths((0, 1, 1), (1, 2, 2**-60), (2, 3, 2**-200), (3, 4, 2**-52 - 2**-60))
    G.add_edge(0, 4, km=1 + 2**-52)
    assert verify(G, nx.path_graph(5), 1, weight="km").violations == 1


def test_every_holder_and_only_the_graphs_lengths():
    import igraph

    G = with_lengths((0, 1, 3), (1, 2, 4), (0, 2, 5))
    H = with_lengths((0, 1, 0), (1, 2, 0))
    for convert, weight in (
        (lambda graph: graph, "km"),
        (nx.MultiGraph, "km"),
        (nx.to_pandas_edgelist, "km"),
        (igraph.Graph.from_networkx, "km"),
        (lambda graph: nx.to_scipy_sparse_array(graph, weight="km"), "weight"),
    ):
        for claimed in H, convert(H):
            result = verify(convert(G), claimed, 1.4, weight=weight)
            assert (result.valid, result.worst.length, result.worst.distance) == (True, 5, 7)
            assert not verify(convert(G), claimed, 1.39, weight=weight)


@pytest.mark.parametrize("weight", ["km", None])
def test_the_distortion_estimates_the_mean_over_connected_pairs(weight):
    G = with_lengths(*((v, (v + 1) % 7, 1 + v) for v in range(7)), (7, 8, 1), (8, 9, 0))
    H = nx.restricted_view(G, [], [(0, 1)])
    before, after = (dict(nx.shortest_path_length(graph, weight=weight)) for graph in (G, H))
    ratios = [ratio(after[u][v], before[u][v]) for u, v in combinations(G, 2) if v in before[u]]
    heard = []
    with listening(heard.append):
        sample = verify(G, H, 3, weight=weight, pairs=4000, seed=1).distortion
    assert abs(sample.mean - mean(ratios)) < 4 * sample.standard_error < mean(ratios) / 5
    assert (sample.pairs, sample.worst) == (4000, max(ratios))
    assert any("of 4,000 pairs" in line for line in heard)
    assert verify(G, H, 3, weight=weight, pairs=4000, seed=2).distortion.mean != sample.mean
    assert verify(G, nx.Graph(), 3, weight=weight, pairs=1).distortion.mean is None


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"tolerance": 0.1}, "needs a weight"),
        ({"weight": "km", "tolerance": math.nan}, "tolerance must be"),
        ({"weight": "km", "tolerance": -1}, "tolerance must be"),
        ({"pairs": -1}, "pairs must be"),
        ({"weight": "miles"}, r"graph: the edge \(0, 1\) has no length"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(InputError, match=message):
        verify(with_lengths((0, 1, 1)), nx.path_graph(2), 1, **options)


def test_the_command_in_lengths_and_in_hops():
    Path("g.csv").write_text("source,target,km\na,b,30\nb,c,40\na,c,5\n")
    Path("h.txt").write_text("a b 1\nb c 1\n")
    done = run_main("verify", "g.csv", "h.txt", "-t", 13.5, "--weight", "km", "--pairs", 99)
    assert (done.returncode, "hops" in done.stderr) == (1, False)
    for line in "stretch 13.5 in lengths", "worst 14, mean 5.33", "a -> b -> c", "uniform among":
        assert line in done.stdout
    options = "-t", 13.5, "--weight", 3, "--tolerance", 0.1, "--json"
    result = json.loads(run_main("verify", "g.csv", "h.txt", *options).stdout)
    assert (result["valid"], result["stretch"], result["worst"]["distance"]) == (True, 13.5, 70)
    assert "hops" not in str(verify("g.csv", "h.txt", 14, weight="km").notes)

    verdict, beside, *_ = run_main("verify", "g.csv", "h.txt", "-t", 2).stdout.splitlines()
    assert (verdict[:4], "counted hops" in beside, "--weight" in beside) == ("PASS", True, True)
    assert beside in run_main("verify", "g.csv", "h.txt", "-t", 2, "--json").stdout
