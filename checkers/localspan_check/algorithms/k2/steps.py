"""Checks that each intermediate value of k2's LCA is that of the specification."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from enum import StrEnum
from typing import cast

from localspan.local.k2 import K2
from localspan_check.harness.results import Meaning, Result, Violation, first_of
from localspan_check.harness.trial import Trial
from localspan_spec.algorithms.k2 import Structure
from localspan_spec.bounds.k2 import cluster_count
from localspan_spec.model.graph import Vertex


class K2Step(StrEnum):
    """The properties that compare the steps of k2, and not only its result."""

    KIND = "kind"
    CENTER = "center"
    PARENT = "parent"
    CLUSTER = "cluster"
    ENGAGEMENT = "engagement"
    PARTITION = "partition"
    CLUSTER_COUNT = "cluster-count"


MEANINGS: Mapping[str, Meaning] = {
    K2Step.KIND: Meaning("each vertex's local kind is its global one", "two kinds occur"),
    K2Step.CENTER: Meaning(
        "each vertex's local center is its global one", "there are two cells, and a tree edge"
    ),
    K2Step.PARENT: Meaning(
        "each vertex's local parent is its global one", "a vertex is two steps from its center"
    ),
    K2Step.CLUSTER: Meaning(
        "each vertex's local cluster is its global one", "a cell is cut into clusters"
    ),
    K2Step.ENGAGEMENT: Meaning(
        "each cluster's local engagement is its global one", "a cluster is engaged"
    ),
    K2Step.PARTITION: Meaning(
        "clusters partition the clustered vertices, each within one cell and cluster_size",
        "a cell is cut into clusters",
    ),
    K2Step.CLUSTER_COUNT: Meaning(
        "the number of clusters is within its bound",
        "the bound is below the number of clustered vertices",
    ),
}


def check(s: Structure, trial: Trial) -> dict[str, Result]:
    """Check the steps of k2 on the whole graph."""
    procedure = cast("type[K2]", trial.implementation.procedure(trial.case.algorithm.name))
    return check_run(s, lambda: procedure.start(trial.oracle, s.params, s.tape), trial.focus[1])


def check_run(
    s: Structure, start: Callable[[], K2], vertices: Iterable[Vertex], where: str = ""
) -> dict[str, Result]:
    """Check the steps of one run of k2. Each vertex is put to a fresh procedure."""
    violations: dict[str, Violation] = {}
    for v in vertices:
        for part, local, specified in _values(s, start(), v):
            if local != specified:
                message = (
                    f"{where}the {part} of vertex {v} is {_shown(local)} locally, "
                    f"but {_shown(specified)} in the specification"
                )
                violations.setdefault(part, Violation(part, message, vertex=v))
                break
    cells = {a.cell for a in s.clusters}
    is_cut = len(s.clusters) > len(cells)
    non_vacuous = {
        K2Step.KIND: len(set(s.cells.kind.values())) > 1,
        K2Step.CENTER: len(cells) > 1 and bool(s.cells.parent),
        K2Step.PARENT: any(home.depth > 1 for home in s.cells.home.values()),
        K2Step.CLUSTER: is_cut,
        K2Step.ENGAGEMENT: bool(s.engaged),
    }
    return {
        part: Result(is_non_vacuous, violations.get(part))
        for part, is_non_vacuous in non_vacuous.items()
    } | {
        K2Step.PARTITION: first_of(_partition_faults(s, where), non_vacuous=is_cut),
        K2Step.CLUSTER_COUNT: _count(s, where),
    }


def _values(s: Structure, local: K2, v: Vertex) -> Iterator[tuple[str, object, object]]:
    """The LCA's and the specification's value of each step for `v`. Each needs those before it."""
    home = s.cells.home.get(v)
    yield K2Step.KIND, local.kind(v), s.cells.kind[v]
    yield K2Step.CENTER, local.center(v), None if home is None else home.center
    yield K2Step.PARENT, local.parent(v), s.cells.parent.get(v)
    if (cluster := s.cluster_of.get(v)) is not None:
        yield K2Step.CLUSTER, local.cluster(v), cluster.members
        partner = s.engaged.get(cluster)
        engaged = None if partner is None else partner.members
        yield K2Step.ENGAGEMENT, local.engagement(cluster.members), engaged


def _shown(value: object) -> str:
    if isinstance(value, frozenset):
        return "{" + ", ".join(map(str, sorted(value))) + "}"
    return "none" if value is None else str(value)


def _partition_faults(s: Structure, where: str) -> Iterator[Violation]:
    memberships = Counter(v for a in s.clusters for v in a.members)
    for v in sorted(memberships.keys() | s.cells.home.keys()):
        if memberships[v] != int(v in s.cells.home):
            message = f"{where}the {s.cells.kind[v]} vertex {v} is in {memberships[v]} clusters"
            yield Violation(K2Step.PARTITION, message, vertex=v)
    for a in s.clusters:
        if not 1 <= len(a.members) <= s.params.cluster_size:
            fault = f"does not have from 1 to {s.params.cluster_size} members"
        elif any(s.cells.home[v].center != a.cell for v in a.members):
            fault = f"does not lie in the cell of {a.cell}"
        else:
            continue
        message = f"{where}the cluster {_shown(a.members)} {fault}"
        yield Violation(K2Step.PARTITION, message, vertex=a.cell)


def _count(s: Structure, where: str) -> Result:
    bound = cluster_count(s)
    message = f"{where}there are {len(s.clusters):,} clusters; the bound is {bound:,}"
    violation = Violation(K2Step.CLUSTER_COUNT, message) if len(s.clusters) > bound else None
    return Result(bound < len(s.cells.home), violation)
