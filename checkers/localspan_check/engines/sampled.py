"""Seeded cases from each algorithm's targeted generators."""

from collections.abc import Iterator, Mapping
from functools import partial

from localspan_check.algorithms.registry import entry_named
from localspan_check.choices import SeededChoices
from localspan_check.generate.graphs import any_graph
from localspan_check.harness.level import Level
from localspan_check.run.examine import examine
from localspan_check.run.outcome import Outcome
from localspan_check.run.tasks import Plan, Request, Task
from localspan_spec.model.case import Case
from localspan_spec.model.recipe import Independence, Profile, Recipe

BATCHES: Mapping[Level, int] = {Level.QUICK: 3, Level.STANDARD: 20, Level.DEEP: 200}
_BATCH = 100
_PROFILED_PER_BATCH = 4


def generated(algorithm: str, seed: int, number: int) -> Case:
    """The sampled case with this seed and number, which is the same at every level."""
    return entry_named(algorithm).generate(SeededChoices(algorithm, seed, number, turn=number))


def profiled(algorithm: str, seed: int, number: int) -> Case:
    """A case as users make them: parameters from a profile, and a tape that is read lazily."""
    choices = SeededChoices("profiled", algorithm, seed, number)
    recipe = Recipe(
        seed=choices.integer(0, 2**53),
        profile=choices.choice((Profile.COMPACT, Profile.COMPACT, Profile.PAPER)),
        k=choices.integer(1, 4),
        independence=choices.choice(tuple(Independence)),
    )
    return Case.seeded(entry_named(algorithm).algorithm, any_graph(choices, 0, 24), recipe)


def corners_of(algorithm: str, seed: int, batch: int) -> Iterator[tuple[Case, str]]:
    """The corner cases of one task. The quick level, which must stay cheap, has none."""
    styles = entry_named(algorithm).corners if batch >= BATCHES[Level.QUICK] else ()
    for number, style in enumerate(styles, (batch - BATCHES[Level.QUICK]) * len(styles)):
        case = style(SeededChoices("corner", algorithm, seed, number))
        yield case, f"corner case {number} of seed {seed}"


def batch_of(algorithm: str, seed: int, batch: int) -> Iterator[tuple[Case, str]]:
    """The cases of one task, each with words for where it comes from."""
    for number in range(batch * _BATCH, (batch + 1) * _BATCH):
        yield generated(algorithm, seed, number), f"sampled case {number} of seed {seed}"
    for number in range(batch * _PROFILED_PER_BATCH, (batch + 1) * _PROFILED_PER_BATCH):
        yield profiled(algorithm, seed, number), f"profiled case {number} of seed {seed}"
    yield from corners_of(algorithm, seed, batch)


def _search(request: Request, algorithm: str, batch: int) -> Outcome:
    outcome = Outcome()
    for case, origin in batch_of(algorithm, request.seed, batch):
        if not outcome.record(
            examine(case, request.implementation, edges=request.selection), origin
        ):
            break
    return outcome


def plan(request: Request) -> Plan:
    """Plan a fixed number of cases for each algorithm."""
    batches = BATCHES[request.level] * request.implementation.effort
    shares = {name: request.share(name, batches) for name in request.algorithms}
    tasks = [
        Task(f"sampled/{algorithm}/{batch}", partial(_search, request, algorithm, batch), cost=0.7)
        for batch in range(batches)
        for algorithm in request.algorithms
        if batch < shares[algorithm]
    ]
    coverage = (
        f"sampled: for each algorithm, {batches * _BATCH:,} targeted cases"
        f"{request.lesser_shares(batches, _BATCH)} and "
        f"{batches * _PROFILED_PER_BATCH:,} with a profile's parameters and a seeded tape"
        f"{request.lesser_shares(batches, _PROFILED_PER_BATCH)}"
    )
    if corners := sum(
        max(0, shares[name] - BATCHES[Level.QUICK]) * len(entry_named(name).corners)
        for name in shares
    ):
        coverage += f"; and {corners:,} corner cases in all"
    untargeted = [name for name in request.algorithms if not entry_named(name).is_targeted]
    summary, gaps = "sampled: seeded cases", []
    if untargeted:
        gaps.append(f"generic cases only, with no targeted generator: {', '.join(untargeted)}")
    if not request.implementation.answers_queries:
        summary += " of up to 40 vertices, with many stretches, seeds and orders"
        coverage = f"{summary}; {batches * (_BATCH + _PROFILED_PER_BATCH):,} in all"
    elif len(untargeted) < len(request.algorithms):
        summary += ", targeted at thresholds, ties and unlucky tapes"
    if work_limit := request.implementation.work_limit(request.level):
        gaps.append(f"the edges of a case that were left once {work_limit:,} probes were spent")
    return Plan("sampled", coverage, tasks, summary=summary, not_covered=gaps)
