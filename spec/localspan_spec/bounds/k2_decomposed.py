"""The bounds of k2-decomposed: those of k2 on each colour, with probes on the original graph."""

from localspan_spec.algorithms.k2_decomposed import Structure
from localspan_spec.bounds import Bounds, k2
from localspan_spec.bounds.decomposition import COLOUR_PROBES, neighbor_list_probes
from localspan_spec.model.graph import Edge


def bounds(s: Structure) -> Bounds:
    """A colour's degree is about Δ / R² and its list costs Δ / R, which saves R³ in probes."""
    inner = {colour: k2.bounds(run) for colour, run in s.runs.items()}
    per_list = neighbor_list_probes(s.graph.max_degree, s.params.blocks)

    def all_neighbors(e: Edge) -> int:
        return k2.all_neighbors(s.params, s.runs[s.colour_of[e]].graph.max_degree)

    return Bounds(
        lambda e: inner[s.colour_of[e]].stretch(e),
        sum(colour.size for colour in inner.values()),
        lambda e: COLOUR_PROBES + all_neighbors(e) * per_list,
        all_neighbors,
    )
