"""The entry of spanner3."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from localspan import implementations
from localspan_check.algorithms.entry import Entry, Extras
from localspan_check.algorithms.spanner3 import cases
from localspan_check.algorithms.spanner3.grids import GRIDS
from localspan_check.algorithms.spanner3.scene import scene
from localspan_check.algorithms.spanner3.shapes import SHAPES
from localspan_check.algorithms.spanner3.values import local_values, values
from localspan_check.algorithms.stars.contracts import CONTRACTS
from localspan_check.algorithms.stars.scene import RULE_WORDS
from localspan_spec.algorithms import spanner3
from localspan_spec.bounds.spanner3 import bounds

if TYPE_CHECKING:
    from localspan_check.generate.families import Family
    from localspan_check.harness.mutants import Mutant
    from localspan_check.prover.obligation import Proofs
    from localspan_check.statistical.claims import Claim


def _proofs() -> Sequence["Proofs"]:
    from localspan_check.algorithms.spanner3.theorems import PROOFS

    return PROOFS


def _large() -> Sequence["Family"]:
    from localspan_check.algorithms.spanner3.large import FAMILIES

    return FAMILIES


def _claims() -> Sequence["Claim"]:
    from localspan_check.algorithms.stars.claims import HEAVY_CLAIMS

    return HEAVY_CLAIMS


def _faults() -> Sequence["Mutant"]:
    from localspan_check.algorithms.spanner3.faults import MUTANTS

    return MUTANTS


ENTRY = Entry(
    implementations.SPANNER3,
    structure=spanner3.structure,
    kept_edges=spanner3.kept_edges,
    bounds=bounds,
    rule_words=RULE_WORDS,
    generate=cases.generate,
    generate_on=cases.generate_on,
    shapes=SHAPES,
    scene=scene,
    proofs=_proofs,
    extras=Extras(
        contracts=CONTRACTS,
        lists=None,
        grids=GRIDS,
        values=values,
        local_values=local_values,
        vectors=Path(__file__).with_name("vectors.jsonl"),
        large=_large,
        claims=_claims,
        faults=_faults,
    ),
)
