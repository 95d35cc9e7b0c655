"""The properties that every algorithm has, and the check of each.

To add one, give it a name in `Property`, write a function from a `Trial` to a `Result`, and list
it in `CHECKS` with its meaning and with what it needs. A property that only one algorithm has is
a `Check` in that algorithm's entry.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass
from enum import Enum, auto
from fractions import Fraction
from itertools import combinations, islice
from typing import TypeVar, cast

from localspan_check.harness.case import Solution
from localspan_check.harness.implementation import Capability
from localspan_check.harness.meter import Meter
from localspan_check.harness.results import Meaning, Property, Result, Violation, first_of
from localspan_check.harness.survey import survey
from localspan_check.harness.trial import Reply, Trial, over_budget
from localspan_check.words import decimal
from localspan_spec.algorithms.kept import Kept
from localspan_spec.model.errors import InputError
from localspan_spec.model.graph import Vertex
from localspan_spec.model.plugins import MisbehaviourError

_MOST_NON_EDGES = 3
_Structure = TypeVar("_Structure")


class Premise(Enum):
    """A condition that a trial must meet for a check to apply."""

    CHOSEN_EDGES = auto()
    """The edges to ask are known beforehand."""
    UNIFORM_EDGES = auto()
    """The edges to ask are drawn as the trial goes on."""
    REPEATS = auto()
    """Each edge is asked more than once."""
    BUDGETS = auto()
    """The expectation has true probe budgets."""
    EXPLICIT_GRAPH = auto()
    """The whole graph is in memory."""
    WHOLE_SPANNER = auto()
    """Every edge is asked, or the specification's answer stands in for those that are not."""


@dataclass(frozen=True)
class Check:
    """A way to decide some properties. It runs wherever it has all that it needs."""

    meanings: Mapping[str, Meaning]
    """The properties that the check decides, each in plain words."""
    run: Callable[[Trial], Mapping[str, Result]]
    """Gives a result for each property, but leaves out any that does not apply to the case."""
    needs: Set[Capability]
    premises: Set[Premise]


def _check(
    name: Property,
    decide: Callable[[Trial], Result | None],
    needs: Set[Capability],
    *premises: Premise,
) -> Check:
    def run(trial: Trial) -> dict[str, Result]:
        result = decide(trial)
        return {} if result is None else {name: result}

    return Check({name: MEANINGS[name]}, run, needs, {Premise.CHOSEN_EDGES, *premises})


def _said(reply: Reply) -> str:
    if not reply.kept:
        return "NO"
    return "YES" if reply.rule is None else f"YES by the {reply.rule} rule"


def _specified(rules: Sequence[str] | None) -> str:
    return f"keeps it by the {rules[0]} rule" if rules else "drops it"


def answers(trial: Trial) -> Result:
    """Ask every chosen edge. A query that gives no answer halts the trial, which is the check."""
    return Result(bool(trial.forward), None)


def agreement(trial: Trial) -> Result:
    """Check that each local answer is that of the specification."""
    specified = cast("Kept", trial.specified)
    violations = (
        Violation(
            Property.AGREEMENT,
            f"the query {tuple(e)} is answered {_said(reply)}, "
            f"but the specification {_specified(specified.get(e))}",
            e,
        )
        for e, reply in trial.forward.items()
        if reply.kept != (e in specified)
    )
    return first_of(violations, non_vacuous=trial.drops)


def rule(trial: Trial) -> Result | None:
    """Check that a YES names the first rule. An implementation may name no rules at all."""
    specified = cast("Kept", trial.specified)
    if all(reply.rule is None for reply in trial.forward.values()):
        return None
    violations = (
        Violation(
            Property.RULE,
            f"the query {asked} names the rule {reply.rule}, "
            f"but the specification {_specified(specified.get(e))}",
            asked,
        )
        for e, asked, reply in trial.fresh
        if reply.kept == (e in specified) and reply.rule != specified.get(e, (None,))[0]
    )
    non_vacuous = any(len(specified.get(e, ())) != 1 for e in trial.forward)
    return first_of(violations, non_vacuous=non_vacuous)


