"""k2-decomposed on arrays."""

from collections.abc import Iterator

import numpy as np
from scipy.sparse import csr_array

from localspan.array_graph import ArrayGraph, Integers, pack
from localspan.global_spanner.arrays import (
    Ids,
    Indices,
    Keys,
    chunks,
    run_starts,
    stable_order,
    union,
    unpack,
)
from localspan.global_spanner.k2 import Choices, k2_rules
from localspan.global_spanner.tape import residues
from localspan_spec.model.params import K2DecomposedParams
from localspan_spec.model.tapes import K2DecomposedTape


def k2_decomposed(
    graph: ArrayGraph, params: K2DecomposedParams, tape: K2DecomposedTape
) -> Iterator[Keys]:
    """The edges that k2 keeps of each colour.

    k2 treats each component by itself, so small colours are run together, side by side in one
    graph that has a copy of a vertex for each of its colours.
    """
    choices = Choices.read(tape, graph.n, params.k)
    if params.blocks == 1:
        yield from k2_rules(graph, params, choices)
        return
    sources = graph.sources()
    reverse = _reverse_arcs(graph)
    labels = _labels(graph, residues(tape.shifts, graph.n, params.blocks), params.blocks)
    forward, opposite = sources < graph.targets, labels[reverse]
    colours = np.where(forward, labels, opposite) * np.int64(int(labels.max()) + 1)
    colours += np.where(forward, opposite, labels)
    del labels, forward, opposite
    by_colour = stable_order(colours)
    opens_colour = run_starts(colours[by_colour])
    del colours
    bounds = np.append(opens_colour.nonzero()[0], len(by_colour))
    copy_at_tail = np.empty(len(sources), np.int32)
    for part in chunks(np.diff(bounds)):
        batch = slice(bounds[part.start], bounds[part.stop])
        arcs = by_colour[batch]
        opens_list = opens_colour[batch] | run_starts(sources[arcs])
        copy_at_tail[arcs] = opens_list.cumsum() - 1
        starts = opens_list.nonzero()[0]
        copies = ArrayGraph(np.append(starts, len(arcs)), copy_at_tail[reverse[arcs]])
        original = sources[arcs[starts]]
        low, high = unpack(union(k2_rules(copies, params, choices[original])))
        yield pack(original[low], original[high])


def _reverse_arcs(graph: ArrayGraph) -> Integers:
    """For each arc, the index of the one that runs the other way."""
    width: str = "int32" if len(graph.targets) < 2**31 else "int64"
    index = np.arange(len(graph.targets), dtype=width)
    arcs = csr_array((index, graph.targets, graph.offsets.astype(width)), (graph.n, graph.n))
    by_head = arcs.tocsc().data
    reverse: Integers = np.empty_like(index)
    reverse[arcs.sorted_indices().data] = by_head
    return reverse


def _labels(graph: ArrayGraph, shifts: Indices, blocks: int) -> Ids:
    """The label of each arc at its tail; renumbered, if labels are too large for 31 bits."""
    degrees = graph.degrees
    labels = np.arange(len(graph.targets))
    labels -= graph.offsets[:-1].repeat(degrees)
    labels //= (-(-degrees // blocks)).repeat(degrees)
    labels += shifts.repeat(degrees)
    labels %= blocks
    if blocks > 2**31:
        labels = np.unique(labels, return_inverse=True)[1]
    return labels.astype(np.int32)
