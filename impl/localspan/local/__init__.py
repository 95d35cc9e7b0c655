"""The local computation algorithms (LCAs): is this one edge in the spanner?

An LCA never builds the spanner. It reads a small part of the graph through an oracle, and works out
only as much of the algorithm's structure as the one edge depends on. Each module here has the file
name and the rule names of its specification, and shares no logic with it.

The invariant is that an answer depends only on the graph, the parameters, the tape and the edge. An
object of these classes serves one query, and is then dropped. It may remember what it has read, but
no later query can see that. So queries may be asked in any order, or on different machines, and all
their answers describe one spanner.

A query passes through in four steps:

1. `localspan.LCA.query` checks the two vertices, and wraps the oracle so that it counts probes.
2. It starts the algorithm's `Procedure` on that oracle, the parameters and the tape.
3. `is_edge` confirms the edge, by probes that the next step can use again.
4. `decide` tries the algorithm's rules in order, and gives the first that keeps the edge, or None.

The theorems on baswana-sen, k2 and k2-decomposed count all-neighbours queries. Their procedures are
therefore handed a `View`, which can only read whole lists, and not the oracle.

Each definition and rule is a small method. The gate's mutants are subclasses that override one of
them, which is how the gate shows that it would notice a fault there.
"""
