"""That the local answers describe one spanner, and that it is the specified one.

That stretch, size and probes keep their bounds.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, islice

from localspan_check.harness.meter import Meter
from localspan_check.harness.results import Property, Result, Violation, first_of
from localspan_check.harness.trial import Questions, Reply, Trial, over_budget
from localspan_spec.model.errors import InputError
from localspan_spec.model.graph import Vertex
from localspan_spec.model.plugins import MisbehaviourError

_MOST_NON_EDGES = 3


def _said(reply: Reply) -> str:
    if not reply.kept:
        return "NO"
    return "YES" if reply.rule is None else f"YES by the {reply.rule} rule"


def _specified(rules: Sequence[str] | None) -> str:
    return f"keeps it by the {rules[0]} rule" if rules else "drops it"


def answers(trial: Questions) -> Result:
    """Asking is the check: a query that gives no answer halts the trial."""
    return Result(bool(trial.forward), None)


def agreement(trial: Questions) -> Result | None:
    """Local equals global on every edge."""
    if (specified := trial.specified) is None:
        return None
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


def rule(trial: Questions) -> Result | None:
    """A YES names the first rule of the table. A subject may name no rules at all."""
    specified = trial.specified
    if specified is None or all(reply.rule is None for reply in trial.forward.values()):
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


def symmetry(trial: Questions) -> Result:
    """The order of a query's ends does not matter."""
    violations = (
        Violation(
            Property.SYMMETRY,
            f"the query {tuple(e)} is answered {_said(reply)}, "
            f"but {e[::-1]} is answered {_said(trial.backward[e])}",
            e,
        )
        for e, reply in trial.forward.items()
        if e in trial.backward and reply.kept != trial.backward[e].kept
    )
    return first_of(violations, non_vacuous=trial.drops)


def order(trial: Questions) -> Result:
    """Earlier queries do not matter."""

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
    """Neither side keeps anything but edges of the graph."""
    index = trial.oracle.index
    pairs = combinations(trial.graph.vertices, 2)
    non_edges = list(islice((p for p in pairs if index(*p) is None), _MOST_NON_EDGES))

    def violations() -> Iterator[Violation]:
        for e in sorted(set(trial.specified or ()).difference(trial.graph.edges)):
            message = f"the specification keeps {tuple(e)}, which is not an edge"
            yield Violation(Property.SUBGRAPH, message, e)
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


def whole(trial: Trial) -> Result | None:
    """The whole-graph path is a third implementation."""
    if (specified := trial.specified) is None:
        return None
    kept = trial.implementation.whole(trial.case)
    violations = (
        Violation(
            Property.WHOLE,
            f"the whole-graph path {'keeps' if e in kept else 'drops'} {tuple(e)}, "
            f"but the specification {_specified(specified.get(e))}",
            e,
        )
        for e in sorted(specified.keys() ^ kept)
    )
    return first_of(violations, non_vacuous=len(specified) < len(trial.graph.edges))


def stretch(trial: Trial) -> Result:
    """Checked on every edge, asked or not: a path stretches no more than its worst edge."""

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


def size(trial: Trial) -> Result | None:
    """The spanner has no more edges than the counting argument allows."""
    if trial.implementation.size_in_expectation:
        return None
    kept, bound = len(trial.kept), trial.bounds.size
    message = f"{kept:,} edges are kept; the bound is {bound:,}"
    violation = Violation(Property.SIZE, message) if kept > bound else None
    return Result(bound < len(trial.graph.edges), violation)


def probes(trial: Questions) -> Result:
    """Each query is charged by the meter, from the moment that its instance is started."""

    def violations() -> Iterator[Violation]:
        for e, asked, reply in trial.fresh:
            if reply.probes > trial.budgets[e]:
                yield over_budget(asked, reply.probes, trial.budgets[e])
            elif (told := reply.reported_probes) not in (None, reply.probes):
                message = f"the query {asked} makes {reply.probes:,} probes; it reports {told}"
                yield Violation(Property.PROBES, message, asked)
        if trial.forward and trial.implementation.may_remember(trial.case.algorithm.name):
            e, first = next(iter(trial.forward.items()))
            if (again := trial.ask_fresh(e, *e).probes) != first.probes:
                message = (
                    f"the query {tuple(e)} makes {first.probes:,} probes, but {again:,} when it is "
                    "asked afresh later on: instances share a memory, or depend on chance"
                )
                yield Violation(Property.PROBES, message, e)

    non_vacuous = any(trial.budgets[e] < trial.reading_cost for e in trial.forward)
    return first_of(violations(), non_vacuous=non_vacuous)


def lists_of_the_graph(trial: Questions) -> Result | None:
    """All-neighbours queries on the graph itself, which the meter sees."""
    if (budget := trial.bounds.all_neighbors) is None:
        return None

    def violations() -> Iterator[Violation]:
        for e, asked, reply in trial.fresh:
            if reply.lists > budget(e):
                fault = f"its budget is {budget(e):,}"
            elif trial.implementation.reads_whole_lists and not reply.whole_lists:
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


def lists_of_a_subgraph(trial: Questions) -> Result | None:
    """All-neighbours queries on a view. The meter cannot see them, so the count is as reported."""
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
