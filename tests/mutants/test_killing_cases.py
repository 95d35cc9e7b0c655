"""Each mutant fails on its stored cases as it should, and the gate still finds those cases."""

import shutil
import sys

import pytest

from localspan_check.algorithms.k2.steps import K2Step
from localspan_check.algorithms.registry import ENTRIES
from localspan_check.engines.sampled import batch_of, generated, plan
from localspan_check.harness.level import Level
from localspan_check.mutants import MUTANTS
from localspan_check.run.examine import examine
from localspan_check.run.tasks import Request
from mutants import catalogue
from mutants.killing_cases import (
    assert_found_again,
    assert_killed,
    case_of,
    stored,
    violations_on,
)
from ports.faults_baswana_sen import PickArray32

needs_a_compiler = pytest.mark.skipif(not shutil.which("g++"), reason="g++ is not installed")
BUILT_IN, IN_PYTHON, IN_CPP = catalogue.built_in(), catalogue.python_ports(), catalogue.cpp_ports()
each_mutant = pytest.mark.parametrize(
    "mutant",
    [
        *sorted([*BUILT_IN, *IN_PYTHON], key=lambda mutant: mutant.algorithm),
        *(pytest.param(mutant, marks=needs_a_compiler) for mutant in IN_CPP),
    ],
    ids=str,
)


@each_mutant
def test_a_mutant_fails_where_the_right_implementation_passes(mutant):
    assert_killed(mutant)


@pytest.mark.release
@each_mutant
def test_the_gate_still_finds_the_stored_case(mutant):
    assert_found_again(mutant)


@pytest.mark.slow
@pytest.mark.parametrize("mutant", [m for m in BUILT_IN if m.algorithm == "greedy"], ids=str)
def test_the_quick_level_catches_a_mutant_of_greedy_by_the_property_that_it_names(mutant):
    # A run ends a batch at its first failure, which may be of another property.
    wrong = mutant.wrong()
    tasks = plan(Request(Level.QUICK, ("greedy",), wrong)).tasks
    for name in mutant.breaks:
        cases = (case for i in range(len(tasks)) for case, _ in batch_of("greedy", 0, i))
        violations = (v for c in cases for v in examine(c, wrong, properties={name}).violations)
        assert name in (violation.property for violation in violations)


def test_the_gate_catches_a_port_by_the_property_that_its_fault_breaks():
    for port in (*IN_PYTHON, *IN_CPP):
        (line,) = stored(port.algorithm)[port.name]
        assert (line["counterexample"]["violation"]["property"],) == port.breaks, port.name


@pytest.mark.parametrize("port", [port for port in IN_PYTHON if port.crash], ids=str)
def test_a_port_that_crashes_at_size_is_right_on_small_cases(port):
    for number in range(5):
        assert not violations_on(generated(port.algorithm, 0, number), port.wrong)


@pytest.mark.slow
@pytest.mark.parametrize("port", [p for p in IN_PYTHON if p.crash == "RecursionError"], ids=str)
def test_a_port_that_recurses_too_deep_is_right_on_a_deeper_stack(port):
    (line,) = stored(port.algorithm)[port.name]
    case, limit = case_of(line), sys.getrecursionlimit()
    sys.setrecursionlimit(20_000)
    try:
        assert not violations_on(case, port.wrong)
    finally:
        sys.setrecursionlimit(limit)


def test_a_port_that_merely_crashes_does_not_count_as_caught(monkeypatch):
    (port,) = (port for port in IN_PYTHON if port.name == "PickArray32")
    monkeypatch.setattr(PickArray32, "picks", lambda *_: 1 / 0)
    with pytest.raises(AssertionError, match="ZeroDivisionError"):
        assert_killed(port)


def test_every_stored_case_belongs_to_a_mutant():
    names = sorted((mutant.algorithm, mutant.name) for mutant in catalogue.every_mutant())
    algorithms = {algorithm for algorithm, _ in names}
    assert names == sorted((a, name) for a in algorithms for name in stored(a))


def test_every_property_of_an_implementation_has_a_mutant():
    of_the_specification = {K2Step.PARTITION, K2Step.CLUSTER_COUNT}
    assert {m.breaks for m in MUTANTS.values()} == {
        name for entry in ENTRIES.values() for name in entry.properties
    } - of_the_specification
    assert len(MUTANTS) >= 40
