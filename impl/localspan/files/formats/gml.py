"""GML: nested lists of keys and values.

networkx refuses repeated edges, nodes with no label and text beyond ASCII, which real files have.
"""

import re
from array import array
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from html.entities import name2codepoint
from itertools import count, filterfalse
from typing import NamedTuple

import numpy as np

from localspan.files.labelled import LabelledGraph, Listing, chosen_labels, counted
from localspan.files.labels import INTEGER, numbered_with_namings
from localspan.files.lengths import UNNAMED, Lengths, unknown_weight
from localspan.files.limits import MAX_NESTING
from localspan.files.line_writing import edge_lines
from localspan.files.text import Text
from localspan_spec.model.errors import InputError

_GAP = rb"(?:\s++|#[^\n]*+)*+"
_ITEM = re.compile(
    rb'%s(?:([A-Za-z_][\w.-]*+)%s(\[|"[^"]*+"|[^\s\[\]"]++)|(\])|(\Z)|(.))' % (_GAP, _GAP)
)
_ENTITY = re.compile(r"&(?:#([0-9]{1,7})|#[xX]([0-9a-fA-F]{1,6})|(\w+));")
_ONCE = {b"graph": (), b"node": (b"id",), b"edge": (b"source", b"target")}
_OUT_OF_PLACE = "this list is out of place; is a bracket missing?"
_PLAIN_EDGE = {b"source", b"target", b"id", b"key"}


class _Record(NamedTuple):
    """The list of a graph, node or edge."""

    kind: bytes
    start: int
    values: dict[bytes, bytes]
    """As written; `[` for an inner list."""


def recognises(text: Text) -> bool:
    """Whether the list of a graph opens after nothing but comments and keys with their values."""
    opening = rb'(?i)(?:%s[a-z_]\w*+\s*+(?:"[^"]*+"|[-+.0-9]++))*+%sgraph%s\[(?:[\s\]#]|\w+[\s\["])'
    if re.match(opening % (_GAP, _GAP, _GAP), text.head):
        return True
    # After anything else, only a file that also ends as GML does.
    later = re.search(rb"(?im)^[ \t]*+graph\s*\[\s*\w+\s", text.unquoted_head)
    return later is not None and text.data[-99:].rstrip().endswith(b"]")


def _records(text: Text, strays: list[int]) -> Iterator[_Record]:
    """Each node and edge as its list closes, and the graph after them.

    `strays` gets the offset of each list inside a node or an edge that is named like one of these.
    """
    opened: list[_Record | None] = []
    for item in _ITEM.finditer(text.data):
        written, value, closing, ending, _ = item.groups()
        if written:
            key, start = written.lower(), item.start(1)
            parent = opened[-1] if opened else None
            if parent:
                if written in parent.values and key in _ONCE[parent.kind]:
                    raise text.error(start, f"{key.decode()} is given twice; is a ] missing?")
                parent.values[written] = value
            in_graph = parent is not None and parent.kind == b"graph"
            structural = key in (b"node", b"edge") if in_graph else key == b"graph" and not opened
            if value == b"[":
                if len(opened) >= MAX_NESTING:
                    raise text.error(start, f"lists are nested past the limit of {MAX_NESTING:,}")
                if key in _ONCE and not structural:
                    if not opened:
                        raise text.error(start, _OUT_OF_PLACE)
                    if parent:
                        strays.append(start)
                opened.append(_Record(key, start, {}) if structural else None)
            elif structural and written == key:
                raise text.error(start, f"expected [ after {key.decode()}")
        elif closing and opened:
            if record := opened.pop():
                # Case is ignored, but `source` outranks an attribute named `Source`.
                for other in [*filterfalse(bytes.islower, record.values)]:
                    record.values.setdefault(other.lower(), record.values[other])
                yield record
        elif ending is None:
            offset = item.end() - 1
            if not closing and re.compile(rb'[\w.-]*+\s*+(?:"[^"]*+)?\Z').match(text.data, offset):
                raise text.cut_off("the last value is missing or has no closing quotation mark")
            raise text.error(offset, "expected a key and its value")
    if opened and strays:
        raise text.error(strays[0], _OUT_OF_PLACE)
    if opened:
        raise text.cut_off("a list is not closed with ]")


