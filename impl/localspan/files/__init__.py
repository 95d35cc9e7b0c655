"""Graph files. See docs/graph-files.md."""

from localspan.files.labelled import LabelledGraph
from localspan.files.reading import read_graph

__all__ = ["LabelledGraph", "read_graph"]
