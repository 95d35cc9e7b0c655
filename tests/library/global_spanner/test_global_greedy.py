"""The compiled greedy keeps exactly the specification's edges, however its sums would round."""

import os
import random
import shutil
import subprocess
import sys
from fractions import Fraction
from itertools import combinations
from pathlib import Path

import pytest

import localspan
from adversarial_lengths import LENGTHS, STRETCHES, misleading_diamonds, weighted_graph
from localspan.array_graph import ArrayGraph
from localspan.batching import batches_of
from localspan.global_spanner import fitting_stretch
from localspan.global_spanner.any_algorithm import whole_spanner
from localspan.global_spanner.greedy import _candidates
from localspan.progress import listening
from localspan_spec.algorithms.greedy import spanner as specified
from localspan_spec.model.errors import InputError
from localspan_spec.model.graph import Graph
from localspan_spec.model.params import GreedyParams
from localspan_spec.model.tapes import GreedyTape


def compiled(graph, stretch, tape):
    params = GreedyParams(*Fraction(stretch).as_integer_ratio())
    return whole_spanner("greedy", ArrayGraph.from_graph(graph), params, tape).to_graph()


def tape_for(graph, dice):
    return GreedyTape(tuple(dice.randrange(4) for _ in range(graph.n)))


def assert_as_specified(graph, stretch, tape):
    expected = specified(graph, GreedyParams(*Fraction(stretch).as_integer_ratio()), tape)
    kept = compiled(graph, stretch, tape)
    assert {e: kept.length(e) for e in kept.edges} == {e: graph.length(e) for e in expected}


@pytest.mark.parametrize("kind", [*LENGTHS, None])
def test_it_keeps_the_edges_of_the_specification(kind):
    dice = random.Random(kind or "")
    for _ in range(80):
        graph = weighted_graph(dice, kind)
        with batches_of(dice.choice((None, 1, 16))):
            assert_as_specified(graph, dice.choice(STRETCHES), tape_for(graph, dice))


@pytest.mark.parametrize("extra", [1.0, 1e-300], ids=["by residues", "by integers"])
def test_the_shorter_of_two_paths_counts_though_its_sum_rounds_higher(extra):
    graph, tape = misleading_diamonds(extra), GreedyTape((0,) * 14)
    assert set(graph.edges) - set(compiled(graph, 1, tape).edges) == {(0, 11)}
    assert_as_specified(graph, 1, tape)


def test_graphs_without_edges():
    for n in 0, 3:
        assert not compiled(Graph.from_edges(n, []), 2, GreedyTape((0,) * n)).edges


def test_it_reports_progress_between_batches():
    heard, graph = [], Graph.from_edges(9, combinations(range(9), 2))
    with listening(heard.append), batches_of(1):
        compiled(graph, 1.5, GreedyTape((0,) * 9))
    assert {f"stretch 1.5: {done} of 36 edges" for done in range(37)} <= set(heard)


@pytest.mark.parametrize("kind", ["uniform", "small integers", "collinear", None])
def test_the_stretch_for_a_limit_fits_and_the_candidate_below_it_does_not(kind):
    dice, candidates = random.Random(kind or ""), _candidates(whole=False)
    for _ in range(25):
        graph = weighted_graph(dice, kind)
        arrays, tape = ArrayGraph.from_graph(graph), tape_for(graph, dice)
        forest = len(compiled(graph, graph.n, tape).edges)
        for limit in forest, dice.randint(forest, len(graph.edges)), len(graph.edges):
            stretch = fitting_stretch(arrays, tape, limit)
            assert Fraction(repr(float(stretch))) == stretch
            assert len(compiled(graph, stretch, tape).edges) <= limit
            if stretch > 1:
                lower = candidates[candidates.index(stretch) - 1]
                assert len(compiled(graph, lower, tape).edges) > limit
        if forest:
            with pytest.raises(InputError, match=f"it takes {forest} to connect"):
                fitting_stretch(arrays, tape, forest - 1)


@pytest.mark.slow
def test_it_runs_where_no_cache_can_be_written_and_is_loaded_only_when_used(tmp_path):
    copy = tmp_path / "localspan"
    shutil.copytree(Path(localspan.__file__).parent, copy, ignore=lambda *_: ["__pycache__"])
    # A file in the place of a folder stops even the superuser.
    (blocked := copy / "global_spanner/__pycache__").touch()
    program = """if True:
        import sys, networkx as nx, localspan
        localspan.spanner(nx.complete_graph(5), 3)
        assert "numba" not in sys.modules
        H = localspan.spanner(nx.complete_graph(5), 3, algorithm="greedy")
        print(localspan.__file__, H.size())
    """
    places = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"), str(blocked))
    output = subprocess.check_output(
        [sys.executable, "-c", program], cwd=tmp_path, env=os.environ | places, text=True
    )
    assert output.split() == [str(copy / "__init__.py"), "4"]
