"""The studies of `localspan scale`: what each measures, and the exponents that it expects."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from math import isqrt

from localspan.formulas import Formula
from localspan_check.paper.scale import setups
from localspan_check.paper.scale.results import Quantity, Slope, SlopeSource, Topic
from localspan_spec.model.algorithms import algorithm_named, algorithm_names
from localspan_spec.model.arithmetic import floor_root
from localspan_spec.model.errors import InputError
from localspan_spec.model.rules import Rule


@dataclass(frozen=True)
class Sweep:
    """A series of measurements of one algorithm, as n, Δ or R grows."""

    setup: Callable[[int], setups.Setup]
    queries: Mapping[int, int]
    """The number of queries at each value of the axis, ascending. It is fixed in advance."""
    tiny_from: int = 0
    """A tiny run leaves out lower values, at which hardly a query is expensive."""
    family: str = ""
    """The kind of graph, in a study that takes the worst of several at each n."""
    profile: str = ""


@dataclass(frozen=True)
class Study:
    """The sweeps that are measured for one topic, and drawn in one panel."""

    topic: Topic
    sweeps: tuple[Sweep, ...]
    late_rules: Collection[Rule] = ()
    """Rules that count as expensive here, besides those that always do."""

    @property
    def algorithms(self) -> list[str]:
        """The algorithm of each sweep."""
        return [sweep.setup(min(sweep.queries)).algorithm for sweep in self.sweeps]


def _theorem(exponent: float, label: str) -> Slope:
    return Slope(SlopeSource.THEOREM, label, exponent)


def _earlier(exponent: float, label: str) -> Slope:
    return Slope(SlopeSource.EARLIER, label, exponent)


def _each(queries: int, *values: int) -> dict[int, int]:
    return dict.fromkeys(values, queries)


_LOWER = Slope(SlopeSource.LOWER, "Ω(√n)", 1 / 2)
_BILLION, _MILLION, _DEGREE = 10**9, 10**6, 288
_PROBES, _SIZE = Quantity.PROBES, Quantity.SIZE


def _against_n(name: str, title: str, quantity: Quantity, exponent: str) -> Topic:
    """The topic of a study whose quantity the theorem bounds by n^exponent, with no logarithm."""
    slope = _theorem(float(Fraction(exponent)), f"n^({exponent})")
    return Topic(name, title, quantity, "n", 0, (slope,))


def _size_by_n(algorithm: str, exponent: str, queries: Mapping[int, int]) -> Study:
    topic = _against_n(f"{algorithm}-size", f"{algorithm}, density 1/2", _SIZE, exponent)
    return Study(topic, (Sweep(partial(setups.half_dense, algorithm), queries),))


def _size_by_degree(algorithm: str, n: int, shown: str, queries: Mapping[int, int]) -> Study:
    topic = Topic(f"{algorithm}-degree", f"{algorithm}, n = {shown}", _SIZE, "Δ", 0, ())
    return Study(topic, (Sweep(partial(setups.of_degree, algorithm, n), queries),))


_STUDIES = (
    Study(
        Topic(
            "spanner3-probes",
            "spanner3, degree 2√n",
            _PROBES,
            "n",
            1,
            (_theorem(1 / 2, "n^(1/2)"), _earlier(3 / 4, "n^(3/4)"), _LOWER),
        ),
        (Sweep(partial(setups.root_degree, "spanner3"), _each(15, *(10**e for e in range(3, 9)))),),
    ),
    Study(
        Topic(
            "spanner5-probes",
            "spanner5, degree n^(2/3)",
            _PROBES,
            "n",
            2,
            (_theorem(2 / 3, "n^(2/3)"), _earlier(5 / 6, "n^(5/6)"), _LOWER),
        ),
        (
            Sweep(
                setups.top_medium,
                _each(9, *(m**3 for m in (8, 12, 16, 24, 32, 64))),
                tiny_from=12**3,
            ),
        ),
    ),
    Study(
        Topic(
            "hubs3-probes", "hubs3, degree 8√n ln n", _PROBES, "n", 1, (_theorem(1 / 2, "n^(1/2)"),)
        ),
        (Sweep(setups.twice_the_threshold, _each(9, *(4**e for e in range(9, 14)))),),
    ),
    Study(
        Topic(
            "k2-probes",
            f"k2, degree 8, k = {setups.DEEP_K}",
            _PROBES,
            "n",
            -2,
            (_theorem(2 / 3, "n^(2/3)"), _LOWER),
        ),
        (Sweep(setups.sparse, _each(21, *(10**e for e in range(5, 11)))),),
    ),
    Study(
        Topic(
            "k2-degree",
            "k2, n = 10⁹, L = 4",
            _PROBES,
            "Δ",
            0,
            (_theorem(2, "Δ^(2)"), _earlier(4, "Δ^(4)")),
        ),
        (Sweep(partial(setups.fixed_cells, _BILLION), _each(21, 16, 32, 64, 128, 256)),),
    ),
    Study(
        Topic(
            "decomposition-blocks",
            f"decomposition, n = 10⁹, Δ = {_DEGREE}, L = 4",
            _PROBES,
            "R",
            0,
            (_theorem(-3, "R^(-3)"),),
        ),
        (
            Sweep(partial(setups.fixed_colours, _BILLION, _DEGREE), _each(15, 2, 3, 4, 6)),
            Sweep(lambda _: setups.fixed_cells(_BILLION, _DEGREE), {1: 15}),
        ),
    ),
    Study(
        Topic(
            "decomposition-degree",
            f"decomposition, n = 10⁶, k = {setups.DEEP_K}",
            _PROBES,
            "Δ",
            0,
            (),
        ),
        tuple(
            Sweep(
                partial(setups.on_expander, algorithm, _MILLION),
                _each(21, 4, 8, 12, 16, 24, 32),
                tiny_from=12,
            )
            for algorithm in ("k2-decomposed", "k2")
        ),
    ),
    _size_by_n("spanner3", "3/2", {4**e: 12 * 2**e for e in range(5, 10)}),
    _size_by_n("spanner5", "4/3", {8**e: 6 * 4**e for e in range(3, 7)}),
    _size_by_n("hubs3", "3/2", {4**e: 2**e // 2 for e in range(7, 11)}),
    _size_by_n("hubs5", "4/3", {2**14: 300, 2**15: 450, 2**16: 700, 2**17: 1100}),
    _size_by_degree("spanner3", 2**16, "2¹⁶", {2**e: 2**e // 16 for e in range(9, 16)}),
    _size_by_degree(
        "spanner5", 2**15, "2¹⁵", _each(20, 64, 256) | {2**e: 2**e // 4 for e in range(11, 15)}
    ),
)

STUDIES: Mapping[str, Study] = {study.topic.name: study for study in _STUDIES}


def on_each_family(
    setup: Callable[[Formula], setups.Setup],
    queries: Mapping[setups.GraphFamily, int],
    sizes: Iterable[int],
    profile: str = "",
) -> tuple[Sweep, ...]:
    """A sweep for each family of graphs, with that family's number of queries at each size."""
    ns = tuple(sizes)
    return tuple(
        Sweep(partial(_on, setup, family), _each(count, *ns), family=family.name, profile=profile)
        for family, count in queries.items()
    )


