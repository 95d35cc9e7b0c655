"""Versions of spanner5 that are wrong on purpose."""

from localspan_check.algorithms.spanner5.faults import rules, savings

MUTANTS = [*rules.MUTANTS, *savings.MUTANTS]
