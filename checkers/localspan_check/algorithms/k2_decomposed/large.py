"""Large cases of k2-decomposed: source cases that become a few colours among very many."""

from collections.abc import Sequence
from dataclasses import replace
from typing import cast

from localspan_check.algorithms.k2 import large as k2
from localspan_check.algorithms.k2.entry import ENTRY as K2_ENTRY
from localspan_check.algorithms.k2_decomposed import mutants
from localspan_check.choices import Choices
from localspan_check.generate import quantities
from localspan_check.generate.families import BuiltCase, EntryLike, LargeFamily, hard_case
from localspan_check.generate.large_cases import PROFILED, SPREAD
from localspan_check.generate.quantities import DEGREE, POSITION
from localspan_check.harness.case import OracleCase, SourceCase
from localspan_check.harness.graphs import Mostly, SparseGraph, renumbered_tape
from localspan_spec.bounds import ceil_div
from localspan_spec.model.algorithms import K2, K2_DECOMPOSED
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Edge, Graph, Vertex
from localspan_spec.model.params import K2DecomposedParams, K2Params
from localspan_spec.model.tapes import K2DecomposedTape, K2Tape

_BLOCKS = quantities.parameter("blocks", 2**16 + 1, room=4)
_LEAST_FACTOR = 64


def _among_colours(
    choices: Choices, source: Case, asked: Sequence[Edge], factor: int, *, full: bool = False
) -> OracleCase:
    """The case with `factor` times as many blocks, and each list padded to fill them.

    The label ℓ becomes (ℓ + 1) · factor - 1. A filler in a block that is in use has a lower label,
    so the old colours stay as they were. The longest block does too, and with it every budget. If
    the blocks are `full`, all are that long.
    """
    graph, params, tape = source.unpack(K2DecomposedParams, K2DecomposedTape)
    n, longest = graph.n, ceil_div(graph.max_degree, params.blocks)
    factor = max(factor, ceil_div(n, longest), 2)
    blocks, pool = params.blocks * factor, params.blocks * longest
    outer = n + ceil_div(n, factor - 1) * pool
    rows, shifts, top = {}, {}, outer
    for v, row in enumerate(graph.neighbors):
        old_length = ceil_div(len(row), params.blocks)
        length = longest if full and row else old_length
        # The least degree that gives this length is the one at which rounding goes wrong.
        degree = blocks * (length - 1) + 1 if length > params.blocks else blocks * length
        spare = min(degree // (length or 1) - (params.blocks - 1) * factor, factor) - 1
        offset = max(0, spare) * choices.choice((4, 4, 3, 0) if n > 3 else (4,)) // 4
        parts: list[Vertex | range] = []
        position, filler = 0, outer
        for j in range(params.blocks if row else 0):
            gap = (j * factor + offset) * length - position
            block = row[j * old_length : (j + 1) * old_length]
            inner = n + v // (factor - 1) * pool + j * longest
            parts += [
                range(filler, filler + gap),
                *block,
                range(inner, inner + length - len(block)),
            ]
            position, filler = position + gap + length, filler + gap
        parts.append(range(filler, filler + degree - position))
        rows[v] = [part for part in parts if part != range(0)]
        shifts[v] = (tape.shifts[v] + 1) * factor - 1 - offset + v % 2 * blocks
        top = max(top, filler + degree - position)
    sparse_tape = renumbered_tape(tape, {v: v for v in graph.vertices})
    return OracleCase(
        K2_DECOMPOSED,
        SparseGraph(top, rows),
        replace(params, blocks=blocks),
        replace(cast("K2DecomposedTape", sparse_tape), shifts=Mostly(0, shifts)),
        asked,
        SourceCase(source, graph.vertices),
    )


def _of_one_block(case: Case) -> Case:
    params = K2DecomposedParams(**vars(case.params), blocks=1)
    tape = K2DecomposedTape(**vars(case.tape), shifts=Mostly(0, {}))
    return Case(K2_DECOMPOSED, case.graph, params, tape)


def _in_one_colour(family: LargeFamily, *, full: bool = False) -> LargeFamily:
    """A family of k2, with each of its cases as one colour of a case of k2-decomposed."""

    def build(entry: EntryLike, choices: Choices, size: int) -> BuiltCase:
        case, values, _ = family.build(K2_ENTRY, choices, size)
        graph = cast("SparseGraph", case.graph).explicit
        source = _of_one_block(Case(K2, graph, case.params, case.tape))
        large = _among_colours(choices, source, case.asked, _LEAST_FACTOR, full=full)
        return BuiltCase(large, {q: value for q, value in values.items() if q is not k2.LIST})

    return replace(
        family,
        build=build,
        quantities=[quantity for quantity in family.quantities if quantity is not k2.LIST],
        optimisations={
            name: mutants.ON_EACH_COLOUR[of_k2] for name, of_k2 in family.optimisations.items()
        },
        is_slow=True,
        seconds=2 * family.seconds,
    )


def _triangle(entry: EntryLike, choices: Choices, blocks: int) -> BuiltCase:
    """A triangle with padded lists. Its dropped edge opens the last whole block of each end."""
    tape = K2Tape(frozenset({0}), frozenset(), Mostly(0, {}), Mostly(0, {}))
    source = Case(K2, Graph(((1, 2), (2, 0), (1, 0))), K2Params(1, 1, 2, 1), tape)
    case = _among_colours(choices, _of_one_block(source), [Edge(1, 2)], blocks)
    position = case.oracle.index(1, 2) or 0
    return BuiltCase(case, {DEGREE: blocks + 1, POSITION: position, _BLOCKS: blocks})


def _many_blocks(entry: EntryLike, choices: Choices, size: int) -> BuiltCase:
    def adapted(case: Case) -> Case | None:
        return case if 2 <= vars(case.params)["blocks"] <= 3 else None

    source, asked = hard_case(entry, choices, 8, adapted=adapted)
    factor = max(2, size // source.graph.max_degree)
    return BuiltCase(_among_colours(choices, source, asked, 1 << factor.bit_length() - 1))


FAMILIES = (
    LargeFamily(
        "a long list",
        _triangle,
        (2**8 + 9, 2**16 + 9, 2**24, 2**33),
        quantities=(DEGREE, POSITION, _BLOCKS),
        optimisations={"two blocks of a list": mutants.ColoursWholeList},
    ),
    LargeFamily(
        "many blocks",
        _many_blocks,
        (2**11, 2**17, 2**27, 2**40),
        count=4,
        is_random=True,
        least=64,
        seconds=0.03,
    ),
    _in_one_colour(replace(k2.LONG_LIST, name="a long block", larger=())),
    *map(_in_one_colour, k2.GADGETS),
    # Only probes are seen here, and their budget allows for two blocks where one is read.
    _in_one_colour(replace(k2.THICKET, sizes=(56,), larger=(72,), count=1, seconds=0.6), full=True),
    _in_one_colour(replace(k2.BUSH, sizes=(12,)), full=True),
    _in_one_colour(k2.HIGH_RANKS),
    replace(SPREAD, work_limit=1500),
    replace(PROFILED, sizes=(280, 1200), work_limit=15_000),
)
