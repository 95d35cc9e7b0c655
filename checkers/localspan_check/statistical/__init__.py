"""The claims that hold with high probability or in expectation, as seeded experiments.

The other engines hold an algorithm to bounds that are true on every tape. What makes those bounds
small is true only of most tapes: that a vertex has few centers, for example. Such a claim is tested
here by drawing tapes as a user's seed would, and measuring a quantity on each.

- `experiments` defines a claim and its experiment, and runs it.
- `tails` has the inequalities from which the limits are derived.
- `biases` spoils tapes on purpose, to serve as negative controls.
- `regular_graphs` has the fixed graphs, and the experiment on the size of a whole spanner.

The claims themselves lie in each algorithm's folder. docs/evidence/coverage.md lists them.

The invariant is that a limit is derived from the profile's rates before any tape is drawn. A right
implementation then exceeds it with chance at most `experiments.FALSE_ALARM_RATE`. A limit that is
too loose would let anything pass, so each experiment must also reject its biased tapes.

One claim goes this way. The number of k2's cells is binomial, so `tails.least_limit` finds the
count that is exceeded only at the false-alarm rate. The centers are counted on a few seeded tapes,
and the greatest count must be within that limit. They are counted again on tapes with 32 times too
many centers. If those are within the limit too, the result is inconclusive.
"""
