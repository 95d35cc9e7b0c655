"""Graphs and cases that suit any algorithm. Targeted generators lie in each algorithm's folder.

A generator is a function from `Choices` to a case. One definition therefore serves both the seeded
search and the Hypothesis strategies of `localspan_check.strategies`.

A small case is explicit, and the specification solves it whole. `graphs` draws its graph, and
`small_cases` draws parameters and a tape from their types alone. `grids` describes the small cases
that exhaustive search enumerates.

A large case finds what a small one cannot, such as a degree that is held in 16 bits. Most are too
large for the specification, so they rest on a metamorphic relation: a small source case is enlarged
in a way that changes no answer, and the specification solves the source case. `families` describes
a kind of large case, and `large_cases` has the kinds that suit any algorithm.

A large value proves nothing unless an answer depends on it. So a builder names the `quantities`
that it made large, and each is tested: the case is truncated just below the value, and some answer
of the reference must change.

The invariant is that the same choices give the same case, on every machine and in every release,
since a stored recipe names a case only by its family, seed, number and size.

One large case goes this way. `families.hard_case` draws small cases until one drops an edge.
`large_cases.spread_ids` picks ids that agree in their low bits, and `under_ids` renumbers the case
with them. The gate asks a few edges, and expects the answers of the source case.
"""
