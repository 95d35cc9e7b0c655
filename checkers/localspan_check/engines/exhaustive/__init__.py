"""Exhaustive search: every small graph, under every tape.

Random cases can miss a fault that needs one particular tie. This engine leaves nothing to chance up
to a small size. It takes every labelled graph, at each point of a small grid of parameters, under
every tape. On slightly larger graphs it takes one graph of each isomorphism class, with seeded
labels, parameters and tapes.

There are far too many tapes to list, but a run reads only a few entries. So the tape is lazy: an
entry gets its first value when it is first read, and after the run the last entry that was read
moves on to its next value.

The invariant is that every tape agrees with some tape that was tried, on all the entries that the
run read. A deterministic run cannot tell those two apart. The gate cannot see which entries an
outside implementation reads, so it tries every value of each entry that the specification reads.

On a triangle in which all vertices are light, spanner3 reads no center, and one run stands for all
tapes. With a lower threshold it asks of three vertices whether each is a center, and there are
eight runs. docs/evidence/coverage.md gives the sizes that each level reaches.
"""
