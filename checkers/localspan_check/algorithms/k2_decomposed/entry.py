"""The entry of k2-decomposed."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from localspan import implementations
from localspan_check.algorithms.entry import Entry, Extras
from localspan_check.algorithms.k2.contracts import CONTRACTS
from localspan_check.algorithms.k2.scene import RULE_WORDS
from localspan_check.algorithms.k2_decomposed import cases, steps
from localspan_check.algorithms.k2_decomposed.grids import GRIDS
from localspan_check.algorithms.k2_decomposed.scene import scene
from localspan_check.algorithms.k2_decomposed.shapes import SHAPES
from localspan_check.algorithms.k2_decomposed.values import local_values, values
from localspan_check.harness.properties import LISTS_OF_A_SUBGRAPH, check_of_steps
from localspan_spec.algorithms import k2_decomposed
from localspan_spec.bounds.k2_decomposed import bounds
from localspan_spec.model.errors import TooLargeError
from localspan_spec.model.graph import Graph
from localspan_spec.model.params import K2DecomposedParams
from localspan_spec.model.tapes import K2DecomposedTape

if TYPE_CHECKING:
    from localspan_check.generate.families import Family
    from localspan_check.harness.mutants import Mutant
    from localspan_check.prover.obligation import Proofs
    from localspan_check.statistical.claims import Claim

_MOST_VERTEX_COPIES = 20_000_000


def _structure(
    graph: Graph, params: K2DecomposedParams, tape: K2DecomposedTape
) -> k2_decomposed.Structure:
    """The specification is written to be read, and holds every vertex once for each colour."""
    copies = min(params.blocks**2, len(graph.edges))
    if copies * graph.n > _MOST_VERTEX_COPIES:
        raise TooLargeError(
            f"the specification of k2-decomposed would hold up to {copies:,} graphs of "
            f"{graph.n:,} vertices; it takes {_MOST_VERTEX_COPIES:,} vertices in all"
        )
    return k2_decomposed.structure(graph, params, tape)


def _proofs() -> Sequence["Proofs"]:
    from localspan_check.algorithms.k2_decomposed.theorems import PROOFS

    return PROOFS


def _large() -> Sequence["Family"]:
    from localspan_check.algorithms.k2_decomposed.large import FAMILIES

    return FAMILIES


def _claims() -> Sequence["Claim"]:
    from localspan_check.algorithms.k2_decomposed.claims import CLAIMS

    return CLAIMS


def _faults() -> Sequence["Mutant"]:
    from localspan_check.algorithms.k2_decomposed.faults import MUTANTS

    return MUTANTS


ENTRY = Entry(
    implementations.K2_DECOMPOSED,
    structure=_structure,
    kept_edges=k2_decomposed.kept_edges,
    bounds=bounds,
    rule_words=RULE_WORDS,
    generate=cases.generate,
    generate_on=cases.generate_on,
    shapes=SHAPES,
    scene=scene,
    proofs=_proofs,
    extras=Extras(
        contracts=CONTRACTS,
        corners=cases.CORNERS,
        lists=LISTS_OF_A_SUBGRAPH,
        checks=[check_of_steps(steps.MEANINGS, steps.check)],
        grids=GRIDS,
        values=values,
        local_values=local_values,
        vectors=Path(__file__).with_name("vectors.jsonl"),
        large=_large,
        claims=_claims,
        faults=_faults,
    ),
)
