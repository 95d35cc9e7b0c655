"""Pajek: `*Vertices`, then any number of sections of edges, arcs, lists or matrices."""

import re
from array import array
from collections.abc import Iterator
from dataclasses import replace
from itertools import filterfalse, repeat, takewhile

import numpy as np

from localspan.files.labelled import LabelledGraph, Listing, chosen_labels, counted
from localspan.files.labels import NumberLabels, TextLabels, numbered_with_namings
from localspan.files.lengths import REAL, ZERO, Lengths, zeros_note
from localspan.files.limits import MAX_UNNAMED, require_size
from localspan.files.line_writing import numbered_lines, require_writable
from localspan.files.number_lines import out_of_range, require_count
from localspan.files.text import Text, shown

_COMMENT = (b"%", b"#")
_HEADING = re.compile(rb"(?m)^[ \t]*+\*[ \t]*+([A-Za-z]*+)")
_COUNTS = re.compile(
    rb"(?i)\s*\*\s*(?:vertices|nodes)(?:\s+([0-9]{1,99})(?:[ \t]+([0-9]{1,99}))?)??"
    rb"[ \t]*(?:%.*)?\n"
)
_WORD = rb'"[^"]*+"|[^\s"]\S*+'
_DECORATION = (
    rb"%s|\[\S*|(?i:ellipse|box|diamond|triangle|cross|empty|house|man|woman"
    rb"|[xy]_fact|s_size|size|shape|sh|ic|bc|bw|lc|la|lr|lphi|phi|r|q|fos|font|url)" % REAL
)
_VERTEX = re.compile(
    rb'([0-9]{1,18})(?:\s+(%s)(?:\s+(?:%s)(?:\s.*)?|(?<=")\s+\w+(?:\s.*)?)?)?'
    % (_WORD, _DECORATION)
)
_EDGE = re.compile(rb"(?:[0-9]+:\s*)?(%s)\s+(%s)(\s.*)?" % (_WORD, _WORD))
_LINKS = (b"edges", b"arcs", b"links", b"edgeslist", b"arcslist", b"matrix")
_VERTEX_DATA = (b"partition", b"vector", b"permutation", b"cluster", b"hierarchy")
_STRUCTURE = (b"network", b"vertices", b"nodes", *_LINKS, *_VERTEX_DATA)
_PROSE = (b"description", b"date", b"title", b"author", b"creator", b"comment", b"source")
_ESCAPE = re.compile(r"&#34;|\\n")
"""Pajek and igraph write a quotation mark and a line break so, and cannot escape these escapes."""
_LITERAL = "% localspan: these labels have no escapes\n"


def recognises(text: Text) -> bool:
    """Whether the text opens with a heading of Pajek's, or has one of edges below a title."""
    opening = (
        rb"(?i)(?:\s++|[%#].*+)*+\*[ \t]*+"
        rb"(?:vertices\s|nodes[ \t]+[0-9]|network\s)"
    )
    links = rb"(?im)^[ \t]*+\*[ \t]*+(?:(?:edges|arcs)(?:list)?|matrix)(?:[ \t]+:.*)?[ \t]*$"
    head = text.unquoted_head
    if re.match(opening, text.head) or re.search(links, head):
        return True
    # The vertices may fill the head. No edge list has a heading alone on a line.
    vertices = re.search(rb"(?im)^[ \t]*+\*[ \t]*+(?:vertices|nodes)\b.*\n\s*+[0-9*]", head)
    return bool(vertices and (head.lstrip()[:1] == b"*" or re.search(links, text.data)))


def _unescaped(label: str) -> str:
    return label.replace("&#34;", '"').replace("\\n", "\n")


def _body(text: Text, start: int) -> Iterator[tuple[int, bytes]]:
    """The lines from this offset to the next heading."""
    return takewhile(lambda line: not line[1].startswith(b"*"), text.statements(_COMMENT, start))


def _is_remark(text: Text, offset: int, kind: bytes) -> bool:
    """Whether a heading such as `*Date "1 May"` can be skipped, as no edge stands below it."""
    if kind in _STRUCTURE:
        return False
    below = (line for _, line in _body(text, text.after(offset)))
    if kind in _PROSE:
        return not any(re.match(rb"[0-9]+\s+[0-9\"]", line) for line in below)
    return bool(kind) and next(below, None) is None


