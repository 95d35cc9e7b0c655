"""The checks of hubs3 and hubs5, which add the hub rule to spanner3 and spanner5.

Each vertex keeps its edges to a few neighbours of high degree, its hubs. A climb is a path on which
each step goes to a hub. A light vertex drops its edge to `u` if `u` is covered: a short climb from
`u` meets one from a neighbour whose edge is kept. The paper's rules decide the other edges.

The invariant is that the two climbs and that kept edge are at most `stretch` edges in all. Testing
is hard because climbs in a random graph meet early, which hides a wrong number of steps. So some
generators give each vertex one hub, and the large cases make climbs meet at their last step.
"""
