"""Batches of queries on local processes, and what a worker is sent."""

import os
import pickle
import sys
from pathlib import Path

import pytest

from localspan.files import open_graph
from localspan_check.cli import placement, query_batches
from localspan_check.cli.query_batches import GraphName, answers
from localspan_check.run.workers import LocalWorkers, WorkersLostError
from localspan_spec.model.errors import InputError
from localspan_spec.model.recipe import Recipe
from support import localspan, run_main

EDGES = [(u, v) for u in range(30) for v in range(u)]
TEXT = "".join(f"{u} {v}\n" for u, v in EDGES)
COMMAND = ("query", "graph.txt", "--edges", "graph.txt", "--seed", 3)


@pytest.fixture(autouse=True)
def graph_in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("graph.txt").write_text(TEXT)


class Backwards:
    """Workers that finish last things first, and note the size of what they are sent."""

    def __init__(self):
        self.sent = []

    def results(self, function, items):
        for number in reversed(range(len(items))):
            self.sent.append(len(call := pickle.dumps((function, items[number]))))
            function, item = pickle.loads(call)
            yield number, function(item)


def asked(graph, workers):
    return list(answers(graph, GraphName("graph.txt"), "spanner3", Recipe(), EDGES, workers))


def test_two_processes_answer_as_one():
    alone = run_main(*COMMAND, "--jobs", 1).stdout
    assert "dropped" in alone
    assert run_main(*COMMAND, "--jobs", 2).stdout == alone


def test_answers_keep_their_order_and_the_graph_is_not_sent():
    graph, workers = open_graph("graph.txt"), Backwards()
    assert asked(graph, workers) == asked(graph, LocalWorkers(1))
    assert max(workers.sent) < graph.oracle.graph.targets.nbytes / 3


@pytest.mark.parametrize(("start_seconds", "is_shared"), [(0, True), (10**9, False)])
def test_by_default_only_a_long_batch_is_shared(monkeypatch, start_seconds, is_shared):
    graph, workers = open_graph("graph.txt"), Backwards()
    expected = asked(graph, LocalWorkers(1))
    monkeypatch.setattr(LocalWorkers, "results", staticmethod(workers.results))
    monkeypatch.setattr(query_batches, "_START_SECONDS", start_seconds)
    monkeypatch.setattr(query_batches, "_EDGES_READ_PER_SECOND", float("inf"))
    assert asked(graph, LocalWorkers()) == expected
    assert bool(workers.sent) == is_shared


@pytest.mark.parametrize("stored", [False, True])
def test_a_worker_that_finds_another_graph_or_none_says_so(stored):
    def write(text):
        Path("graph.txt").write_text(text)
        if stored:
            run_main("store", "graph.txt", "-o", "graph.store")
            os.replace("graph.store", "graph.txt")

    write(TEXT)
    graph = open_graph("graph.txt")
    write(TEXT + "0 30\n")
    with pytest.raises(InputError, match="holds another graph"):
        asked(graph, Backwards())
    Path("graph.txt").write_text("lonely\n")
    with pytest.raises(InputError, match="on a worker"):
        asked(graph, Backwards())


def test_a_graph_from_a_pipe_cannot_be_shared():
    result = localspan("query", "-", "--sample", 5, "--jobs", 2, input=TEXT)
    assert result.returncode == 2
    assert "can be read only once" in result.stderr


def test_lost_workers_are_inconclusive(monkeypatch):
    class Lost:
        def results(self, function, items):
            yield 0, function(items[0])
            raise WorkersLostError("gone")

    monkeypatch.setattr(placement, "chosen_workers", lambda *options: Lost())
    result = run_main(*COMMAND)
    assert (result.returncode, result.stderr) == (3, "stopped: gone\n")


@pytest.mark.parametrize("command", [COMMAND, ("check", "--level", "quick", "--engine", "sampled")])
def test_a_scheduler_needs_dask_and_excludes_jobs(command, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    missing = run_main(*command, "--scheduler", "unused")
    both = run_main(*command, "--scheduler", "unused", "--jobs", 2)
    assert missing.returncode == both.returncode == 2
    assert 'pip install ".[dask]"' in missing.stderr
    assert "cannot go with --scheduler" in both.stderr
