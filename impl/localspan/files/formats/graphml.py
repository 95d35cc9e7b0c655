"""GraphML. A vertex's label is its `id`, or its name if the ids only count, as igraph's do.

expat is used directly: it gives line numbers, builds no tree, and can refuse every entity.
"""

import re
from array import array
from collections import defaultdict
from collections.abc import Iterator
from html import escape
from itertools import count
from xml.parsers import expat

import numpy as np

from localspan.files.labelled import LabelledGraph, Listing, chosen_labels, counted
from localspan.files.labels import numbered_with_namings
from localspan.files.lengths import UNNAMED, Lengths, unknown_weight
from localspan.files.limits import MAX_NESTING
from localspan.files.line_writing import edge_lines, require_writable
from localspan.files.text import Text
from localspan_spec.model.errors import InputError

_NAMESPACE = "http://graphml.graphdrawing.org/xmlns"
_CHILDREN = {
    "graphml": ("graph",),
    "graph": ("node", "edge"),
    "node": ("graph",),
    "edge": ("graph",),
}
_STRUCTURE = ("graph", "node", "edge")
_NAME_KEYS = ("name", "_nx_name")
"""Where igraph keeps names: its own, or those of a graph from networkx."""
_NAMING_KEYS = (*_NAME_KEYS, "id", "label")
"""The attributes by which another file may know the vertices."""
_OPAQUE = ""
"""Stands for an element, such as <data>, whose content says nothing of the graph's shape."""
_FROM_GEXF = "; open it in Gephi, and export GraphML"
_UNDEFINED_ENTITY = re.compile(
    rb"(?s)<!\[CDATA\[.*?(?:\]\]>|\Z)|<!--.*?(?:-->|\Z)|<\?.*?(?:\?>|\Z)"
    rb"|(&(?!#|(?:amp|lt|gt|quot|apos);)[^\s&;<>\"']++;)"
)
"""Its group is the entity. The other branches pass over places where `&` is plain text."""


def recognises(text: Text) -> bool:
    """Whether the text opens as XML or HTML does. Other kinds than GraphML are refused by name."""
    opening = rb"(?i)\s*<(?:\?xml[\s-]|!--|!doctype\s|(?:\w+:)?(?:graphml|gexf|html)[\s>/])"
    # With other text before it, GraphML is malformed, and must not pass for an edge list.
    displaced = re.search(rb"<graphml\s+xmlns=", text.unquoted_head)
    closed = text.data[-99:].rstrip().endswith(b"</graphml>")
    return bool(re.match(opening, text.head) or (displaced and closed))


def read(text: Text, weight: str | None = None) -> Listing:
    """The one graph of the file, with any nested graphs flattened into it."""
    values = None if weight is None else _EdgeValues(weight)
    document = _Document(text, values)
    document.parse()
    names, notes = _names(document)
    ids = list(document.ids)
    attributes = {
        key: ["".join(document.names[key].get(node, ())) for node in ids]
        for key in _NAMING_KEYS
        if key in document.names
    }
    labels, vertex = numbered_with_namings(names, ids, attributes)
    ends = vertex[np.array(document.ends, np.int32)]
    listing = Listing(labels, ends[0::2], ends[1::2], document.directed, document.weighted, notes)
    if values:
        values.lengths(text).give_to(listing)
    if undeclared := len(document.ids) - len(document.declared):
        listing.notes.append(f"added {counted(undeclared, 'vertex')} that only edges name")
    if document.graphs > 1:
        listing.notes.append(f"flattened {counted(document.graphs - 1, 'nested graph')}")
    return listing


def _names(document: "_Document") -> tuple[list[str], list[str]]:
    """The label of each vertex, and notes on the choice."""
    ids = list(document.ids)
    given = next(filter(None, map(document.names.get, _NAME_KEYS)), None)
    if not given or document.ids.keys() != {f"n{v}" for v in range(len(ids))}:
        return ids, []
    names, notes = chosen_labels(ids, ["".join(given.get(node, ())) for node in ids])
    if names != ids:
        notes.append("took the labels from the attribute `name`, as the ids only count the nodes")
    return names, notes


