"""Which vertex of a graph each vertex of its spanner is.

Labels decide if the graph has all of the spanner's. But tools keep a vertex's name in different
places, so two files of one graph may be read under different labels. A file therefore offers all
its namings, and the pair of namings that knows most of the spanner's vertices is taken. Vertices
with no names go by their numbers. The choice never looks at which vertices are adjacent, so it
cannot favour a pass.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from localspan.array_graph import ArrayGraph
from localspan.files import Labels, formats
from localspan.files.labelled import counted
from localspan.files.labels import (
    INTEGER,
    Namings,
    NumberLabels,
    TextLabels,
    consecutive,
    counts_from,
)
from localspan_spec.model.errors import InputError


@dataclass(frozen=True)
class Side:
    """The graph or the spanner, in whichever form it came."""

    name: str
    graph: ArrayGraph
    nodes: Sequence[Hashable]
    format: str | None
    """None for a graph that did not come from a file."""
    notes: Sequence[str]

    @property
    def namings(self) -> Namings:
        """What the file calls its vertices, besides their labels."""
        if isinstance(self.nodes, TextLabels) and self.nodes.namings:
            return self.nodes.namings
        if _has_only_numbers(self):
            return Namings({}, range(self.graph.n), labels_only_count=True)
        return Namings({})


class _Match(NamedTuple):
    vertex: NDArray[np.int32]
    known: int
    """How many of the spanner's vertices have a name that the graph has, perhaps repeatedly."""
    notes: list[str]


def matching(source: Side, claimed: Side) -> tuple[NDArray[np.int32], list[str]]:
    """The graph's vertex for each of the spanner's, or -1, and notes on how they were matched."""
    vertex, known, notes = _best_match(source, claimed)
    if not (unknown := int(np.count_nonzero(vertex < 0))):
        return vertex, notes
    example = claimed.nodes[int(vertex.argmin())]
    if known == len(vertex):
        raise InputError(
            f"the spanner's vertex {example!r} could be several of the graph's, as its name is "
            "repeated or empty; give the vertices distinct names"
        )
    if not known and source.graph.edge_count and claimed.graph.edge_count:
        raise InputError(
            f"the graph and the spanner share no vertex: the graph has {source.nodes[0]!r} and "
            f"the like, and the spanner {example!r}; give the vertices the same names in both"
        )
    return vertex, [*notes, f"the graph lacks {counted(unknown, 'vertex')}, such as {example!r}"]


def _best_match(source: Side, claimed: Side) -> _Match:
    n, ours, theirs = claimed.graph.n, source.namings, claimed.namings
    # When igraph saves GraphML again, it moves the ids to an attribute and counts anew.
    moved = theirs.labels_only_count and "id" in theirs.attributes and "id" not in ours.attributes
    if moved and (by_former_ids := _by_names(source, claimed, None, "id")).known:
        return by_former_ids
    vertex = _places(_keys(source, claimed), _keys(claimed, source))
    by_labels = _Match(vertex, int(np.count_nonzero(vertex >= 0)), [])
    if by_labels.known == n:
        return by_labels
    same_size = n == source.graph.n
    # graph6 and its like are written in the order of the labels, and Pajek in that of the file.
    if (
        same_size
        and _has_only_numbers(claimed)
        and not (claimed.format == "pajek" and ours.numbers)
    ):
        note = (
            f"{claimed.format} has no labels, so its vertices were matched with the graph's "
            "in the order of their labels"
        )
        return _Match(np.arange(n, dtype=np.int32), n, [note])
    if {source.format, claimed.format} & {"pajek", "graphml"}:
        by_labels = _by_names(source, claimed, None, None)
    others = {
        (a, b): _by_names(source, claimed, a, b)
        for a in (None, *ours.attributes)
        for b in (None, *theirs.attributes)
        if a or b
    }
    alike = [match for (a, b), match in others.items() if a == b]
    # An attribute that both files have shows foreign vertices, and no other may hide them.
    if partial := [match for match in alike if 0 < match.known < n]:
        return by_labels if 0 < by_labels.known < n else partial[0]
    nameless = not theirs.attributes or (ours.labels_only_count and not ours.attributes)
    named = any(match.known for (_, b), match in others.items() if b)
    numbered = same_size and theirs.labels_only_count and ours.numbers and theirs.numbers
    if numbered and nameless and not named:
        note = "matched the vertices by their numbers in the files, as one file has no names"
        return _Match(np.argsort(ours.numbers).astype(np.int32)[theirs.numbers], n, [note])
    return max([by_labels, *alike, *others.values()], key=lambda match: match.known)


