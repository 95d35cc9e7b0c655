"""Versions of baswana-sen that are wrong on purpose."""

from localspan_check.algorithms.baswana_sen.faults import rules, savings

MUTANTS = [*rules.MUTANTS, *savings.MUTANTS]
