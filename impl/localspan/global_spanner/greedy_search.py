"""The compiled loop of greedy, which decides the edges in order and never rounds a verdict.

An edge that joins two components is kept. For any other, a search grows from both ends through the
edges kept so far, until it finds a good path or the two radii rule one out. Two things spare most
of that work. Consecutive edges of one length at one vertex share the search from that vertex. And
while it pays, a sweep from one vertex drops the later edges near it that have a good path already.

A path's length is held twice: as a sum of doubles, and as its residue, which is the exact sum
modulo 2^62 units. The unit is a power of two that divides every length. Doubles decide a
comparison if they differ by more than their rounding error, the slack. Otherwise the exact
difference is small, so the residues give its sign. A search thus never prefers a path that is
exactly longer. If the slack itself is too many units, or a sum might overflow, an edge whose
verdict is close is handed back to the caller.
"""

from fractions import Fraction
from typing import NamedTuple, TypeAlias, cast

import numpy as np
from numpy.typing import NDArray

from localspan.compiling import compiled, kernel

# numba would compile a function anew for each plain integer constant that is passed to it.
OPEN, KEPT, DROPPED = cast("list[int]", np.arange(3))
"""The three verdicts on an edge."""
_FORWARD, _BACKWARD = cast("list[int]", np.arange(2))
_LARGEST = 1e307
"""A few distances up to this can be added without overflow."""

_Records: TypeAlias = NDArray[np.void]
_ARC = np.dtype([("head", "i4"), ("edge", "i4"), ("length", "f8")])
_LIST = np.dtype([("start", "i8"), ("kept", "i4"), ("open", "i4")])
_LABEL = np.dtype([("distance", "f8"), ("residue", "u8"), ("search", "i4"), ("place", "i4")])
_ENTRY = np.dtype([("distance", "f8"), ("vertex", "i4")], align=True)
_SIDE = np.dtype([("search", "i8"), ("size", "i8"), ("work", "i8")])


class Arithmetic(NamedTuple):
    """What it takes to compare a path with the stretch of an edge."""

    numerator: int
    denominator: int
    error: float
    """A bound on the relative rounding error of any two paths' sums, with room to spare."""
    unit: float
    shortest: float


class Workspace(NamedTuple):
    """The edges in greedy's order, the verdicts so far, and the memory of the searches."""

    first: NDArray[np.int32]
    second: NDArray[np.int32]
    lengths: NDArray[np.float64]
    verdicts: NDArray[np.uint8]
    lists: _Records
    """A vertex's arcs start with the `kept` ones, and end with `open` ones that may be undecided.
    Both parts are in the order of the edges."""
    arcs: _Records
    labels: _Records
    """For each vertex and side, the best path that `search` found, and its place in the heap."""
    heaps: _Records
    sides: _Records
    swept: NDArray[np.int32]
    credit: NDArray[np.float64]
    """The work that sweeps may still spend, and the mean work of recent searches."""


def prepare(
    degrees: NDArray[np.int64],
    first: NDArray[np.int32],
    second: NDArray[np.int32],
    lengths: NDArray[np.float64],
    stretch: Fraction,
) -> tuple[Workspace, Arithmetic]:
    """The state before the first search, for at least one edge."""
    n, m = len(degrees), len(lengths)
    lists = np.zeros(n + 1, _LIST)
    lists["start"][1:] = degrees.cumsum()
    space = Workspace(
        first, second, lengths, np.zeros(m, np.uint8), lists, np.empty(2 * m, _ARC),
        np.zeros((n, 2), _LABEL), np.empty((2, n), _ENTRY), np.zeros(2, _SIDE),
        np.empty(n, np.int32), np.zeros(2),
    )  # fmt: skip
    unit = _prepare(space, np.full(n, -1, np.int32), int(stretch))
    return space, Arithmetic(*stretch.as_integer_ratio(), (n + 4) * 2.0**-51, unit, lengths[0])


