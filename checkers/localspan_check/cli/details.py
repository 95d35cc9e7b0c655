"""The tables of a verdict, for `--verbose`."""

from collections.abc import Sequence

from localspan_check.cli.output import say, say_table
from localspan_check.reports.summary import (
    DECLARED_HEADERS,
    REACH_HEADERS,
    declared_rows,
    reach_rows,
    run_row,
    tally_rows,
)
from localspan_check.run.outcome import GraphRun
from localspan_check.run.verdict import Verdict


def show(verdict: Verdict) -> None:
    """Print the table, the real graphs, and exactly what was and was not covered."""
    if rows := [row for item in verdict.tallies.items() for row in tally_rows(*item)]:
        say_table(("algorithm", "check", "cases", "exercised", "failed"), rows)
        say("exercised: a property could have failed, a rule alone kept an edge, a shape occurred")
        say()
    for headers, own in ((REACH_HEADERS, reach_rows), (DECLARED_HEADERS, declared_rows)):
        if rows := list(own(verdict)):
            say_table(headers, rows)
            say()
    if verdict.runs:
        _show_runs(verdict.runs, rules=all(engine.name == "real" for engine in verdict.engines))
    for engine in verdict.engines:
        count = f", {sum(engine.cases.values()):,} cases" if engine.cases else ""
        ended = "" if engine.complete else ", NOT FINISHED"
        say(f"[{engine.name}{count}{ended}] {engine.coverage}")
    for gap in verdict.unexercised:
        say(f"not exercised: {gap}")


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
