"""Situations that a run of the gate must reach before it may pass the reconstructions."""

from collections.abc import Callable, Mapping, Set

from localspan_check.plugin import Edge
from localspan_parter.specification import parter3, parter5


def _joins(e: Edge, one: Set[int], other: Set[int]) -> bool:
    return (e.low in one and e.high in other) or (e.high in one and e.low in other)


def _parter3_drops(s: parter3.Structure, one: Set[int], other: Set[int]) -> bool:
    kept = parter3.kept_edges(s)
    return any(e not in kept and _joins(e, one, other) for e in s.graph.edges)


def _parter5_drops(s: parter5.Structure, one: Set[int], other: Set[int]) -> bool:
    kept = parter5.kept_edges(s)
    return any(e not in kept and _joins(e, one, other) for e in s.graph.edges)


def _has_a_cluster_of_two_subsets(s: parter5.Structure) -> bool:
    every = {subset for subsets_of_one in s.subsets.values() for subset in subsets_of_one}
    return 1 < len({subset.center for subset in every}) < len(every)


OF_PARTER3: Mapping[str, Callable[[parter3.Structure], bool]] = {
    "dropped between medium vertices": lambda s: _parter3_drops(s, s.medium, s.medium),
    "dropped between medium and heavy": lambda s: _parter3_drops(s, s.medium, s.heavy),
    "dropped between heavy vertices": lambda s: _parter3_drops(s, s.heavy, s.heavy),
}

OF_PARTER5: Mapping[str, Callable[[parter5.Structure], bool]] = {
    "dropped at a heavy vertex": lambda s: _parter5_drops(s, s.medium, s.heavy),
    "dropped at a represented vertex": lambda s: _parter5_drops(
        s, s.medium, s.representatives.keys()
    ),
    "dropped between plain vertices": lambda s: _parter5_drops(
        s, s.subsets.keys(), s.subsets.keys()
    ),
    "a cluster of two subsets": _has_a_cluster_of_two_subsets,
}