@kernel
def _prepare(space: Workspace, parents: NDArray[np.int32], hops: int) -> float:
    """Decide what Kruskal's algorithm can, list the other edges as open, and give the unit.

    A path of up to `hops` earlier edges is always good. A root's parent is minus its tree's size.
    """
    unit = 2.0**900
    for edge, length in enumerate(space.lengths):
        while 0 < length < unit or length / unit != np.floor(length / unit):
            unit /= 2
        u, v = _root(parents, space.first[edge]), _root(parents, space.second[edge])
        if u != v:
            space.verdicts[edge] = KEPT
            u, v = (u, v) if parents[u] < parents[v] else (v, u)
            parents[u] += parents[v]
            parents[v] = u
        elif -parents[u] - 1 <= hops or length == 0:
            space.verdicts[edge] = DROPPED
    for edge in range(len(space.lengths) - 1, -1, -1):
        if space.verdicts[edge] == OPEN:
            u, v = space.first[edge], space.second[edge]
            for tail, head in (u, v), (v, u):
                space.lists[tail]["open"] += 1
                arc = space.arcs[space.lists[tail + 1]["start"] - space.lists[tail]["open"]]
                arc["head"], arc["edge"], arc["length"] = head, edge, space.lengths[edge]
    return unit


@compiled
def _root(parents: NDArray[np.int32], v: int) -> int:
    while parents[v] >= 0:
        v = parents[v]
    return v


@kernel
def decide(space: Workspace, arithmetic: Arithmetic, start: int, work: int) -> tuple[int, bool]:
    """Decide edges from `start` for about so much work. Gives the next, and whether it is close.

    The caller must set the verdict of a close edge before it goes on from there.
    """
    first, second, lengths, verdicts, lists, arcs, labels, heaps, sides, _, credit = space
    for edge in range(start, len(lengths)):
        if verdicts[edge] == DROPPED:
            continue
        if work <= 0:
            return edge, False
        u, v, length = first[edge], second[edge], lengths[edge]
        # The forward search stays valid for as long as every new edge starts at its source.
        source = sides[_FORWARD]["search"] - 1
        shared = source >= 0 and first[source] == u and lengths[source] == length
        if verdicts[edge] == OPEN:
            if not shared:
                _begin(labels, heaps, sides, _FORWARD, u, edge + 1)
                sides[_FORWARD]["work"] = sides[_BACKWARD]["work"] = 0
            _begin(labels, heaps, sides, _BACKWARD, v, edge + 1)
            after = edge + 1
            shared = after < len(lengths) and first[after] == u and lengths[after] == length
            verdicts[edge], spent = _search(
                lists, arcs, labels, heaps, sides, arithmetic, v, length, shared
            )
            if verdicts[edge] == OPEN:
                return edge, True
            work -= spent
            credit[0] += spent / 16
            credit[1] += (spent - credit[1]) / 64
            if verdicts[edge] == DROPPED and credit[0] > 0 and spent >= credit[1]:
                center = u if lists[u]["open"] >= lists[v]["open"] else v
                dropped, swept = _sweep(space, arithmetic, center, -edge, spent)
                credit[0] += dropped * credit[1] - swept
                work -= swept
        if verdicts[edge] == KEPT:
            work -= 1
            for tail, head in (u, v), (v, u):
                arc = arcs[lists[tail]["start"] + lists[tail]["kept"]]
                arc["head"], arc["edge"], arc["length"] = head, edge, length
                lists[tail]["kept"] += 1
            if shared:
                residue, tie = _residue(arithmetic, length), _limits(arithmetic, length)[2]
                _offer(labels, heaps, sides, _FORWARD, v, length, residue, tie)
    return len(lengths), False