def symmetry(trial: Trial) -> Result:
    """Check that the order of a query's ends does not matter."""
    violations = (
        Violation(
            Property.SYMMETRY,
            f"the query {tuple(e)} is answered {_said(reply)}, "
            f"but {e[::-1]} is answered {_said(trial.backward[e])}",
            e,
        )
        for e, reply in trial.forward.items()
        if reply.kept != trial.backward[e].kept
    )
    return first_of(violations, non_vacuous=trial.drops)


def order(trial: Trial) -> Result:
    """Check that earlier queries on the same instance do not matter."""

    def violations() -> Iterator[Violation]:
        earlier: list[tuple[Vertex, Vertex]] = []
        for e, asked, reply in trial.shared:
            fresh = (trial.forward if asked == e else trial.backward)[e]
            if (reply.kept, reply.rule) != (fresh.kept, fresh.rule):
                message = (
                    f"the query {asked} is answered {_said(fresh)} on a fresh instance, "
                    f"but {_said(reply)} {_after(earlier)}"
                )
                yield Violation(Property.ORDER, message, asked)
            earlier.append(asked)

    return first_of(violations(), non_vacuous=trial.drops)


def _after(earlier: Sequence[tuple[Vertex, Vertex]]) -> str:
    if not earlier:
        return "on another"
    if len(earlier) > 10:
        return f"after {len(earlier):,} other queries"
    return "after " + ", ".join(str(tuple(e)) for e in earlier)


def subgraph(trial: Trial) -> Result:
    """Check that the specification keeps only edges, and that a non-edge is refused."""
    index = trial.oracle.index
    pairs = combinations(trial.graph.vertices, 2)
    non_edges = list(islice((p for p in pairs if index(*p) is None), _MOST_NON_EDGES))

    def violations() -> Iterator[Violation]:
        for e in sorted(set(trial.specified or ()).difference(trial.graph.edges)):
            message = f"the specification keeps {tuple(e)}, which is not an edge"
            are_vertices = all(v in trial.graph.vertices for v in e)
            yield Violation(Property.SUBGRAPH, message, e if are_vertices else None)
        for number, pair in enumerate(non_edges):
            u, v = pair[::-1] if number % 2 else pair
            if not _refuses(trial, u, v):
                message = f"the query ({u}, {v}) is answered, but that is not an edge"
                yield Violation(Property.SUBGRAPH, message, (u, v))

    return first_of(violations(), non_vacuous=bool(non_edges))


def _refuses(trial: Trial, u: Vertex, v: Vertex) -> bool:
    limit = trial.probe_limit(max(trial.budgets.values(), default=0))
    try:
        trial.start(Meter(trial.oracle, limit)).query(u, v)
    except InputError as error:
        # A plug-in may refuse by an `InputError` of its own, but a crash is no refusal.
        if isinstance(error, MisbehaviourError) and not isinstance(error.__cause__, InputError):
            raise
        return True
    return False


def whole(trial: Trial) -> Result:
    """Check that the global implementation keeps the edges of the specification."""
    specified, kept = cast("Kept", trial.specified), trial.built
    violations = (
        Violation(
            Property.WHOLE,
            f"the global implementation {'keeps' if e in kept else 'drops'} {tuple(e)}, "
            f"but the specification {_specified(specified.get(e))}",
            e,
        )
        for e in sorted(specified.keys() ^ kept)
    )
    return first_of(violations, non_vacuous=len(specified) < len(trial.graph.edges))


def stretch(trial: Trial) -> Result:
    """Check the detour of every edge, asked or not. No path stretches more than its worst edge."""
    if trial.case.algorithm.takes_lengths:
        return stretch_in_lengths(trial)

    def violations() -> Iterator[Violation]:
        for e, hops in trial.detours.items():
            bound = trial.bounds.stretch(e)
            if hops is None or hops > bound:
                left = "no detour is left" if hops is None else f"its detour has {hops} hops"
                message = f"the edge {tuple(e)} is dropped and {left}; the bound is {bound}"
                yield Violation(Property.STRETCH, message, e)

    return first_of(
        violations(),
        non_vacuous=any(trial.bounds.stretch(e) < trial.graph.n - 1 for e in trial.detours),
    )


