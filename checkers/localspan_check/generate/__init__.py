"""Dice, graphs, and cases that suit any algorithm. Aimed cases lie in its own folder.

Each generator is a function of its dice, so one definition serves both the seeded search and the
Hypothesis strategies of `localspan_check.strategies`.
"""