def read(text: Text, weight: str | None = None) -> Listing:
    """The graph, under its labels if they tell all nodes apart, and otherwise under its ids."""
    if text.verbatim:
        text = Text(text.verbatim + b"\n")  # igraph writes a label's CR as it is.
    positions: defaultdict[str, int] = defaultdict(count().__next__)
    labels: dict[str, str] = {}
    labels_without_id: list[str] = []
    namings: dict[str, dict[str, str]] = {"name": {}, "label": {}}
    ends, weighted = array("i"), 0
    mentions: list[int] = []
    strays: list[int] = []
    graph = None
    key = (weight or "").encode(errors="replace")
    attributes: dict[bytes, bytes] = {}
    fields: list[bytes] = []
    edge_starts = array("q")
    for record in _records(text, strays):
        if graph:
            raise text.error(record.start, "a second graph; give one graph to a file")
        if record.kind == b"edge":
            ends.extend(positions[_id(text, record, end)] for end in _ONCE[b"edge"])
            weighted += not _PLAIN_EDGE.issuperset(map(bytes.lower, record.values))
            if weight is not None:
                attributes |= record.values
                fields.append(record.values.get(key) or record.values.get(key.lower(), b""))
                edge_starts.append(record.start)
        elif record.kind == b"node":
            written = record.values.get(b"label") or record.values.get(b"name", b"")
            label = "" if written == b"[" else _string(text, written)
            if b"id" not in record.values:
                labels_without_id.append(label)
            elif (node := _id(text, record, b"id")) in labels:
                raise text.error(record.start, f"a second node has the id {node}")
            else:
                labels[node] = label
                positions[node]
                for attribute, values in namings.items():
                    if (value := record.values.get(attribute.encode(), b"[")) != b"[":
                        # An attribute that gives no label may be in any encoding.
                        with suppress(InputError):
                            values[node] = label if value == written else _string(text, value)
        else:
            graph = record
        mentions += [record.start] * (len(positions) - len(mentions))
    if graph is None:
        raise text.cut_off("there is no `graph [`")
    for node, start in zip(positions, mentions, strict=True):
        if node not in labels:
            raise text.error(start, f"no node has the id {node}")
    unused_ids = (node for node in map(str, count(len(positions))) if node not in positions)
    for label, node in zip(labels_without_id, unused_ids, strict=False):
        labels[node] = label
        positions[node]
    names, notes = chosen_labels(list(positions), [labels[node] for node in positions])
    if labels_without_id:
        notes.append(f"gave an unused id to {counted(len(labels_without_id), 'node')} with none")
    if strays:
        notes.append(
            f"ignored {counted(len(strays), 'inner list')} named graph, node or edge, "
            f"first on line {text.line(strays[0])}"
        )
    columns = {key: [values.get(node, "") for node in positions] for key, values in namings.items()}
    ordered, vertex = numbered_with_namings(names, list(positions), columns)
    first, second = vertex[np.array(ends, np.int32)].reshape(-1, 2).T
    directed = graph.values.get(b"directed", b"").strip(b'"').lower() in (b"1", b"true")
    listing = Listing(ordered, first, second, len(first) * directed, weighted, notes)
    if weight is not None:
        if fields and (not any(fields) or key.lower() in _ONCE[b"edge"]):
            others = (name for name in attributes if name.lower() not in _PLAIN_EDGE)
            raise unknown_weight(weight, (repr(name.decode()) for name in others))
        lengths = Lengths(text, weight)
        lengths.extend(fields, edge_starts)
        lengths.give_to(listing)
    return listing


def _id(text: Text, record: _Record, key: bytes) -> str:
    written = record.values.get(key, b"[")
    if written in (b"[", b'""'):
        raise text.error(record.start, f"this {record.kind.decode()} has no {key.decode()}")
    name = _string(text, written)
    return str(int(name)) if written[:1] in b"+-0" and INTEGER.fullmatch(name) else name


def _string(text: Text, value: bytes) -> str:
    written = text.decoded(value.strip(b'"'))
    return _ENTITY.sub(_character, written) if "&" in written else written


def _character(entity: re.Match[str]) -> str:
    if entity[3]:
        code = name2codepoint.get(entity[3], ord("'") if entity[3] == "apos" else -1)
    else:
        code = int(entity[1]) if entity[1] else int(entity[2], 16)
    return chr(code) if 0 <= code < 0xD800 or 0xDFFF < code <= 0x10FFFF else entity[0]


def _entity(character: re.Match[str]) -> str:
    """igraph decodes the entities that have these names, and none that has a number."""
    return {"&": "&amp;", '"': "&quot;"}.get(character[0]) or f"&#{ord(character[0])};"


def _length_key(weight: str | None) -> str:
    """The key under which lengths of this name are written: the name itself, if GML allows it."""
    is_key = weight and re.fullmatch(r"(?!(?i:source|target|id|key)\Z)[A-Za-z]\w*", weight, re.A)
    return weight if weight and is_key else UNNAMED


def write(source: LabelledGraph) -> Iterator[str]:
    """Nodes with the ids 0 to n - 1 and their labels, in ASCII as the format asks."""
    yield "graph [\n"
    for v, label in enumerate(source.labels):
        escaped = re.sub(r'[^ -~]|["&]', _entity, label)
        yield f'  node [ id {v} label "{escaped}" ]\n'
    graph, row = source.graph, "  edge [ source {} target {} ]\n"
    if graph.lengths is None:
        yield from edge_lines(row, graph.edges())
    else:
        row = row.replace("]", _length_key(source.weight) + " {} ]")
        yield from edge_lines(row, graph.edges(), lengths=graph.edge_lengths())
    yield "]\n"
