"""A verdict in words and in tables, for the terminal and for the documents of a run."""

from collections.abc import Callable, Iterator, Sequence

from localspan.files.labelled import counted
from localspan_check.algorithms.registry import entry_named
from localspan_check.harness.coverage import Tally
from localspan_check.harness.results import DeclaredRun
from localspan_check.run.outcome import GraphRun
from localspan_check.run.verdict import Verdict
from localspan_check.status import Status
from localspan_check.words import TextTable, decimal, short


def status_word(verdict: Verdict) -> str:
    """The verdict's status in capitals, such as PASSED or BAD INPUT."""
    return verdict.status.name.replace("_", " ")


def setting(verdict: Verdict) -> str:
    """The implementation, level, seed and number of cases. A replay has no level or seed."""
    how = f"{verdict.level} level, seed {verdict.seed}" if verdict.level else "replayed"
    return f"{verdict.implementation}, {how}, {counted(verdict.cases, 'case')}"


def causes(verdict: Verdict) -> Iterator[str]:
    """Each reason why the run did not pass, with violations before whatever is inconclusive."""
    for counterexample in verdict.counterexamples:
        violation = counterexample.violation
        yield f"{counterexample.case.algorithm} fails {violation.property}: {violation.message}"
    findings = [f for engine in verdict.engines for f in engine.findings]
    yield from (f"{f.name}: {f.detail}" for f in findings if f.status is Status.VIOLATED)
    if verdict.stopped:
        yield f"stopped: {verdict.stopped.detail}"
    undecided = (f for f in findings if f.status not in (Status.PASSED, Status.VIOLATED))
    yield from (f"{f.name}: {f.detail}" for f in undecided)
    yield from (f"not exercised: {gap}" for gap in verdict.unexercised)


def opening_lines(verdict: Verdict) -> list[str]:
    """The status and the reasons for it, which open the output. A pass has no such lines."""
    if verdict.status is Status.PASSED:
        return []
    nothing = "the engines chosen have nothing to do for these algorithms at this level"
    first, *others = dict.fromkeys(causes(verdict)) or [nothing]
    return [f"{status_word(verdict)}: {first}", *(f"  {cause}" for cause in others)]


def overview(verdict: Verdict) -> list[str]:
    """One line for each algorithm and each engine, and then what a pass does not show."""
    algorithms = dict.fromkeys(name for engine in verdict.engines for name in engine.cases)
    rows = [(name, _cases(verdict, name), _of_algorithm(verdict, name)) for name in algorithms]
    for engine in verdict.engines:
        ended = "" if engine.complete else "NOT FINISHED; it was to be "
        rows.append((engine.name, sum(engine.cases.values()), ended + engine.summary))
    counts = [counted(cases, "case") if cases else "" for _, cases, _ in rows]
    name_width = max((len(name) for name, _, _ in rows), default=0)
    count_width = max(map(len, counts), default=0)
    lines = [
        f"{name:{name_width}}  {count:>{count_width}}  {words}"
        for (name, _, words), count in zip(rows, counts, strict=True)
    ]
    if algorithms:
        lines.insert(len(algorithms), "")
    lines += ["", *_declared(verdict.declared)] if verdict.declared else []
    lines += ["", against_greedy] if (against_greedy := size_against_greedy(verdict)) else []
    if verdict.status is Status.PASSED:
        gaps = [*verdict.not_covered, *verdict.unexercised]
        lines += ["", "Not covered:", *(f"  {gap}" for gap in _abridged(gaps))] if gaps else []
    return lines


def size_against_greedy(verdict: Verdict) -> str:
    """How many edges a whole-graph program kept, in a sentence; empty for any other run."""
    for tally in verdict.tallies.values():
        if tally.sizes.get("edges"):
            edges, kept, greedy = (tally.sizes[name] for name in ("edges", "kept", "greedy"))
            return (
                f"Size: it kept {kept / edges:.1%} of the {edges:,} edges of all graphs, which is "
                f"{kept / greedy:.2f} times as many as greedy; on one graph, up to "
                f"{tally.largest['percent of greedy'] / 100:.2f} times."
            )
    return ""


def closing_line(verdict: Verdict) -> str:
    """The verdict in one line."""
    stretch = max((run.stretch for run in verdict.declared), default=None)
    declared = "" if stretch is None else f"declared stretch {stretch:,}, "
    return (
        f"{status_word(verdict)}: {verdict.implementation}, {declared}{verdict.level} level, "
        f"seed {verdict.seed}, {counted(verdict.cases, 'case')}"
    )


_MOST_GAPS = 9


def _abridged(gaps: list[str]) -> list[str]:
    if len(gaps) <= _MOST_GAPS:
        return gaps
    return [*gaps[: _MOST_GAPS - 1], f"and {len(gaps) - _MOST_GAPS + 1} more; --verbose lists them"]


def _cases(verdict: Verdict, algorithm: str) -> int:
    return sum(engine.cases.get(algorithm, 0) for engine in verdict.engines)


