"""A verdict as text."""

from collections.abc import Iterator, Sequence

from localspan_check.cli.output import say, say_table
from localspan_check.gate.outcome import GraphRun, Tally
from localspan_check.gate.verdict import Verdict
from localspan_check.registry import ENTRIES
from localspan_check.status import Status


def show(verdict: Verdict) -> None:
    """Print the table, the real graphs and what each engine covered."""
    if rows := [row for item in verdict.tallies.items() for row in tally_rows(*item)]:
        say_table(("algorithm", "check", "cases", "exercised", "failed"), rows)
        say("exercised: a property could have failed, a rule alone kept an edge, a shape occurred")
        say()
    if verdict.runs:
        _show_runs(verdict.runs, rules=all(engine.name == "real" for engine in verdict.engines))
    for engine in verdict.engines:
        count = f", {sum(engine.cases.values()):,} cases" if engine.cases else ""
        ended = "" if engine.complete else ", NOT FINISHED"
        say(f"[{engine.name}{count}{ended}] {engine.coverage}")
        for finding in engine.findings:
            if finding.status is not Status.PASSED:
                say(f"  {finding.status.name}: {finding.name}: {finding.detail}")
    for gap in verdict.unexercised:
        say(f"not exercised: {gap}")


def closing_line(verdict: Verdict) -> str:
    """The verdict in one line."""
    word = verdict.status.name.replace("_", " ")
    return (
        f"{word}: {verdict.implementation}, {verdict.level} level, seed {verdict.seed}, "
        f"{verdict.cases:,} cases"
    )


def tally_rows(algorithm: str, tally: Tally) -> Iterator[Sequence[str | int]]:
    """The algorithm, a check, and its cases: tried, exercised and failed."""
    entry = ENTRIES[algorithm]
    for name in entry.properties:
        if name in tally.tried:
            counts = (tally.tried[name], tally.at_risk.get(name, 0))
            yield (algorithm, name, *counts, tally.failed.get(name, ""))
    if tally.alone:
        for rule in entry.algorithm.rules:
            yield (algorithm, f"rule: {rule}", "", tally.alone.get(rule, 0), "")
    if tally.shapes:
        for shape in entry.shapes:
            yield (algorithm, f"shape: {shape}", "", tally.shapes.get(shape, 0), "")


def _show_runs(runs: Sequence[GraphRun], *, rules: bool) -> None:
    headers = (
        "algorithm",
        "profile",
        "asked",
        "kept",
        "bound",
        "stretch",
        "bound",
        "probes",
        "bound",
    )
    for graph in dict.fromkeys(run.graph for run in runs):
        own = [run for run in runs if run.graph == graph]
        say(f"{graph}: {own[0].edges:,} edges")
        say_table(headers, map(run_row, own))
        for run in own:
            if rules and run.unused_rules:
                say(f"unused by {run.algorithm}, {run.profile}: {', '.join(run.unused_rules)}")
        say()
    if any(run.asked < run.edges for run in runs):
        say(
            "Where fewer edges were asked than there are, they are a seeded sample that covers each"
        )
        say("rule; --all-edges asks them all. Stretch and size are checked on every edge.")
        say()


def run_row(run: GraphRun) -> Sequence[str | int]:
    """The algorithm, the profile, the edges asked, and each measure beside its bound."""
    stretch = "none" if run.stretch is None else run.stretch
    return (
        *(run.algorithm, run.profile, run.asked),
        *(run.kept, run.size_bound),
        *(stretch, run.stretch_bound),
        *(run.probes, run.probe_budget),
    )
