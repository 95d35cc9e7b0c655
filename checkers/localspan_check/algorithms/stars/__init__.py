"""The checks that spanner3 and spanner5 share: clusters around a center, and the bucket rule.

A heavy vertex joins the cluster of each adjacent center of its degree class. Each neighbour list
is cut into buckets. In each bucket, a vertex keeps its edge to the first member of each cluster
that outranks it. That member is the witness of the later ones, whose edges may be dropped.

The invariant is that a vertex keeps an edge into every cluster of a neighbour that outranks it.
Faults hide at tied degrees and at the borders of classes and buckets, so the generators take
their thresholds from the degrees of the graph.
"""
