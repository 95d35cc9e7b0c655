"""`--scheduler`, against a real scheduler and two worker processes on loopback."""

import json
import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import ExitStack
from functools import partial
from pathlib import Path

import pytest

from dask_cluster import SCHEDULER, Cluster, started
from localspan_check.engines.catalogue import plans_for
from localspan_check.harness.level import Level
from localspan_check.run import dask_workers
from localspan_check.run.dask_workers import DaskWorkers
from localspan_check.run.journal import versions
from localspan_check.run.runner import run_gate
from localspan_check.run.tasks import Request
from localspan_check.run.workers import LocalWorkers, WorkersLostError
from localspan_spec.model.errors import InputError
from support import names, run_main

distributed = pytest.importorskip("distributed")
pytestmark = pytest.mark.slow

CHECK = ("check", "--level", "quick", "--engine", "exhaustive", "-a", "spanner3", "--json")
QUERY = ("query", "regular:n=1e9,degree=8", "--sample", 20, "-a", "baswana-sen", "--json")


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    with ExitStack() as stack:
        yield Cluster(stack, tmp_path_factory.mktemp("dask"))


@pytest.fixture
def dask(shared):
    return shared.with_two_workers()


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    "command",
    [CHECK, (*CHECK, "--implementation", "localspan_check.mutants:keeps_everything"), QUERY],
    ids=["pass", "failure", "query"],
)
def test_the_result_is_that_of_one_process(dask, command):
    alone, spread = run_main(*command, "-j", 1), run_main(*command, "--scheduler", dask.address)
    assert alone.returncode == ("--implementation" in command)
    assert (spread.returncode, spread.stdout) == (alone.returncode, alone.stdout)


def test_workers_open_a_store_by_its_name(dask):
    Path("graph.txt").write_text("".join(f"v{u} v{v}\n" for u in range(12) for v in range(u)))
    run_main("store", "graph.txt", "-o", "graph.store")
    command = ("query", "graph.store", "--edges", "graph.txt", "--json")
    spread = run_main(*command, "--scheduler", dask.address).stdout
    assert spread == run_main(*command, "-j", 1).stdout
    assert {json.loads(line)["kept"] for line in spread.splitlines()} == {True, False}


def test_the_gate_survives_a_worker_that_is_killed_midway(dask):
    request = Request(Level.QUICK, ("spanner3",))
    plans = plans_for(request, ["sampled", "exhaustive"])
    done = []

    def on_done(task):
        done.append(task.key)
        if len(done) == 2:
            dask.workers[0].kill()

    verdict = run_gate(request, plans, DaskWorkers(dask.address), on_done=on_done)
    assert dask.workers[0].wait() == -signal.SIGKILL
    assert sorted(done) == sorted(task.key for plan in plans for task in plan.tasks)
    assert verdict == run_gate(request, plans, LocalWorkers(1))


def test_an_item_that_was_running_on_a_killed_worker_is_done_by_the_other(dask, tmp_path):
    # Each item is a shell that names its worker. The first one to run kills it.
    log = tmp_path / "workers"
    script = f"echo $PPID >> '{log}'; if mkdir '{tmp_path}/once'; then kill -9 $PPID; fi; echo $0"
    run = partial(subprocess.check_output, text=True, stderr=subprocess.DEVNULL)
    items = [["sh", "-c", script, str(number)] for number in range(12)]
    results = sorted(DaskWorkers(dask.address).results(run, items))
    assert results == [(number, f"{number}\n") for number in range(12)]
    runs = log.read_text().split()
    assert len(runs) > 12
    assert set(map(int, runs)) == {worker.pid for worker in dask.workers}
    while all(worker.poll() is None for worker in dask.workers):
        time.sleep(0.01)


@pytest.mark.parametrize("other", ["localspan", "hypothesis", "z3-solver"])
def test_a_worker_with_other_code_is_refused_for_what_differs(dask, other, monkeypatch):
    real = versions()
    monkeypatch.setattr(dask_workers, "versions", lambda: real | {other: "0.0"})
    result = run_main(*QUERY, "--scheduler", dask.address)
    assert result.returncode == 2
    assert names(result.stderr, other, real[other], "0.0")
    assert result.stderr.count("another version") == 1


def test_an_error_of_the_work_is_not_taken_for_a_lost_scheduler(dask):
    with pytest.raises(FileNotFoundError):
        list(DaskWorkers(dask.address).results(os.stat, ["missing"]))


def test_a_worker_is_no_scheduler(dask):
    result = run_main(*QUERY, "--scheduler", dask.workers[0].address)
    assert result.returncode == 2
    assert "that is a Worker" in result.stderr


def test_a_run_ends_if_it_has_no_workers_or_loses_the_scheduler(tmp_path):
    with started(SCHEDULER, folder=tmp_path) as scheduler:
        with pytest.raises(WorkersLostError, match="had no worker"):
            list(DaskWorkers(scheduler.address, patience_seconds=0).results(abs, [1]))
        workers = DaskWorkers(scheduler.address, notify=lambda _: scheduler.kill())
        with pytest.raises(WorkersLostError, match="lost the scheduler"):
            list(workers.results(abs, [1]))


@pytest.mark.parametrize(
    "command",
    [QUERY[:-1], CHECK[:-1], ("scale", "--tiny", "--study", "k2-degree")],
    ids=lambda command: command[0],
)
def test_a_scheduler_that_dies_is_reported_in_one_line(command, tmp_path):
    with started(SCHEDULER, folder=tmp_path) as scheduler:
        arguments = [*map(str, command), "--scheduler", scheduler.address]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        with subprocess.Popen(
            [sys.executable, "-m", "localspan_check", *arguments], **pipes
        ) as run:
            assert "waiting for a worker" in run.stderr.readline()
            scheduler.kill()
            out, err = run.communicate(timeout=120)
    assert run.returncode == 3
    assert "lost the scheduler" in out + err
    assert len(err.splitlines()) <= 1, err


@pytest.mark.parametrize("listens", [False, True], ids=["refusing", "silent"])
def test_an_unreachable_scheduler_is_a_clear_error(listens, monkeypatch, tmp_path):
    monkeypatch.setattr(dask_workers, "DaskWorkers", partial(DaskWorkers, connect_seconds=0.3))
    with socket.socket() as unserved:
        unserved.bind(("127.0.0.1", 0))
        if listens:
            unserved.listen()
        address = f"tcp://127.0.0.1:{unserved.getsockname()[1]}"
        for command in (QUERY, (*CHECK, "--shard", "1/2")):
            result = run_main(*command, "--scheduler", address)
            assert result.returncode == 2
            assert names(result.stderr, "scheduler", address, "no answer")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("address", ["", "no port"])
def test_what_is_no_address_is_refused(address):
    with pytest.raises(InputError, match="has the form"):
        list(DaskWorkers(address).results(abs, [1]))