def stretch_in_lengths(trial: Trial, tolerance: Fraction = Fraction(0)) -> Result:
    """Check the stretch exactly, or allow it to be over its bound by a share of that bound."""
    if (worst := trial.worst_detour) is None:
        return Result(False, None)
    e, bound = worst.edge, trial.bounds.stretch(worst.edge)
    if worst.stretch <= bound * (1 + tolerance):
        return Result(True, None)
    left = "no detour is left"
    if worst.length is not None:
        left = f"its best detour has length {decimal(worst.length)}"
    message = (
        f"the edge {tuple(e)} of length {decimal(trial.graph.length(e))} is dropped and {left}; "
        f"the stretch is {decimal(bound)}"
    )
    if tolerance and worst.stretch < bound * (1 + Fraction(1, 10**6)):
        message += f" (it is over by only {float(worst.stretch / bound - 1):.1g}; see --tolerance)"
    return Result(True, Violation(Property.STRETCH, message, e))


def size(trial: Trial) -> Result | None:
    """Check that the spanner has no more edges than its bound."""
    if trial.implementation.size_in_expectation:
        return None
    kept, bound = len(trial.kept), trial.bounds.size
    message = f"{kept:,} edges are kept; the bound is {bound:,}"
    violation = Violation(Property.SIZE, message) if kept > bound else None
    return Result(bound < len(trial.graph.edges), violation)


def probes(trial: Trial) -> Result:
    """Check each query against its budget. The meter runs from the start of its instance."""

    def violations() -> Iterator[Violation]:
        for e, asked, reply in trial.fresh:
            if reply.probes > trial.budgets[e]:
                yield over_budget(asked, reply.probes, trial.budgets[e])
            elif (told := reply.reported_probes) not in (None, reply.probes):
                message = f"the query {asked} makes {reply.probes:,} probes; it reports {told}"
                yield Violation(Property.PROBES, message, asked)
        if trial.forward and trial.implementation.may_share_memory(trial.case.algorithm.name):
            e, first = next(iter(trial.forward.items()))
            if (again := trial.ask_fresh(e, *e).probes) != first.probes:
                message = (
                    f"the query {tuple(e)} makes {first.probes:,} probes, but {again:,} when it is "
                    "asked afresh later on: instances share a memory, or depend on chance"
                )
                yield Violation(Property.PROBES, message, e)

    non_vacuous = any(trial.budgets[e] < trial.reading_cost for e in trial.forward)
    return first_of(violations(), non_vacuous=non_vacuous)


def lists_of_the_graph(trial: Trial) -> Result | None:
    """Check the all-neighbours queries that are made on the graph itself, which the meter sees."""
    if (budget := trial.bounds.all_neighbors) is None:
        return None
    promises_whole_lists = Capability.READS_WHOLE_LISTS in trial.implementation.capabilities

    def violations() -> Iterator[Violation]:
        for e, asked, reply in trial.fresh:
            if reply.lists > budget(e):
                fault = f"its budget is {budget(e):,}"
            elif promises_whole_lists and not reply.whole_lists:
                fault = "not all by all-neighbours queries"
            elif reply.reported_lists not in (None, reply.lists):
                fault = f"it reports {reply.reported_lists}"
            else:
                continue
            message = f"the query {asked} probes {reply.lists:,} lists; {fault}"
            yield Violation(Property.ALL_NEIGHBORS, message, asked)

    return first_of(
        violations(), non_vacuous=any(budget(e) < trial.oracle.n for e in trial.forward)
    )


def lists_of_a_subgraph(trial: Trial) -> Result | None:
    """Check the all-neighbours queries on a subgraph, by the count that the LCA reports."""
    budget = trial.bounds.all_neighbors
    counts = [
        (e, asked, reply.reported_lists)
        for e, asked, reply in trial.fresh
        if reply.reported_lists is not None
    ]
    if budget is None or not counts:
        return None
    violations = (
        Violation(
            Property.ALL_NEIGHBORS,
            f"the query {asked} reads {count:,} lists of its colour; its budget is {budget(e):,}",
            asked,
        )
        for e, asked, count in counts
        if count > budget(e)
    )
    return first_of(violations, non_vacuous=any(budget(e) < trial.oracle.n for e in trial.forward))


