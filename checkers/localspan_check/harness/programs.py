"""Whole-graph programs: a graph goes in, and the kept edges come out.

Such a program is held to no particular spanner. Its edges must be edges of the graph, give the
stretch, and be as few as its user has declared. What a program does not support is described by a
`Domain`, and every case is moved into that before the program sees it.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from itertools import pairwise
from math import ceil, floor, inf, isnan
from numbers import Real
from typing import NamedTuple, TypeAlias, cast

from localspan.files.labelled import counted
from localspan_check.choices import SeededChoices
from localspan_check.harness.case import OracleCase
from localspan_check.harness.implementation import (
    Capability,
    ImplementationUnderTest,
    UntestableError,
)
from localspan_check.harness.paths import outward
from localspan_check.harness.properties import Check, Premise, stretch_in_lengths
from localspan_check.harness.results import Halted, Meaning, Property, Result, Violation, first_of
from localspan_check.harness.trial import Trial
from localspan_check.status import Status
from localspan_check.words import decimal
from localspan_spec.bounds import Bounds
from localspan_spec.model.algorithms import ANY_SPANNER, GREEDY
from localspan_spec.model.case import Case
from localspan_spec.model.errors import InputError, require_range
from localspan_spec.model.graph import Edge, Graph, Vertex, edge
from localspan_spec.model.params import ProgramParams
from localspan_spec.model.randomness import MAX_VERTICES
from localspan_spec.model.tapes import GreedyTape

TOLERANCE = 1e-12
"""The share by which a detour may pass its limit. A sum of 4,000 doubles errs by less than that."""
FALSE_ALARM_RATE = 1e-9
"""The most chance that a true bound on the mean size is rejected on one graph."""

_PLAIN_LENGTHS = (1e-3, 1e6)
_STAKES = (1, 1 / 2, 1 / 4, 1 / 8, 1 / 16)
"""Sizes that hardly vary are caught soonest by a great stake, and skewed ones by a small stake."""
_RUNS_FOR_A_MEAN = 400
_EDGES_FOR_A_MEAN = 1_000_000
_EVIDENCE_TO_GO_ON = 10
"""With less evidence than this, the test of a mean ends after the runs or the edges above."""
_MOST_RUNS_FOR_A_MEAN = 5000
_COST_OF_A_RUN = 200
"""What one graph costs beside its edges, in probes' worth of time."""


class Feature(StrEnum):
    """Something in a case that a program may not support."""

    FRACTIONAL_STRETCH = "fractional-stretch"
    EVEN_STRETCH = "even-stretch"
    STRETCH_1 = "stretch-1"
    ZERO_LENGTHS = "zero-lengths"
    FRACTIONAL_LENGTHS = "fractional-lengths"
    EXTREME_LENGTHS = "extreme-lengths"
    TIED_LENGTHS = "tied-lengths"
    DISCONNECTED = "disconnected"
    EDGELESS = "edgeless"


@dataclass(frozen=True)
class Domain:
    """The cases that a program supports."""

    weighted: bool = False
    stretches: Sequence[Fraction] = ()
    """The only stretches that the program is given; if there are none, any may be."""
    without: Set[Feature] = frozenset()
    max_n: int | None = None

    def __post_init__(self) -> None:
        if self.max_n is not None:
            require_range("the most vertices", self.max_n, 2, MAX_VERTICES)

    def stretch_for(self, wanted: Fraction, turn: int = 0) -> Fraction:
        """A supported stretch in place of the wanted one. Turns go round those that are listed."""
        if self.stretches:
            return (
                wanted if wanted in self.stretches else self.stretches[turn % len(self.stretches)]
            )
        # It is written as a decimal, which must end.
        stretch = wanted if 10**16 % wanted.denominator == 0 else round(wanted, 2)
        if Feature.FRACTIONAL_STRETCH in self.without:
            stretch = Fraction(floor(stretch))
        if Feature.EVEN_STRETCH in self.without and floor(stretch) % 2 == 0:
            stretch += 1
        return Fraction(3) if Feature.STRETCH_1 in self.without and stretch == 1 else stretch

    def adapted(self, case: Case) -> Case:
        """The nearest case in the domain; the same object if it is in the domain already."""
        params, graph = cast("ProgramParams", case.params), self._with_vertices(case.graph)
        if Feature.EDGELESS in self.without and not graph.edges:
            graph = Graph.from_edges(max(graph.n, 2), [(0, 1)])
        if Feature.DISCONNECTED in self.without:
            graph = _connected(graph)
        if (lengths := self._lengths(graph)) != graph.lengths:
            graph = Graph(graph.neighbors, lengths)
        stretch = self.stretch_for(params.stretch, params.seed + params.order)
        if graph is case.graph and stretch == params.stretch:
            return case
        params = replace(params, numerator=stretch.numerator, denominator=stretch.denominator)
        return replace(case, graph=graph, params=params)

    def _with_vertices(self, graph: Graph) -> Graph:
        """The graph cut to `max_n` vertices. An empty one gets a vertex, as many libraries need."""
        if self.max_n is not None and graph.n > (n := self.max_n):
            first = graph.subgraph(lambda u, v: max(u, v) < n)
            return Graph(first.neighbors[:n], first.lengths)
        return graph if graph.n else Graph(((),))

    def _lengths(self, graph: Graph) -> Mapping[Edge, float] | None:
        if not self.weighted:
            return None
        lengths = {e: graph.length(e) for e in graph.edges}
        values, (least, most) = lengths.values(), _PLAIN_LENGTHS
        is_extreme = any(x and not least <= x <= most for x in values)
        if is_extreme and Feature.EXTREME_LENGTHS in self.without:
            ranks = {x: float(rank) for rank, x in enumerate(sorted({0.0, *values}))}
            lengths = {e: ranks[x] for e, x in lengths.items()}
        if Feature.FRACTIONAL_LENGTHS in self.without and any(x % 1 for x in lengths.values()):
            scale = 100 if max(lengths.values()) * 100 <= most else 1
            lengths = {e: float(ceil(x * scale)) for e, x in lengths.items()}
        if Feature.ZERO_LENGTHS in self.without and 0 in lengths.values():
            shortest = min(filter(None, lengths.values()), default=1.0)
            lengths = {e: x or shortest for e, x in lengths.items()}
        if Feature.TIED_LENGTHS in self.without and len(set(lengths.values())) < len(lengths):
            order = sorted(lengths, key=lengths.__getitem__)
            lengths = {e: float(rank) for rank, e in enumerate(order, 1)}
        return None if graph.lengths is None and set(lengths.values()) <= {1} else lengths


