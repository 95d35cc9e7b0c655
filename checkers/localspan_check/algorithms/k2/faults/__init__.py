"""Versions of k2 that are wrong on purpose."""

from localspan_check.algorithms.k2.faults import cells, rules, savings

MUTANTS = [*cells.MUTANTS, *rules.MUTANTS, *savings.MUTANTS]