@compiled
def _search(
    lists: _Records,
    arcs: _Records,
    labels: _Records,
    heaps: _Records,
    sides: _Records,
    arithmetic: Arithmetic,
    goal: int,
    length: float,
    shared: bool,
) -> tuple[int, int]:
    """Grow both searches until they decide an edge to `goal`. Gives the verdict and the work.

    If the forward search is `shared` with the next edge, it takes no short cut for this goal.
    """
    _, most, tie = _limits(arithmetic, length)
    verdict, work, label = KEPT if most < _LARGEST else OPEN, 1, labels[goal, _FORWARD]
    if label["search"] == sides[_FORWARD]["search"]:
        verdict = _verdict(arithmetic, label["distance"], label["residue"], length, verdict)
    while verdict != DROPPED and sides[_FORWARD]["size"] and sides[_BACKWARD]["size"]:
        ahead, behind = heaps[_FORWARD, 0], heaps[_BACKWARD, 0]
        # A path that the searches have not met on has an edge between their two frontiers.
        if ahead["distance"] + arithmetic.shortest + behind["distance"] > most:
            break
        side = int(
            sides[_BACKWARD]["work"] + lists[behind["vertex"]]["kept"]
            < sides[_FORWARD]["work"] + lists[ahead["vertex"]]["kept"]
        )
        thorough, other = shared and side == _FORWARD, sides[1 - side]["search"]
        reach = most if thorough else most - heaps[1 - side, 0]["distance"] - arithmetic.shortest
        v = _pop(labels, heaps, sides, side)
        so_far, residue_so_far = labels[v, side]["distance"], labels[v, side]["residue"]
        steps = 2
        for position in range(lists[v]["start"], lists[v]["start"] + lists[v]["kept"]):
            arc = arcs[position]
            distance = so_far + arc["length"]
            if distance > most:
                break
            steps += 1
            label = labels[arc["head"], 1 - side]
            total = distance + label["distance"]
            if label["search"] == other and total <= most:
                residue = residue_so_far + _residue(arithmetic, arc["length"]) + label["residue"]
                verdict = _verdict(arithmetic, total, residue, length, verdict)
                if verdict == DROPPED and not thorough:
                    break
            if distance <= reach:
                residue = residue_so_far + _residue(arithmetic, arc["length"])
                _offer(labels, heaps, sides, side, arc["head"], distance, residue, tie)
        sides[side]["work"] += steps
        work += steps
    return verdict, work


@compiled
def _sweep(
    space: Workspace, arithmetic: Arithmetic, center: int, search: int, spent: int
) -> tuple[int, int]:
    """Drop open edges that have a good path through `center`. Gives their number and the work.

    The sweep spends about as much as would searches of `spent` for the center's open edges.
    """
    _, _, _, verdicts, lists, arcs, labels, heaps, sides, swept, _ = space
    _, most, tie = _limits(arithmetic, arcs[lists[center + 1]["start"] - 1]["length"])
    _begin(labels, heaps, sides, _BACKWARD, center, search)
    count = work = dropped = 0
    allowance = spent * lists[center]["open"] // 2
    while sides[_BACKWARD]["size"] and work < allowance and count < len(swept):
        swept[count] = v = _pop(labels, heaps, sides, _BACKWARD)
        count, work, label = count + 1, work + 2, labels[v, _BACKWARD]
        for position in range(lists[v]["start"], lists[v]["start"] + lists[v]["kept"]):
            arc = arcs[position]
            distance = label["distance"] + arc["length"]
            if distance > most:
                break
            work += 1
            residue = label["residue"] + _residue(arithmetic, arc["length"])
            _offer(labels, heaps, sides, _BACKWARD, arc["head"], distance, residue, tie)
    allowance = 8 * work
    for i in range(count):
        if work > allowance:
            break
        v = swept[i]
        near, stop = labels[v, _BACKWARD], lists[v + 1]["start"]
        listed, lists[v]["open"] = lists[v]["open"], 0
        work += 1 + listed // 2
        for position in range(stop - 1, stop - 1 - listed, -1):
            arc = arcs[position]
            if verdicts[arc["edge"]] != OPEN:
                continue
            far = labels[arc["head"], _BACKWARD]
            total, residue = near["distance"] + far["distance"], near["residue"] + far["residue"]
            if (
                far["search"] == search
                and _verdict(arithmetic, total, residue, arc["length"], OPEN) == DROPPED
            ):
                verdicts[arc["edge"]] = DROPPED
                dropped += 1
            else:
                lists[v]["open"] += 1
                arcs[stop - lists[v]["open"]] = arc
    return dropped, work


