"""A graph on disk that answers probes without being read.

An LCA makes few probes, so reading a large file would cost far more than the query. A store holds
the arrays of the graph and its labels as they lie in memory, and is mapped instead of read.
`layout` defines and writes the bytes, and `reading` probes them.

The invariant is that no byte is used before the checksum of its block has been seen to hold. A
damaged store therefore gives an error, and never a wrong answer. The bytes depend only on the
graph, its labels and its notes, so the digest in the header identifies the content.

Take `Store.open(path).neighbor(v, 3)`. Opening checks the header and the file's size. The probe
checks the block that holds the offsets of `v` and reads them, and then does the same for the fourth
entry of its list. Two blocks have been touched, whatever the size of the graph.

docs/reference/graph-files.md specifies the format. Every later release opens every version of it.
"""

from localspan.files.store.layout import has_magic, store_pieces
from localspan.files.store.reading import Store, apply_weight

__all__ = ["Store", "apply_weight", "has_magic", "store_pieces"]
