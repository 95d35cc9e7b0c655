"""The entry under which whole-graph programs are checked. It has cases, and no specification."""

from fractions import Fraction

from localspan_check.algorithms.entry import UnspecifiedEntry
from localspan_check.choices import Choices
from localspan_check.generate import graphs, lengths
from localspan_check.generate.hard_graphs import barely_needed
from localspan_check.harness.programs import PROGRAM_CHECKS
from localspan_spec.model.algorithms import ANY_SPANNER
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Graph
from localspan_spec.model.params import ProgramParams
from localspan_spec.model.tapes import Tape

_STRETCHES = (*lengths.STRETCHES, *map(Fraction, ["3", "5", "5", "6", "4.5", "9", "21", "1000"]))
_CROWDED = (graphs.uniform, graphs.dense, graphs.skewed, graphs.bipartite, graphs.islands)
_SPARSE = (graphs.sparse, graphs.grid, graphs.cubic, graphs.circulant)


def _case(choices: Choices, graph: Graph, stretch: Fraction) -> Case:
    seed = choices.integer(1, choices.choice((2**31, 2**31, 2**31, 3)))
    order = choices.integer(1, choices.choice((1, 1000, 1000)))
    params = ProgramParams(stretch.numerator, stretch.denominator, seed, order)
    return Case(ANY_SPANNER, graph, params, Tape())


def generate_on(choices: Choices, graph: Graph) -> Case:
    """A case on this graph: a stretch, a seed, an order, and usually lengths if it has none."""
    if graph.lengths is None and choices.chance(0.9):
        drawn = choices.in_bulk() if graph.n > graphs.MOST_RECORDED else choices
        graph = lengths.with_lengths(drawn, graph, lengths.ORDINARY)
    return _case(choices, graph, choices.choice(_STRETCHES))


def _small(choices: Choices) -> Case:
    return generate_on(choices, graphs.any_graph(choices, 1, 10))


def _crowded(choices: Choices) -> Case:
    return generate_on(choices, graphs.any_graph(choices, 6, 18, _CROWDED))


def _sparse(choices: Choices) -> Case:
    return generate_on(choices, graphs.any_graph(choices, 8, 40, _SPARSE))


def _barely_needed(choices: Choices) -> Case:
    stretch = choices.choice([t for t in _STRETCHES if t < 30])
    return _case(choices, barely_needed(choices, stretch), stretch)


def generate(choices: Choices) -> Case:
    """A small case for a whole-graph program."""
    styles = (_small, _small, _crowded, _crowded, _sparse, _sparse, _barely_needed)
    return choices.style(styles)(choices)


ENTRY = UnspecifiedEntry(ANY_SPANNER, PROGRAM_CHECKS, generate=generate, generate_on=generate_on)
