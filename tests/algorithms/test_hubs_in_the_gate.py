"""What the quick level catches of hubs3 and hubs5, though the reference gets a lighter share."""

import struct
from functools import cache

import pytest

from localspan.local.hubs import HubRule
from localspan_check.algorithms.hubs.mutants import PERFORMANCE_MUTANTS
from localspan_check.algorithms.registry import ENTRIES
from localspan_check.conform.case_vectors import kept_by
from localspan_check.engines import large, sampled
from localspan_check.harness.coverage import Measure
from localspan_check.harness.implementation import REFERENCE, Reference
from localspan_check.harness.level import Level
from localspan_check.harness.selection import Listed
from localspan_check.run.examine import examine
from localspan_check.run.large_cases import families_of, family_named, made
from localspan_check.run.tasks import Request

either = pytest.mark.parametrize("name", ["hubs3", "hubs5"])


@cache
def solved(name, number):
    case = sampled.generated(name, 0, number)
    return case, sorted(ENTRIES[name].solve(case).kept)


def answers_wrongly(implementation, name, cases):
    return any(
        kept_by(implementation, c) != kept for c, kept in (solved(name, n) for n in range(cases))
    )


@either
def test_the_share_of_the_reference_shows_each_wrong_rule(name):
    assert len(sampled.plan(Request(Level.QUICK, (name,))).tasks) == 1
    wrong = [own for own in ENTRIES[name].mutants() if own.gives_wrong_answers]
    assert len(wrong) >= 12
    assert [own.name for own in wrong if not answers_wrongly(own, name, 100)] == []


@either
def test_any_other_subject_gets_every_case_and_every_floor(name):
    base = name.replace("hubs", "spanner")
    request = Request(Level.QUICK, (name, base), Reference("other"))
    assert len(sampled.plan(request).tasks) == 2 * sampled.BATCHES[Level.QUICK]
    for plan in (large.plan(request), large.plan(Request(Level.STANDARD, (name, base)))):
        of_base, of_hubs = ({g[1:] for g in plan.goals if g.algorithm == a} for a in (base, name))
        assert of_base < of_hubs
        assert (Measure.REACH, "uncovered") in {goal[:2] for goal in of_hubs}
    spared = large.plan(Request(Level.QUICK, (name,), REFERENCE))
    assert any("begin at the standard level" in gap for gap in spared.not_covered)


@either
def test_no_lifted_gadget_loses_an_edge_to_the_hub_rule(name):
    base = name.replace("hubs", "spanner")
    for family in (own for own in families_of(base) if not own.is_random):
        for number in range(family.count):
            own, lifted = (
                made(a, family_named(a, family.name), 0, number, 9) for a in (base, name)
            )
            assert lifted.case.asked == own.case.asked


class StrideIn16Bits(HubRule):
    def scanned(self, v):
        stride = (self.base.degree(v) - 1) // self.params.scan + 1
        found = [self.base.oracle.neighbor(v, i * (stride % 2**16)) for i in range(4)]
        return sorted({*found} - {None}, key=self.height, reverse=True)


class StrideInSinglePrecision(HubRule):
    def scanned(self, v):
        (ratio,) = struct.unpack("f", struct.pack("f", self.base.degree(v) / self.params.scan))
        return self.highest_first(v, -int(-ratio // 1))


class HeightIn32Bits(HubRule):
    def height(self, v):
        return self.base.degree(v) % 2**32, v


class ScanBufferOf256(HubRule):
    def scanned(self, v):
        return super().scanned(v)[:256]


class AtMost256Hubs(HubRule):
    def most_hubs(self, v):
        return min(256, super().most_hubs(v))


class ApartFromTheFirst64(HubRule):
    def is_apart(self, u, earlier):
        return super().is_apart(u, earlier[:64])


class LightListOf256(HubRule):
    def highest_first(self, v, stride):
        return super().highest_first(v, stride)[:256]


class AtMost1000Steps(HubRule):
    def up(self, starts, steps):
        return super().up(starts, min(steps, 1000))


@either
@pytest.mark.parametrize(
    ("rule", "family"),
    [
        (StrideIn16Bits, "a long stride"),
        (StrideInSinglePrecision, "a long stride"),
        (HeightIn32Bits, "a long stride"),
        (ScanBufferOf256, "many hubs"),
        (AtMost256Hubs, "many hubs"),
        (ApartFromTheFirst64, "many hubs"),
        (LightListOf256, "many uncovered neighbours"),
        (AtMost1000Steps, "a long climb"),
    ],
)
def test_a_fault_at_size_passes_a_modest_case_and_fails_a_large_one(name, rule, family):
    wrong = Reference(
        "wrong",
        {name: type("Wrong", (ENTRIES[name].implementation.procedure,), {"rule_class": rule})},
    )
    own = family_named(name, family)

    def broken(size, number):
        found = examine(made(name, own, 0, number, size).case, wrong, edges=Listed(repeats=False))
        return {violation.property for violation in found.violations}

    assert not broken(20, 0)
    assert any("agreement" in broken(*case) for case in own.cases(Level.QUICK))


@either
def test_a_lost_saving_changes_no_answer(name):
    wasteful = [own for family in PERFORMANCE_MUTANTS[name].values() for own in family.values()]
    assert len(wasteful) >= 6
    assert not any(answers_wrongly(Reference("w", {name: own}), name, 17) for own in wasteful)
