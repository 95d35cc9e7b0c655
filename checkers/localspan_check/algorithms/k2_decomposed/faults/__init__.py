"""Versions of k2-decomposed that are wrong on purpose."""

from localspan_check.algorithms.k2_decomposed.faults import rules, savings

MUTANTS = [*rules.MUTANTS, *savings.MUTANTS]
