"""What a picture shows and a report says of a case, in terms that fit every algorithm."""

from collections.abc import Callable, Container, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from localspan_spec.model.graph import Edge, Vertex


class Outline(StrEnum):
    """How the border of a vertex is drawn."""

    THIN = "thin"
    BOLD = "bold"
    DOTTED = "dotted"


class Role(NamedTuple):
    """A kind of vertex."""

    name: str
    outline: Outline


@dataclass(frozen=True)
class Group:
    """A cluster or a cell."""

    name: str
    center: Vertex
    members: Mapping[Vertex, str]
    """Each with the part of the group that it lies in; empty if the group is not cut."""
    links: Sequence[Edge]
    """The edges that hold it together."""


@dataclass(frozen=True)
class Scene:
    """The structure that the specification finds in a case. The default is a bare graph."""

    groups: Sequence[Group] = ()
    roles: Mapping[Vertex, Role] = field(default_factory=dict)
    marked: Container[Vertex] = frozenset()
    """The centers that stand out."""
    foreground: Container[Edge] | None = None
    """The edges that the groups were formed from, if not all."""
    remark: str = ""
    """What a reader must know to understand the groups."""
    about_vertex: Callable[[Vertex], Sequence[str]] = lambda v: ()
    """Sentences on all that the rules ask of a vertex."""
    about_edge: Callable[[Edge], Sequence[str]] = lambda e: ()
    """Sentences on what the rules ask of an edge, beyond its ends."""
