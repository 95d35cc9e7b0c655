"""The checks of baswana-sen, the (2k - 1)-spanner of Baswana and Sen, run as an LCA.

Each vertex starts as a cluster. In each of k rounds some clusters are sampled, and none in the
last. A vertex of any other cluster joins an adjacent sampled one by one edge if it can. Otherwise
it leaves for good, and keeps one edge to each adjacent cluster.

The invariant is that before round i a vertex is within i - 1 kept edges of its center, and each
edge of a vertex that has left is spanned. Testing is hard because few vertices of a small graph
last to a late round, so the large cases build clusters that grow or change in every round.
"""