def _connected(graph: Graph) -> Graph:
    """The graph with a long edge from each of its components to the next."""
    seen: set[Vertex] = set()
    firsts = []
    for v in graph.vertices:
        if v not in seen:
            firsts.append(v)
            seen.update(u for u, _ in outward(graph.neighbors.__getitem__, [v]))
    if len(firsts) < 2:
        return graph
    bridges = list(map(Edge._make, pairwise(firsts)))
    lists = Graph.from_edges(graph.n, [*graph.edges, *bridges]).neighbors
    if graph.lengths is None:
        return Graph(lists)
    longest = max(graph.lengths.values(), default=1.0)
    return Graph(lists, {**graph.lengths, **dict.fromkeys(bridges, longest)})


SizeBound: TypeAlias = Callable[[int, int, float], float]
"""The most edges, from the numbers of vertices and edges and from the stretch."""


@dataclass(frozen=True)
class SizeLimits:
    """How many edges a program may keep. With no limit, the size is only reported."""

    each_run: SizeBound | None = None
    mean: SizeBound | None = None
    """A bound on the mean over the seeds, for each graph."""
    ratio: float | None = None
    """The most edges that the program may keep in any run, as a multiple of greedy's."""

    def __post_init__(self) -> None:
        ratio: object = self.ratio
        if ratio is not None and not (isinstance(ratio, Real) and 0 < float(ratio) < inf):
            raise InputError(f"the greatest ratio to greedy must be above 0, not {ratio!r}")
        bounds: tuple[object, ...] = (self.each_run, self.mean)
        for bound in bounds:
            if bound is not None and not callable(bound):
                raise InputError(f"a size bound is a formula in a string, not {bound!r}")


class ProgramInput(NamedTuple):
    """One graph, as a program is given it."""

    n: int
    edges: Sequence[tuple[Vertex, Vertex, float]]
    """Each edge with its length, in the order and the direction in which it is given."""
    stretch: Fraction
    seed: int

    @classmethod
    def of(cls, case: Case) -> "ProgramInput":
        """The input that a case stands for."""
        graph, params = case.graph, cast("ProgramParams", case.params)
        edges = [(*e, graph.length(e)) for e in graph.edges]
        if params.order > 1:
            choices = SeededChoices("order", params.order)
            shuffled = choices.shuffled(edges)
            edges = [(v, u, x) if choices.chance(0.5) else (u, v, x) for u, v, x in shuffled]
        return cls(graph.n, edges, params.stretch, params.seed - 1)

    def text(self) -> str:
        """The input as plain text. docs/reference/programs.md describes it."""
        plain = {x: _plain(x) for _, _, x in self.edges}
        head = f"{self.n} {len(self.edges)} {_plain(float(self.stretch))} {self.seed}\n"
        return head + "".join([f"{u} {v} {plain[x]}\n" for u, v, x in self.edges])


