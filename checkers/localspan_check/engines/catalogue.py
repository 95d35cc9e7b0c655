"""The engines by name."""

from collections.abc import Callable, Iterable, Mapping

from localspan_check.engines import (
    errata,
    hypothesis,
    large,
    programs,
    proofs,
    real,
    sampled,
    statistical,
)
from localspan_check.engines.exhaustive import search as exhaustive
from localspan_check.run.tasks import Plan, Request
from localspan_spec.model.errors import InputError

ENGINES: Mapping[str, Callable[[Request], Plan]] = {
    "sampled": sampled.plan,
    "large": large.plan,
    "hypothesis": hypothesis.plan,
    "real": real.plan,
    "exhaustive": exhaustive.plan,
    "errata": errata.plan,
    "statistical": statistical.plan,
    "proofs": proofs.plan,
}
"""The engines, with those that find a fault soonest first."""

_FOR_PROGRAMS = {"large": programs.plan_large, "exhaustive": programs.plan_exhaustive}


def plans_for(request: Request, engines: Iterable[str] = ENGINES) -> list[Plan]:
    """The work of these engines, and a last plan with no work that names those that have none."""
    chosen = list(dict.fromkeys(engines))
    for name in chosen:
        if name not in ENGINES:
            raise InputError(f"an engine must be one of {', '.join(ENGINES)}, not {name!r}")
    planners = ENGINES if request.implementation.answers_queries else {**ENGINES, **_FOR_PROGRAMS}
    plans = [plan for name in chosen if (plan := planners[name](request)).tasks]
    if idle := [name for name in ENGINES if all(plan.engine != name for plan in plans)]:
        gap = f"engines that did not run: {', '.join(idle)}"
        plans.append(Plan("none", "nothing", [], not_covered=[gap]))
    return plans
