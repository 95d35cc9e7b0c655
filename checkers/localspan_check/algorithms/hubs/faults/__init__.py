"""Versions of hubs3 and hubs5 that are wrong on purpose. Each fault is mixed into both."""

from localspan.local.hubs import HubRule
from localspan.local.procedure import Procedure
from localspan_check.algorithms.hubs.faults import rules, savings
from localspan_check.algorithms.hubs.variants import HUBS3, HUBS5, Variant
from localspan_check.harness.mutants import Mutants, mixed
from localspan_check.harness.results import Property

MUTANTS = {variant.algorithm.name: Mutants(variant.algorithm.name) for variant in (HUBS3, HUBS5)}


def _entered(variant: Variant, part: type, breaks: str) -> type[Procedure]:
    if issubclass(part, HubRule):
        part = type(part.__name__, (), {"__doc__": part.__doc__, "rule_class": part})
    made = mixed(part, variant.procedure, globals())
    return MUTANTS[variant.algorithm.name].breaking(breaks)(made)


def _all_entered(variant: Variant) -> dict[str, dict[str, type[Procedure]]]:
    for part, breaks in rules.BREAKS.items():
        _entered(variant, part, breaks)
    return {
        family: {saving: _entered(variant, part, Property.PROBES) for saving, part in own.items()}
        for family, own in savings.BY_FAMILY.items()
    }


SAVINGS = {variant.algorithm.name: _all_entered(variant) for variant in (HUBS3, HUBS5)}
"""By algorithm, family and saving: the procedure that has lost it."""
