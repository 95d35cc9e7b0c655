"""Versions of spanner3 that are wrong on purpose."""

from localspan_check.algorithms.spanner3.faults import conduct, rules, savings

MUTANTS = [*rules.MUTANTS, *conduct.MUTANTS, *savings.MUTANTS]
