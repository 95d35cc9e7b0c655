"""From the edges that a file lists to a simple graph, with a note of all that was left out."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from localspan.array_graph import ArrayGraph, Integers, pack
from localspan.files.labels import INTEGER, Labels, TextLabels, numbered

WEIGHT_ADVICE = " unless you give --weight"
SIDES_ADVICE = "; give --bipartite if two sides, such as users and items, are numbered apart"


@dataclass(frozen=True)
class LabelledGraph:
    """A graph whose vertices are numbered in the order of their labels, with ascending lists.

    Attributes
    ----------
    graph : ArrayGraph
        The edges, on vertices that are numbered from 0. It has lengths if there is a weight.
    labels : Labels
        The label of each vertex.
    format : str
        The format that the graph was read from.
    notes : tuple of str
        What the file held that the graph does not, and what had to be assumed.
    weight : str or None
        The name of the lengths, under which they are written.

    Examples
    --------
    >>> import io, localspan
    >>> source = localspan.read_graph(io.StringIO("10 9\\n9 10\\n"))
    >>> list(source.labels), source.notes
    (['9', '10'], ('merged 1 repeated edge (u v and v u are the same edge)',))
    """

    graph: ArrayGraph
    labels: Labels
    format: str
    notes: tuple[str, ...] = ()
    weight: str | None = None


class Rows(NamedTuple):
    """The rows of an edge list as they were written, one for each listed edge."""

    data: bytes
    heading: bytes
    """The lines that stand above any selection of the rows."""
    spans: NDArray[np.int64]
    """The start and the end of each row in `data`."""
    delimiter: bytes


@dataclass
class Listing:
    """The edges as a file lists them: edge `i` joins `labels[first[i]]` and `labels[second[i]]`."""

    labels: Labels
    first: Integers
    second: Integers
    directed: int = 0
    """How many of the edges have a direction."""
    weighted: int = 0
    """How many of the edges carry a weight or other data."""
    notes: list[str] = field(default_factory=list)
    lengths: NDArray[np.float64] | None = None
    weight: str | None = None
    """The name of the lengths."""
    may_have_sides: bool = False
    """Whether the first ends and the second could be two sets of vertices that share numbers."""
    rows: Rows | None = None

    def renamed(self, names: Sequence[str]) -> "Listing":
        """The same edges, with `names[v]` in place of `labels[v]`."""
        labels, vertex = numbered(names)
        return replace(self, labels=labels, first=vertex[self.first], second=vertex[self.second])

    def separate_sides(self, left: ArrayLike | None = None, right: ArrayLike | None = None) -> None:
        """Make the first ends and the second different vertices, even where their labels are equal.

        `left` and `right` are the vertices of each side, if some have no edge.
        """
        left = np.unique(self.first if left is None else left)
        right = np.unique(self.second if right is None else right)
        names = [f"L{self.labels[v]}" for v in left] + [f"R{self.labels[v]}" for v in right]
        self.labels, vertex = numbered(names)
        self.first = vertex[left.searchsorted(self.first)]
        self.second = vertex[len(left) + right.searchsorted(self.second)]
        self.notes.append(
            f"bipartite: put L before the {len(left):,} labels of the first column, "
            f"and R before the {len(right):,} of the second"
        )

    def merge_halves(self) -> None:
        """For the entries of a square matrix: keep half if it is symmetric, or note directions."""
        arcs, mirrored = pack(self.first, self.second), pack(self.second, self.first)
        order, mirrored_order = arcs.argsort(), mirrored.argsort()
        symmetric = np.array_equal(arcs[order], mirrored[mirrored_order])
        if symmetric and self.lengths is not None:
            symmetric = np.array_equal(self.lengths[order], self.lengths[mirrored_order])
        if symmetric:
            half = self.first <= self.second
            self.first, self.second = self.first[half], self.second[half]
            self.lengths = None if self.lengths is None else self.lengths[half]
        else:
            self.directed = len(self.first)

    def simplified(self, format: str) -> LabelledGraph:
        """The simple undirected graph. Edges with the same ends count as the shortest of them."""
        n, notes = len(self.labels), [*self.notes, *loss_notes(directed=self.directed)]
        if self.lengths is None:
            graph = ArrayGraph.from_pairs(n, self.first, self.second)
            notes += [note + WEIGHT_ADVICE for note in loss_notes(weighted=self.weighted)]
        else:
            graph = ArrayGraph.from_weighted_pairs(n, self.first, self.second, self.lengths)
        loops = int(np.count_nonzero(self.first == self.second))
        advice = SIDES_ADVICE if self.may_have_sides and self.labels.numeric else ""
        notes += [note + advice for note in loss_notes(loops=loops)]
        repeats = len(self.first) - loops - graph.edge_count
        shortest = "" if self.lengths is None else "; each edge has the shortest of its lengths"
        notes += [note + shortest for note in loss_notes(repeats=repeats)]
        return LabelledGraph(graph, self.labels, format, (*notes, *_odd(self.labels)), self.weight)


def loss_notes(directed: int = 0, weighted: int = 0, loops: int = 0, repeats: int = 0) -> list[str]:
    """A note on each kind of thing that a simple graph cannot hold, from the number of edges."""
    losses = (
        (directed, "edge", "ignored the direction of {}"),
        (weighted, "edge", "ignored the weights or other data of {}; stretch is in hops"),
        (loops, "loop", "dropped {}"),
        (repeats, "repeated edge", "merged {} (u v and v u are the same edge)"),
    )
    return [text.format(counted(count, noun)) for count, noun, text in losses if count]


def counted(count: int, noun: str) -> str:
    """A number with its noun, such as `1 loop` or `2,500 loops`."""
    plural = noun.replace("vertex", "vertices") if noun.endswith("vertex") else noun + "s"
    return f"{count:,} {noun if count == 1 else plural}"


def chosen_labels(ids: list[str], labels: list[str]) -> tuple[list[str], list[str]]:
    """Names for vertices that have distinct ids and may have labels, and notes on the choice."""
    names = [label or number for number, label in zip(ids, labels, strict=True)]
    if shared := [name for name, uses in Counter(names).items() if uses > 1]:
        cause = f"{counted(len(shared), 'label')} would be shared, such as {shared[0]!r}"
        return ids, [f"named the vertices by their ids, as {cause}"]
    if 0 < (unlabelled := labels.count("")) < len(labels):
        return names, [f"named {counted(unlabelled, 'vertex')} with no label by id"]
    return names, []


def _odd(labels: Labels) -> Iterator[str]:
    """Notes on labels that are probably slips, though each is read as it stands."""
    if not isinstance(labels, TextLabels):
        return
    words = [label for label in labels if not INTEGER.fullmatch(label)]
    if 0 < 2 * len(words) < len(labels):
        yield f"found {counted(len(words), 'non-integer label')} among integers, first {words[0]!r}"
    if rounded := next(filter(re.compile(r"[0-9][.,][0-9]+E\+[0-9]+").fullmatch, words), None):
        yield f"found labels such as {rounded!r}; if a spreadsheet rounded them, vertices merged"
    seen: dict[str, str] = {}
    twins = [(a, b) for b in labels if (a := seen.setdefault(_likeness(b), b)) != b]
    if twins:
        yield (
            f"kept apart {counted(len(twins), 'pair')} of labels that differ only in case, "
            f"spacing or spelling of a number, such as {twins[0][0]!r} and {twins[0][1]!r}"
        )


def _likeness(label: str) -> str:
    if label.isascii() and label[:1].isalpha() and label.isalnum():
        return label.lower()
    plain = "".join(unicodedata.normalize("NFKC", label).casefold().replace("\u200b", "").split())
    whole = plain.removesuffix(".0")
    return str(int(whole)) if INTEGER.fullmatch(whole) else plain
