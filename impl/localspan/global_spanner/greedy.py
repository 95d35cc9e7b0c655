"""greedy on arrays, and the search for a stretch at which its spanner has few enough edges."""

import math
from bisect import bisect_left
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from heapq import heappop, heappush
from typing import TYPE_CHECKING, NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from localspan.array_graph import ArrayGraph, pack
from localspan.batching import batch_size
from localspan.global_spanner.arrays import Flags, Keys, edge_keys, run_starts, unpack
from localspan.global_spanner.tape import places, renumbered
from localspan.progress import report
from localspan_spec.model.errors import InputError, require_range
from localspan_spec.model.params import MAX_PARAMETER, GreedyParams
from localspan_spec.model.tapes import GreedyTape

if TYPE_CHECKING:
    from localspan.global_spanner.greedy_search import Workspace


def greedy(graph: ArrayGraph, params: GreedyParams, tape: GreedyTape) -> Iterator[Keys]:
    """The edges of the rule unspanned."""
    edges = OrderedEdges.of(graph, tape)
    kept = edges.kept(Fraction(params.numerator, params.denominator))
    yield edge_keys(edges.first[kept], edges.second[kept])


def fitting_stretch(graph: ArrayGraph, tape: GreedyTape, max_edges: int) -> Fraction:
    """A short decimal stretch at which greedy, with this tape, keeps at most `max_edges`.

    It is 1, or else the next lower of the candidates keeps too many. A greater stretch sometimes
    keeps more edges, so a still lower one may fit too. A limit that is below the size of a
    spanning forest is an `InputError`.
    """
    require_range("the most edges", max_edges, 0, MAX_PARAMETER)
    if graph.edge_count <= max_edges:
        return Fraction(1)
    core = graph.without_isolated()
    edges = OrderedEdges.of(core, cast("GreedyTape", renumbered(tape, graph.linked)))
    if (forest := np.count_nonzero(edges.kept(Fraction(core.n + 1)))) > max_edges:
        raise InputError(
            f"no spanner has at most {max_edges:,} edges: "
            f"it takes {forest:,} to connect what the graph connects"
        )

    def fits(stretch: Fraction) -> bool:
        return bool(np.count_nonzero(edges.kept(stretch, max_edges)) <= max_edges)

    candidates = _candidates(whole=edges.lengths[0] == edges.lengths[-1])
    # Great stretches are rarely needed, so the bisection starts from the first power that fits.
    low, high = 0, candidates.index(Fraction(2))
    while not fits(candidates[high]):
        low, high = high + 1, bisect_left(candidates, 2 * candidates[high])
    return candidates[bisect_left(candidates, True, low, high, key=fits)]


@cache
def _candidates(whole: bool) -> list[Fraction]:
    """Stretches of two digits, and below 2 those whose excess over 1 has two; or the whole ones."""
    short = [digits * Fraction(10) ** power for power in range(-7, 10) for digits in range(10, 100)]
    stretches = [Fraction(1), *(1 + x for x in short if x < 1), *(x for x in short if x >= 2)]
    return [stretch for stretch in stretches if stretch.denominator == 1 or not whole]


class OrderedEdges(NamedTuple):
    """The edges of a graph in the order in which greedy takes them, which is by length first."""

    degrees: NDArray[np.int64]
    first: NDArray[np.int32]
    second: NDArray[np.int32]
    lengths: NDArray[np.float64]

    @classmethod
    def of(cls, graph: ArrayGraph, tape: GreedyTape) -> "OrderedEdges":
        """The specified order, in which `first` has the lesser standing."""
        report("sorting {:,} edges", graph.edge_count)
        by_standing = np.lexsort((places(tape.ranks, graph.n), -graph.degrees)).astype(np.int32)
        standing = by_standing.argsort().astype(np.int32)
        tails, heads = standing.repeat(graph.degrees), standing[graph.targets]
        forward = tails < heads
        ends = pack(tails[forward], heads[forward])
        del tails, heads
        if graph.lengths is None:
            ends.sort()
            lengths = np.ones(len(ends))
        else:
            order = ends.argsort()
            ends, lengths = ends[order], graph.lengths[forward][order]
            order = lengths.argsort()
            lengths = lengths[order]
            # Sorting the ties again is much quicker than one stable sort of doubles.
            order = pack(run_starts(lengths).cumsum(), order)
            order.sort()
            ends = ends[order.astype(np.int32)]
        first, second = (by_standing[half] for half in unpack(ends))
        return cls(graph.degrees, first, second, lengths)

    def kept(self, stretch: Fraction, max_edges: float = math.inf) -> Flags:
        """Which edges are kept. The work ends early once more than `max_edges` are flagged."""
        # numba takes longer to load than the other algorithms take on most graphs.
        from localspan.global_spanner import greedy_search as search

        lengths, doing = self.lengths, f"stretch {float(stretch):.10g}: {{:,}} of {{:,}} edges"
        report(doing, 0, len(lengths))
        space, arithmetic = search.prepare(self.degrees, self.first, self.second, lengths, stretch)
        edge = 0
        while edge < len(lengths):
            if max_edges < len(lengths) and (space.verdicts == search.KEPT).sum() > max_edges:
                break
            edge, is_close = search.decide(space, arithmetic, edge, batch_size(1 << 22))
            if is_close:
                spanned = _is_spanned(space, edge, stretch)
                space.verdicts[edge] = search.DROPPED if spanned else search.KEPT
            report(doing, edge, len(lengths))
        flags: Flags = space.verdicts == search.KEPT
        return flags


def _is_spanned(space: "Workspace", edge: int, stretch: Fraction) -> bool:
    """Whether the edges kept so far hold a good path for this edge, by a search in integers."""

    def units(length: float) -> int:
        numerator, denominator = length.as_integer_ratio()
        return numerator << 1075 - denominator.bit_length()

    budget, goal = int(stretch * units(space.lengths.item(edge))), space.second.item(edge)
    heap, settled = [(0, space.first.item(edge))], set()
    while heap:
        distance, v = heappop(heap)
        if v not in settled:
            settled.add(v)
            start, kept, _ = space.lists.item(v)
            for head, _, length in space.arcs[start : start + kept].tolist():
                if head not in settled and (further := distance + units(length)) <= budget:
                    if head == goal:
                        return True
                    heappush(heap, (further, head))
    return False
