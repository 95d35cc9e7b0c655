"""That the local answers describe one spanner, and that it is the specified one."""

from collections.abc import Iterator, Sequence
from itertools import combinations, islice

from localspan_check.core.properties.meter import Meter
from localspan_check.core.properties.results import Property, Result, Violation, first_of
from localspan_check.core.properties.trial import Questions, Reply, Trial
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
    return first_of(violations, at_risk=trial.drops)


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
    at_risk = any(len(specified.get(e, ())) != 1 for e in trial.forward)
    return first_of(violations, at_risk=at_risk)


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
    return first_of(violations, at_risk=trial.drops)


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

    return first_of(violations(), at_risk=trial.drops)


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

    return first_of(violations(), at_risk=bool(non_edges))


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
    kept = trial.subject.whole(trial.case)
    violations = (
        Violation(
            Property.WHOLE,
            f"the whole-graph path {'keeps' if e in kept else 'drops'} {tuple(e)}, "
            f"but the specification {_specified(specified.get(e))}",
            e,
        )
        for e in sorted(specified.keys() ^ kept)
    )
    return first_of(violations, at_risk=len(specified) < len(trial.graph.edges))
