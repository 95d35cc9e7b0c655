"""The output of a specification."""

from collections.abc import Iterable, Mapping
from typing import TypeAlias

from localspan_spec.model.graph import Edge
from localspan_spec.model.rules import Rule

Kept: TypeAlias = Mapping[Edge, tuple[Rule, ...]]
"""Each kept edge with every rule that keeps it, in the order of the algorithm's rules."""


def kept_by_any(rules: Mapping[Rule, Iterable[Edge]]) -> Kept:
    """An edge is kept if any rule keeps it.

    Parameters
    ----------
    rules : mapping
        The edges that each rule keeps, in the order of the algorithm's rules.

    Returns
    -------
    Kept

    Examples
    --------
    >>> kept = kept_by_any({Rule.LIGHT: [Edge(0, 1)], Rule.CENTER: [Edge(0, 1), Edge(1, 2)]})
    >>> [rule.value for rule in kept[Edge(0, 1)]]
    ['light', 'center']
    """
    kept = {rule: set(edges) for rule, edges in rules.items()}
    union = {e for edges in kept.values() for e in edges}
    return {e: tuple([rule for rule in kept if e in kept[rule]]) for e in union}
