"""One entry for each algorithm. The engines, reports and commands know it by nothing else."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TypeAlias, TypeVar, cast

from localspan_check import shapes
from localspan_check.generators import cells, colours, rounds, stars
from localspan_check.generators.dice import Dice
from localspan_check.properties import colour_parts, consistency, k2_parts, limits
from localspan_check.properties.results import Property, Result
from localspan_check.properties.trial import Trial
from localspan_spec.algorithms import baswana_sen, k2, k2_decomposed, spanner3, spanner5
from localspan_spec.algorithms.kept import Kept
from localspan_spec.bounds import Bounds
from localspan_spec.bounds import baswana_sen as baswana_sen_bounds
from localspan_spec.bounds import k2 as k2_bounds
from localspan_spec.bounds import k2_decomposed as k2_decomposed_bounds
from localspan_spec.bounds import spanner3 as spanner3_bounds
from localspan_spec.bounds import spanner5 as spanner5_bounds
from localspan_spec.model.algorithms import (
    BASWANA_SEN,
    K2,
    K2_DECOMPOSED,
    SPANNER3,
    SPANNER5,
    Algorithm,
)
from localspan_spec.model.case import Case
from localspan_spec.model.errors import TooLargeError
from localspan_spec.model.graph import Graph
from localspan_spec.model.params import Params
from localspan_spec.model.tapes import Tape

_P = TypeVar("_P", bound=Params)
_T = TypeVar("_T", bound=Tape)
_S = TypeVar("_S")

_MOST_VERTEX_COPIES = 20_000_000

Checker: TypeAlias = Callable[[Trial], Result | None]
"""Gives None where its property does not apply."""

_CHECKERS: Mapping[Property, Checker] = {
    Property.ANSWERS: consistency.answers,
    Property.AGREEMENT: consistency.agreement,
    Property.RULE: consistency.rule,
    Property.SYMMETRY: consistency.symmetry,
    Property.ORDER: consistency.order,
    Property.SUBGRAPH: consistency.subgraph,
    Property.STRETCH: limits.stretch,
    Property.SIZE: limits.size,
    Property.PROBES: limits.probes,
}


@dataclass(frozen=True)
class Solution:
    """What the specification says of one case."""

    structure: object
    """The `Structure` of the algorithm's own module."""
    kept: Kept
    bounds: Bounds


@dataclass(frozen=True)
class Entry:
    """All that the gate needs in order to check one algorithm."""

    algorithm: Algorithm
    solve: Callable[[Case], Solution]
    generate: Callable[[Dice], Case]
    generate_on: Callable[[Dice, Graph], Case]
    """Parameters and a tape for a given graph."""
    shapes: Mapping[str, Callable[[Solution], bool]]
    """The hard situations that generated cases must reach, by name."""
    checkers: Mapping[Property, Checker]
    part_properties: tuple[Property, ...]
    check_parts: Callable[[Solution, Trial], Mapping[Property, Result]]

    @property
    def properties(self) -> tuple[Property, ...]:
        """All that apply to this algorithm."""
        return (*self.checkers, *self.part_properties)


def _require_room(case: Case, copies: int) -> None:
    """A specification is written to be read. Run on each colour, it holds every vertex for each."""
    copies = min(copies, len(case.graph.edges))
    if copies * case.graph.n > _MOST_VERTEX_COPIES:
        raise TooLargeError(
            f"the specification of {case.algorithm.name} would hold up to {copies:,} graphs of "
            f"{case.graph.n:,} vertices; it takes {_MOST_VERTEX_COPIES:,} vertices in all"
        )


def _entry(
    algorithm: Algorithm,
    structure: Callable[[Graph, _P, _T], _S],
    kept_edges: Callable[[_S], Kept],
    bounds: Callable[[_S], Bounds],
    generate: Callable[[Dice], Case],
    generate_on: Callable[[Dice, Graph], Case],
    shapes: Mapping[str, Callable[[_S], bool]],
    lists: Checker | None = None,
    part_properties: tuple[Property, ...] = (),
    check_parts: Callable[[_S, Trial], Mapping[Property, Result]] = lambda s, trial: {},
    copies: Callable[[_P], int] = lambda params: 1,
) -> Entry:
    """Checks that the pieces speak of one structure type, and then hides that type."""

    def solve(case: Case) -> Solution:
        _require_room(case, copies(cast("_P", case.params)))
        s = structure(case.graph, cast("_P", case.params), cast("_T", case.tape))
        return Solution(s, kept_edges(s), bounds(s))

    def on_solution(occurs: Callable[[_S], bool]) -> Callable[[Solution], bool]:
        return lambda solution: occurs(cast("_S", solution.structure))

    counted = {Property.ALL_NEIGHBORS: lists} if lists else {}
    return Entry(
        algorithm,
        solve,
        generate,
        generate_on,
        {name: on_solution(occurs) for name, occurs in shapes.items()},
        {**_CHECKERS, **counted, Property.WHOLE: consistency.whole},
        part_properties,
        lambda solution, trial: check_parts(cast("_S", solution.structure), trial),
    )


ENTRIES: Mapping[str, Entry] = {
    entry.algorithm.name: entry
    for entry in (
        _entry(
            SPANNER3,
            spanner3.structure,
            spanner3.kept_edges,
            spanner3_bounds.bounds,
            stars.spanner3,
            stars.spanner3_on,
            shapes.SPANNER3,
        ),
        _entry(
            SPANNER5,
            spanner5.structure,
            spanner5.kept_edges,
            spanner5_bounds.bounds,
            stars.spanner5,
            stars.spanner5_on,
            shapes.SPANNER5,
        ),
        _entry(
            BASWANA_SEN,
            baswana_sen.structure,
            baswana_sen.kept_edges,
            baswana_sen_bounds.bounds,
            rounds.baswana_sen,
            rounds.baswana_sen_on,
            shapes.BASWANA_SEN,
        ),
        _entry(
            K2,
            k2.structure,
            k2.kept_edges,
            k2_bounds.bounds,
            cells.k2,
            cells.k2_on,
            shapes.K2,
            limits.lists_of_the_graph,
            k2_parts.PROPERTIES,
            k2_parts.check,
        ),
        _entry(
            K2_DECOMPOSED,
            k2_decomposed.structure,
            k2_decomposed.kept_edges,
            k2_decomposed_bounds.bounds,
            colours.k2_decomposed,
            colours.k2_decomposed_on,
            shapes.K2_DECOMPOSED,
            limits.lists_of_a_subgraph,
            colour_parts.PROPERTIES,
            colour_parts.check,
            copies=lambda params: params.blocks**2,
        ),
    )
}