def _on(
    setup: Callable[[Formula], setups.Setup], family: setups.GraphFamily, n: int
) -> setups.Setup:
    return setup(family.graph(n))


def powers_of_two(least: int, most: int) -> Sequence[int]:
    """The powers of two from 2^least to 2^most."""
    return [2**e for e in range(least, most + 1)]


def _fixed(algorithm: str, quantity: Quantity, title: str, exponent: str) -> Topic:
    return _against_n(f"{algorithm}-fixed-{quantity}", f"{algorithm}, {title}", quantity, exponent)


def _fixed_hub_probes(
    algorithm: str, exponent: str, queries: Mapping[setups.GraphFamily, int], sizes: Iterable[int]
) -> Study:
    sweeps = on_each_family(partial(setups.fixed_log_hubs, algorithm, 1), queries, sizes)
    return Study(_fixed(algorithm, _PROBES, "ln n fixed at 1", exponent), sweeps, [Rule.UNCOVERED])


def _fixed_hub_size(algorithm: str, exponent: str, ln_n: int, queries: Mapping[int, int]) -> Study:
    topic = _fixed(algorithm, _SIZE, f"dense, ln n fixed at {ln_n}", exponent)
    return Study(topic, (Sweep(partial(setups.fixed_log_dense_hubs, algorithm, ln_n), queries),))


_WITH_FIXED_LOGARITHMS = (
    Study(
        _fixed("k2", _PROBES, f"ln n fixed at {setups.LOGARITHM}", "2/3"),
        on_each_family(
            setups.fixed_log_k2, dict.fromkeys(setups.FOR_K2, 15), powers_of_two(12, 32)
        ),
    ),
    _fixed_hub_probes("hubs3", "1/2", dict.fromkeys(setups.FOR_HUBS3, 15), powers_of_two(16, 26)),
    _fixed_hub_probes("hubs5", "2/3", dict.fromkeys(setups.FOR_HUBS5, 21), powers_of_two(10, 22)),
    _fixed_hub_size("hubs3", "3/2", 2, {n: 8 * isqrt(n) for n in powers_of_two(10, 20)}),
    _fixed_hub_size(
        "hubs5", "4/3", 4, {n: 8 * floor_root(n * n, 3) for n in powers_of_two(11, 18)}
    ),
)

ON_REQUEST: Mapping[str, Study] = {study.topic.name: study for study in _WITH_FIXED_LOGARITHMS}
"""The studies that run only if they are named, as they would double the time of a run."""


def studies_of(algorithm: str) -> list[str]:
    """The names of the studies that measure an algorithm. A plug-in gets two generic ones."""
    names = [name for name, study in STUDIES.items() if algorithm in study.algorithms]
    return names or [f"{algorithm}-{quantity}" for quantity in Quantity]


def study_named(name: str) -> Study:
    """The study with this name. A generic one is small, as a query may read the whole graph."""
    if study := STUDIES.get(name) or ON_REQUEST.get(name):
        return study
    algorithm, _, quantity = name.rpartition("-")
    if algorithm not in algorithm_names() or name not in studies_of(algorithm):
        known = dict.fromkeys(listed for other in algorithm_names() for listed in studies_of(other))
        raise InputError(f"a study must be one of {', '.join([*known, *ON_REQUEST])}, not {name!r}")
    if quantity == _PROBES:
        graphs, setup = "degree 2√n", setups.root_degree
        queries = _each(15, *(4**e for e in range(3, 8)))
    else:
        graphs, setup = "density 1/2", setups.half_dense
        queries = _each(200, *powers_of_two(5, 9))
    sweep = Sweep(partial(setup, algorithm), queries)
    topic = Topic(name, f"{algorithm}, {graphs}", Quantity(quantity), "n", 0, ())
    # A generic study knows of no early exit.
    return Study(topic, (sweep,), algorithm_named(algorithm).rules)