def _plain(number: float) -> str:
    """The shortest decimal that reads back as this double, with no exponent or needless point."""
    return f"{Decimal(repr(number)):f}".removesuffix(".0")


class GlobalProgram(ImplementationUnderTest, ABC):
    """An implementation that is given a whole graph. A subclass says how it is `run`."""

    capabilities = frozenset({Capability.BUILDS})
    effort = 8

    def __init__(self, name: str, domain: Domain, limits: SizeLimits, tolerance: float) -> None:
        if not 0 <= tolerance < 1:
            raise InputError(f"the tolerance must be at least 0 and below 1, not {tolerance}")
        self.domain, self.size_limits, self.tolerance = domain, limits, tolerance
        self.waived = frozenset({Property.SIZE} if limits == SizeLimits() else ())
        notes = ["global mode", *(" ".join(words) for words in self._stated())]
        self.name = f"{name} ({', '.join(notes)})"

    @abstractmethod
    def run(self, given: ProgramInput) -> Iterable[tuple[int, int]]:
        """The pairs that the program gives for one input."""

    def options(self) -> list[str]:
        """The command-line options that state what the program supports and is held to."""
        return ["--mode=global", *("--" + "=".join(words) for words in self._stated())]

    def _stated(self) -> list[tuple[str, ...]]:
        """The name of each option that is set, and its value if it takes one."""
        domain, limits = self.domain, self.size_limits
        stated = [
            *(("stretch", decimal(stretch)) for stretch in domain.stretches),
            *(("without", feature) for feature in sorted(domain.without)),
            ("max-n", domain.max_n),
            ("max-size", limits.each_run and getattr(limits.each_run, "text", "FORMULA")),
            ("max-mean-size", limits.mean and getattr(limits.mean, "text", "FORMULA")),
            ("max-ratio", limits.ratio),
            ("tolerance", None if self.tolerance == TOLERANCE else self.tolerance),
        ]
        flags = [("weighted",)] if domain.weighted else []
        return [*flags, *((name, str(value)) for name, value in stated if value is not None)]

    @property
    def algorithms(self) -> tuple[str, ...]:
        return (ANY_SPANNER.name,)

    def adapted(self, case: Case) -> Case:
        return self.domain.adapted(case)

    def input_text(self, case: Case) -> str:
        return ProgramInput.of(case).text()

    def begin(self, case: OracleCase) -> Bounds:
        stretch = cast("ProgramParams", case.params).stretch
        return Bounds(lambda _: stretch, case.graph.edge_count, lambda _: 0)

    def build(self, case: Case) -> Set[Edge]:
        """Run the program. A pair that is no edge, or that is given twice, halts the trial."""
        edges, kept, n = set(case.graph.edges), set[Edge](), case.graph.n
        for u, v in self.run(ProgramInput.of(case)):
            if (e := edge(u, v)) in kept or e not in edges:
                fault = "twice" if e in kept else "but that is not an edge"
                pair = (u, v) if 0 <= e.low < e.high < n else None
                raise Halted(Violation(Property.SUBGRAPH, f"it keeps ({u}, {v}), {fault}", pair))
            kept.add(e)
        return kept


def _program(trial: Trial) -> GlobalProgram:
    return cast("GlobalProgram", trial.implementation)


def _answers(trial: Trial) -> dict[str, Result]:
    """Run the program, which checks two properties, and note its size beside that of greedy."""
    n, edges = trial.graph.n, len(trial.graph.edges)
    trial.fuel.spend(_COST_OF_A_RUN + 2 * edges)
    trial.sizes = {"edges": edges, "kept": len(trial.built), "greedy": _greedy_size(trial)}
    return {
        Property.ANSWERS: Result(edges > 0, None),
        Property.SUBGRAPH: Result(2 * edges < n * (n - 1), None),
    }


def _greedy_size(trial: Trial) -> int:
    # These load numpy and the compiler.
    from localspan.array_graph import ArrayGraph
    from localspan.global_spanner.any_algorithm import whole_spanner

    params, tape = cast("ProgramParams", trial.case.params), GreedyTape((0,) * trial.graph.n)
    return whole_spanner(GREEDY.name, ArrayGraph.from_graph(trial.graph), params, tape).edge_count


def _greedy_size_in_order(given: ProgramInput) -> int:
    """The size of the greedy spanner that takes tied edges in the order of the input."""
    import numpy as np

    from localspan.global_spanner.greedy import OrderedEdges

    rows = np.array(sorted(given.edges, key=lambda row: row[2]), float).reshape(-1, 3)
    first, second = (rows[:, end].astype(np.int32) for end in (0, 1))
    degrees = np.bincount(np.concatenate([first, second]), minlength=given.n)
    return int(OrderedEdges(degrees, first, second, rows[:, 2].copy()).kept(given.stretch).sum())


