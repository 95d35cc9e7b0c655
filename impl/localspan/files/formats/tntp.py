"""TNTP's road networks: metadata in angle brackets, then a row for each directed link."""

import re
from array import array

import numpy as np

from localspan.files.labelled import Listing
from localspan.files.labels import NumberLabels
from localspan.files.lengths import Lengths, weight_column
from localspan.files.limits import require_size
from localspan.files.number_lines import COUNT, out_of_range, require_count
from localspan.files.text import Text

_COMMENT = (b"~",)
_END = re.compile(rb"(?im)^[ \t]*+<END OF METADATA>")
_LINK = re.compile(rb"%s\s++%s(?:\s[^;]*+)?+;?" % (COUNT, COUNT))
_STANDARD = "init_node term_node capacity length free_flow_time b power speed toll link_type"
"""The order of the columns, for a file that does not name them."""


def recognises(text: Text) -> bool:
    """Whether the text opens with metadata that comes to its end."""
    opens = next(text.statements(_COMMENT), (0, b""))[1].startswith(b"<")
    return opens and _END.search(text.unquoted_head) is not None


def read(text: Text, weight: str | None = None) -> Listing:
    """An edge for each link of a network file."""
    if not (end := _END.search(text.data)):
        raise text.cut_off("there is no line <END OF METADATA>")
    (header, n), (links_line, m) = (_count(text, end, name) for name in (b"NODES", b"LINKS"))
    require_size(text.line(header), len(text.data), n, m)
    start = text.after(end.start())
    lengths, column, width = None, 0, 0
    ends, offsets = array("q"), array("q")
    for offset, line in text.statements(_COMMENT, start):
        if not _LINK.fullmatch(link := line.partition(b"~")[0].rstrip()):
            raise text.error(offset, "expected a link, `FROM TO VALUE... ;`")
        fields = link.rstrip(b";").split()
        ends.extend(map(int, fields[:2]))
        offsets.append(offset)
        if weight is None:
            continue
        if lengths is None:
            headings = _headings(text.data[start:offset])
            width = max(len(headings), len(fields))
            column, name = weight_column(weight, headings or _STANDARD.split(), width)
            lengths = Lengths(text, name)
        if len(fields) != width and column >= _columns_before_gap(link):
            raise text.error(offset, f"expected {width} fields, so the length is missing")
        lengths.append(fields[column], offset)
    require_count(text, links_line, m, len(offsets), "links")
    numbers, vertices = np.unique(np.array(ends, np.int64), return_inverse=True)
    if not len(numbers) or 1 <= numbers[0] <= numbers[-1] <= n:
        labels, vertices = NumberLabels(range(1, n + 1)), numbers[vertices] - 1
    elif len(numbers) == n:  # Some networks keep the numbers of the map that they came from.
        labels = NumberLabels(numbers)
    else:
        raise out_of_range(
            text, next(offsets[i // 2] for i, v in enumerate(ends) if not 0 < v <= n), n
        )
    listing = Listing(labels, vertices[0::2], vertices[1::2], directed=m, weighted=m)
    if re.search(rb"(?i)<FIRST THRU NODE>\s*+(?![01]\s)", text.data[:start]):
        listing.notes.append("ignored <FIRST THRU NODE>, so paths may pass through zones")
    if weight is not None:
        (lengths or Lengths(text, weight)).give_to(listing)
    return listing


def _count(text: Text, end: re.Match[bytes], name: bytes) -> tuple[int, int]:
    """Where the metadata gives the number of nodes or of links, and that number."""
    pattern = re.compile(rb"(?im)^[ \t]*+<NUMBER OF %s>[ \t]*+([0-9]{1,99})\s" % name)
    if not (count := pattern.search(text.data, 0, end.start())):
        complaint = f"<NUMBER OF {name.decode()}> is missing; only a network (_net) file is read"
        raise text.error(end.start(), complaint)
    return count.start(), int(count[1])


def _headings(comments: bytes) -> list[str]:
    """The headings in the last comment above the links, if it has some. They may hold spaces."""
    last = comments.rstrip().rpartition(b"\n")[2].decode(errors="replace").strip("~; \t")
    headings = [name.strip() for name in last.split("\t" if "\t" in last else None) if name.strip()]
    is_prose = "\t" not in last and not re.match(r"(?i)(?:init_?node|from|tail)\s", last)
    return [] if is_prose else headings


def _columns_before_gap(link: bytes) -> int:
    """How many fields stand before the first empty one, which would shift all those after it."""
    return len(re.split(rb"\t *\t|;", link)[0].split())
