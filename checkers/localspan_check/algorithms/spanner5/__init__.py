"""The checks of spanner5, the paper's LCA of stretch 5.

A light vertex keeps all its edges. Heavy vertices form clusters, which a medium vertex joins
through a sampled heavy neighbour, its representative; the bucket rule (see `stars`) keeps edges
into them. Other medium vertices form light clusters. These are cut into subsets, and the least
edge between two subsets of different clusters is kept.

The invariant is that a heavy cluster has radius at most 2 in the spanner, and a light one 1.
Testing is hard because some faults show only where heavy, represented and other medium vertices
meet, so the generators put the thresholds among the degrees of the graph.
"""
