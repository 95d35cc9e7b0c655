"""How a report explains k2-decomposed: its scene and its intermediate values."""

from dataclasses import replace

from localspan import Oracle
from localspan.local.k2_decomposed import K2Decomposed
from localspan_check.algorithms.k2.explanations import of_ends
from localspan_check.algorithms.k2.explanations import scene as k2_scene
from localspan_check.algorithms.k2.explanations import values as k2_values
from localspan_check.harness.scene import Scene
from localspan_check.words import listed
from localspan_spec.algorithms import k2_decomposed
from localspan_spec.model.graph import Edge, Vertex
from localspan_spec.model.params import Params
from localspan_spec.model.tapes import Tape


def scene(s: k2_decomposed.Structure, focus: Edge | None) -> Scene:
    """The picture of k2 on one colour: that of the edge in focus, or else that with most edges."""
    if not s.runs:
        return Scene()
    largest = max(s.runs, key=lambda colour: len(s.runs[colour].graph.edges))
    colour = largest if focus is None else s.colour_of.get(focus, largest)
    inner = k2_scene(s.runs[colour], focus)

    def about_vertex(v: Vertex) -> list[str]:
        neighbors = listed(s.runs[colour].graph.neighbors[v])
        opening = f"In the colour {tuple(colour)}, the neighbours of {v} are: {neighbors}."
        return [opening, *inner.about_vertex(v)]

    def about_edge(e: Edge) -> list[str]:
        shifts = listed(s.tape.shifts[v] for v in e)
        opening = f"The ends have the shifts {shifts}, and the edge the colour {tuple(colour)}."
        return [opening, *inner.about_edge(e)]

    return replace(
        inner,
        foreground=frozenset(s.runs[colour].graph.edges),
        remark=f"Cells are those of the colour {tuple(colour)}. {inner.remark}".strip(),
        about_vertex=about_vertex,
        about_edge=about_edge,
    )


def values(s: k2_decomposed.Structure) -> dict[str, object]:
    """The specification's intermediate values, as docs/reference/cases.md lists them."""
    return {
        "colours": [
            {"colour": colour, "graph": run.graph.neighbors, **k2_values(run)}
            for colour, run in sorted(s.runs.items())
        ]
    }


def local_values(oracle: Oracle, params: Params, tape: Tape, e: Edge) -> dict[str, object]:
    """The reference's values for the ends of an edge, as docs/reference/protocol.md lists them."""
    local = K2Decomposed.start(oracle, params, tape)
    inner = local.k2_type(local.subgraph(*e), local.params, local.tape)
    return {"colour": list(local.decomposition.colour(*e)), **of_ends(inner, e)}
