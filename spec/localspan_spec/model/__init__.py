"""What the specifications and the local algorithms share: inputs and names, but no logic.

A `Case` is all that one run depends on. It has an algorithm and three inputs:

- a `Graph`, whose neighbour lists are ordered, since an LCA reads them by position;
- `Params`, the algorithm's thresholds, as explicit integers;
- a `Tape`, the algorithm's random choices, as data.

The invariant is that the model is the only source of randomness and of rounding. No algorithm draws
a random number or takes a logarithm, so one case has one spanner on every machine and in every
language. A tape may be written out by hand, which lets the gate try every tape of a small graph.

A user gives only a `Recipe`, which is a seed and a few choices. It becomes a case in three steps:

1. The algorithm's function in `profiles` computes the parameters and the sampling `rates` from the
   number of vertices and the greatest degree, by the exact `arithmetic`.
2. `randomness` makes of the seed a table of words, of which any one can be read alone.
3. The rates make a tape of those words. Its fields, from `sampling`, compute an entry when it is
   read, so the tape of a graph with a billion vertices takes no time to make.

`algorithms` lists the algorithms, with those that `plugins` finds, and `rules` names their reasons
to keep an edge. `case_format` stores a case as JSON.
"""
