"""Labelled graphs as plain values, for the tests of files, stores and commands."""

import numpy as np

from localspan.files.labelled import Listing
from localspan.files.labels import numbered


def labelled(edges, isolated=()):
    """The graph with these pairs of labels as its edges."""
    labels, vertex = numbered([str(end) for edge in edges for end in edge] + list(isolated))
    first, second = np.reshape(vertex[: 2 * len(edges)], (-1, 2)).T
    return Listing(labels, first, second).simplified("edgelist")


def unordered(edges):
    """Each edge as the set of its two labels."""
    return {frozenset(map(str, edge)) for edge in edges}


def edges_of(source):
    """The edges of a labelled graph, in the form that `unordered` gives."""
    return unordered((source.labels[u], source.labels[v]) for u, v in source.graph.edges())


def lengths_of(source):
    """The length of each edge, by its two labels in their order."""
    edges = ((source.labels[u], source.labels[v]) for u, v in source.graph.edges())
    return dict(zip(edges, source.graph.edge_lengths().tolist(), strict=True))


def rows_of(rows, delimiter=" "):
    """The text of a table."""
    return "".join(delimiter.join(map(str, row)) + "\n" for row in rows)
