"""What the commands that run the gate have in common: options, progress, summary and reports."""

import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Annotated, NoReturn

import typer

from localspan.array_graph import ArrayGraph
from localspan.files.sources import names_formula
from localspan.local.arguments import require_lengths_heeded
from localspan.outputs import declare_input
from localspan_check.algorithms.registry import entry_named
from localspan_check.cli.options import ChosenAlgorithms, chosen
from localspan_check.cli.output import note, say, say_json, say_table
from localspan_check.cli.progress import progress
from localspan_check.cli.reading import Reading
from localspan_check.engines import named, real
from localspan_check.engines.catalogue import ENGINES
from localspan_check.harness.case import MOST_EXPLICIT
from localspan_check.harness.graphs import ImplicitGraph
from localspan_check.harness.implementation import REFERENCE, ImplementationUnderTest
from localspan_check.harness.level import Level
from localspan_check.reports import Explanation, Folder, case_file, explain, summary, write_reports
from localspan_check.reports.writing import EarlyReports
from localspan_check.run.journal import Journal, digest
from localspan_check.run.outcome import Finding, Outcome
from localspan_check.run.runner import run_gate
from localspan_check.run.tasks import WHOLE_RUN, Plan, Request, Shard, Task
from localspan_check.run.verdict import LEFT_OUT, Verdict
from localspan_check.run.workers import Workers
from localspan_check.status import Status
from localspan_spec.model.algorithms import ANY_SPANNER, GREEDY
from localspan_spec.model.errors import InputError

DEFAULT_REPORTS = Path("localspan-reports")

LevelChoice = Annotated[Level, typer.Option("--level", help="How much work to do.")]
Engines = Annotated[
    list[str] | None,
    typer.Option("--engine", metavar="E", help=f"Only this of {', '.join(ENGINES)}; repeatable."),
]
FailFast = Annotated[bool, typer.Option("--fail-fast", help="Stop at the first violation.")]
NoShrink = Annotated[bool, typer.Option("--no-shrink", help="Report a failure as it was found.")]
Verbose = Annotated[
    bool, typer.Option("--verbose", "-v", help="Also print the tables, and each engine's scope.")
]
Reports = Annotated[
    Path | None,
    typer.Option(
        "--reports",
        metavar="DIR",
        help=f"Write reports here, even on a pass. If unset, a failure's go to {DEFAULT_REPORTS}.",
    ),
]
ImplementationName = Annotated[
    str | None,
    typer.Option(
        "--implementation", metavar="MODULE:NAME", help="Check this in place of the reference."
    ),
]


def require_offered(algorithm: str, implementation: ImplementationUnderTest) -> None:
    """Refuse an algorithm that the implementation does not offer."""
    if not implementation.offers(algorithm):
        if algorithm == ANY_SPANNER.name:
            raise InputError("the case is for a whole-graph program: add --mode global -- COMMAND")
        offered = ", ".join(implementation.algorithms)
        raise InputError(f"{implementation.name} does not offer {algorithm}, only {offered}")


def chosen_algorithms(
    names: Sequence[str] | None,
    implementation: ImplementationUnderTest,
    *,
    weighted: bool | None = None,
) -> ChosenAlgorithms:
    """The algorithms that were named, or else all that the implementation offers.

    `weighted` says whether the user's graphs are read with lengths. Only greedy heeds those.
    Without them the reference leaves greedy out, whose specification is slow on a large graph.
    """
    offered = implementation.algorithms
    if weighted and implementation.answers_queries:
        names = names or [GREEDY.name]
        for name in names:
            require_lengths_heeded(implementation.named(name))
    elif weighted is False and implementation is REFERENCE:
        offered = tuple(name for name in offered if name != GREEDY.name)
    algorithms = chosen(
        names and [implementation.named(name) for name in names],
        offered,
        entry_named,
    )
    for name in algorithms.names:
        require_offered(name, implementation)
    return algorithms


def left_out(algorithms: ChosenAlgorithms) -> list[Plan]:
    """A plan that keeps a run from passing while a plug-in that it was to check is unusable."""
    if not algorithms.errors:
        return []
    findings = [Finding("plug-in", Status.BAD_INPUT, str(error)) for error in algorithms.errors]
    key = f"plug-ins/{digest(finding.detail.encode() for finding in findings)}"
    task = Task(key, partial(Outcome, findings=findings), 0)
    return [Plan(LEFT_OUT, "not checked: those that are unusable", [task], False)]


def plans_on(
    request: Request, names: Sequence[str], hints: Reading, *, all_edges: bool
) -> tuple[list[Plan], str]:
    """The plans for a user's graphs, and a fingerprint of those that are read whole."""
    files, implicit = {}, []
    for name in dict.fromkeys(names):
        declare_input(name)
        if (graph := _too_large_to_read(name, hints)) is not None:
            if request.implementation.answers_queries:
                implicit.append(graph)
            elif graph.n + graph.edge_count <= MOST_EXPLICIT:
                files[name] = real.RealGraph(ArrayGraph.from_graph(graph.explicit))
            else:
                raise InputError(f"{name} is too large to give to a program whole")
        else:
            file = hints.load(name)
            files[name] = real.RealGraph(file.graph, file.labels)
    plans = [real.plan_on(request, files, all_edges=all_edges)] if files else []
    plans += [named.plan_on(request, implicit)] if implicit else []
    arrays = (
        a for graph, _ in files.values() for a in (graph.offsets, graph.targets, graph.lengths)
    )
    return plans, digest(array.data for array in arrays if array is not None)


