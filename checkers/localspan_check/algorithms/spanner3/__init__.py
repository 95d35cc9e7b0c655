"""The checks of spanner3, the paper's LCA of stretch 3.

A light vertex keeps all its edges. A heavy vertex keeps its edges to its centers, or all edges to
lower-ranked neighbours if it has no center. The bucket rule (see `stars`) keeps edges into each
cluster, so a dropped edge has a detour: to another member, to the center, and to the far end.

The invariant is that the stretch is at most 3 on every tape; only the size and the probes depend
on luck. Testing is hard because most edges of a dense graph have many detours, so a lost edge
seldom breaks the stretch. The generators therefore also draw few centers and a sparse fringe.
"""
