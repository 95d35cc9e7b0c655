"""The global implementation keeps exactly the edges that the LCAs keep."""

import random
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import localspan
from localspan.array_graph import ArrayGraph
from localspan.batching import batches_of
from localspan.global_spanner import arrays, kept_edges
from localspan.global_spanner.large_balls import crowded
from localspan.global_spanner.tape import words
from localspan.oracle import GraphOracle
from localspan_spec.model.algorithms import ALGORITHMS
from localspan_spec.model.errors import InputError
from localspan_spec.model.graph import Graph
from localspan_spec.model.params import MAX_PARAMETER, BaswanaSenParams, K2Params
from localspan_spec.model.randomness import BoundedSource, FullSource
from localspan_spec.model.recipe import Recipe
from localspan_spec.model.tapes import BaswanaSenTape, FieldKind, K2Tape, PerClass


def shuffled(G, rng):
    return Graph(tuple(tuple(rng.sample(list(G[v]), len(G[v]))) for v in range(len(G))))


def random_graph(rng, most):
    n, seed = rng.randint(4, most), rng.randrange(10**6)
    if rng.random() < 0.3:
        G = nx.barabasi_albert_graph(n, rng.randint(1, 3), seed=seed)
    else:
        G = nx.gnp_random_graph(n, rng.choice([2 / n, 4 / n, 0.3, 0.7]), seed=seed)
    return shuffled(nx.relabel_nodes(G, dict(enumerate(rng.sample(range(n), n)))), rng)


def random_params(algorithm, rng):
    most = {"ball": 20, "k": 4, "lowest": 2, "blocks": 3, "bucket": 12, "heavy": 12}
    values = {
        name: MAX_PARAMETER if rng.random() < 0.06 else rng.randint(1, most.get(name, 4))
        for name in algorithm.params_type.__dataclass_fields__
    }
    if "light" in values:
        values["light"] = min(values["light"], 3)
        values["heavy"] = max(values["heavy"], values["light"] + 1)
    if "numerator" in values:
        values["denominator"], values["numerator"] = sorted(values.values())
    return algorithm.params_type(**values)


def random_tape(algorithm, n, rng):
    def some(vertices, chances=(0.05, 0.2, 0.5)):
        chance = rng.choice(chances)
        return frozenset(v for v in vertices if rng.random() < chance)

    def integer():
        return rng.randrange(4) + rng.choice(
            [0] * 15 + [-3, 2**31, MAX_PARAMETER - 3, 2**64, -(2**70)]
        )

    make = {
        FieldKind.VERTEX_SET: lambda: some(range(n)),
        FieldKind.SET_PER_CLASS: lambda: PerClass(
            tuple(some(range(n)) for _ in range(rng.randint(0, 6)))
        ),
        FieldKind.INTEGER_PER_VERTEX: lambda: tuple(integer() for _ in range(n)),
        FieldKind.POSITIONS_PER_VERTEX: lambda: tuple(
            tuple(abs(integer()) for _ in range(rng.randrange(3))) for _ in range(n)
        ),
    }
    fields = {name: make[kind]() for name, kind in algorithm.tape_type.layout.items()}
    if "marked" in fields:
        fields["marked"] = some(fields["centers"], (0.2, 0.5))
    return algorithm.tape_type(**fields)


def agreed_answers(name, graph, params, tape):
    lca = localspan.LCA(name, GraphOracle(graph), params, tape)
    answers = {edge: lca.query(*edge) for edge in graph.edges}
    found = kept_edges(name, ArrayGraph.from_graph(graph), params, tape)
    assert (found.dtype, found.shape[1]) == (np.int32, 2)
    assert found.tolist() == [list(edge) for edge in graph.edges if answers[edge].kept]
    return {answer.rule for answer in answers.values()}


@pytest.fixture(params=["whole", "in small chunks"])
def chunking(request):
    with batches_of(None if request.param == "whole" else 8):
        yield request.param


@pytest.mark.parametrize("name", ALGORITHMS)
def test_explicit_tapes(name, chunking):
    algorithm, rng, rules = ALGORITHMS[name], random.Random(chunking), set()
    for _ in range(120):
        graph = random_graph(rng, 26)
        tape = random_tape(algorithm, graph.n, rng)
        rules |= agreed_answers(name, graph, random_params(algorithm, rng), tape)
    assert rules == {*algorithm.rules, None}


