"""Large cases of spanner5."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import count
from typing import cast

from localspan_check.algorithms.spanner5 import mutants
from localspan_check.algorithms.stars import large as stars
from localspan_check.choices import Choices
from localspan_check.generate import quantities
from localspan_check.generate.families import Builder, BuiltCase, EntryLike, LargeFamily, hard_case
from localspan_check.generate.large_cases import PROFILED, SPREAD
from localspan_check.generate.quantities import LONG, Quantity
from localspan_check.harness.case import OracleCase, SourceCase
from localspan_check.harness.graphs import Mostly
from localspan_spec.algorithms.spanner5 import anchors
from localspan_spec.algorithms.stars import degree_class
from localspan_spec.model.algorithms import SPANNER5
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Edge, Vertex, edge
from localspan_spec.model.params import MAX_PARAMETER, Spanner5Params
from localspan_spec.model.tapes import PerClass, Spanner5Tape

_NO_SAMPLES: Mostly[Sequence[int]] = Mostly((), {})
_NO_CENTERS: PerClass[frozenset[Vertex]] = PerClass(())

_SUBSET = quantities.parameter("subset")
_SAMPLES = Quantity(
    "samples",
    "the number of samples of a vertex",
    LONG,
    quantities.of_the_tape("samples", quantities.first_entries),
)
_CLUSTERS = Quantity(
    "light clusters",
    "the number of light clusters of a vertex",
    LONG,
    quantities.of_the_tape("light_centers", quantities.first_members),
)


def _with_anchors(case: Case) -> Case | None:
    graph, params, tape = case.unpack(Spanner5Params, Spanner5Tape)
    if len(anchors(graph, params, tape)) < graph.n // 2:
        return None
    return replace(case, params=replace(params, bucket=min(params.bucket, stars.MOST_BUCKET)))


def _long_lists(entry: EntryLike, choices: Choices, size: int) -> BuiltCase:
    """A source case with its lists padded, so that classes, ranks and buckets stay as they were.

    An edge with no anchored end is not asked, since its lists would be read whole.
    """
    source, asked = hard_case(entry, choices, 14, adapted=_with_anchors)
    graph, params, tape = source.unpack(Spanner5Params, Spanner5Tape)
    long = stars.inflated(choices, graph, size, [params.light, params.heavy], params.bucket)

    def retargeted(v: Vertex, sample: int) -> int:
        laps = choices.integer(0, MAX_PARAMETER // long.graph.degree(v) - 1)
        return long.starts[v] + sample % graph.degree(v) + laps * long.graph.degree(v)

    samples = {
        v: tuple(retargeted(v, s) for s in tape.samples[v])
        for v in filter(graph.degree, graph.vertices)
    }
    heavy_centers = PerClass(long.no_centers + tape.heavy_centers.sets)
    anchored = anchors(graph, params, tape)
    return BuiltCase(
        OracleCase(
            SPANNER5,
            long.graph,
            replace(params, light=params.light * long.factor, heavy=params.heavy * long.factor),
            Spanner5Tape(heavy_centers, tape.light_centers, Mostly((), samples)),
            [e for e in asked if not anchored.keys().isdisjoint(e)],
            SourceCase(source, graph.vertices),
        )
    )


def _many_samples(entry: EntryLike, choices: Choices, size: int) -> BuiltCase:
    """Only one of the `size` samples of `u` finds its representative: the last, first or middle."""
    b = Builder()
    x, r = b.vertices(2)
    samples, asked = {}, []
    for hit in (size - 1, 0, size // 2):
        v, u = b.vertices(2)
        b.pad(size - 1, u)
        b.join(r, u, v)
        b.join(v, u)
        samples[u] = tuple((i + size - 1 - hit) % size for i in range(size))
        asked.append(edge(u, v))
    b.join(r, x)
    b.pad(size + 2, r)
    tape = Spanner5Tape(PerClass(({x},)), _NO_CENTERS, Mostly((), samples))
    case = OracleCase(SPANNER5, b.graph(), Spanner5Params(1, size + 1, 2, 1), tape, asked)
    return BuiltCase(case, {_SAMPLES: size})


def _one_sample(entry: EntryLike, choices: Choices, size: int) -> BuiltCase:
    case = _many_samples(entry, choices, size).case
    tape = replace(cast("Spanner5Tape", case.tape), samples=Mostly((size - 1,), {}))
    return BuiltCase(replace(case, tape=tape))


def _among_medium(
    b: Builder,
    light: int,
    subset: int,
    centers: Mapping[int, Iterable[Vertex]],
    asked: Sequence[Edge],
) -> OracleCase:
    """The case in which no vertex is heavy, so that the subset rule decides."""
    graph = b.graph()
    sets = PerClass(tuple(frozenset(centers.get(c, ())) for c in range(1, max(centers) + 1)))
    params = Spanner5Params(light, graph.max_degree, 1, subset)
    return OracleCase(SPANNER5, graph, params, Spanner5Tape(_NO_CENTERS, sets, _NO_SAMPLES), asked)


def _long_cluster(entry: EntryLike, choices: Choices, size: int) -> BuiltCase:
    """Each `v` has edges into a long light cluster, and drops the greater of two into one subset.

    The vertices `v` have lower ids and ranks than the cluster's members, or higher ones.
    """
    b = Builder()
    short = next(length for length in count(2) if (size - 1) % length)
    subset, is_higher = choices.style(((size, False), (short, False), (size, True)))
    lower, centers, (x,) = b.vertices(4), b.vertices(4), b.vertices(1)
    first, early, *between, second, last = b.vertices(size)
    ends = b.vertices(4) if is_higher else lower
    b.join(x, first, second, *between, early, last)
    for v, y, members in zip(
        ends, centers, ((first, last), (early, second), (early, last), (last,)), strict=True
    ):
        b.join(v, y, *members)
    b.pad(3, *ends, first, early, *between, second, last)
    asked = [edge(v, u) for v, u in zip(ends, (last, second, last, last), strict=True)]
    case = _among_medium(b, 2, subset, {1: [x, *centers]}, asked)
    return BuiltCase(case, {_SUBSET: size} if subset == size else {})


def _long_subsets(entry: EntryLike, choices: Choices, size: int) -> BuiltCase:
    """Two subsets of `size` members. The least edge between them joins their last members."""
    b = Builder()
    centers, ours, theirs, (u, v) = (b.vertices(k) for k in (2, size - 1, size - 1, 2))
    b.join(centers[0], u, *ours)
    b.join(centers[1], v, *theirs)
    b.join(u, v)
    b.join(ours[-1], theirs[-1])
    b.pad(2, *ours, *theirs)
    return BuiltCase(_among_medium(b, 1, size, {1: centers}, [edge(u, v)]))


def _many_clusters(entry: EntryLike, choices: Choices, size: int) -> BuiltCase:
    """`u` is in `size` light clusters. Each `v` has a lesser edge into all, or all but one.

    The vertices `v` have lower ids and ranks than `u`, or higher ones.
    """
    b = Builder()
    rivals, ends, end_centers, centers, (u,) = (b.vertices(k) for k in (4, 4, 4, size, 1))
    ends, degree = (b.vertices(4), size + 4) if choices.style((False, True)) else (ends, 3)
    b.join(u, *centers)
    missed = (centers[-1], centers[0], centers[size // 2], None)
    for a, v, y, lost in zip(rivals, ends, end_centers, missed, strict=True):
        b.join(v, y, a, u)
        b.join(a, *(x for x in centers if x != lost))
        b.pad(size + 4, a)
        b.pad(degree, v)
    sets = {2: [*end_centers], degree_class(size + 4, 1): [*centers, *end_centers]}
    return BuiltCase(_among_medium(b, 1, 5, sets, [edge(v, u) for v in ends]), {_CLUSTERS: size})


def _long_medium_list(entry: EntryLike, choices: Choices, size: int) -> BuiltCase:
    """Both ends list their shared center last. An LCA that misses it wrongly keeps the edge."""
    b = Builder()
    x, u, v = b.vertices(3)
    b.pad(size - 2, u)
    b.join(u, v, x)
    b.join(v, x)
    return BuiltCase(_among_medium(b, 1, 1, {1: [x], degree_class(size, 1): [x]}, [edge(u, v)]))


def _wide_clusters(entry: EntryLike, choices: Choices, size: int) -> BuiltCase:
    """Two clusters whose members have long lists, or many clusters whose centers do."""
    b = Builder()
    u, v = b.vertices(2)
    b.join(u, v)
    if choices.style((True, False)):
        centers, subset = b.vertices(2), size // 3
        for x, end in zip(centers, (u, v), strict=True):
            b.join(x, end, *(members := b.vertices(size - 1)))
            b.pad(size, end, *members)
        degree = size
    else:
        # Each pair of subsets has a lesser edge, so that no pair is spared.
        centers, subset, degree = b.vertices(24), 2, 14
        near, far = b.vertices(2)
        b.join(near, far)
        b.pad(4 * size, *centers)
        for ends, shared in (((u, near), centers[:12]), ((v, far), centers[12:])):
            for end in ends:
                b.join(end, *shared)
                b.pad(degree, end)
        u, v = near, far
    light = (degree + 1) // 2 if degree == size else 7
    return BuiltCase(_among_medium(b, light, subset, {1: centers}, [edge(u, v)]))


_GADGETS = stars.Gadgets(
    "heavy_centers",
    lambda heavy, bucket, centers: (
        Spanner5Params(1, heavy, bucket, 1),
        Spanner5Tape(centers, _NO_CENTERS, _NO_SAMPLES),
    ),
)

FAMILIES = (
    *_GADGETS.families(mutants.BY_FAMILY),
    LargeFamily("many samples", _many_samples, (300,), (1100, 4200), quantities=(_SAMPLES,)),
    LargeFamily(
        "one sample",
        _one_sample,
        (300,),
        optimisations={"a representative by samples": mutants.ReadsListForSamples},
    ),
    LargeFamily(
        "a long light cluster", _long_cluster, (300,), (1100, 4200), count=3, quantities=(_SUBSET,)
    ),
    LargeFamily("two long subsets", _long_subsets, (70,), (260,), is_slow=True),
    LargeFamily(
        "many light clusters", _many_clusters, (300,), (520,), count=2, quantities=(_CLUSTERS,)
    ),
    LargeFamily("a long medium list", _long_medium_list, (1100,), (2**16 + 9,), is_slow=True),
    LargeFamily(
        "wide light clusters",
        _wide_clusters,
        (90,),
        count=2,
        optimisations={
            "pairs from two subsets only": mutants.TestsWholeClusters,
            "no list of a member": mutants.ReadsListsOfMembers,
            "each cluster listed once": mutants.ListsMembersForEachPair,
        },
    ),
    SPREAD,
    stars.inflating(_long_lists),
    PROFILED,
)
