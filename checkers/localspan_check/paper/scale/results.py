"""The results of `localspan scale` as plain data, and the exponents that are fitted to them."""

from collections.abc import Callable, Mapping, Sequence
from enum import StrEnum
from itertools import takewhile
from math import log

import msgspec
from scipy import stats

FORMAT = 1
"""The version of a report as JSON."""
CONFIDENCE = 0.95


class Quantity(StrEnum):
    """What a study fits and draws. Every point records both quantities."""

    PROBES = "probes"
    SIZE = "size"


class SlopeSource(StrEnum):
    """Where a reference slope comes from."""

    THEOREM = "theorem"
    EARLIER = "Parter et al."
    LOWER = "lower bound"


class Slope(msgspec.Struct, frozen=True):
    """An exponent from the literature, with which the measured ones are compared."""

    source: SlopeSource
    label: str
    exponent: float


class Topic(msgspec.Struct, frozen=True):
    """A study's name, its quantity and axis, and the exponents that it is compared with."""

    name: str
    title: str
    quantity: Quantity
    axis: str
    """The variable on the x axis: n, Δ or R."""
    log_power: int
    """The quantity is divided by this power of ln n. It follows from the profile, not from data."""
    references: tuple[Slope, ...]


class Estimate(msgspec.Struct, frozen=True):
    """A value, and its interval at `CONFIDENCE`."""

    value: float
    low: float
    high: float


class DataPoint(msgspec.Struct, frozen=True, omit_defaults=True):
    """The results of independent queries on uniformly random edges of one graph, with one tape."""

    algorithm: str
    x: int
    n: int
    degree: int
    edges: int
    params: dict[str, int]
    queries: int
    expensive: int
    """The queries that no early rule answered."""
    kept: int
    median_probes: int
    worst_probes: int
    """The most probes of any sampled query."""
    size: Estimate
    """The estimated number of edges in the spanner, with the Clopper–Pearson interval."""
    family: str = ""
    """The kind of graph, in a study that takes the worst of several at each n."""
    profile: str = ""
    """The name of the profile, in a study that measures one algorithm under several."""

    @property
    def contender(self) -> str:
        """The algorithm and its profile, as the name of a series that gets a fit of its own."""
        return f"{self.algorithm}, {self.profile}" if self.profile else self.algorithm


class Fit(msgspec.Struct, frozen=True, omit_defaults=True):
    """A least-squares slope on log-log axes."""

    measure: str
    """What was fitted: "median" or "worst" probes, or "size"."""
    exponent: Estimate
    """The slope once the logarithmic factor is divided out. Its interval reflects only scatter."""
    raw_exponent: float
    contender: str = ""
    """The algorithm and profile that were fitted, in a study with several graph families."""


class Beside(msgspec.Struct, frozen=True):
    """The results of a user's implementation, on the same edges as the reference."""

    name: str
    points: list[DataPoint]
    fits: list[Fit]


class StudyResult(msgspec.Struct, frozen=True, omit_defaults=True):
    """The points and fitted exponents of one study."""

    topic: Topic
    points: list[DataPoint]
    fits: list[Fit]
    remark: str | None
    """A sentence on which algorithm uses fewer probes where, if the study compares several."""
    beside: Beside | None = None

    @property
    def is_conclusive(self) -> bool:
        """Whether at least a third of the queries got past the early exits."""
        return 3 * sum(p.expensive for p in self.points) >= sum(p.queries for p in self.points)


class ScaleReport(msgspec.Struct, frozen=True, omit_defaults=True):
    """The results of one run of `localspan scale`, as scale.json holds them."""

    format: int
    seed: int
    independence: str
    tiny: bool
    confidence: float
    studies: list[StudyResult]
    caveats: tuple[str, ...] = ()
    """The caveats that the measured algorithms declare, for printing with the results."""


MEASURES: Mapping[Quantity, Mapping[str, Callable[[DataPoint], float]]] = {
    Quantity.PROBES: {"median": lambda p: p.median_probes, "worst": lambda p: p.worst_probes},
    Quantity.SIZE: {"size": lambda p: p.size.value},
}


def share_interval(kept: int, queries: int) -> tuple[float, float]:
    """The Clopper–Pearson interval for the share of edges kept."""
    interval = stats.binomtest(kept, queries).proportion_ci(CONFIDENCE, method="exact")
    return float(interval.low), float(interval.high)


def log_factor(topic: Topic, point: DataPoint) -> float:
    """The power of ln n by which the study divides its quantity at this point."""
    return log(point.n) ** topic.log_power


