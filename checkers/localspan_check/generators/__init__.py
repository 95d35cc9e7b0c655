"""Cases aimed at the places where implementations go wrong.

Each generator is a function of its dice, so one definition serves both the seeded search and the
Hypothesis strategies of `localspan_check.strategies`.
"""