def read(text: Text, weight: str | None = None) -> Listing:
    """The one network of the file, under its labels if they tell all vertices apart."""
    marked = ((match.start(), match[1].lower()) for match in _HEADING.finditer(text.data))
    headings = [heading for heading in marked if not _is_remark(text, *heading)]
    titled = bool(headings) and headings[0][1] == b"network"
    if len(headings) <= titled:
        raise text.cut_off("there is no line `*Vertices N`")
    title = [*_body(text, 0), *(_body(text, text.after(headings[0][0])) if titled else ())]
    for offset, line in title:
        if re.match(rb'[0-9]+\s+(?:"|[0-9]+(?:\s|\Z))', line):
            raise text.error(offset, "expected `*Vertices N`")
    lengths = Lengths.if_asked(text, weight)
    network = _Network(text, headings[titled][0], lengths)
    sections = headings[titled + 1 :]
    links = list(takewhile(lambda section: section[1] not in _VERTEX_DATA, sections))
    for i, (offset, kind) in enumerate(sections):
        if kind == b"network" or (kind in _LINKS) != (i < len(links)):
            second = kind in (b"network", b"vertices", *_LINKS)
            raise text.error(offset, "a second network" if second else "unknown section")
    for offset, kind in links:
        network.add_section(offset, kind)
    listing = network.listing()
    if lengths:
        lengths.give_to(listing)
        listing.notes += zeros_note(network.zeros)
    if title:
        listing.notes.append(f"skipped {counted(len(title), 'line')} of text above `*Vertices`")
    if not links:
        listing.notes.append("found no section of edges, such as `*Edges`; is the file cut off?")
    return listing


