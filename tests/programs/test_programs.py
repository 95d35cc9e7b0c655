"""Confirms the tables of programs, by a checker in exact arithmetic that is apart from the gate."""

import random
import subprocess
import sys
from fractions import Fraction
from pathlib import Path
from statistics import mean

import networkx as nx
import pytest

from programs import RIGHT, WRONG
from programs.inputs import graph, random_edges

# More than the rounding of doubles can explain.
TOLERANCE = 1 + Fraction(1, 10**12)


def read_graphs(text):
    rows = map(str.split, text.splitlines())
    for n, m, stretch, _ in rows:
        G = nx.empty_graph(int(n))
        for _ in range(int(m)):
            u, v, length = next(rows)
            G.add_edge(int(u), int(v), weight=int(length) if length.isdigit() else Fraction(length))
        yield G, Fraction(stretch)


def read_answers(text):
    rows = map(str.split, text.splitlines())
    for (count,) in rows:
        pairs = (next(rows, ()) for _ in range(int(count)))
        yield [(int(u), int(v)) for u, v in pairs]


def has_stretch(G, kept, stretch):
    H = nx.empty_graph(G)
    H.add_edges_from((u, v, G[u][v]) for u, v in kept)
    allowed = stretch * TOLERANCE
    distances = {}
    for u, v, length in G.edges(data="weight"):
        if H.has_edge(u, v):
            continue
        if u not in distances:
            distances[u] = nx.single_source_dijkstra_path_length(H, u)
        if v not in distances[u] or distances[u][v] > allowed * length:
            return False
    return True


def failed_property(name, text):
    """The first property that the program fails on the text, or None."""
    command = [sys.executable, Path(__file__).with_name("run.py"), name]
    run = subprocess.run(command, input=text, capture_output=True, text=True, timeout=100)
    assert "exactly once" not in run.stderr
    try:
        runs = list(zip(read_graphs(text), read_answers(run.stdout), strict=True))
    except ValueError:
        return "answers"
    if run.returncode:
        return "answers"
    for (G, stretch), kept in runs:
        if len({frozenset(pair) for pair in kept if G.has_edge(*pair)}) != len(kept):
            return "subgraph"
        if not has_stretch(G, kept, stretch):
            return "stretch"
    if bound := (RIGHT | WRONG)[name].bound:
        excess = [
            len(kept) - eval(bound.formula, {"n": len(G), "k": int(stretch + 1) // 2})
            for (G, stretch), kept in runs
        ]
        if (mean if bound.in_expectation else max)(excess) > 0:
            return "size"
    return None


@pytest.mark.parametrize("name", WRONG)
def test_a_wrong_program_fails_on_its_input_and_its_right_version_passes(name):
    wrong = WRONG[name]
    assert failed_property(name, wrong.input()) == wrong.fails
    assert failed_property(wrong.right.name, wrong.input()) is None


@pytest.mark.parametrize("name", RIGHT)
def test_a_right_program_passes_the_inputs_that_break_other_programs(name):
    inputs = [
        wrong.input()
        for wrong in WRONG.values()
        if wrong.fails != "size" and (RIGHT[name].weighted or not wrong.weighted)
    ]
    assert failed_property(name, "".join(inputs)) is None


def sampled_graphs(weighted, count):
    rng = random.Random(1)
    for seed in range(count):
        n = rng.randrange(16)
        pairs = random_edges(n, rng.randint(0, min(n * (n - 1) // 2, 3 * n)), seed)
        lengths = rng.choice([[0, 1, 2], [0.1, 0.2, 0.3], [1e-30, 1, 1e30], range(1, 100)])
        edges = [(*rng.sample(pair, 2), rng.choice(lengths) if weighted else 1) for pair in pairs]
        yield graph(edges, rng.choice([1, 1.5, 2, 2.9, 3, 4, 5, 7, 1000]), seed, n)


@pytest.mark.parametrize("name", RIGHT)
def test_a_right_program_passes_sampled_graphs(name):
    assert failed_property(name, "".join(sampled_graphs(RIGHT[name].weighted, 200))) is None