@compiled
def _limits(arithmetic: Arithmetic, length: float) -> tuple[float, float, float]:
    """The sums below which a path is surely good and above which it is of no use; and the tie.

    Residues compare two sums that differ by less than the tie, which is 0 if they cannot.
    """
    budget = min(arithmetic.numerator / arithmetic.denominator * length, _LARGEST)
    slack = budget * arithmetic.error + 1e-320  # A product may be rounded to a subnormal number.
    exact = budget < _LARGEST and slack * arithmetic.denominator < arithmetic.unit * 2.0**58
    return budget - slack, budget + slack, slack if exact else 0.0


@compiled
def _residue(arithmetic: Arithmetic, length: float) -> np.uint64:
    """The units in a length, modulo 2^62, in the high bits of a word so that sums wrap round."""
    turns = min(length / (arithmetic.unit * 2.0**62), 2.0**53)
    return np.uint64(np.int64((turns - np.floor(turns)) * 2.0**62)) << np.uint64(2)


@compiled
def _verdict(
    arithmetic: Arithmetic, distance: float, residue: np.uint64, length: float, earlier: int
) -> int:
    """What the `earlier` verdict on an edge of this length becomes, given one more path."""
    least, most, tie = _limits(arithmetic, length)
    if distance < least:
        return DROPPED
    if distance > most or earlier == DROPPED:
        return earlier
    if not tie:
        return OPEN
    budget = np.uint64(arithmetic.numerator) * _residue(arithmetic, length)
    return (
        DROPPED if np.int64(budget - np.uint64(arithmetic.denominator) * residue) >= 0 else earlier
    )


@compiled
def _begin(
    labels: _Records, heaps: _Records, sides: _Records, side: int, source: int, search: int
) -> None:
    """Start a search on one side. Its number is new, which voids all of that side's labels."""
    sides[side]["search"], sides[side]["size"] = search, 0
    _offer(labels, heaps, sides, side, source, 0.0, np.uint64(0), 0.0)


@compiled
def _offer(
    labels: _Records,
    heaps: _Records,
    sides: _Records,
    side: int,
    v: int,
    distance: float,
    residue: np.uint64,
    tie: float,
) -> None:
    """Label `v` with a path and put it in the heap, unless it has a path that is no longer."""
    label, place, key = labels[v, side], -1, distance
    if label["search"] == sides[side]["search"]:
        if abs(distance - label["distance"]) < tie:
            if np.int64(residue - label["residue"]) >= 0:
                return
        elif distance >= label["distance"]:
            return
        place = label["place"]
    label["distance"], label["residue"], label["search"] = distance, residue, sides[side]["search"]
    if place < 0:
        place = sides[side]["size"]
        sides[side]["size"] += 1
    else:
        key = min(key, heaps[side, place]["distance"])  # A shorter path may have a greater sum.
    while place and heaps[side, (place - 1) >> 1]["distance"] > key:
        parent = (place - 1) >> 1
        heaps[side, place] = heaps[side, parent]
        labels[heaps[side, place]["vertex"], side]["place"] = place
        place = parent
    heaps[side, place]["distance"], heaps[side, place]["vertex"], label["place"] = key, v, place


@compiled
def _pop(labels: _Records, heaps: _Records, sides: _Records, side: int) -> int:
    """Take the nearest vertex from a side's heap."""
    nearest: int = heaps[side, 0]["vertex"]
    size = sides[side]["size"] = sides[side]["size"] - 1
    last, place = heaps[side, size], 0
    while 2 * place + 1 < size:
        child = 2 * place + 1
        child += heaps[side, child + 1]["distance"] < heaps[side, child]["distance"]
        if heaps[side, child]["distance"] >= last["distance"]:
            break
        heaps[side, place] = heaps[side, child]
        labels[heaps[side, place]["vertex"], side]["place"] = place
        place = child
    heaps[side, place] = last
    labels[last["vertex"], side]["place"] = place
    labels[nearest, side]["place"] = -1
    return nearest
