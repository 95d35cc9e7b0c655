"""The right ports pass the quick gate. tests/mutants shows that their faults do not."""

import shutil
from contextlib import closing

import pytest

from localspan_check import assert_conforms
from localspan_check.conform.client import Client
from localspan_check.engines.catalogue import plans_for
from localspan_check.harness.level import Level
from localspan_check.run.runner import run_gate
from localspan_check.run.tasks import Request
from localspan_check.run.workers import LocalWorkers
from localspan_check.status import Status
from ports import IN_CPP, PORTED, cpp_client, right_port

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("algorithm", PORTED)
def test_a_right_class_passes(algorithm):
    assert_conforms(right_port(algorithm), algorithm)


@pytest.mark.skipif(not shutil.which("g++"), reason="g++ is not installed")
@pytest.mark.parametrize("algorithm", IN_CPP)
def test_a_right_client_with_no_capability_passes_the_large_cases(algorithm):
    with closing(Client([cpp_client()])) as client:
        request = Request(Level.QUICK, (algorithm,), client)
        verdict = run_gate(request, plans_for(request, ["large"]), LocalWorkers(1), shrink=False)
    assert verdict.status is Status.PASSED