def _too_large_to_read(name: str, hints: Reading) -> ImplicitGraph | None:
    """The implicit graph of a formula, or of a store too large to ask whole; otherwise None."""
    if names_formula(name):
        if hints.weight is not None:
            raise InputError(f"{name} is a formula, which has no lengths for --weight")
        return ImplicitGraph.open(name)
    if hints == Reading() and os.path.isfile(name):
        with suppress(InputError):
            store = ImplicitGraph.open(os.path.abspath(name))
            return store if store.n + store.edge_count > MOST_EXPLICIT else None
    return None


@contextmanager
def _progress(
    plans: Sequence[Plan], journal: Journal | None, shard: Shard
) -> Iterator[Callable[[Task], None]]:
    """Show a bar on a terminal. Elsewhere, a run that keeps a state notes each percent gained."""
    everything = [task for plan in plans for task in plan.tasks]
    tasks = [everything[number] for number in shard.numbers(len(everything))]
    earlier = [task for task in tasks if journal and task.key in journal.done]
    total = sum(task.cost for task in tasks)
    count, spent = len(earlier), sum(task.cost for task in earlier)

    def on_done(task: Task) -> None:
        nonlocal count, spent
        advance(task.cost)
        before, spent, count = spent, spent + task.cost, count + 1
        percent, earlier_percent = (round(100 * cost / (total or 1)) for cost in (spent, before))
        if journal and percent > earlier_percent and not sys.stderr.isatty():
            note(f"checking: {percent}%, {count:,} of {len(tasks):,} tasks")

    with progress("checking", total) as advance:
        advance(spent)
        yield on_done


def run_and_exit(
    request: Request,
    plans: Sequence[Plan],
    workers: Workers,
    *,
    fail_fast: bool,
    reports: Path | None,
    as_json: bool,
    verbose: bool,
    shrink: bool,
    journal: Journal | None = None,
    shard: Shard = WHOLE_RUN,
    implementation_name: str | None = None,
) -> NoReturn:
    """Run the gate, say what it found, and exit with its status."""
    folder = Folder(reports or DEFAULT_REPORTS)
    if reports:
        folder.clear()
    with (
        EarlyReports(folder, request.implementation, note) as early,
        _progress(plans, journal, shard) as on_done,
    ):
        verdict = run_gate(
            request,
            plans,
            workers,
            fail_fast=fail_fast,
            shrink=shrink,
            on_done=on_done,
            on_failure=early.take,
            journal=journal,
            shard=shard,
        )
    if as_json:
        say_json(verdict)
    elif opening := summary.opening_lines(verdict):
        say("\n".join([*opening, ""]))
    # Reports that an earlier failure left in the default folder must not pass for this run's.
    explained, status = list[str](), verdict.status
    if reports or verdict.counterexamples or verdict.stopped_on or folder.has_reports:
        explanations = [explain(c, request.implementation) for c in verdict.counterexamples]
        explained, written = save_reports(
            verdict, request.implementation, folder, implementation_name, explanations
        )
        if reports and not written and status is not Status.VIOLATED:
            status = Status.BAD_INPUT
    if not as_json:
        for text in explained:
            say(f"{text}\n")
        if verbose:
            _say_details(verdict)
            say()
        say("\n".join([*summary.overview(verdict), "", summary.closing_line(verdict)]))
    raise typer.Exit(status)


def save_reports(
    verdict: Verdict,
    implementation: ImplementationUnderTest,
    folder: Folder,
    implementation_name: str | None,
    explanations: Sequence[Explanation],
) -> tuple[list[str], bool]:
    """Write the reports. Return the text for each counterexample, and whether writing succeeded.

    If it did not, each text ends with its case, so that nothing is lost.
    """
    try:
        texts = write_reports(
            verdict,
            implementation,
            folder,
            implementation_name=implementation_name,
            explanations=explanations,
        )
    except InputError as error:
        note(f"error: {error}")
        return [
            f"{e.text(brief=True)}\n\nThe case could not be saved, so here it is:\n"
            + case_file(e.counterexample, implementation).rstrip()
            for e in explanations
        ], False
    return texts, True


def _say_details(verdict: Verdict) -> None:
    """For `--verbose`: the tables, the real graphs, and exactly what each engine covered."""
    for table in summary.tables(verdict):
        say_table(table.headers, table.rows)
        say(f"{table.remark}\n" if table.remark else "")
    only_real_graphs = all(engine.name == "real" for engine in verdict.engines)
    for graph in dict.fromkeys(run.graph for run in verdict.runs):
        runs = [run for run in verdict.runs if run.graph == graph]
        say(f"{graph}: {runs[0].edges:,} edges")
        say_table(summary.RUN_HEADERS, map(summary.run_row, runs))
        for run in runs:
            if only_real_graphs and run.unused_rules:
                say(f"unused by {run.algorithm}, {run.profile}: {', '.join(run.unused_rules)}")
        say()
    if any(run.asked < run.edges for run in verdict.runs):
        say(
            "Where fewer edges were asked than there are, they are a seeded sample that covers "
            "each\nrule; --all-edges asks them all. Stretch and size are checked on every edge.\n"
        )
    for engine in verdict.engines:
        count = f", {sum(engine.cases.values()):,} cases" if engine.cases else ""
        ended = "" if engine.complete else ", NOT FINISHED"
        say(f"[{engine.name}{count}{ended}] {engine.coverage}")
    for gap in verdict.unexercised:
        say(f"not exercised: {gap}")
