"""The entry of spanner5."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from localspan import implementations
from localspan_check.algorithms.entry import Entry, Extras
from localspan_check.algorithms.spanner5 import cases
from localspan_check.algorithms.spanner5.grids import GRIDS
from localspan_check.algorithms.spanner5.scene import RULE_WORDS, scene
from localspan_check.algorithms.spanner5.shapes import SHAPES
from localspan_check.algorithms.spanner5.values import local_values, values
from localspan_check.algorithms.stars.contracts import CONTRACTS
from localspan_spec.algorithms import spanner5
from localspan_spec.bounds.spanner5 import bounds

if TYPE_CHECKING:
    from localspan_check.generate.families import Family
    from localspan_check.harness.mutants import Mutant
    from localspan_check.prover.obligation import Proofs
    from localspan_check.statistical.claims import Claim


def _proofs() -> Sequence["Proofs"]:
    from localspan_check.algorithms.spanner5.theorems import PROOFS

    return PROOFS


def _large() -> Sequence["Family"]:
    from localspan_check.algorithms.spanner5.large import FAMILIES

    return FAMILIES


def _claims() -> Sequence["Claim"]:
    from localspan_check.algorithms.spanner5.claims import CLAIMS

    return CLAIMS


def _faults() -> Sequence["Mutant"]:
    from localspan_check.algorithms.spanner5.faults import MUTANTS

    return MUTANTS


ENTRY = Entry(
    implementations.SPANNER5,
    structure=spanner5.structure,
    kept_edges=spanner5.kept_edges,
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
