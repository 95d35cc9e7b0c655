"""The checks of k2, the paper's LCA of stretch O(k²).

Each vertex searches for its nearest center. Those that find one form cells, which keep their BFS
trees and are cut into small clusters. Marks and random ranks choose the edges between cells.
A vertex with no center within k hops is remote, and Baswana–Sen decides its edges. A vertex whose
search first sees `ball` vertices is stranded, and keeps all its edges.

The invariant is that adjacent cells are joined by a chain of kept edges through cells of falling
rank. Testing is hard because a wrong cell or cluster seldom changes an answer, so `steps` compares
those too, and because random graphs seldom have long chains, so the generators plant them.
"""
