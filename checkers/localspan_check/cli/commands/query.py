"""`localspan query`: local answers, with no look at the rest of the graph."""

import random
from typing import TYPE_CHECKING, Annotated

import typer

from localspan.local.greedy import DEFAULT_LIMIT
from localspan.outputs import declare_input
from localspan.queries import Answer, Undecided, limit_for
from localspan_check.cli import options, placement, reading
from localspan_check.cli.output import note, say, say_json
from localspan_check.status import Status
from localspan_spec.model.errors import InputError

if TYPE_CHECKING:
    from localspan.files import OpenGraph

_MOST_MISSES = 200_000
"""Once `--sample` has drawn so many isolated vertices, it lists the others and draws from those."""


def command(
    *,
    graph: reading.AnyGraph,
    u: Annotated[str | None, typer.Argument(metavar="U", help="The label of one end.")] = None,
    v: Annotated[str | None, typer.Argument(metavar="V", help="The label of the other.")] = None,
    edges: Annotated[
        str | None,
        typer.Option("--edges", metavar="FILE", help="Answer each pair in this file, in order."),
    ] = None,
    sample: Annotated[
        int | None,
        typer.Option(
            "--sample", min=1, metavar="N", help="Answer an edge at each of N random vertices."
        ),
    ] = None,
    explain: Annotated[bool, typer.Option("--explain", help="Show the rule and probes.")] = False,
    choices: options.SpannerOptions,
    limit: Annotated[
        str,
        typer.Option(
            "--limit", metavar="STEPS", help="For greedy: the most work for one edge, or none."
        ),
    ] = str(DEFAULT_LIMIT),
    jobs: options.Jobs = None,
    scheduler: placement.Scheduler = None,
    hints: reading.Reading,
    json: options.Json = False,
) -> None:
    """Say whether an edge is in the spanner. Either answer has exit status 0.

    An edge that greedy cannot decide within the limit makes the status 3.

    Put -- before labels that start with a hyphen.
    """
    from localspan.files.pairs import read_edges_of
    from localspan_check.cli.query_batches import GraphName, answers
    from localspan_check.cli.query_explanation import explained

    named, recipe = choices.settled(weighted=hints.weight is not None)
    algorithm, steps = named.name, limit_for(named.name, _number_of_steps(limit))
    if (u is None) != (v is None) or [u, edges, sample].count(None) != 2:
        raise InputError("give one of: two vertices U V, --edges FILE, or --sample N")
    if graph == edges == "-":
        raise InputError("the graph and the edges cannot both come from standard input")
    workers = placement.chosen_workers(jobs, scheduler, [algorithm])
    source = GraphName(graph, hints)
    opened = hints.open(graph)
    if u is not None and v is not None:
        asked = [opened.edge(u, v)]
    elif edges is not None:
        declare_input(edges)
        asked = read_edges_of(opened, edges, hints.encoding)
    else:
        asked = sampled_edges(opened, sample or 0, recipe.seed)
    outcomes = answers(opened, source, algorithm, recipe, asked, workers, steps)
    undecided = 0
    for edge, answer in zip(asked, placement.unless_lost(outcomes), strict=True):
        undecided += isinstance(answer, Undecided)
        ends = [opened.labels[end] for end in edge]
        why = explained(opened, algorithm, recipe, edge, steps) if explain else None
        if json:
            kept, rule = (answer.kept, answer.rule) if isinstance(answer, Answer) else (None, None)
            result = {"kept": kept, "rule": rule, "probes": answer.probes}
            say_json({"u": ends[0], "v": ends[1], **result, **({"why": why} if why else {})})
        else:
            say("\n  ".join([_verdict(ends, answer), *(why.lines() if why else [])]))
    if undecided:
        note(
            f"note: {undecided:,} of {len(asked):,} undecided within {steps:,} steps; "
            "give a greater --limit or --limit none, or use build for the whole spanner"
        )
        raise typer.Exit(Status.INCONCLUSIVE)


def _number_of_steps(limit: str) -> float | None:
    try:
        return None if limit.lower() == "none" else int(limit) if limit.isdigit() else float(limit)
    except ValueError:
        raise InputError(f"--limit must be a number of steps or none, not {limit!r}") from None


def sampled_edges(graph: "OpenGraph", count: int, seed: int) -> list[tuple[int, int]]:
    """A random neighbour of each of `count` random vertices that have one."""
    if not graph.edge_count:
        raise InputError("the graph has no edge to sample")
    oracle, generator = graph.oracle, random.Random(seed)
    edges: list[tuple[int, int]] = []
    linked: list[int] | None = None
    misses = 0
    while len(edges) < count:
        u = generator.randrange(oracle.n) if linked is None else generator.choice(linked)
        if (v := oracle.neighbor(u, generator.randrange(oracle.degree(u) or 1))) is not None:
            edges.append((u, v))
        elif (misses := misses + 1) == _MOST_MISSES:
            linked = _linked_vertices(graph)
    return edges


def _linked_vertices(graph: "OpenGraph") -> list[int] | None:
    """Those that have an edge, unless the graph is a formula or they are easy to hit."""
    from localspan.adapters import ArrayOracle
    from localspan.files.store import Store

    oracle = graph.oracle
    if isinstance(oracle, Store):
        oracle = ArrayOracle(oracle.loaded().graph)
    if isinstance(oracle, ArrayOracle) and 10 * len(oracle.graph.linked) < oracle.n:
        return list(map(int, oracle.graph.linked))
    return None


def _verdict(ends: list[str], answer: Answer | Undecided) -> str:
    from localspan.files.labels import shown_label

    if isinstance(answer, Undecided):
        fate = "undecided"
    else:
        fate = f"kept by rule {answer.rule}" if answer.kept else "dropped"
    return f"{' '.join(map(shown_label, ends))}: {fate} ({answer.probes:,} probes)"