def _stretch(trial: Trial) -> dict[str, Result]:
    tolerance = max(_program(trial).tolerance, trial.graph.n * 2**-52)
    return {Property.STRETCH: stretch_in_lengths(trial, Fraction(tolerance))}


def _size(trial: Trial) -> dict[str, Result]:
    limits, edges, kept = _program(trial).size_limits, len(trial.graph.edges), len(trial.built)
    bounds = {}
    if limits.each_run is not None:
        bounds["the declared bound"] = _evaluated(limits.each_run, trial)
    if limits.ratio is not None:
        greedy = trial.sizes.get("greedy") or _greedy_size(trial)
        ratio = Fraction(str(limits.ratio))
        if kept > ratio * greedy:
            given = ProgramInput.of(cast("Case", trial.case.explicit))
            greedy = max(greedy, _greedy_size_in_order(given))
        bounds[f"{decimal(ratio)} times the {greedy:,} of greedy"] = float(ratio * greedy)
    violations = [
        Violation(Property.SIZE, f"{kept:,} edges are kept; {source} is {bound:,.6g}")
        for source, bound in bounds.items()
        if kept > bound * (1 + TOLERANCE)
    ]
    non_vacuous = any(bound < edges for bound in bounds.values())
    if limits.mean is not None:
        mean = _evaluated(limits.mean, trial)
        violations += _against_the_mean(trial, mean)
        non_vacuous |= 2 * mean <= edges
    return {Property.SIZE: first_of(violations, non_vacuous=non_vacuous)}


def _evaluated(bound: SizeBound, trial: Trial) -> float:
    stretch = float(cast("ProgramParams", trial.case.params).stretch)
    n, m = trial.graph.n, len(trial.graph.edges)
    try:
        if not isnan(value := float(bound(n, m, stretch))):
            return value
        fault = "it is not a number"
    except OverflowError:
        return float("inf")
    except (ArithmeticError, TypeError, ValueError) as error:
        fault = str(error)
    message = f"the size bound fails for n = {n}, m = {m} and stretch {decimal(stretch)}: {fault}"
    raise UntestableError(message, Status.BAD_INPUT)


def _against_the_mean(trial: Trial, bound: float) -> list[Violation]:
    """Run other seeds for as long as the mean of the sizes is over the bound.

    Each run is a bet on a size over the bound, for a fixed share of a capital that starts at 1. If
    the true mean is within the bound, the capital is a supermartingale, and so is its average over
    several shares. By Ville's inequality, that reaches 1 / rate with chance at most that rate.
    """
    case, edges = cast("Case", trial.case.explicit), len(trial.graph.edges)
    params, sizes = cast("ProgramParams", case.params), [len(trial.built)]
    seeds, capital = SeededChoices("mean", params.seed), dict.fromkeys(_STAKES, 1.0)
    usual_runs = min(_RUNS_FOR_A_MEAN, _EDGES_FOR_A_MEAN // max(edges, 1))
    while sum(sizes) > bound * len(sizes) and len(sizes) <= _MOST_RUNS_FOR_A_MEAN:
        gain = sizes[-1] / max(bound, 1e-9) - 1
        capital = {stake: held * (1 + stake * gain) for stake, held in capital.items()}
        evidence = sum(capital.values()) / len(capital)
        if evidence >= 1 / FALSE_ALARM_RATE:
            message = (
                f"over {counted(len(sizes), 'seed')} it keeps {sum(sizes) / len(sizes):,.1f} edges "
                f"on average; the declared bound on the mean is {bound:,.6g}, and a true one fails "
                f"so with chance {FALSE_ALARM_RATE:g}"
            )
            return [Violation(Property.SIZE, message)]
        if len(sizes) >= usual_runs and evidence < _EVIDENCE_TO_GO_ON:
            break
        trial.fuel.spend(_COST_OF_A_RUN + 2 * edges)
        reseeded = replace(case, params=replace(params, seed=seeds.integer(1, 2**31)))
        sizes.append(len(trial.implementation.build(reseeded)))
    return []


def _check(run: Callable[[Trial], dict[str, Result]], **meanings: Meaning) -> Check:
    return Check(meanings, run, {Capability.BUILDS}, {Premise.EXPLICIT_GRAPH})


PROGRAM_CHECKS = (
    _check(
        _answers,
        answers=Meaning("every graph is answered in the right form", "there is an edge"),
        subgraph=Meaning("only edges are kept, and each of them once", "there is a non-edge"),
    ),
    _check(
        _stretch,
        stretch=Meaning("each dropped edge has a detour within the stretch", "an edge is dropped"),
    ),
    _check(
        _size,
        size=Meaning(
            "the number of kept edges is within the declared limits",
            "a limit is below the number of edges, or one on the mean is at most half of it",
        ),
    ),
)
"""The checks of a whole-graph program, in the order in which they run."""
