"""What a picture shows and a report says of a case, in terms that fit every algorithm."""

from collections.abc import Callable, Container, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from localspan_spec.model.graph import Edge, Vertex


class Outline(StrEnum):
    """How the border of a vertex is drawn.

    Examples
    --------
    >>> Outline("bold") is Outline.BOLD
    True
    """

    THIN = "thin"
    BOLD = "bold"
    DOTTED = "dotted"


class Role(NamedTuple):
    """A kind of vertex, as a picture shows it.

    Parameters
    ----------
    name : str
        The words of the legend.
    outline : Outline

    Examples
    --------
    >>> Role("heavy: degree > 4", Outline.BOLD).name
    'heavy: degree > 4'
    """

    name: str
    outline: Outline


@dataclass(frozen=True)
class Group:
    """A set of vertices that a picture shades, such as a cluster or a cell.

    Parameters
    ----------
    name : str
    center : int
    members : mapping
        For each member, a tag for its part of the group, or "" if there are no parts.
    links : sequence of Edge
        The edges that hold the group together.

    Examples
    --------
    >>> Group("cluster of 0", 0, {1: "", 2: ""}, [Edge(0, 1), Edge(0, 2)]).center
    0
    """

    name: str
    center: Vertex
    members: Mapping[Vertex, str]
    links: Sequence[Edge]


@dataclass(frozen=True)
class Scene:
    """The structure that the specification finds in a case. The default is a bare graph.

    Parameters
    ----------
    groups : sequence of Group
    roles : mapping
        The `Role` of each vertex that has one.
    marked : container
        The centers that stand out.
    foreground : container, optional
        The edges that the groups were formed from, if not all.
    remark : str
        What a reader must know to understand the groups.
    about_vertex : callable
        Gives sentences on all that the rules ask of a vertex.
    about_edge : callable
        Gives sentences on what the rules ask of an edge, beyond its ends.

    Examples
    --------
    >>> Scene(roles={0: Role("center", Outline.BOLD)}).groups
    ()
    """

    groups: Sequence[Group] = ()
    roles: Mapping[Vertex, Role] = field(default_factory=dict)
    marked: Container[Vertex] = frozenset()
    foreground: Container[Edge] | None = None
    remark: str = ""
    about_vertex: Callable[[Vertex], Sequence[str]] = lambda v: ()
    about_edge: Callable[[Edge], Sequence[str]] = lambda e: ()
