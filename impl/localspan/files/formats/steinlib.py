"""SteinLib's STP, and PACE's variant with no first line. Only the section `Graph` is read."""

import re

from localspan.files.labelled import Listing
from localspan.files.labels import NumberLabels
from localspan.files.lengths import REAL, Lengths
from localspan.files.limits import require_size
from localspan.files.number_lines import COUNT, require_count, vertex_pairs
from localspan.files.text import Text

_SECTION = re.compile(rb"(?im)^[ \t]*+SECTION[ \t]++Graph[ \t]*+(?:#.*)?$")
_END = re.compile(rb"(?i)\n[ \t]*+END\s")
_COUNT = re.compile(rb"(?i)(nodes|edges|arcs)\s++([0-9]{1,99})\s*+(?:#.*)?")
_ENDS = rb"[eEaA][ \t]++%s[ \t]++%s" % (COUNT, COUNT)


def recognises(text: Text) -> bool:
    """Whether the text opens with the magic number, or with a section and has that of a graph."""
    opening = next(text.statements((b"#",)), (0, b""))[1].upper()
    if re.match(rb"33D32945\s+STP", opening):
        return True
    return opening.startswith(b"SECTION") and _SECTION.search(text.unquoted_head) is not None


def read(text: Text, weight: str | None = None) -> Listing:
    """The edges and arcs, on the vertices 1 to n."""
    if not (section := _SECTION.search(text.data)):
        raise text.cut_off("there is no line `SECTION Graph`")
    if not (end := _END.search(text.data, section.end())):
        raise text.cut_off("`SECTION Graph` has no `END`")
    if second_graph := _SECTION.search(text.data, end.end()):
        raise text.error(second_graph.start(), "a second graph; give one graph to a file")
    body = Text(text.data[: end.start() + 1])
    counts: dict[bytes, int] = {}
    start = len(body.data)
    for offset, line in body.statements((b"#",), section.end()):
        if not (count := _COUNT.fullmatch(line)):
            start = offset
            break
        counts[count[1].lower()] = int(count[2])
    if b"nodes" not in counts or len(counts) == 1:
        raise text.error(start, "expected `Nodes N`, and then `Edges M` or `Arcs M`")
    n, arcs = counts[b"nodes"], counts.get(b"arcs", 0)
    m = counts.get(b"edges", 0) + arcs
    require_size(text.line(section.start()), len(text.data), n, m)
    lengths = Lengths.if_asked(text, weight)

    def other(offset: int, line: bytes) -> None:
        if lengths and re.match(_ENDS, line):
            lengths.append(b" ".join(line.partition(b"#")[0].split()[3:]), offset)
        if not line.startswith(b"#"):
            raise text.error(offset, "expected an edge, `E U V LENGTH`")

    row = rb"%s(?:[ \t]++%s){%d,1}(?:[ \t]++#.*)?" % (_ENDS, REAL, lengths is not None)
    first, second = vertex_pairs(body, start, n, row, (1, 2, 3), other, lengths).T
    require_count(body, section.start(), m, len(first), "edges")
    valued = re.finditer(rb"\n[ \t]*+%s[ \t]++[^#\s]" % _ENDS, body.data)
    listing = Listing(NumberLabels(range(1, n + 1)), first, second, arcs, sum(1 for _ in valued))
    if lengths:
        lengths.give_to(listing)
    return listing