class _EdgeValues:
    """The text of one attribute on each edge. networkx declares a key for each type of value."""

    def __init__(self, weight: str) -> None:
        self._weight = weight
        self._names: dict[str, str] = {}
        """The name of each key for edges, by its id."""
        self._in_wanted_key = False
        self._default: list[str] = []
        self._given: dict[int, list[str]] = {}
        self._offsets = array("q")
        self.open_edges: list[int] = []

    def start(
        self, tag: str, parent: str | None, attributes: dict[str, str], offset: int
    ) -> list[str] | None:
        """Take note of an element. Returns the list to add its text to, if that text is wanted."""
        if tag == "key" and parent == "graphml":
            key, for_edges = (
                attributes.get("id", ""),
                attributes.get("for", "all") in ("edge", "all"),
            )
            if for_edges:
                self._names[key] = attributes.get("attr.name", key)
            self._in_wanted_key = for_edges and self._names[key] == self._weight
        elif tag == "default" and self._in_wanted_key and not (self._default or self._offsets):
            return self._default
        elif tag == "edge" and parent == "graph":
            self.open_edges.append(len(self._offsets))
            self._offsets.append(offset)
            if self._weight == UNNAMED and UNNAMED in attributes:
                self._given[self.open_edges[-1]] = [attributes[UNNAMED]]
        elif tag == "data" and parent == "edge":
            key = attributes.get("key", "")
            if self._names.setdefault(key, key) == self._weight:
                edge = self.open_edges[-1]
                self._given[edge], self._offsets[edge] = [], offset
                return self._given[edge]
        return None

    def lengths(self, text: Text) -> Lengths:
        """The length of each edge; the key's default where an edge gives none."""
        if self._offsets and not self._given and self._weight not in self._names.values():
            raise unknown_weight(self._weight, map(repr, dict.fromkeys(self._names.values())))
        pieces = (self._given.get(edge, self._default) for edge in range(len(self._offsets)))
        lengths = Lengths(text, self._weight)
        lengths.extend(["".join(value).encode() for value in pieces], self._offsets)
        return lengths


