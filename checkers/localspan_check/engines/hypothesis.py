"""Cases drawn by Hypothesis, which favours extremes and repeats parts of what it has drawn."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from unittest import mock

from localspan_check.harness.coverage import raise_to
from localspan_check.harness.level import Level
from localspan_check.run.examine import examine
from localspan_check.run.outcome import Outcome
from localspan_check.run.tasks import Plan, Request, Task
from localspan_spec.model.case import Case

_BATCHES: Mapping[Level, int] = {Level.QUICK: 1, Level.STANDARD: 5, Level.DEEP: 25}
_BATCH = 40
KNOWN_VERSIONS = ((6, 135), (6, 178))
"""The first version of Hypothesis whose private names we know, and the first that we do not."""


@contextmanager
def _without_source_constants() -> Iterator[None]:
    """Keep Hypothesis from drawing the literals of loaded modules, so that a seed fixes its cases.

    No public setting does this. pyproject.toml therefore bounds the version, and any other is
    refused here, since it might draw other cases in each process without a sign.
    """
    import hypothesis
    from hypothesis.internal.conjecture import providers

    first, beyond = KNOWN_VERSIONS
    needed = ("_get_local_constants", "GLOBAL_CONSTANTS", "CONSTANTS_CACHE")
    is_known = first <= hypothesis.__version_info__[:2] < beyond
    if not (is_known and all(hasattr(providers, name) for name in needed)):
        raise ImportError(
            f"the gate cannot seed version {hypothesis.__version__}; it needs "
            f"hypothesis>={first[0]}.{first[1]},<{beyond[0]}.{beyond[1]}",
            name="hypothesis",
        )
    none = type(providers.GLOBAL_CONSTANTS)()
    providers.CONSTANTS_CACHE.cache.clear()
    try:
        with mock.patch.object(providers, "_get_local_constants", return_value=none):
            yield
    finally:
        providers.CONSTANTS_CACHE.cache.clear()


def _draw(algorithm: str, seed: str, count: int, score: Callable[[Case], float | None]) -> None:
    """Draw and score cases.

    Hypothesis never sees a failure, since the gate shrinks those itself.
    """
    import hypothesis

    from localspan_check.engines.strategies import cases

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=count,
        phases=[hypothesis.Phase.generate, hypothesis.Phase.target],
        database=None,
        deadline=None,
        derandomize=False,
        backend="hypothesis",
        verbosity=hypothesis.Verbosity.quiet,
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(cases(algorithm))
    def run(case: Case) -> None:
        if (value := score(case)) is not None:
            hypothesis.target(value, label="probes over budget")

    with _without_source_constants():
        run()


def _search(request: Request, algorithm: str, batch: int) -> Outcome:
    """Examine one batch, steering toward the cases in which a query uses most of its budget."""
    outcome, errors = Outcome(), list[BaseException]()

    def score(case: Case) -> float | None:
        if outcome.counterexamples or errors:
            return None
        try:
            examined = examine(case, request.implementation, edges=request.selection)
        except BaseException as error:
            # Hypothesis would run the case again, and report the error in its own way.
            errors.append(error)
            return None
        origin = f"Hypothesis, seed {request.seed}"
        if not outcome.record(examined, origin) or (trial := examined.trial) is None:
            return None
        if not request.implementation.answers_queries:
            worst = trial.worst_detour
            return float(worst.stretch / trial.bounds.stretch(worst.edge)) if worst else 0.0
        shares = (reply.probes / max(1, trial.budgets[e]) for e, reply in trial.forward.items())
        used = max(shares, default=0.0)
        raise_to(outcome.tallies[algorithm].largest, {"percent of a budget": int(100 * used)})
        return used

    _draw(algorithm, f"{request.seed}/{batch}", _BATCH, score)
    for error in errors:
        raise error
    return outcome


def plan(request: Request) -> Plan:
    """Plan a fixed number of examples for each algorithm."""
    batches = _BATCHES[request.level]
    tasks = [
        Task(f"hypothesis/{algorithm}/{batch}", partial(_search, request, algorithm, batch), 0.8)
        for batch in range(batches)
        for algorithm in request.algorithms
        if batch < request.share(algorithm, batches)
    ]
    coverage = f"sampled: {batches * _BATCH:,} cases for each algorithm, drawn by Hypothesis"
    coverage += request.lesser_shares(batches, _BATCH)
    aim = "the probe budget" if request.implementation.answers_queries else "the stretch"
    summary = f"sampled: cases drawn by Hypothesis, and steered toward {aim}"
    return Plan("hypothesis", coverage, tasks, summary=summary)
