"""Checks of the decomposition as an LCA in its own right, and of k2's steps on each colour."""

from collections.abc import Iterator, Mapping, Sequence
from enum import StrEnum
from functools import partial
from itertools import product
from typing import cast

from localspan.local.decomposition import Decomposition
from localspan.local.k2 import K2
from localspan.local.k2_decomposed import K2Decomposed
from localspan_check.algorithms.k2 import steps as k2_steps
from localspan_check.harness.meter import Meter
from localspan_check.harness.results import Meaning, Result, Violation
from localspan_check.harness.trial import Trial
from localspan_spec.algorithms.k2_decomposed import Structure
from localspan_spec.bounds.decomposition import COLOUR_PROBES, neighbor_list_probes
from localspan_spec.model.graph import Colour, Edge, Vertex, edge


class ColourStep(StrEnum):
    """The properties of the decomposition."""

    COLOUR = "colour"
    COLOUR_LISTS = "colour-lists"
    COLOUR_PROBES = "colour-probes"


MEANINGS: Mapping[str, Meaning] = {
    **k2_steps.MEANINGS,
    ColourStep.COLOUR: Meaning("each edge's local colour is its global one", "two colours occur"),
    ColourStep.COLOUR_LISTS: Meaning(
        "the colours' neighbour lists are the global ones, symmetric, and partition the edges",
        "two colours occur",
    ),
    ColourStep.COLOUR_PROBES: Meaning(
        "a colour, and a colour's neighbour list, keep their probe budgets",
        "a list's budget is below the cost of colouring all of its edges",
    ),
}

_LABELS_TRIED = 4
"""Every colour whose labels are below this number is checked, even if no edge has it."""


def check(s: Structure, trial: Trial) -> dict[str, Result]:
    """Check the colours, and then the steps of k2 within each colour."""
    procedure = cast(
        "type[K2Decomposed]", trial.implementation.procedure(trial.case.algorithm.name)
    )
    edges, _ = trial.focus
    results = _check_colours(s, trial, procedure.decomposition_type)

    def start(colour: Colour) -> K2:
        view = procedure.decomposition_type(trial.oracle, s.params.blocks, s.tape.shifts).view
        return procedure.k2_type(view(colour), s.params, s.tape)

    for colour, run in s.runs.items():
        ends = sorted({v for e in edges if s.colour_of[e] == colour for v in e})
        where = f"in the colour {tuple(colour)}, "
        for part, result in k2_steps.check_run(run, partial(start, colour), ends, where).items():
            before = results.get(part, result)
            results[part] = Result(
                before.non_vacuous or result.non_vacuous, before.violation or result.violation
            )
    return results


def _check_colours(s: Structure, trial: Trial, local: type[Decomposition]) -> dict[str, Result]:
    edges, vertices = trial.focus
    meter = Meter(trial.oracle)
    decomposition = local(meter, s.params.blocks, s.tape.shifts)
    violations: dict[str, Violation] = {}
    for violation in (
        *_colour_faults(s, decomposition, meter, edges),
        *_list_faults(s, decomposition, meter, vertices),
    ):
        violations.setdefault(violation.property, violation)
    most = s.graph.max_degree
    non_vacuous = {
        ColourStep.COLOUR: len(s.runs) > 1,
        ColourStep.COLOUR_LISTS: len(s.runs) > 1,
        ColourStep.COLOUR_PROBES: neighbor_list_probes(most, s.params.blocks) < 1 + 3 * most,
    }
    return {step: Result(non_vacuous[step], violations.get(step)) for step in ColourStep}


def _colour_faults(
    s: Structure, local: Decomposition, meter: Meter, edges: Sequence[Edge]
) -> Iterator[Violation]:
    for e in edges:
        for asked in ((e.low, e.high), (e.high, e.low)):
            before = meter.probes
            colour = local.colour(*asked)
            if colour != s.colour_of[e]:
                message = (
                    f"the colour of {asked} is {tuple(colour)} locally, "
                    f"but {tuple(s.colour_of[e])} in the specification"
                )
                yield Violation(ColourStep.COLOUR, message, asked)
            if (spent := meter.probes - before) > COLOUR_PROBES:
                message = (
                    f"the colour of {asked} takes {spent} probes; its budget is {COLOUR_PROBES}"
                )
                yield Violation(ColourStep.COLOUR_PROBES, message, asked)


def _list_faults(
    s: Structure, local: Decomposition, meter: Meter, vertices: Sequence[Vertex]
) -> Iterator[Violation]:
    labels = range(min(s.params.blocks, _LABELS_TRIED))
    colours = sorted(s.runs.keys() | set(map(Colour._make, product(labels, repeat=2))))
    lists: dict[tuple[Vertex, Colour], tuple[Vertex, ...]] = {}
    for v, colour in product(vertices, colours):
        before = meter.probes
        lists[v, colour] = local.neighbors(v, colour)
        budget = neighbor_list_probes(s.graph.degree(v), s.params.blocks)
        if (spent := meter.probes - before) > budget:
            message = f"{_list(v, colour)} takes {spent:,} probes; its budget is {budget:,}"
            yield Violation(ColourStep.COLOUR_PROBES, message, vertex=v)
    for v in vertices:
        if sorted(u for colour in colours for u in lists[v, colour]) != sorted(
            s.graph.neighbors[v]
        ):
            message = f"the colours' lists of vertex {v} do not partition its neighbours"
            yield Violation(ColourStep.COLOUR_LISTS, message, vertex=v)
    for (v, colour), row in lists.items():
        for u in row:
            if v not in lists.get((u, colour), (v,)):
                message = f"{_list(v, colour)} has {u}, but that of {u} does not have {v}"
                yield Violation(ColourStep.COLOUR_LISTS, message, edge(u, v))
        specified = s.runs[colour].graph.neighbors[v] if colour in s.runs else ()
        if row != specified:
            message = (
                f"{_list(v, colour)} is {list(row)} locally, "
                f"but {list(specified)} in the specification"
            )
            yield Violation(ColourStep.COLOUR_LISTS, message, vertex=v)


def _list(v: Vertex, colour: Colour) -> str:
    return f"the list of vertex {v} in the colour {tuple(colour)}"