class _Document:
    """The handlers of one parse, and the graph that they collect."""

    def __init__(self, text: Text, values: _EdgeValues | None) -> None:
        self._values = values
        self.ids: defaultdict[str, int] = defaultdict(count().__next__)
        self.declared: set[str] = set()
        self.ends = array("i")
        self.names: dict[str, dict[str, list[str]]] = {}
        """The pieces of each node's text, under each of `_NAMING_KEYS` that is in use."""
        self._name_keys: dict[str | None, str] = {}
        self._node = ""
        self.graphs = self.directed = self.weighted = 0
        self._text = text
        self._open: list[str] = []
        self._directed_by_default: list[bool] = []
        self._bare_edge = False
        self._parser = expat.ParserCreate("utf-8")

    def parse(self) -> None:
        """Read the whole text."""
        parser, text = self._parser, self._text
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.StartDoctypeDeclHandler, parser.EntityDeclHandler = self._doctype, self._entity
        # The text is UTF-8 by now, whatever it declares. Blanks keep the offsets as they were.
        data = text.data
        if declaration := re.match(rb"\s*<\?xml\s[^>]*\?>", data):
            data = re.sub(rb"\S", b" ", declaration[0]) + data[declaration.end() :]
        try:
            parser.Parse(data, True)
        except expat.ExpatError as error:
            offset = max(parser.ErrorByteIndex, 0)
            if self._open and data.find(b">", offset) < 0:
                raise text.cut_off("<graphml> is not closed") from None
            text.decoded(data[data.rfind(b"\n", 0, offset) + 1 :].partition(b"\n")[0])
            raise text.error(offset, f"malformed XML, {expat.ErrorString(error.code)}") from None
        if not self.graphs:
            raise text.error(0, "there is no <graph>")

    def _error(self, complaint: str) -> InputError:
        return self._text.error(self._parser.CurrentByteIndex, complaint)

    def _doctype(self, *_: object) -> None:
        # Once a DTD is named, expat drops unknown entities from attributes without a word.
        for match in _UNDEFINED_ENTITY.finditer(self._text.data, self._parser.CurrentByteIndex):
            if match[1]:
                raise self._text.error(match.start(), "XML entities are not expanded")

    def _entity(self, *_: object) -> None:
        raise self._error("XML entities are not expanded")

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        tag = name.rpartition(":")[2].lower()
        parent = self._open[-1] if self._open else None
        if len(self._open) >= MAX_NESTING:
            raise self._error(f"elements are nested past the limit of {MAX_NESTING:,}")
        if self._values:
            wanted = self._values.start(tag, parent, attributes, self._parser.CurrentByteIndex)
            if wanted is not None:
                self._parser.CharacterDataHandler = wanted.append
        if parent is None:
            if tag != "graphml":
                advice = _FROM_GEXF if tag == "gexf" else ""
                raise self._error(
                    f"this is XML, but its root is <{name}> and not <graphml>{advice}"
                )
        elif parent == _OPAQUE:
            tag = _OPAQUE
        elif tag in _CHILDREN[parent]:
            self._add(tag, parent, attributes)
        elif tag in ("hyperedge", "locator"):
            raise self._error(f"<{name}> is not supported")
        elif tag in _STRUCTURE or (parent == "graph" and tag in ("nodes", "edges")):
            raise self._error(f"<{name}> cannot stand in <{parent}>")
        else:
            if parent == "edge" and tag == "data" and self._bare_edge:
                self.weighted, self._bare_edge = self.weighted + 1, False
            elif tag == "key" and attributes.get("for", "all") in ("node", "all"):
                if attributes.get("attr.name") in _NAMING_KEYS:
                    self._name_keys[attributes.get("id")] = attributes["attr.name"]
            elif parent == "node" and (kind := self._name_keys.get(attributes.get("key", ""))):
                pieces = self.names.setdefault(kind, {}).setdefault(self._node, [])
                self._parser.CharacterDataHandler = pieces.append
            tag = _OPAQUE
        self._open.append(tag)

    def _add(self, tag: str, parent: str, attributes: dict[str, str]) -> None:
        if tag == "edge":
            self.ends.extend(self.ids[self._id(attributes, end)] for end in ("source", "target"))
            stated = attributes.get("directed", "").lower()
            self.directed += stated in ("true", "1") if stated else self._directed_by_default[-1]
            self._bare_edge = "weight" not in attributes
            self.weighted += not self._bare_edge
        elif tag == "node":
            if (label := self._id(attributes, "id")) in self.declared:
                raise self._error(f"a second node has the id {label!r}")
            self.declared.add(label)
            self._node = label
            self.ids[label]
        else:
            if parent == "graphml" and self.graphs:
                raise self._error("a second graph; give one graph to a file")
            self.graphs += 1
            default = attributes.get("edgedefault", "").lower()
            self._directed_by_default.append(default == "directed")

    def _id(self, attributes: dict[str, str], name: str) -> str:
        if not attributes.get(name):
            raise self._error(f"the attribute {name} is missing or empty")
        return attributes[name]

    def _end(self, _name: str) -> None:
        if self.names or self._values:
            self._parser.CharacterDataHandler = None
        if (tag := self._open.pop()) == "graph":
            self._directed_by_default.pop()
        elif tag == "edge" and self._values:
            self._values.open_edges.pop()


def write(source: LabelledGraph) -> Iterator[str]:
    """A node for each label, and the edges with any lengths."""
    graph, names = source.graph, [*source.labels, source.weight or UNNAMED]
    require_writable(names, r"[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]", "GraphML")
    spaces = {ord(space): f"&#{ord(space)};" for space in "\t\n\r"}
    *ids, weight = (escape(name).translate(spaces) for name in names)
    yield f'<?xml version="1.0" encoding="UTF-8"?>\n<graphml xmlns="{_NAMESPACE}">\n'
    row, lengths = '    <edge source="{}" target="{}"/>\n', None
    if graph.lengths is not None:
        yield f'  <key id="d0" for="edge" attr.name="{weight}" attr.type="double"/>\n'
        row, lengths = row.replace("/>", '><data key="d0">{}</data></edge>'), graph.edge_lengths()
    yield '  <graph edgedefault="undirected">\n'
    yield from map('    <node id="{}"/>\n'.format, ids)
    yield from edge_lines(row, graph.edges(), ids, lengths)
    yield "  </graph>\n</graphml>\n"
