"""The checks of greedy, the greedy spanner of a graph with edge lengths.

The edges are taken from the shortest up. An edge is kept unless the edges kept so far join its ends
within the stretch times its length. Degrees, random ranks and ids break ties between lengths.

The invariant is that each edge taken so far has such a path of kept edges. Testing is hard because
random lengths seldom tie or put a detour exactly at its limit, where rounding changes the answer,
and because one answer can depend on a long chain of others. So the cases plant all three.
"""