def extreme_params(algorithm, rng):
    choices = [1, 1, 1, 2, 2, 3, 5, 2**16, 2**31 - 1, 2**31, 2**31 + 1, 2**32, MAX_PARAMETER]
    values = {name: rng.choice(choices) for name in algorithm.params_type.__dataclass_fields__}
    if "light" in values:
        values["light"], values["heavy"] = sorted(rng.sample(sorted({*choices}), 2))
    if "numerator" in values:
        values["denominator"], values["numerator"] = sorted(values.values())
    return algorithm.params_type(**values)


@pytest.mark.parametrize("name", ALGORITHMS)
def test_tiny_graphs_with_parameters_at_the_limits_of_integer_types(name):
    algorithm, rng = ALGORITHMS[name], random.Random(name)
    for seed in range(100):
        graph = shuffled(nx.gnp_random_graph(rng.randint(1, 8), rng.random(), seed=seed), rng)
        tape = random_tape(algorithm, graph.n, rng)
        agreed_answers(name, graph, extreme_params(algorithm, rng), tape)


@pytest.mark.parametrize("bits", [1, 16, 17, 33, 62])
def test_the_radix_order_is_the_stable_one(bits):
    rng = np.random.default_rng(bits)
    values = rng.choice(rng.integers(0, 2**bits, 50), 500)
    assert arrays.stable_order(values).tolist() == values.argsort(kind="stable").tolist()


@pytest.mark.parametrize("independence", ["full", "bounded"])
@pytest.mark.parametrize("profile", ["paper", "compact"])
@pytest.mark.parametrize("name", ALGORITHMS)
def test_seeded_tapes(name, profile, independence):
    algorithm, rng = ALGORITHMS[name], random.Random(name)
    for seed in range(4):
        graph = random_graph(rng, 40)
        recipe = Recipe.parse(seed=seed, profile=profile, independence=independence)
        params, tape = algorithm.derive(graph.n, graph.max_degree, recipe)
        agreed_answers(name, graph, random_params(algorithm, rng) if seed % 2 else params, tape)


@pytest.mark.parametrize("source", [FullSource(2**64 - 1), BoundedSource(7, 30)])
def test_words_match_the_streams(source):
    indices = [*range(500), 2**31 - 1, 2**48 - 1]
    for stream in map(source.stream, (0, 1792, 4095)):
        for bound in (7, 2**32, 2**63):
            expected = [stream.word(i) % bound for i in indices]
            assert words(stream, np.array(indices), bound).tolist() == expected


def test_crowded_balls_match_networkx(chunking):
    rng = random.Random(chunking)
    for _ in range(60):
        graph = random_graph(rng, 40)
        G = nx.Graph(dict(enumerate(graph.neighbors)))
        radius = [rng.choice([0, 1, 2, 3, 5, 50]) for _ in graph.vertices]
        enough = rng.randint(1, graph.n + 1)
        sizes = [len(nx.single_source_shortest_path_length(G, *ball)) for ball in enumerate(radius)]
        found = crowded(ArrayGraph.from_graph(graph), np.array(radius), enough)
        assert found.tolist() == [size >= enough for size in sizes]


@pytest.mark.parametrize("n", [0, 1, 3])
@pytest.mark.parametrize("name", ALGORITHMS)
def test_graphs_without_edges(name, n):
    graph = ArrayGraph.from_graph(Graph.from_edges(n, []))
    assert kept_edges(name, graph, *ALGORITHMS[name].derive(n, 0, Recipe())).shape == (0, 2)


def test_a_long_cycle_with_a_huge_k():
    n, k = 3000, 10**9
    ids = np.arange(n)
    cycle = ArrayGraph.from_pairs(n, ids, np.roll(ids, 1))
    levels = tuple(range(0, 1000 * n, 1000))
    assert (
        len(kept_edges("baswana-sen", cycle, BaswanaSenParams(k), BaswanaSenTape(levels))) >= n - 1
    )
    params, tape = K2Params(k, 5, n + 1, 1), K2Tape(frozenset({0}), frozenset(), levels, levels)
    assert len(kept_edges("k2", cycle, params, tape)) == n - 1
    assert len(kept_edges("k2", cycle, replace(params, ball=100), tape)) == n


def test_parameters_of_another_algorithm_are_refused():
    graph = ArrayGraph.from_graph(Graph.from_edges(2, [(0, 1)]))
    with pytest.raises(InputError, match="spanner5 cannot run on Spanner3Params"):
        kept_edges("spanner5", graph, *ALGORITHMS["spanner3"].derive(2, 1, Recipe()))
