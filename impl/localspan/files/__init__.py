"""Graph files: reading any common format as a simple graph with labels, and writing it back.

The invariant is that the graph does not depend on how it was written down. Vertices are numbered
in the order of their labels and lists ascend, so neither the format nor the order of the lines can
change a spanner. Whatever a file held that the graph does not is stated in a note. A file that is
malformed, or that could mean two graphs, is refused with its line and is never read in part.

Take `read_graph("roads.csv.gz")`.

1. `text` unpacks and decodes the bytes, once, into a `Text`: UTF-8 with LF line ends.
2. `reading` chooses a reader. An option outranks the content, and the content outranks the name.
   `formats` has the readers of formats with a grammar, `tables` those of matrices and adjacency
   lists, and `edge_list` that of rows of edges, which this file has.
3. The reader gives a `Listing`: the labels, and the edges as they were listed.
4. `Listing.simplified` drops loops and merges repeats, and gives the `LabelledGraph`.

`writing` goes the other way, and replaces a file whole or not at all. `store` is a binary format
that answers probes without being read, and `open_graph` gives an oracle for a store, a formula or
any other file.

docs/reference/graph-files.md is the user's account of all this.
"""

from localspan.files.labelled import LabelledGraph
from localspan.files.labels import Labels
from localspan.files.reading import read_graph
from localspan.files.sources import OpenGraph, open_graph
from localspan.files.store import Store
from localspan.files.writing import write_graph

__all__ = [
    "LabelledGraph",
    "Labels",
    "OpenGraph",
    "Store",
    "open_graph",
    "read_graph",
    "write_graph",
]
