"""Laying a graph out as a store."""

import hashlib
import json
from collections.abc import Iterator

import numpy as np

from localspan.files.labelled import LabelledGraph
from localspan.files.store.layout import BLOCK, CHECKSUM, Header


def store_pieces(source: LabelledGraph) -> Iterator[bytes]:
    """The bytes of the store. They depend only on the graph, its labels and its notes."""
    graph = source.graph
    label_offsets, labels = source.labels.encoded()
    notes = json.dumps(source.notes).encode()
    body = b"".join(
        [
            np.ascontiguousarray(graph.offsets, "<i8").data,
            np.ascontiguousarray(label_offsets, "<i8").data,
            np.ascontiguousarray(graph.targets, "<i4").data,
            labels,
            notes,
        ]
    )
    header = Header(
        int(source.labels.numeric),
        graph.n,
        len(graph.targets),
        graph.max_degree,
        int(label_offsets[-1]),
        len(notes),
        hashlib.sha256(body).digest()[:16],
    )
    yield header.packed()
    yield body
    for number in range(header.blocks):
        yield CHECKSUM.pack(header.checksum(number, body[number * BLOCK : (number + 1) * BLOCK]))
