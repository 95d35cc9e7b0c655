"""Ports that a model wrote from the docs alone: the right ones pass, and the wrong ones do not."""

import shutil
from contextlib import closing

import pytest

from localspan_check import assert_conforms
from localspan_check.conform.client import Client
from localspan_check.conform.in_process import InProcess
from localspan_check.engines.catalogue import plans_for
from localspan_check.harness.level import Level
from localspan_check.run.runner import run_gate
from localspan_check.run.tasks import Request
from localspan_check.run.workers import LocalWorkers
from localspan_check.status import Status
from ports import CPP_FAULTS, IN_CPP, PORTED, compiled_client, right_port, wrong_ports

ENGINES = ("large", "sampled")


def verdict_of(subject, algorithm, engines=ENGINES):
    request = Request(Level.QUICK, (algorithm,), subject)
    with closing(subject):
        plans = plans_for(request, engines)
        return run_gate(request, plans, LocalWorkers(1), fail_fast=True, shrink=False)


@pytest.fixture(scope="module")
def cpp(tmp_path_factory):
    if not shutil.which("g++"):
        pytest.skip("g++ is not installed")
    return [compiled_client(tmp_path_factory.mktemp("cpp"))]


@pytest.mark.parametrize("algorithm", PORTED)
def test_a_right_class_passes(algorithm):
    assert_conforms(right_port(algorithm), algorithm)


@pytest.mark.parametrize(("algorithm", "wrong"), wrong_ports())
def test_the_quick_level_catches_a_class(algorithm, wrong):
    engines = getattr(wrong, "engines", ENGINES)
    assert verdict_of(InProcess(wrong), algorithm, engines).status is Status.VIOLATED


@pytest.mark.parametrize("algorithm", IN_CPP)
def test_a_right_client_with_no_capability_passes_the_large_cases(cpp, algorithm):
    verdict = verdict_of(Client(cpp), algorithm, ["large"])
    assert verdict.status is Status.PASSED


@pytest.mark.parametrize(("fault", "algorithm"), CPP_FAULTS.items())
def test_the_quick_level_catches_a_client(cpp, monkeypatch, fault, algorithm):
    monkeypatch.setenv("FAULT", fault)
    assert verdict_of(Client(cpp), algorithm).status is Status.VIOLATED
