"""Large cases of greedy. They have no lengths, so that ties decide everything."""

from copy import copy
from dataclasses import replace
from itertools import pairwise

from localspan_check.choices import Choices
from localspan_check.generate.families import Builder, BuiltCase, EntryLike, LargeFamily
from localspan_check.generate.large_cases import SPREAD
from localspan_check.generate.quantities import DEGREE, LONG
from localspan_check.harness.case import OracleCase
from localspan_check.harness.graphs import Mostly
from localspan_spec.model.algorithms import GREEDY
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Edge, Graph, edge
from localspan_spec.model.params import GreedyParams
from localspan_spec.model.tapes import GreedyTape

_DEGREE = replace(DEGREE, threshold=LONG)
"""The specification is quadratic in a degree, so degrees only pass a byte."""


def _case(builder: Builder, stretch: int, *asked: Edge) -> OracleCase:
    tape = GreedyTape(Mostly(0, {}))
    return OracleCase(GREEDY, builder.graph(), GreedyParams(stretch, 1), tape, asked)


def _ladder(entry: EntryLike, choices: Choices, rungs: int) -> BuiltCase:
    """Every second rung is kept, so the last one depends on a chain of all the others."""
    builder = Builder()
    ladder = [builder.vertices(2) for _ in range(rungs)]
    for left, right in ladder:
        builder.join(left, right)
    for lower, upper in pairwise(ladder):
        for v, u in zip(lower, upper, strict=True):
            builder.join(v, u)
    # A leaf at each corner gives all rungs the same degrees, so that they are taken by id.
    for corner, leaf in zip([*ladder[0], *ladder[-1]], builder.vertices(4), strict=True):
        builder.join(corner, leaf)
    return BuiltCase(_case(builder, 3, edge(*ladder[-1]), edge(*ladder[-2])))


def _triangle(entry: EntryLike, choices: Choices, degree: int) -> BuiltCase:
    """The corner with the highest id has one neighbour more, so the opposite edge is dropped."""
    builder = Builder()
    u, v, highest = builder.vertices(3)
    builder.join(u, v, highest)
    builder.join(v, highest)
    for corner in (u, v, highest):
        builder.join(corner, *builder.vertices(degree - (2 if corner == highest else 3)))
    return BuiltCase(_case(builder, 2, edge(u, v), edge(v, highest)), {_DEGREE: degree})


def _spread(entry: EntryLike, choices: Choices, n: int) -> BuiltCase:
    """Spread the ids of a case that has lost its lengths, which a sparse graph cannot hold."""

    def generate(choices: Choices) -> Case:
        case = entry.generate(choices)
        return replace(case, graph=Graph(case.graph.neighbors))

    unweighted = copy(entry)
    unweighted.generate = generate
    return SPREAD.build(unweighted, choices, n)


FAMILIES = (
    LargeFamily("a long chain", _ladder, (1200,), is_slow=True, seconds=0.4),
    LargeFamily("a long list", _triangle, (LONG,), quantities=(_DEGREE,), seconds=0.4),
    replace(SPREAD, build=_spread, count=4),
)