class _Network:
    """The vertices, and the edges read so far."""

    def __init__(self, text: Text, header: int, lengths: Lengths | None) -> None:
        counts = _COUNTS.match(text.data, header)
        if not counts or int(counts[2] or 0) > int(counts[1] or 0):
            raise text.error(header, "expected `*Vertices N`")
        lines = list(_body(text, text.after(header)))
        self._text, self._first_mode = text, int(counts[2] or 0)
        self._n = int(counts[1] or len(lines))  # Orange gives no count.
        require_size(text.line(header), len(text.data), self._n)
        self._ends, self._lengths = array("i"), lengths
        self.zeros = 0
        """How many entries off the diagonal of a matrix are 0."""
        self._directed = self._weighted = 0
        self._labels: dict[int, str] = {}
        strays = []
        for offset, line in lines:
            vertex = _VERTEX.fullmatch(line)
            if not vertex:
                raise text.error(offset, 'expected `NUMBER "LABEL"`; quote a label that has spaces')
            if (number := int(vertex[1])) in self._labels:
                raise text.error(offset, f"vertex {number} is described twice")
            self._labels[number] = self._name(vertex[2] or b"")
            if not 1 <= number <= self._n:
                strays.append(offset)
        if self._labels and self._n > MAX_UNNAMED + len(text.data):
            raise text.error(
                header,
                f"only {len(self._labels):,} of these vertices have a line, and the limit is "
                f"{MAX_UNNAMED:,} more vertices than bytes; correct the count, or delete "
                "those lines",
            )
        # networkx writes any numbers that the nodes had; that is safe if all have a line.
        if strays and len(self._labels) != self._n:
            raise out_of_range(text, strays[0], self._n)
        self._renumbered = {number: v for v, number in enumerate(sorted(self._labels)) if strays}
        self._by_label: dict[str, int | None] = {}
        for number, label in self._labels.items():
            self._by_label[label] = None if label in self._by_label else number

    def _name(self, word: bytes) -> str:
        return self._text.decoded(word[1:-1] if word.startswith(b'"') else word)

    def _vertex(self, offset: int, word: bytes) -> int:
        numeric = word.isdigit() and len(word) < 19
        number = int(word) if numeric else self._by_label.get(self._name(word))
        if number is not None and not self._renumbered and 1 <= number <= self._n:
            return number - 1
        if number in self._renumbered:
            return self._renumbered[number]
        if numeric and not self._renumbered:
            raise out_of_range(self._text, offset, self._n)
        raise self._text.error(offset, f"{shown(word)} does not name one vertex")

    def add_section(self, heading: int, kind: bytes) -> None:
        """Add the edges under this heading."""
        before = len(self._ends)
        if kind == b"matrix":
            self._add_matrix(heading)
        else:
            add = self._add_list if kind.endswith(b"list") else self._add_edge
            for offset, line in _body(self._text, self._text.after(heading)):
                add(offset, line)
        added = (len(self._ends) - before) // 2
        self._directed += added * (not kind.startswith((b"edges", b"links")))
        # Some writers put the number of edges in the heading.
        stated = re.compile(rb"(?i)\s*\*\s*(?:edges|arcs|links)[ \t]+([0-9]{1,18})[ \t]*\n")
        if declared := stated.match(self._text.data, heading):
            require_count(self._text, heading, int(declared[1]), added, "edges")

    def _add_edge(self, offset: int, line: bytes) -> None:
        edge = _EDGE.fullmatch(line)
        if not edge:
            raise self._text.error(offset, "expected an edge, `U V`")
        self._ends.extend((self._vertex(offset, edge[1]), self._vertex(offset, edge[2])))
        self._weighted += bool(edge[3])
        if self._lengths:
            self._lengths.append(edge[3].split()[0] if edge[3] else b"", offset)

    def _add_list(self, offset: int, line: bytes) -> None:
        # A minus sign marks a negative tie, which is an edge all the same.
        words = re.findall(rb'(?:[-+](?=[0-9]+(?!\S)))?(%s|")' % _WORD, line)
        u, *neighbors = (self._vertex(offset, word) for word in words)
        if self._lengths and neighbors:
            raise self._text.error(offset, "a list of neighbours has no lengths")
        for v in neighbors:
            self._ends.extend((u, v))

    def _add_matrix(self, heading: int) -> None:
        """A square matrix or, in a two-mode network, one with a row for each of the first mode."""
        text, shift = self._text, self._first_mode
        numbers, zero = re.compile(rb"(?:%s(?:\s++|\Z))++" % REAL), re.compile(ZERO)
        filled = bytearray()
        for offset, line in _body(text, text.after(heading)):
            if not numbers.fullmatch(line):
                raise text.error(offset, "expected a row of numbers")
            filled.extend(not zero.fullmatch(word) for word in line.split())
            if self._lengths:
                self._lengths.extend([*filterfalse(zero.fullmatch, line.split())], repeat(offset))
        width = self._n - shift
        require_count(text, heading, (shift or self._n) * width, len(filled), "entries")
        rows, columns = np.divmod(np.flatnonzero(np.frombuffer(filled, np.uint8)), max(width, 1))
        self._ends.extend(np.column_stack([rows, columns + shift]).ravel().tolist())
        self._weighted += len(rows)
        blank_diagonal = 0 if shift else self._n - int(np.count_nonzero(rows == columns))
        self.zeros += len(filled) - len(rows) - blank_diagonal

    def listing(self) -> Listing:
        """The vertices, and the edges of all the sections that were added."""
        ends, n = np.array(self._ends, np.int32), self._n
        listing = Listing(
            NumberLabels(range(1, n + 1)), ends[0::2], ends[1::2], self._directed, self._weighted
        )
        if not self._labels:
            return listing
        numbers = list(self._renumbered) or range(1, n + 1)
        labels = [self._labels.get(number, "") for number in numbers]
        notes = []
        if doubtful := next(filter(_ESCAPE.search, labels), None):
            if self._has_escapes(labels):
                labels = list(map(_unescaped, labels))
                notes = [f"read &#34; as a quotation mark and \\n as a line break: {doubtful!r}"]
            elif not self._text.data.startswith(_LITERAL.encode()):
                notes = [f"read labels such as {doubtful!r} as they stand, with no escapes"]
        names, choice = chosen_labels(ids := list(map(str, numbers)), labels)
        # igraph sorts two modes apart, and labels nameless vertices with their former numbers.
        if self._first_mode and set(labels) == set(ids):
            ordered, vertex = numbered_with_namings(names, names, {})
        else:
            ordered, vertex = numbered_with_namings(
                names, ids, {"name": labels}, not self._first_mode
            )
        first, second = vertex[listing.first], vertex[listing.second]
        return replace(listing, labels=ordered, first=first, second=second, notes=notes + choice)

    def _has_escapes(self, labels: list[str]) -> bool:
        """Whether the file may be from Pajek or igraph. networkx and localspan escape nothing."""
        data = self._text.data
        by_networkx = re.match(rb"(?:\*network .*\n)?\*vertices [0-9]+\n", data)
        if by_networkx or data.startswith(_LITERAL.encode()):
            return False
        if any("&#34;" in label for label in labels):
            return True
        # Older files of localspan have no mark but the order of their lines.
        edges = list(zip(self._ends[0::2], self._ends[1::2], strict=True))
        ascending = edges == sorted(set(edges)) and all(u < v for u, v in edges)
        plain = data.startswith(b"*Vertices") and not (self._directed or self._weighted)
        return not (plain and ascending and labels == list(TextLabels(labels)))


def write(source: LabelledGraph) -> Iterator[str]:
    """The vertices 1 to n with their labels, and the edges."""
    # igraph and networkx decode no escape, and networkx drops a doubled or last backslash.
    require_writable(source.labels, r'["\0\n\r]|\\\\|\\\Z', "Pajek")
    if any(map(_ESCAPE.search, source.labels)):
        yield _LITERAL
    yield f"*Vertices {source.graph.n}\n"
    for number, label in enumerate(source.labels, 1):
        yield f'{number} "{label}"\n'
    yield "*Edges\n"
    yield from numbered_lines("", source.graph)