_DROPS = "an edge is dropped"

MEANINGS: Mapping[str, Meaning] = {
    Property.ANSWERS: Meaning(
        "every query is answered, with no error and no probe of a vertex that does not exist",
        "there is an edge",
    ),
    Property.AGREEMENT: Meaning("each local answer is that of the specification", _DROPS),
    Property.RULE: Meaning(
        "a YES names the first rule that keeps the edge, and a NO names none",
        "an edge is dropped, or two rules keep one",
    ),
    Property.SYMMETRY: Meaning("(u, v) and (v, u) get the same answer", _DROPS),
    Property.ORDER: Meaning(
        "one instance, asked in a shuffled order, answers as fresh instances do", _DROPS
    ),
    Property.SUBGRAPH: Meaning(
        "only edges are kept, and a query on a non-edge is refused", "there is a non-edge"
    ),
    Property.STRETCH: Meaning(
        "each dropped edge has a detour within its bound",
        "an edge is dropped, and a bound in hops is below n - 1",
    ),
    Property.SIZE: Meaning(
        "the number of kept edges is within its bound", "the bound is below the number of edges"
    ),
    Property.PROBES: Meaning(
        "each query on a fresh instance keeps its probe budget, and reports its probes truly",
        "a budget is below the cost of reading the graph",
    ),
    Property.ALL_NEIGHBORS: Meaning(
        "each query reads whole lists only, and no more of them than its budget",
        "a budget is below the number of vertices",
    ),
    Property.WHOLE: Meaning(
        "the global implementation keeps the edges of the specification", _DROPS
    ),
}

_LOCAL = {Capability.QUERIES}
_EXACT = {Capability.QUERIES, Capability.FOLLOWS_SPECIFICATION}
_SURVEYED = (Property.ANSWERS, Property.SYMMETRY, Property.STRETCH, Property.SIZE, Property.PROBES)

CHECKS = (
    _check(Property.ANSWERS, answers, _LOCAL),
    _check(Property.AGREEMENT, agreement, _EXACT),
    _check(Property.RULE, rule, _EXACT),
    _check(Property.SYMMETRY, symmetry, _LOCAL, Premise.REPEATS),
    _check(Property.ORDER, order, _LOCAL, Premise.REPEATS),
    _check(Property.SUBGRAPH, subgraph, {Capability.REFUSES_NON_EDGES}, Premise.EXPLICIT_GRAPH),
    _check(Property.STRETCH, stretch, _LOCAL, Premise.WHOLE_SPANNER),
    _check(Property.SIZE, size, _LOCAL, Premise.WHOLE_SPANNER),
    _check(Property.PROBES, probes, _LOCAL, Premise.BUDGETS),
    Check({name: MEANINGS[name] for name in _SURVEYED}, survey, _LOCAL, {Premise.UNIFORM_EDGES}),
)
"""The checks of every algorithm, in the order in which they run."""

LISTS_OF_THE_GRAPH = _check(Property.ALL_NEIGHBORS, lists_of_the_graph, _EXACT, Premise.BUDGETS)
LISTS_OF_A_SUBGRAPH = _check(Property.ALL_NEIGHBORS, lists_of_a_subgraph, _EXACT, Premise.BUDGETS)
GLOBAL_AGREEMENT = _check(
    Property.WHOLE,
    whole,
    {Capability.BUILDS, Capability.FOLLOWS_SPECIFICATION},
    Premise.EXPLICIT_GRAPH,
)


def check_of_steps(
    meanings: Mapping[str, Meaning], run: Callable[[_Structure, Trial], Mapping[str, Result]]
) -> Check:
    """The check that compares an LCA's intermediate steps with the specification's structure."""

    def on_the_structure(trial: Trial) -> Mapping[str, Result]:
        return run(cast("_Structure", cast("Solution", trial.solution).structure), trial)

    return Check(meanings, on_the_structure, {Capability.SHOWS_STEPS}, {Premise.EXPLICIT_GRAPH})
