"""Large cases: a few chosen edges of each, at sizes that narrow numbers and buffers cannot hold."""

from collections.abc import Iterator, Sequence
from functools import partial

from localspan import LCA
from localspan.local.procedure import Procedure
from localspan_check.algorithms.registry import entry_named
from localspan_check.engines import declared
from localspan_check.generate.families import Built, Family
from localspan_check.harness.case import LargeCase
from localspan_check.harness.expectation import examine_large
from localspan_check.harness.implementation import ImplementationUnderTest
from localspan_check.harness.meter import Meter, RunawayError
from localspan_check.harness.properties import lists_of_the_graph
from localspan_check.harness.results import Property
from localspan_check.harness.trial import Questions
from localspan_check.run.large_cases import families_of, family_named, made
from localspan_check.run.outcome import Outcome, Tally, count
from localspan_check.run.tasks import Plan, Request, Task
from localspan_spec.model.algorithms import ALGORITHMS

_TASK_SECONDS = 1.5
_MOST_UNBUDGETED = 3000
"""A subject whose probes are waived may read the graph, so it gets none that is dearer to read."""
_LEAST_FOR_SAVINGS = 20_000
"""A subject that takes fewer vertices may be too small for the graphs on which savings show."""


def plan(request: Request) -> Plan:
    """The families of each algorithm, cut down to the largest n that the subject takes."""
    implementation = request.implementation
    if Property.AGREEMENT not in implementation.properties:
        return declared.plan(request)
    is_budgeted = Property.PROBES in implementation.properties
    tasks: list[Task] = []
    floors, shapes, gaps, spared = {}, {}, [], []
    limited: dict[tuple[int, str], list[str]] = {}
    for algorithm in request.algorithms:
        most, reason, is_declared = implementation.most_vertices(algorithm)
        families = [own for own in families_of(algorithm) if is_declared or not own.needs_max_n]
        withheld = (own.name for own in families_of(algorithm) if own not in families)
        gaps += [f"{name}, which takes a declared max_n" for name in withheld]
        if not all(_cases(request, own) for own in families):
            families = [own for own in families if _cases(request, own)]
            spared.append(algorithm)
        tasks += (task for family in families for task in _tasks(request, algorithm, family, most))
        limited.setdefault((most, reason), []).append(algorithm)
        if is_budgeted:
            own = [quantity for family in families for quantity in family.quantities]
            floors[algorithm] = {quantity.name: quantity.floor_within(most) for quantity in own}
        if is_budgeted and most >= _LEAST_FOR_SAVINGS:
            shapes[algorithm] = [
                f"saving: {name}" for family in families for name in family.savings
            ]
    gaps += [
        f"{', '.join(names)}: no graph of more than {most:,} vertices, since {reason}"
        for (most, reason), names in limited.items()
        if reason
    ]
    if spared:
        gaps.append(f"{', '.join(spared)}: the large families that begin at the standard level")
    if not is_budgeted:
        gaps.append(
            f"no graph that takes over {_MOST_UNBUDGETED:,} probes to read, as probes are waived"
        )
    if generic := [name for name in request.algorithms if name not in ALGORITHMS]:
        gaps.append(
            f"no quantity but n was made large, and no saving tested, for {', '.join(generic)}"
        )
    gaps.append("on large cases: stretch, size, and all but the few edges that were asked")
    coverage = (
        "sampled: small hard cases spread over huge ids or padded to huge degrees, gadgets with "
        "long lists, deep cells and many rounds, and graphs under a profile; a few edges of each "
        "are asked"
    )
    summary = "sampled: a few edges of graphs with huge ids and degrees, long lists and deep cells"
    return Plan("large", coverage, tasks, False, summary, [*dict.fromkeys(gaps)], floors, shapes)


def _cases(request: Request, family: Family) -> list[tuple[int, int]]:
    return family.cases(request.level, is_reference=request.implementation.is_reference)


def _tasks(request: Request, algorithm: str, family: Family, most: int) -> Iterator[Task]:
    cases = _cases(request, family)
    step = max(1, int(_TASK_SECONDS / family.seconds))
    for start in range(0, len(cases), step):
        own = cases[start : start + step]
        work = partial(_search, request, algorithm, family.name, own, most)
        yield Task(
            f"large/{algorithm}/{family.name}/{start} within {most}",
            work,
            family.seconds * len(own),
        )


def _search(
    request: Request, algorithm: str, name: str, cases: Sequence[tuple[int, int]], most: int
) -> Outcome:
    family, implementation, outcome = (
        family_named(algorithm, name),
        request.implementation,
        Outcome(),
    )
    assert family is not None
    tally, seen = outcome.tallies.setdefault(algorithm, Tally()), set()
    for size, number in cases:
        built = _fitting(
            partial(made, algorithm, family, request.seed, number),
            family,
            size,
            implementation,
            most,
        )
        if built is None or built.case.provenance is None:
            continue
        # Sizes that the subject cannot take all come down to the same few cases.
        key = built.case.provenance.size, number if family.is_random else number % family.count
        if key in seen:
            continue
        seen.add(key)
        allowance = family.allowance_at(request.level)
        examined = examine_large(
            built.case, implementation, once=family.is_slow, allowance=allowance
        )
        origin = f"large case {number} of the family '{name}', seed {request.seed}"
        if not outcome.record(examined, origin):
            break
        if examined.questions is not None:
            _measure(built, family, examined.questions, tally)
    return outcome


def _fitting(
    make: "partial[Built]",
    family: Family,
    size: int,
    implementation: ImplementationUnderTest,
    most: int,
) -> Built | None:
    """The case of this size, or the largest of its recipe that the subject takes."""

    def fits(built: Built) -> bool:
        graph = built.case.graph
        is_affordable = graph.n + 2 * graph.edge_count <= _MOST_UNBUDGETED
        return graph.n <= most and (is_affordable or Property.PROBES in implementation.properties)

    while not fits(built := make(size)):
        if size <= family.least:
            return None
        size = max(family.least, min(most, size - 1 if size < 64 else size - size // 8))
    return built


def _measure(built: Built, family: Family, questions: Questions, tally: Tally) -> None:
    """What the case turned out to test. The reference does this, and not the subject."""
    case = built.case
    for quantity, value in built.values.items():
        is_record = value > tally.reach.get(quantity.name, 0)
        if is_record and quantity.matters(case, value, questions.specified or {}):
            tally.reach[quantity.name] = value
    for name, wasteful in family.savings.items():
        shape = f"saving: {name}"
        if shape not in tally.shapes and _breaks_a_budget(wasteful, case, questions):
            count(tally.shapes, [shape])


def _breaks_a_budget(wasteful: type[Procedure], case: LargeCase, questions: Questions) -> bool:
    """By what the meter sees, since that is all that is known of an outside implementation."""
    entry, bounds = entry_named(case.algorithm.name), questions.bounds
    are_lists_seen = entry.extras.lists is lists_of_the_graph
    for e in questions.forward:
        meter = Meter(case.oracle, bounds.probes(e))
        try:
            LCA(case.algorithm.name, meter, case.params, case.tape, procedure=wasteful).query(*e)
        except RunawayError:
            return True
        if are_lists_seen and bounds.all_neighbors and len(meter.touched) > bounds.all_neighbors(e):
            return True
    return False
