"""A report as log-log plots. Measurements are coloured markers; references are plain lines."""

import re
from collections.abc import Callable, Sequence
from io import BytesIO
from math import ceil
from statistics import geometric_mean

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from msgspec.structs import replace

from localspan_check.paper.scale.results import (
    MEASURES,
    Beside,
    DataPoint,
    Quantity,
    SlopeSource,
    StudyResult,
    Topic,
    log_factor,
    worst_of_families,
)
from localspan_check.words import printable

_BLUE, _ORANGE, _GREEN, _PURPLE, _GREY = "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#666666"
_LINES = {
    SlopeSource.THEOREM: ("-", "black"),
    SlopeSource.EARLIER: ("--", _GREY),
    SlopeSource.LOWER: (":", _GREY),
}
_CAPTIONS = {
    Quantity.PROBES: "Markers: probes per query, over sampled edges, with the fitted exponent.",
    Quantity.SIZE: "Markers: spanner edges, estimated from sampled queries, with 95% intervals.",
}


def picture(results: Sequence[StudyResult]) -> bytes:
    """A PNG with one panel for each study. All must be of one quantity."""
    columns = 2 if len(results) == 4 else min(3, len(results))
    rows = ceil(len(results) / columns)
    figure = Figure(figsize=(max(4.2 * columns, 6), 3.7 * rows + 0.5), layout="constrained")
    for number, result in enumerate(results, 1):
        _panel(figure.add_subplot(rows, columns, number), result)
    caption = _CAPTIONS[results[0].topic.quantity]
    if any(result.points[0].family for result in results):
        caption += "\nWith several families of graphs: the worst query of all, and faintly of each."
    caption += "\nBlack and grey lines are reference slopes, not measurements."
    for name in {result.beside.name: 0 for result in results if result.beside}:
        caption += f"\nYours is {printable(name):.60}."
    figure.supxlabel(caption, fontsize=10, parse_math=False)
    stream = BytesIO()
    figure.savefig(stream, format="png", dpi=110, metadata={"Software": None})
    return stream.getvalue()


def _typeset(text: str) -> str:
    return re.sub(r"\^\((.*?)\)", r"$^{\1}$", text)


def _y_label(topic: Topic) -> str:
    name = "probes" if topic.quantity is Quantity.PROBES else "edges"
    power = abs(topic.log_power)
    factor = "ln n" if power == 1 else f"ln^({power}) n"
    return _typeset(f"{name} {'/' if topic.log_power > 0 else '×'} {factor}") if power else name


def _one_family(axes: Axes, result: StudyResult) -> None:
    topic = result.topic
    series: dict[str, list[DataPoint]] = {}
    for point in result.points:
        series.setdefault(point.algorithm, []).append(point)
    for (algorithm, points), colour in zip(series.items(), (_BLUE, _ORANGE), strict=False):
        if topic.quantity is Quantity.SIZE:
            _sizes(axes, result, points)
        else:
            _probes(axes, result, points, f"{algorithm}, " if len(series) > 1 else "", colour)
    if result.beside:
        _beside(axes, topic, result.beside)
    value = next(iter(MEASURES[topic.quantity].values()))
    _references(axes, topic, next(iter(series.values())), value)


def _families(axes: Axes, result: StudyResult) -> None:
    """Plot each algorithm's worst query: faint for each graph family, solid for the worst."""
    topic, value = result.topic, MEASURES[Quantity.PROBES]["worst"]
    series = worst_of_families(result.points, value)
    slopes = {f.contender: f.exponent for f in result.fits if f.measure == "worst"}
    styles = [(_BLUE, "o"), (_PURPLE, "D")][: max(1, len(series) - 1)]
    styles.append((_ORANGE, "s"))
    for (name, worst), (colour, marker) in zip(series.items(), styles, strict=False):
        every = [p for p in result.points if p.contender == name]
        axes.plot([p.x for p in every], list(map(value, every)), ".", color=colour, alpha=0.2)
        fit = slopes.get(name)
        label = name + (f": slope {fit.value:.2f} ± {fit.high - fit.value:.2f}" if fit else "")
        xs, ys = [p.x for p in worst], list(map(value, worst))
        axes.plot(xs, ys, marker, color=colour, ms=4.5, label=label, zorder=3)
    if result.beside:
        _beside(axes, topic, result.beside)
    # The theorem's slope belongs to the first contender, and an earlier one to the last.
    for slope in topic.references:
        points = [*series.values()][-1 if slope.source is SlopeSource.EARLIER else 0]
        _references(axes, replace(topic, references=(slope,)), points, value)


