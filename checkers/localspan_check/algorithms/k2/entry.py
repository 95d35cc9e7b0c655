"""The entry of k2."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from localspan import implementations
from localspan_check.algorithms.entry import Entry, Extras
from localspan_check.algorithms.k2 import cases, corners, steps
from localspan_check.algorithms.k2.contracts import CONTRACTS
from localspan_check.algorithms.k2.grids import GRIDS
from localspan_check.algorithms.k2.scene import RULE_WORDS, scene
from localspan_check.algorithms.k2.shapes import SHAPES
from localspan_check.algorithms.k2.values import local_values, values
from localspan_check.harness.properties import check_of_steps
from localspan_spec.algorithms import k2
from localspan_spec.bounds.k2 import bounds

if TYPE_CHECKING:
    from localspan_check.generate.families import Family
    from localspan_check.harness.mutants import Mutant
    from localspan_check.prover.obligation import Proofs
    from localspan_check.statistical.claims import Claim


def _proofs() -> Sequence["Proofs"]:
    from localspan_check.algorithms.k2.theorems import PROOFS

    return PROOFS


def _large() -> Sequence["Family"]:
    from localspan_check.algorithms.k2.large import FAMILIES

    return FAMILIES


def _claims() -> Sequence["Claim"]:
    from localspan_check.algorithms.k2.claims import CLAIMS

    return CLAIMS


def _faults() -> Sequence["Mutant"]:
    from localspan_check.algorithms.k2.faults import MUTANTS

    return MUTANTS


ENTRY = Entry(
    implementations.K2,
    structure=k2.structure,
    kept_edges=k2.kept_edges,
    bounds=bounds,
    rule_words=RULE_WORDS,
    generate=cases.generate,
    generate_on=cases.generate_on,
    shapes=SHAPES,
    scene=scene,
    proofs=_proofs,
    extras=Extras(
        contracts=CONTRACTS,
        corners=corners.CORNERS,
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
