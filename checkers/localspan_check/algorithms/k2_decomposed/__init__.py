"""The checks of k2-decomposed, which runs k2 on subgraphs of lower degree.

Each neighbour list is cut into R blocks, and a random shift of each vertex gives its blocks their
labels. The two labels of an edge are its colour. k2 runs on each of the R² colours by itself, and
the spanner is the union of the results.

The invariant is that the colours partition the edges, so each edge keeps the stretch bound of k2.
Testing is hard because the colours of a small random graph are too sparse to exercise k2. So the
generators and the large cases plant a hard case of k2 as one colour, and pad the lists around it.
"""