def _by_names(source: Side, claimed: Side, ours: str | None, theirs: str | None) -> _Match:
    """The match by one attribute of the graph and one of the spanner. None stands for the labels.

    Names are compared as they stand, then as the formats spell them, and then with their numbers.
    """
    sides, written = (source, claimed), {source.format, claimed.format}
    names = [
        side.namings.attributes[attribute] if attribute else side.nodes
        for side, attribute in zip(sides, (ours, theirs), strict=True)
    ]
    notes = [_note(ours, theirs)] if ours or theirs else []
    if consecutive(names[0]) or consecutive(names[1]):
        texts = [side if consecutive(side) else list(map(str, side)) for side in names]
        vertex = _places(*texts)
        listed = texts[bool(consecutive(texts[0]))]
        if not consecutive(listed) and len(set(listed)) < len(listed):
            vertex[:] = -1
        return _Match(vertex, int(np.count_nonzero(vertex >= 0)), notes)
    vertex = np.full(claimed.graph.n, -1, np.int32)
    left = [dict(enumerate(map(str, side))) for side in names]

    def pair_off(key: Callable[[int, int], Hashable]) -> int:
        """Match the vertices that alone have their key on each side, and count them."""
        groups: defaultdict[Hashable, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
        for side in 0, 1:
            for v in left[side]:
                groups[key(side, v)][side].append(v)
        pairs = [us + vs for name, (us, vs) in groups.items() if name and len(us) == len(vs) == 1]
        for u, v in pairs:
            vertex[v] = u
            del left[0][u], left[1][v]
        return len(pairs)

    pair_off(lambda side, v: left[side][v])
    left = [{v: _spelling(name, written) for v, name in side.items()} for side in left]
    if respelled := pair_off(lambda side, v: left[side][v]):
        notes.append(f"matched {counted(respelled, 'label')} up to escapes and line ends")
    numbers = [side.namings.numbers for side in sides]
    numbered = all(numbers) and source.graph.n == claimed.graph.n
    if numbered and (placed := pair_off(lambda side, v: (left[side][v], numbers[side][v]))):
        notes.append(f"matched {counted(placed, 'vertex')} with no distinct name by number")
    doubtful = {str(names[0][u]) for u in left[0]}
    foreign = sum(str(names[1][v]) not in doubtful for v in left[1])
    return _Match(vertex, len(vertex) - foreign, notes)


def _note(ours: str | None, theirs: str | None) -> str:
    graph, spanner = (f"attribute `{name}`" if name else "labels" for name in (ours, theirs))
    return f"matched the vertices by the graph's {graph} and the spanner's {spanner}"


def _spelling(name: str, written: set[str | None]) -> str:
    """What is left of a name in these formats, where igraph writes some names alike."""
    if "pajek" in written:
        # Pajek has one escape each for CR and LF, and XML reads the two together as one LF.
        breaks = r"(?:[\r\n]|\\n)+" if "graphml" in written else r"[\r\n]"
        return re.sub(breaks, r"\\n", name).replace('"', "&#34;")
    return re.sub(r"\r\n?", "\n", name) if "graphml" in written else name


def _places(keys: Sequence[Hashable], wanted: Sequence[Hashable]) -> NDArray[np.int32]:
    """The place of each wanted key among the keys, or -1.

    Consecutive numbers are never listed, since a file may declare millions of them in one line.
    """
    run, wanted_run = consecutive(keys), consecutive(wanted)
    if not wanted_run:
        place = _place_in(run) if run else {key: v for v, key in enumerate(keys)}.get
        return np.fromiter((-1 if (v := place(key)) is None else v for key in wanted), np.int32)
    places = np.full(len(wanted), -1, np.int32)
    if not run:
        inverse = _places(wanted, keys)
        places[inverse[inverse >= 0]] = np.flatnonzero(inverse >= 0)
    elif (low := max(run.start, wanted_run.start)) < (high := min(run.stop, wanted_run.stop)):
        shared = np.arange(low - run.start, high - run.start, dtype=np.int32)
        places[low - wanted_run.start : high - wanted_run.start] = shared
    return places


def _place_in(run: range) -> Callable[[Hashable], int | None]:
    def place(key: Hashable) -> int | None:
        is_number = isinstance(key, str) and INTEGER.fullmatch(key) and str(int(key)) == key
        return number - run.start if is_number and (number := int(str(key))) in run else None

    return place


def _keys(side: Side, other: Side) -> Sequence[Hashable]:
    """What each vertex is matched by: itself, or its text if only the other came from a file."""
    if side.format is not None or other.format is None:
        return side.nodes
    texts = list(map(str, side.nodes))
    first: dict[str, int] = {}
    for v, text in enumerate(texts):
        if (u := first.setdefault(text, v)) != v and text in other.nodes:
            raise InputError(
                f"{side.name}: the label {text!r} in the {other.name}'s file is ambiguous, as it "
                f"could be the node {side.nodes[u]!r} or {side.nodes[v]!r}; "
                "relabel one of them, or give two networkx graphs"
            )
    return texts


def _has_only_numbers(given: Side) -> bool:
    if given.format == "pajek":
        return isinstance(given.nodes, NumberLabels)
    first = None if given.format is None else formats.first_number(given.format)
    return first is not None and counts_from(cast(Labels, given.nodes), first)
