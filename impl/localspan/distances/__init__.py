"""Exact distances in a spanner, for many pairs of vertices at once.

`verify` and the gate both ask how far apart the ends of each edge of a graph lie in its spanner.
That is millions of pairs, nearly all of them close together, so one search for each pair would be
far too slow and a table of all distances far too large.

No one search suits every graph. `hops` has four, and each hands on the pairs that the next would
settle more cheaply:

1. Searches from the hubs, in `skewed`, suit a large graph with skewed degrees.
2. Balls that grow from both ends until they meet suit near pairs in any other sparse graph.
3. A sweep from 64 sources at once, with one bit for each, suits a small or dense graph.
4. A plain search from one source suits a few distant pairs.

Every search gives the true distance of each pair that it settles. The estimates of cost that
choose among the searches therefore affect only the running time. Nothing here knows which
algorithm made the spanner.

Take the edge {u, v} of a large road network. The spanner lacks it, and has both ends in one
component, so the pair stays pending. The spanner has no hubs, so the first search passes the pair
on. Balls then grow round u and v in turn, side by side with those of all other pending pairs. They
touch after three steps, and the distance is 3.

All of that counts hops. `lengths` measures a graph whose edges have lengths, with one compiled
search. It is imported only by those who need it, since it loads the compiler.
"""

from localspan.distances.hops import edge_distances, shortest_path

__all__ = ["edge_distances", "shortest_path"]