def slope(xs: Sequence[float], ys: Sequence[float]) -> Estimate:
    """The exponent of a power law through three points or more, with Student's interval."""
    line = stats.linregress([log(x) for x in xs], [log(y) for y in ys])
    margin = (
        float(stats.t.ppf((1 + CONFIDENCE) / 2, len(xs) - 2) * line.stderr)
        if len(set(ys)) > 1
        else 0.0
    )
    return Estimate(float(line.slope), float(line.slope) - margin, float(line.slope) + margin)


def analysed(topic: Topic, points: list[DataPoint]) -> StudyResult:
    """The result of a study with these points: their fits, and how the algorithms compare."""
    if points[0].family:
        return StudyResult(topic, points, fits_of(topic, points), _crossings(points))
    first = [p for p in points if p.algorithm == points[0].algorithm]
    others = [p for p in points if p not in first]
    remark = _payoff(topic.axis, first, others) if others else None
    return StudyResult(topic, points, fits_of(topic, points), remark)


def worst_of_families(
    points: Sequence[DataPoint], value: Callable[[DataPoint], float]
) -> dict[str, list[DataPoint]]:
    """For each algorithm, profile and n, the point of the graph family with the greatest value."""
    grouped: dict[str, dict[int, list[DataPoint]]] = {}
    for p in points:
        grouped.setdefault(p.contender, {}).setdefault(p.x, []).append(p)
    return {name: [max(at[x], key=value) for x in sorted(at)] for name, at in grouped.items()}


def fits_of(topic: Topic, points: list[DataPoint]) -> list[Fit]:
    """Fit exponents: to every algorithm if there are graph families, and else to the first."""
    first = [p for p in points if p.algorithm == points[0].algorithm]
    fits = []
    for name, value in MEASURES[topic.quantity].items():
        series = worst_of_families(points, value) if points[0].family else {"": first}
        for contender, fitted in series.items():
            # A sample with no kept edge has no logarithm, and without it the fit would be biased.
            if (
                (topic.references or topic.axis == "n")
                and len(fitted) >= 3
                and all(map(value, fitted))
            ):
                xs = [p.x for p in fitted]
                corrected = slope(xs, [value(p) / log_factor(topic, p) for p in fitted])
                fits.append(
                    Fit(name, corrected, slope(xs, list(map(value, fitted))).value, contender)
                )
    return fits


def _crossings(points: list[DataPoint]) -> str | None:
    """Say at which n each algorithm's worst query makes fewer probes than the last algorithm's."""
    *others, rival = worst_of_families(points, lambda p: p.worst_probes).values()
    return " ".join(_crossing(contender, rival) for contender in others) or None


def _crossing(points: list[DataPoint], rival: list[DataPoint]) -> str:
    gains = {p.x: q.worst_probes / p.worst_probes for p, q in zip(points, rival, strict=True)}
    ahead = [x for x in gains if gains[x] > 1]
    stays = list(takewhile(ahead.__contains__, reversed(gains)))
    last = points[-1].x
    ratio = f"at n = {last:,} it makes {1 / gains[last]:.2f} times as many"
    if not ahead:
        where = "at no n that was measured"
    else:
        where = f"first at n = {ahead[0]:,}"
        where += ", the least measured" if ahead[0] == points[0].x else ""
        where += f", and at every n from {stays[-1]:,} on" if stays else ", but not at the last"
    return (
        f"The worst query of {points[0].contender} makes fewer probes than that of "
        f"{rival[0].contender} {where}; {ratio}."
    )


def _payoff(axis: str, decomposed: list[DataPoint], plain: list[DataPoint]) -> str:
    """Say from where on the decomposition makes fewer probes than k2 on the same graph."""
    beside = {p.degree: p for p in plain}
    sentences = []
    for name, value in MEASURES[Quantity.PROBES].items():
        gains = [(p.x, value(beside[p.degree]) / value(p)) for p in reversed(decomposed)]
        paying = list(takewhile(lambda gain: gain[1] > 1, gains))
        if paying:
            least = ", the least measured," if paying == gains else ""
            factors = " and ".join(
                f"{factor:.1f} at {axis} = {x}" for x, factor in sorted({paying[0], paying[-1]})
            )
            start = f"from {axis} = {paying[-1][0]}{least} on"
            sentences.append(f"For the {name} query it pays {start}, by a factor of {factors}.")
        else:
            sentences.append(f"For the {name} query it does not pay at {axis} = {gains[0][0]}.")
    kept, rival = (
        f"{sum(p.kept for p in points)} of {sum(p.queries for p in points)}"
        for points in (decomposed, plain)
    )
    return " ".join([f"The decomposition keeps {kept} sampled edges, and k2 {rival}.", *sentences])