def _panel(axes: Axes, result: StudyResult) -> None:
    topic = result.topic
    (_families if result.points[0].family else _one_family)(axes, result)
    axes.set(xscale="log", yscale="log", xlabel=topic.axis, ylabel=_y_label(topic))
    axes.set_title(_typeset(topic.title), fontsize=11)
    if topic.axis != "n":
        ticks = sorted({p.x for p in result.points})
        axes.set_xticks(ticks, list(map(str, ticks)), rotation=45 if ticks[-1] > 999 else 0)
        axes.set_xticks([], minor=True)
    # The legend goes in the corner that the points slope away from.
    bottom, top = axes.get_ylim()
    room, falls = (top / bottom) ** 0.25, topic.axis == "R"
    axes.set_ylim((bottom / room, top) if falls else (bottom, top * room))
    axes.grid(color="#e8e8e8")
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(fontsize=8.5, frameon=False, loc="lower left" if falls else "upper left")


def _label(result: StudyResult, points: list[DataPoint], measure: str) -> str:
    fitted = (f for f in result.fits if f.measure == measure and points[0] is result.points[0])
    return measure + "".join(f": slope {fit.exponent.value:.2f}" for fit in fitted)


def _probes(
    axes: Axes, result: StudyResult, points: list[DataPoint], prefix: str, colour: str
) -> None:
    for measure, value in reversed(list(MEASURES[Quantity.PROBES].items())):
        axes.plot(
            [p.x for p in points],
            [value(p) / log_factor(result.topic, p) for p in points],
            "o" if measure == "median" else "^",
            color=colour,
            markerfacecolor=colour if measure == "median" else "white",
            label=prefix + _label(result, points, measure),
            zorder=3,
        )


def _sizes(axes: Axes, result: StudyResult, points: list[DataPoint]) -> None:
    xs, factors = [p.x for p in points], [log_factor(result.topic, p) for p in points]

    def divided(values: Sequence[float]) -> list[float]:
        return [value / factor for value, factor in zip(values, factors, strict=True)]

    axes.plot(xs, divided([p.edges for p in points]), "s", color=_ORANGE, label="the whole graph")
    label = _label(result, points, "size").replace("size", "the spanner")
    axes.plot(xs, divided([p.size.value for p in points]), "o", color=_BLUE, label=label, ms=5)
    lows, highs = divided([p.size.low for p in points]), divided([p.size.high for p in points])
    axes.vlines(xs, lows, highs, color=_BLUE)


def _beside(axes: Axes, topic: Topic, beside: Beside) -> None:
    """Plot a user's implementation with crosses, so that the reference's markers still show."""
    points = [p for p in beside.points if p.algorithm == beside.points[0].algorithm]
    slopes = {fit.measure: f": slope {fit.exponent.value:.2f}" for fit in beside.fits}
    for (measure, value), marker in zip(MEASURES[topic.quantity].items(), "x+", strict=False):
        ys = [value(p) / log_factor(topic, p) for p in points]
        label = f"yours, {measure}{slopes.get(measure, '')}"
        axes.plot([p.x for p in points], ys, marker, color=_GREEN, ms=9, label=label, zorder=4)


def _references(
    axes: Axes, topic: Topic, points: list[DataPoint], value: Callable[[DataPoint], float]
) -> None:
    """Draw the reference slopes, with the theorem's through the middle of the measurements."""
    first, last = points[0].x, points[-1].x
    if not topic.references or not all(map(value, points)):
        return
    theorem = topic.references[0].exponent
    start = geometric_mean(
        value(p) / log_factor(topic, p) / (p.x / first) ** theorem for p in points
    )
    for slope in topic.references:
        style, colour = _LINES[slope.source]
        # Where the theorem meets the lower bound, its line would hide the other.
        height = start / 1.4 if slope.source is SlopeSource.LOWER else start
        axes.plot(
            [first, last],
            [height, height * (last / first) ** slope.exponent],
            style,
            color=colour,
            linewidth=1.1,
            label=_typeset(f"{slope.source}: {slope.label}"),
        )
