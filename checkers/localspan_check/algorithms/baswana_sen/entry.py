"""The entry of baswana-sen."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from localspan import implementations
from localspan_check.algorithms.baswana_sen import cases
from localspan_check.algorithms.baswana_sen.grids import GRIDS
from localspan_check.algorithms.baswana_sen.scene import RULE_WORDS, scene
from localspan_check.algorithms.baswana_sen.shapes import SHAPES
from localspan_check.algorithms.baswana_sen.values import local_values, values
from localspan_check.algorithms.entry import Entry, Extras
from localspan_spec.algorithms import baswana_sen
from localspan_spec.bounds.baswana_sen import bounds

if TYPE_CHECKING:
    from localspan_check.generate.families import Family
    from localspan_check.harness.mutants import Mutant
    from localspan_check.prover.obligation import Proofs
    from localspan_check.statistical.claims import Claim


def _proofs() -> Sequence["Proofs"]:
    from localspan_check.algorithms.baswana_sen.theorems import PROOFS

    return PROOFS


def _large() -> Sequence["Family"]:
    from localspan_check.algorithms.baswana_sen.large import FAMILIES

    return FAMILIES


def _claims() -> Sequence["Claim"]:
    from localspan_check.algorithms.baswana_sen.claims import CLAIMS

    return CLAIMS


def _faults() -> Sequence["Mutant"]:
    from localspan_check.algorithms.baswana_sen.faults import MUTANTS

    return MUTANTS


ENTRY = Entry(
    implementations.BASWANA_SEN,
    structure=baswana_sen.structure,
    kept_edges=baswana_sen.kept_edges,
    bounds=bounds,
    rule_words=RULE_WORDS,
    generate=cases.generate,
    generate_on=cases.generate_on,
    shapes=SHAPES,
    scene=scene,
    proofs=_proofs,
    extras=Extras(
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
