"""NCOL, igraph's edge list with names. It has no header, no comments and no quoting."""

import re

from localspan.files.edge_list.quoting import quoted
from localspan.files.edge_list.rows import QUOTED, unquoted
from localspan.files.labelled import Listing
from localspan.files.labels import numbered
from localspan.files.lengths import REAL, Lengths
from localspan.files.text import Text

_ROWS = re.compile(rb"(?:\s*+[!-~]++[ \t]++[!-~]++(?:[ \t]++%s)?[ \t]*+\n)++\s*+" % REAL)


def conforms(text: Text) -> bool:
    """Whether each line is two names and perhaps a weight, and is not quoted as localspan does."""
    if not _ROWS.fullmatch(text.data):
        return False
    if b'"' not in text.data:
        return True
    fields = [field.decode() for field in re.findall(rb"%s(?!\S)|\S+" % QUOTED, text.data)]
    return quoted(map(unquoted, fields), " ") != fields


def read(text: Text, weight: str | None = None) -> Listing:
    """The edges of a text that conforms, with each name as it stands."""
    starts = [offset for offset, _ in text.statements()]
    rows = [line.split() for _, line in text.statements()]
    labels, ends = numbered([name.decode() for row in rows for name in row[:2]])
    listing = Listing(labels, ends[0::2], ends[1::2], weighted=sum(len(row) > 2 for row in rows))
    if lengths := Lengths.if_asked(text, weight):
        lengths.extend([b"".join(row[2:]) for row in rows], starts)
        lengths.give_to(listing)
    return listing
