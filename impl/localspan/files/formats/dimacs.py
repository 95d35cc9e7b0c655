"""DIMACS: a `p` line with the counts, then an `e` line per edge or an `a` line per arc."""

import re
from collections.abc import Iterator

from localspan.array_graph import ArrayGraph
from localspan.files.formats.label_comments import label_comments, with_commented_labels
from localspan.files.labelled import LabelledGraph, Listing
from localspan.files.labels import NumberLabels
from localspan.files.lengths import REAL, Lengths, weight_column
from localspan.files.limits import require_size
from localspan.files.line_writing import numbered_lines
from localspan.files.number_lines import COUNT, require_count, vertex_pairs
from localspan.files.text import Text

_PROBLEM = re.compile(rb"(?i)p\s+([a-z]\S*)\s+([0-9]{1,99})\s+([0-9]{1,99})")
_COMMENT = (b"c", b"C", b"#", b"%")
_VERTEX_DATA = re.compile(rb"(?i)[nv]\s+[0-9]+(?:\s.*)?|[dx]\s.*")
_OTHER_ROW = re.compile(rb"(?im)^[ \t]*+(?![pceanvdx]\s)[^\s#%]\S*[ \t]+\S+[ \t]+[0-9]")
_PACE = (b"tw", b"td", b"ds", b"cep")
"""Problems of the PACE challenges, whose edge lines have no letter."""


def recognises(text: Text) -> bool:
    """Whether the text opens as DIMACS does, even if its `p` line is lost."""
    if _PROBLEM.fullmatch(next(text.statements(_COMMENT), (0, b""))[1]):
        return True
    marks = rb"(?im)^[ \t]*p[ \t]+(?:edges?|col|sp)[ \t]+[0-9]|(?:^e +[0-9]+ +[0-9]+ *\n){2}"
    match = re.search(marks, head := text.unquoted_head)
    # In a list of weighted edges with names, `e 1 2` is an edge from the vertex e.
    return match is not None and _OTHER_ROW.search(head, match.start()) is None


def read(text: Text, weight: str | None = None) -> Listing:
    """The edges, on the vertices 1 to n."""
    header, line = next(text.statements(_COMMENT), (0, b""))
    if not line:
        raise text.cut_off("there is no line `p edge VERTICES EDGES`")
    problem = _PROBLEM.fullmatch(line)
    if not problem or problem[1].lower() in (b"cnf", b"wcnf"):
        raise text.error(header, "expected `p edge VERTICES EDGES`")
    n, m = int(problem[2]), int(problem[3])
    require_size(text.line(header), len(text.data), n, m)

    letter = b"" if problem[1].lower() in _PACE else rb"[eEaA][ \t]++"
    ends = rb"%s%s[ \t]++%s" % (letter, COUNT, COUNT)
    lengths, column = None, 1
    if weight is not None:
        edge = re.compile(rb"\n[ \t]*+%s(.*)" % ends).search(text.data, header)
        values = len(edge[1].split()) if edge else 0
        column, name = weight_column(weight, (), 2 + max(values, 1))
        lengths = Lengths(text, name)

    def other(offset: int, line: bytes) -> None:
        if lengths and re.match(ends, line):
            lengths.append(b"".join(line.split()[bool(letter) + column :][:1]), offset)
        if not line.startswith(_COMMENT) and not _VERTEX_DATA.fullmatch(line):
            raise text.error(offset, "expected an edge, `e U V`")

    row = rb"%s(?:[ \t]++%s){%d,}" % (ends, REAL, column - 1)
    columns = tuple(bool(letter) + i for i in (0, 1, column))
    first, second = vertex_pairs(text, text.after(header), n, row, columns, other, lengths).T
    # Some files list each edge in both directions and count it once.
    if len(first) != 2 * m or ArrayGraph.from_pairs(n, first, second).edge_count != m:
        require_count(text, header, m, len(first), "edges")
    arcs = sum(1 for _ in re.finditer(rb"\n[ \t]*+[aA]", text.data))
    weights = re.finditer(rb"\n[ \t]*+[eEaA](?:[ \t]++\S++){3}", text.data)
    listing = Listing(NumberLabels(range(1, n + 1)), first, second, arcs, sum(1 for _ in weights))
    if lengths:
        lengths.give_to(listing)
    return with_commented_labels(text, listing)


def write(source: LabelledGraph) -> Iterator[str]:
    """The graph on the vertices 1 to n."""
    graph = source.graph
    yield from label_comments("c", source.labels)
    yield f"p edge {graph.n} {graph.edge_count}\n"
    yield from numbered_lines("e ", graph)
