"""Versions of spanner3 that give the right answers, but have lost one of its savings."""

from localspan.local.spanner3 import Spanner3
from localspan_check.algorithms.stars.savings import mixed_into
from localspan_check.harness.mutants import Mutants

MUTANTS = Mutants("spanner3")
BY_FAMILY = mixed_into(Spanner3, MUTANTS, globals())
