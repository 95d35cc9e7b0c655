"""Intervals, exponents, and where the decomposition starts to pay."""

from collections.abc import Callable, Mapping, Sequence
from itertools import takewhile
from math import log

from scipy import stats

from localspan_check.scale.results import CONFIDENCE, Estimate, Fit, Point, Quantity, Result, Topic

MEASURES: Mapping[Quantity, Mapping[str, Callable[[Point], float]]] = {
    Quantity.PROBES: {"median": lambda p: p.median_probes, "worst": lambda p: p.worst_probes},
    Quantity.SIZE: {"size": lambda p: p.size.value},
}


def share_interval(kept: int, queries: int) -> tuple[float, float]:
    """The Clopper–Pearson interval for the share of edges kept."""
    interval = stats.binomtest(kept, queries).proportion_ci(CONFIDENCE, method="exact")
    return float(interval.low), float(interval.high)


def log_factor(topic: Topic, point: Point) -> float:
    """What the study divides its quantity by."""
    return log(point.n) ** topic.log_power


def slope(xs: Sequence[float], ys: Sequence[float]) -> Estimate:
    """The exponent of a power law through three points or more, with Student's interval."""
    line = stats.linregress([log(x) for x in xs], [log(y) for y in ys])
    margin = float(stats.t.ppf((1 + CONFIDENCE) / 2, len(xs) - 2) * line.stderr)
    return Estimate(float(line.slope), float(line.slope) - margin, float(line.slope) + margin)


def analysed(topic: Topic, points: list[Point]) -> Result:
    """Fit the first algorithm's points, if there is an exponent to compare with."""
    own = [p for p in points if p.algorithm == points[0].algorithm]
    others = [p for p in points if p not in own]
    fits = []
    for name, value in MEASURES[topic.quantity].items():
        # A sample with no kept edge has no logarithm, and without it the fit would be biased.
        if topic.references and len(own) >= 3 and all(map(value, own)):
            xs = [p.x for p in own]
            corrected = slope(xs, [value(p) / log_factor(topic, p) for p in own])
            fits.append(Fit(name, corrected, slope(xs, list(map(value, own))).value))
    return Result(topic, points, fits, _payoff(topic.axis, own, others) if others else None)


def _payoff(axis: str, decomposed: list[Point], plain: list[Point]) -> str:
    """From which point on the median and the worst both lie below those of k2 on that graph."""
    beside = {p.degree: p for p in plain}

    def pays(point: Point) -> bool:
        rival = beside[point.degree]
        return point.median_probes < rival.median_probes and point.worst_probes < rival.worst_probes

    paying = list(takewhile(pays, reversed(decomposed)))
    if not paying:
        return (
            f"The decomposition does not pay at the greatest {axis} measured, {decomposed[-1].x}."
        )

    def gain(point: Point) -> str:
        rival = beside[point.degree]
        return (
            f"At {axis} = {point.x} the median of k2 is "
            f"{rival.median_probes / point.median_probes:.1f} times as great; it keeps "
            f"{point.kept} of {point.queries} sampled edges, and k2 keeps {rival.kept}."
        )

    least = ", the least measured," if len(paying) == len(decomposed) else ""
    gains = " ".join(map(gain, paying[-1:] + paying[:-1][:1]))
    return f"The decomposition saves probes from {axis} = {paying[-1].x}{least} on. {gains}"
