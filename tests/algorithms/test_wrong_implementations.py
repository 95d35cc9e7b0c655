"""Every wrong implementation is caught, by the checker that it was written for."""

from functools import cache

import pytest

from localspan_check.algorithms.k2.steps import Step
from localspan_check.algorithms.registry import ENTRIES
from localspan_check.engines.catalogue import plans_for
from localspan_check.engines.sampled import generated
from localspan_check.harness.examine import examine
from localspan_check.harness.expectation import examine_large
from localspan_check.harness.level import Level
from localspan_check.harness.results import Property
from localspan_check.miniatures import MINIATURES
from localspan_check.run.large_cases import families_of, made
from localspan_check.run.runner import run_gate
from localspan_check.run.tasks import Request
from localspan_check.run.workers import LocalWorkers
from localspan_check.status import Status

case_number = cache(generated)
SHOWN_BY = {
    name: family
    for name, wrong in MINIATURES.items()
    for family in families_of(wrong.algorithms[0])
    if wrong.procedure(wrong.algorithms[0]) in family.savings.values()
}
"""The family of each that has lost a saving."""


def is_seen_to_break(wrong, name):
    (algorithm,) = wrong.algorithms
    if family := SHOWN_BY.get(wrong.name):
        cases = (made(algorithm, family, 0, n, size).case for size, n in family.cases(Level.QUICK))
        found = (v.property for c in cases for v in examine_large(c, wrong, once=True).violations)
        return not {Property.PROBES, Property.ALL_NEIGHBORS}.isdisjoint(found)
    return any(
        violation.property is name
        for number in range(2000)
        for violation in examine(case_number(algorithm, 0, number), wrong, {name}).violations
    )


@pytest.mark.parametrize("name", [name for name in MINIATURES if name not in SHOWN_BY])
def test_the_standard_gate_catches(name):
    wrong = MINIATURES[name]
    request = Request(Level.STANDARD, wrong.algorithms, wrong)
    plans = plans_for(request, ["sampled"])
    verdict = run_gate(request, plans, LocalWorkers(1), fail_fast=True, shrink=False)
    assert verdict.status is Status.VIOLATED


@pytest.mark.parametrize("name", MINIATURES)
def test_it_is_wrong_in_the_way_that_it_says(name):
    wrong = MINIATURES[name]
    assert is_seen_to_break(wrong, wrong.breaks)
    assert not wrong.gives_wrong_answers or is_seen_to_break(wrong, Property.AGREEMENT)


def test_every_property_of_an_implementation_has_a_wrong_one():
    of_the_specification = {Step.PARTITION, Step.CLUSTER_COUNT}
    assert {m.breaks for m in MINIATURES.values()} == {
        name for entry in ENTRIES.values() for name in entry.properties
    } - of_the_specification
    assert len(MINIATURES) >= 40
