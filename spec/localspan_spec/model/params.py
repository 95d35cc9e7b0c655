"""The explicit integer thresholds of each algorithm."""

from dataclasses import dataclass
from fractions import Fraction

from localspan_spec.model.errors import InputError, require_range

MAX_PARAMETER = 2**53 - 1
"""The largest integer that every language's JSON reader keeps exact."""


@dataclass(frozen=True)
class Params:
    """Base of all parameter sets. Every field is an integer of at least 1.

    Raises
    ------
    InputError
        If a field is no integer from 1 to 2^53 - 1.

    Examples
    --------
    >>> @dataclass(frozen=True)
    ... class SampleParams(Params):
    ...     samples: int
    >>> SampleParams(samples=4).samples
    4
    """

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            require_range(f"params.{name}", value, 1, MAX_PARAMETER)


@dataclass(frozen=True)
class Spanner3Params(Params):
    """Parameters of spanner3.

    Examples
    --------
    >>> Spanner3Params(threshold=10, bucket=10).threshold
    10
    """

    threshold: int
    """A vertex of greater degree is heavy; √n in the paper."""
    bucket: int
    """Positions per bucket of a neighbour list; √n in the paper."""


@dataclass(frozen=True)
class Spanner5Params(Params):
    """Parameters of spanner5.

    Examples
    --------
    >>> Spanner5Params(light=10, heavy=100, bucket=100, subset=10).heavy
    100
    """

    light: int
    """A vertex of at most this degree is light; n^(1/3) in the paper."""
    heavy: int
    """A vertex of greater degree is heavy; n^(2/3) in the paper."""
    bucket: int
    """Positions per bucket of a neighbour list; n^(2/3) in the paper."""
    subset: int
    """Members per subset of a light cluster; n^(1/3) in the paper."""

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.light >= self.heavy:
            raise InputError(
                f"params.heavy must be greater than params.light ({self.light}), not {self.heavy}"
            )


@dataclass(frozen=True)
class HubParams(Params):
    """Parameters of the hub rule, which is this project's and not the paper's."""

    stretch: int
    """The most hops between the ends of an edge that has a light end."""
    hubs: int
    """The most hubs of one vertex."""
    degree_per_hub: int
    """A vertex may have one hub, and one more for each so many neighbours."""
    scan: int
    """The most positions of a list that are read to find its hubs."""


@dataclass(frozen=True)
class Hubs3Params(HubParams, Spanner3Params):
    """Parameters of hubs3: those of spanner3, and those of the hub rule.

    Examples
    --------
    >>> Hubs3Params(threshold=10, bucket=10, stretch=3, hubs=2, degree_per_hub=8, scan=16).hubs
    2
    """


@dataclass(frozen=True)
class Hubs5Params(HubParams, Spanner5Params):
    """Parameters of hubs5: those of spanner5, and those of the hub rule.

    Examples
    --------
    >>> of_spanner5 = dict(light=10, heavy=100, bucket=100, subset=10)
    >>> Hubs5Params(**of_spanner5, stretch=5, hubs=2, degree_per_hub=8, scan=16).hubs
    2
    """


@dataclass(frozen=True)
class BaswanaSenParams(Params):
    """Parameters of baswana-sen.

    Examples
    --------
    >>> BaswanaSenParams(k=3).k
    3
    """

    k: int
    """The number of rounds; the stretch is 2k - 1."""


@dataclass(frozen=True)
class K2Params(Params):
    """Parameters of k2.

    Examples
    --------
    >>> K2Params(k=3, cluster_size=10, ball=10, lowest=4).ball
    10
    """

    k: int
    """The most layers searched for a center, and the rounds of Baswana–Sen on remote edges."""
    cluster_size: int
    """The most vertices in one cluster; L in the paper."""
    ball: int
    """The search for a center gives up once it has seen this many vertices; L in the paper."""
    lowest: int
    """How many cells of least rank the indirect rule connects to; n^(1/k) log n in the paper."""


@dataclass(frozen=True)
class K2DecomposedParams(K2Params):
    """Parameters of k2-decomposed.

    Examples
    --------
    >>> K2DecomposedParams(k=3, cluster_size=10, ball=10, lowest=4, blocks=2).blocks
    2
    """

    blocks: int
    """Blocks per neighbour list, so that there are blocks² colours; R in the paper."""


@dataclass(frozen=True)
class GreedyParams(Params):
    """Parameters of greedy: the terms of its stretch, which is a fraction of at least 1."""

    numerator: int
    denominator: int

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.numerator < self.denominator:
            raise InputError(
                f"params.numerator must be at least params.denominator ({self.denominator}), "
                f"not {self.numerator}"
            )

    @property
    def stretch(self) -> Fraction:
        """The most that a detour may be, as a multiple of the length of its edge."""
        return Fraction(self.numerator, self.denominator)


@dataclass(frozen=True)
class ProgramParams(GreedyParams):
    """What a whole-graph program is given beside the graph: a stretch, a seed and an order."""

    seed: int
    """One more than the seed that the program is given, since a parameter is at least 1."""
    order: int
    """With 1 the edges are given in ascending order. Any other number names a shuffle."""

    def __post_init__(self) -> None:
        super().__post_init__()
        require_range("params.seed", self.seed, 1, 2**31)
