"""Cytoscape's SIF: a vertex, a relation and any number of neighbours, or a vertex alone."""

import re

from localspan.files.edge_list.headings import named_ends, numbered_ends
from localspan.files.edge_list.layout import Hints
from localspan.files.edge_list.rows import unquoted
from localspan.files.labelled import Listing
from localspan.files.tables.lists import Neighbours
from localspan.files.text import Text

_WEIGHT = re.compile(rb"-?[0-9]*\.[0-9]+")


def read(text: Text, hints: Hints) -> Listing:
    """The edges of every relation. One tab anywhere makes spaces part of the names."""
    delimiter = b"\t" if b"\t" in text.data else None
    lists, notes, first = Neighbours(), [], True
    for offset, line in text.lines():
        if not line or (line.startswith(b"#") and hints.comments is not False):
            continue
        fields = list(filter(None, map(bytes.strip, line.split(delimiter))))
        headed = first and (named_ends(fields) == (0, 2) or _numbered_heading(fields))
        if first and (headed if hints.header is None else hints.header):
            notes.append(f"took line {text.line(offset)} as a header")
        elif len(fields) == 2:
            raise text.error(offset, "expected `VERTEX RELATION NEIGHBOUR...`, or a vertex alone")
        elif any(map(_WEIGHT.fullmatch, fields[3:])) or (notes and len(fields) > 3):
            raise text.error(
                offset, "SIF has no further columns; if these are data, give --columns 1,3"
            )
        else:
            lists.add(fields[0], fields[2:])
        first = False
    listing = lists.listing(
        lambda field: unquoted(text.decoded(field)) or text.decoded(field), hints.bipartite
    )
    listing.notes += notes
    return listing


def _numbered_heading(fields: list[bytes]) -> bool:
    """`node1 pp node2` is an edge; only the word between them makes a heading."""
    return numbered_ends(fields) == (0, 2) and bool(re.match(rb"(?i)interact|relat", fields[1]))