def _of_algorithm(verdict: Verdict, algorithm: str) -> str:
    tally = verdict.tallies.get(algorithm, Tally())
    violated = (
        c.violation.property for c in verdict.counterexamples if c.case.algorithm == algorithm
    )
    if failed := dict.fromkeys([*violated, *tally.failed]):
        return f"FAILS {', '.join(failed)}"
    runs = [run for run in verdict.runs if run.algorithm == algorithm]
    if runs and all(engine.name in ("real", "huge") for engine in verdict.engines):
        return _of_runs(runs)
    exercised = [f"{len(tally.non_vacuous)} of {len(tally.tried)} properties"]
    if tally.alone:
        exercised.append(counted(len(tally.alone), "rule"))
    if tally.situations:
        exercised.append(counted(len(tally.situations), "situation"))
    if count := len(tally.reach):
        exercised.append(f"{count} large {'quantities' if count > 1 else 'quantity'}")
    return f"exercised {', '.join(exercised)}; n up to {short(tally.largest.get('vertices', 0))}"


def _declared(runs: Sequence[DeclaredRun]) -> Iterator[str]:
    """Lines on each declared bound, for the largest graph that tests it, or else the largest."""
    for algorithm in dict.fromkeys(run.algorithm for run in runs):
        all_runs = [run for run in runs if run.algorithm == algorithm]
        sized = _largest(all_runs, lambda run: run.tests_size, lambda run: run.asked > 0)
        probed = _largest(all_runs, lambda run: run.tests_probes)
        stretch = max(run.stretch for run in all_runs)
        yield f"{algorithm} declared a stretch of up to {stretch:,}, and:"
        yield (
            f"  {sized.size:,} of the {sized.edges:,} edges of {sized.graph}; "
            f"it kept {sized.kept} of {sized.asked} sampled"
        )
        answered = [run for run in all_runs if not run.stopped_after]
        largest_answered = max(answered, key=lambda run: run.edges, default=probed)
        for run in (largest_answered, probed) if probed.stopped_after and answered else (probed,):
            yield f"  {run.probes:,} probes on {run.graph}; it made {run.probes_made}"


def _largest(runs: list[DeclaredRun], *preferences: Callable[[DeclaredRun], bool]) -> DeclaredRun:
    """The run with most edges, after narrowing the runs by each preference that some run meets."""
    for is_preferred in preferences:
        runs = list(filter(is_preferred, runs)) or runs
    return max(runs, key=lambda run: run.edges)


def _of_runs(runs: Sequence[GraphRun]) -> str:
    shares = sorted(run.kept / (run.edges or 1) for run in runs)
    kept = " to ".join(dict.fromkeys(f"{share:.1%}" for share in (shares[0], shares[-1])))
    asked = sum(run.asked for run in runs) / (sum(run.edges for run in runs) or 1)
    return (
        f"keeps {kept}, stretch {max(run.stretch or 0 for run in runs):.4g}, up to "
        f"{max(run.probes for run in runs):,} probes; asked {asked:.1%} of the edges"
    )


def tables(verdict: Verdict) -> list[TextTable]:
    """The verdict's counts in full. A table with no rows is left out."""
    checks = TextTable(
        "Coverage goals",
        ("algorithm", "check", "cases", "exercised", "failed"),
        [row for item in verdict.tallies.items() for row in _check_rows(*item)],
        "exercised: a property was not vacuous, a rule alone kept an edge, a situation occurred",
    )
    quantities = TextTable(
        "Large quantities",
        ("algorithm", "quantity", "an answer depended on", "threshold"),
        list(_quantity_rows(verdict)),
    )
    declared = TextTable(
        "Declared bounds",
        ("algorithm", "graph", "edges", "stretch", "size", "asked", "kept", "probes", "most used"),
        list(map(_declared_row, verdict.declared)),
    )
    return [table for table in (checks, quantities, declared) if table.rows]


def _check_rows(algorithm: str, tally: Tally) -> Iterator[Sequence[str | int]]:
    entry = entry_named(algorithm)
    for name in entry.properties:
        if name in tally.tried:
            counts = (tally.tried[name], tally.non_vacuous.get(name, 0))
            yield (algorithm, name, *counts, tally.failed.get(name, ""))
    if tally.alone:
        for rule in entry.algorithm.rules:
            yield (algorithm, f"rule: {rule}", "", tally.alone.get(rule, 0), "")
    if tally.situations:
        for name in dict.fromkeys([*entry.coverage_goals, *tally.situations]):
            yield (algorithm, f"situation: {name}", "", tally.situations.get(name, 0), "")


def _quantity_rows(verdict: Verdict) -> Iterator[Sequence[str | int]]:
    for algorithm, tally in verdict.tallies.items():
        thresholds = verdict.floors.get(algorithm, {})
        for name in dict.fromkeys([*thresholds, *tally.reach]):
            yield algorithm, name, tally.reach.get(name, 0), thresholds.get(name, "")


def _declared_row(run: DeclaredRun) -> Sequence[str | int]:
    sizes = (run.size, run.asked, run.kept)
    return run.algorithm, run.graph, run.edges, run.stretch, *sizes, run.probes, run.probes_made


RUN_HEADERS = (
    *("algorithm", "profile", "asked"),
    *("kept", "bound", "stretch", "bound", "probes", "bound"),
)


def run_row(run: GraphRun) -> Sequence[str | int]:
    """A run on a real graph as a row under `RUN_HEADERS`: each measure beside its bound."""
    stretch = "none" if run.stretch is None else decimal(run.stretch)
    return (
        *(run.algorithm, run.profile, run.asked),
        *(
            run.kept,
            run.size_bound,
            stretch,
            decimal(run.stretch_bound),
            run.probes,
            run.probe_budget,
        ),
    )
