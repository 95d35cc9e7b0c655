"""What the generators and the coverage goals of spanner3 and spanner5 share."""

from localspan_check.choices import Choices
from localspan_check.generate import graphs
from localspan_spec.algorithms.stars import Membership, degree_class
from localspan_spec.model.graph import Graph, Vertex
from localspan_spec.model.params import MAX_PARAMETER
from localspan_spec.model.tapes import PerClass

_CROWDED = (graphs.uniform, graphs.skewed, graphs.circulant, graphs.bipartite, graphs.islands)


def targeted_threshold(choices: Choices, graph: Graph) -> int:
    """A threshold such that some degree is at or just above it, or near a class border."""
    degree = graph.degree(choices.choice(graph.vertices)) if graph.n else 1
    return max(1, (degree - choices.integer(0, 1)) >> choices.choice((0, 1, 1, 2, 2, 3)))


def piece_length(choices: Choices, graph: Graph) -> int:
    """A length for a bucket or a subset."""
    return choices.choice((2, 1, 3, 4, 5, 7, max(1, graph.n), max(1, graph.n), MAX_PARAMETER))


def center_sets(choices: Choices, graph: Graph, threshold: int) -> PerClass[frozenset[Vertex]]:
    """Centers for each class, from none to all vertices. A class may be missing or needless."""
    classes = (max(graph.max_degree - 1, 0) // threshold).bit_length()
    classes += choices.choice((0, 0, 0, 0, 0, 0, -1, 1))
    density = choices.choice((0.1, 0.15, 0.2, 0.2, 0.3, 0.3, 0.5, 0.0, 1.0))
    common = choices.subset(graph.vertices, density / 2)
    return PerClass(
        tuple(
            frozenset(common + choices.subset(graph.vertices, density / 2)) for _ in range(classes)
        )
    )


def one_center(choices: Choices, graph: Graph) -> PerClass[frozenset[Vertex]]:
    return PerClass((frozenset([choices.choice(graph.vertices)]),) * 2)


def small_graph(choices: Choices) -> Graph:
    return graphs.any_graph(choices, 0, 9)


def crowded_graph(choices: Choices) -> Graph:
    return graphs.any_graph(choices, 6, choices.choice((10, 12, 18)), _CROWDED)


def dense_graph(choices: Choices) -> Graph:
    """A graph on which few centers and long buckets bring the size bound below the edges."""
    return graphs.any_graph(choices, 9, 14, (graphs.dense,))


def fringed_graph(choices: Choices) -> tuple[Graph, PerClass[frozenset[Vertex]]]:
    """A dense core with a sparse fringe, and centers in the core, which give the fringe detours."""
    graph = graphs.any_graph(choices, 10, 14, (graphs.fringed,))
    core = sorted(graph.vertices, key=graph.degree)[-3:]
    return graph, PerClass((frozenset(choices.shuffled(core)[: choices.integer(1, 2)]),) * 3)


def has_degree(graph: Graph, degree: int) -> bool:
    return degree in map(len, graph.neighbors)


def at_class_border(graph: Graph, threshold: int) -> bool:
    degrees = set(map(len, graph.neighbors))
    return any(d == threshold << degree_class(d, threshold) for d in degrees)


def tie_above(graph: Graph, threshold: int) -> bool:
    return any(graph.degree(u) == graph.degree(v) > threshold for u, v in graph.edges)


def center_in_two_classes(membership: Membership) -> bool:
    clusters = {cluster for of_vertex in membership.values() for cluster in of_vertex}
    return len({cluster.center for cluster in clusters}) < len(clusters)
