"""Every wrong implementation is caught, by the checker that it was written for."""

from functools import cache

import pytest

from localspan_check.engines.sampled import generated
from localspan_check.gate.run import plans_for, run_gate
from localspan_check.gate.tasks import Level, Request
from localspan_check.gate.workers import LocalWorkers
from localspan_check.miniatures import MINIATURES
from localspan_check.properties.examine import examine
from localspan_check.properties.results import Property
from localspan_check.status import Status

case_number = cache(generated)


def is_seen_to_break(miniature, name):
    (algorithm,) = miniature.algorithms
    return any(
        violation.property is name
        for number in range(2000)
        for violation in examine(case_number(algorithm, 0, number), miniature, {name}).violations
    )


@pytest.mark.parametrize("name", MINIATURES)
def test_the_standard_gate_catches(name):
    miniature = MINIATURES[name]
    request = Request(Level.STANDARD, miniature.algorithms, miniature)
    plans = plans_for(request, ["sampled"])
    verdict = run_gate(request, plans, LocalWorkers(1), fail_fast=True, shrink=False)
    assert verdict.status is Status.VIOLATED


@pytest.mark.parametrize("name", MINIATURES)
def test_it_is_wrong_in_the_way_that_it_says(name):
    miniature = MINIATURES[name]
    assert is_seen_to_break(miniature, miniature.breaks)
    assert not miniature.gives_wrong_answers or is_seen_to_break(miniature, Property.AGREEMENT)


def test_every_property_of_an_implementation_has_a_miniature():
    of_the_specification = {Property.PARTITION, Property.CLUSTER_COUNT}
    assert {m.breaks for m in MINIATURES.values()} == set(Property) - of_the_specification
    assert len(MINIATURES) >= 40
