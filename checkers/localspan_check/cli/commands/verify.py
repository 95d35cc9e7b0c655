"""`localspan verify`: check any tool's spanner against its graph."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Annotated

import typer
from typer.models import OptionInfo

from localspan_check.cli import options, reading
from localspan_check.cli.output import say, say_json
from localspan_check.cli.progress import activity
from localspan_check.status import Status
from localspan_spec.model.errors import InputError

if TYPE_CHECKING:
    from localspan.verification import Verification

_SHOWN = 12
"""How many vertices of a detour, and how many distances, the text lists."""
_COUNTED_HOPS = (
    "this counted hops, and ignored the weights or other data in the graph's file; "
    "give --weight to check the stretch in lengths"
)


def _for_spanner(name: str, metavar: str | None = None) -> OptionInfo:
    flags = f"--spanner-{name}" if metavar else f"--spanner-{name}/--spanner-no-{name}"
    option: OptionInfo = typer.Option(flags, metavar=metavar, help=f"As --{name}, for SPANNER.")
    return option


@dataclass(frozen=True)
class _SpannerReading(reading.FileOptions):
    format: Annotated[str | None, _for_spanner("format", "F")] = None
    encoding: Annotated[str | None, _for_spanner("encoding", "E")] = None
    header: Annotated[bool | None, _for_spanner("header")] = None
    delimiter: Annotated[str | None, _for_spanner("delimiter", "D")] = None
    columns: Annotated[str | None, _for_spanner("columns", "A,B")] = None
    comments: Annotated[bool | None, _for_spanner("comments")] = None
    bipartite: Annotated[
        bool, typer.Option("--spanner-bipartite", help="As --bipartite, for SPANNER.")
    ] = False


def command(
    *,
    graph: reading.GraphFile,
    spanner: Annotated[str, typer.Argument(metavar="SPANNER", help="A file in the same labels.")],
    stretch: Annotated[
        float,
        typer.Option(
            "--stretch",
            "-t",
            metavar="T",
            help="The most hops for one edge; with --weight, the most times its length.",
        ),
    ],
    hints: reading.Reading,
    spanner_hints: _SpannerReading,
    tolerance: Annotated[
        float,
        typer.Option("--tolerance", metavar="E", help="With --weight, allow T times (1 + E)."),
    ] = 0.0,
    pairs: Annotated[
        int,
        typer.Option("--pairs", metavar="N", help="Estimate the distortion from N random pairs."),
    ] = 0,
    seed: Annotated[int, typer.Option("--seed", metavar="S", help="It chooses the pairs.")] = 0,
    json: options.Json = False,
) -> None:
    """Check that SPANNER is a subgraph of GRAPH with stretch at most T.

    The stretch is in hops, or with --weight in the lengths that GRAPH has.
    """
    from localspan.verification import IN_HOPS, verify

    if not 1 <= stretch < math.inf:
        raise InputError(f"the stretch must be a number from 1 up, not {stretch:g}")
    if graph == spanner == "-":
        raise InputError("the graph and the spanner cannot both come from standard input")
    with activity("verify") as shown:
        shown.hear("reading the graph")
        source = hints.load(graph)
        shown.hear("reading the spanner")
        try:
            claimed = spanner_hints.load_spanner(spanner, graph, hints, source)
        except InputError as error:
            raise InputError(reading.for_spanner(str(error))) from None
        has_weights = any(IN_HOPS in note for note in source.notes)
        # The notes on the two files are printed already.
        source, claimed = replace(source, notes=()), replace(claimed, notes=())
        result = verify(source, claimed, stretch, tolerance=tolerance, pairs=pairs, seed=seed)
    reading.note_all(spanner, result.notes)
    warnings = [_COUNTED_HOPS] if has_weights else []
    if json:
        say_json(replace(result, notes=[*result.notes, *warnings]))
    else:
        verdict, *details = _lines(result)
        say("\n".join([verdict, *warnings, *details]))
    if not result.valid:
        raise typer.Exit(Status.VIOLATED)


def _lines(result: "Verification") -> Iterator[str]:
    from localspan.files.labelled import counted
    from localspan.files.labels import shown_label

    verdict = "PASS: a spanner" if result.valid else "FAIL: not a spanner"
    measure = " in lengths" if result.weighted else ""
    allowed = f", with a tolerance of {result.tolerance}" if result.tolerance else ""
    yield f"{verdict} of stretch {result.stretch}{measure}{allowed}"
    share = f" ({result.spanner_edges / result.edges:.1%})" if result.edges else ""
    yield f"size: {result.spanner_edges:,} of {counted(result.edges, 'edge')}{share}"
    if result.foreign:
        some = "; ".join(" ".join(map(shown_label, edge)) for edge in result.first_foreign)
        yield f"not in the graph: {counted(result.foreign, 'edge')} of the spanner, first {some}"
    if result.violations:
        cut = f", {result.disconnected:,} with no path at all" if result.disconnected else ""
        yield f"stretched too far: {counted(result.violations, 'edge')}{cut}"
    if result.hops:
        tally = [f"{count:,} at {hops}" for hops, count in result.hops.items()]
        yield f"edges by hops: {', '.join(_abridged(tally))}"
    if worst := result.worst:
        apart = "not connected" if worst.hops is None else counted(worst.hops, "hop")
        if result.weighted and worst.hops:
            most, mean = _figure(result.worst_stretch), _figure(result.mean_stretch)
            yield f"stretch: worst {most}, mean {mean}"
            apart = f"length {_figure(worst.length)}, and {_figure(worst.distance)} by {apart}"
        yield f"worst edge: {' '.join(map(shown_label, worst.edge))}, {apart}"
        if worst.detour and len(worst.detour) > 2:
            yield f"detour: {' -> '.join(_abridged(list(map(shown_label, worst.detour))))}"
    if sample := result.distortion:
        error = (
            ""
            if sample.standard_error is None
            else f" (standard error {sample.standard_error:.2g})"
        )
        yield (
            f"distortion of {counted(sample.pairs, 'sampled pair')}: "
            f"worst {_figure(sample.worst)}, mean {_figure(sample.mean)}{error}"
        )
        yield f"sample: {sample.method}"


def _figure(value: float | None) -> str:
    return "infinite" if value is None else f"{value:.7g}"


def _abridged(items: list[str]) -> list[str]:
    half = _SHOWN // 2
    return items if len(items) <= _SHOWN + 1 else [*items[:half], "...", *items[-half:]]
