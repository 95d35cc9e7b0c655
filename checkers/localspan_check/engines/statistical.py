"""The claims that hold with high probability, on the tapes that seeds give."""

from functools import partial
from typing import TYPE_CHECKING

from localspan_check.algorithms.registry import entry_named
from localspan_check.harness.implementation import REFERENCE
from localspan_check.run.outcome import Finding, Outcome
from localspan_check.run.tasks import Plan, Request, Task
from localspan_check.status import Status

if TYPE_CHECKING:
    from localspan_check.statistical.experiments import Measurement


def _finding(m: "Measurement") -> Finding:
    seeds = "1 seed" if m.seeds == 1 else f"{m.seeds:,} seeds"
    detail = f"{m.quantity}: {m.measured:.4g}, limit {m.limit:.4g} (n = {m.n:,}, {seeds})"
    if not m.rate_proved:
        detail += "; the limit is that of full independence"
    if m.accepted:
        status = Status.INCONCLUSIVE
        detail += f"; too weak to reject: {', '.join(m.accepted)}"
    else:
        status = Status.PASSED
        detail += f"; rejects: {', '.join(m.rejected)}"
    name = f"{m.algorithm}/{m.claim}/{m.profile}/{m.independence}"
    return Finding(name, status if m.holds else Status.VIOLATED, detail)


def _test(algorithm: str, level: str, number: int, seed: int) -> Outcome:
    from localspan_check.statistical.experiments import experiments, run_experiment

    entry = entry_named(algorithm)
    claim, setting = list(experiments(entry.algorithm, entry.claims(), level))[number]
    return Outcome(findings=[_finding(run_experiment(claim, setting, seed))])


def plan(request: Request) -> Plan:
    """Plan one task for each experiment. They test our tapes, so other implementations get none."""
    if request.implementation is not REFERENCE:
        return Plan("statistical", "nothing", [])
    from localspan_check.statistical.experiments import FALSE_ALARM_RATE, experiments

    entries = {name: entry_named(name) for name in request.algorithms}
    tasks = [
        Task(
            f"statistical/{algorithm}/{claim.name}/{setting.profile}/{setting.independence}",
            partial(_test, algorithm, request.level.value, number, request.seed),
            cost=0.03 * setting.effort * claim.cost**4,
        )
        for algorithm, entry in entries.items()
        for number, (claim, setting) in enumerate(
            experiments(entry.algorithm, entry.claims(), request.level)
        )
    ]
    coverage = (
        f"sampled: {len(tasks)} statistical tests under full and bounded independence, each "
        f"beside biased tapes that must fail it; false-alarm rate at most "
        f"{len(tasks) * FALSE_ALARM_RATE:.2g} in all"
    )
    summary = f"sampled: {len(tasks)} tests of the claims that hold with high probability"
    untested = [name for name in request.algorithms if not entry_named(name).claims()]
    gaps = [f"no statistical test of the profile of {', '.join(untested)}"] if untested else []
    return Plan("statistical", coverage, tasks, False, summary, gaps)
