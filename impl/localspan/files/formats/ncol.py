"""NCOL, igraph's edge list with names. It has no header, no comments and no quoting."""

import re

from localspan.files.edge_list.quoting import quoted
from localspan.files.edge_list.rows import QUOTED, unquoted
from localspan.files.labelled import Listing
from localspan.files.labels import numbered
from localspan.files.number_lines import REAL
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


def read(text: Text) -> Listing:
    """The edges of a text that conforms, with each name as it stands."""
    rows = [line.decode().split() for _, line in text.lines() if line]
    labels, ends = numbered([name for row in rows for name in row[:2]])
    return Listing(labels, ends[0::2], ends[1::2], weighted=sum(len(row) > 2 for row in rows))
