"""The entries of hubs3 and hubs5."""

from collections.abc import Sequence
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING

from localspan import implementations
from localspan_check.algorithms.entry import Entry, Extras
from localspan_check.algorithms.hubs import cases, variants
from localspan_check.algorithms.hubs.contracts import CONTRACTS
from localspan_check.algorithms.hubs.grids import GRIDS3, GRIDS5
from localspan_check.algorithms.hubs.scene import rule_words, scene
from localspan_check.algorithms.hubs.shapes import SHAPES
from localspan_check.algorithms.hubs.values import local_values, values
from localspan_check.algorithms.hubs.variants import Variant
from localspan_check.generate.grids import Grids
from localspan_spec.algorithms import hubs3, hubs5
from localspan_spec.bounds.hubs import Structure, bounds3, bounds5

if TYPE_CHECKING:
    from localspan_check.generate.families import Family
    from localspan_check.harness.mutants import Mutant
    from localspan_check.prover.obligation import Proofs
    from localspan_check.statistical.claims import Claim


def _proofs(name: str) -> Sequence["Proofs"]:
    from localspan_check.algorithms.hubs.theorems import PROOFS

    return [proofs for proofs in PROOFS if proofs.name == name]


def _large(variant: Variant) -> Sequence["Family"]:
    from localspan_check.algorithms.hubs.large import families

    return families(variant)


def _claims() -> Sequence["Claim"]:
    from localspan_check.algorithms.hubs.claims import CLAIMS

    return CLAIMS


def _faults(name: str) -> Sequence["Mutant"]:
    from localspan_check.algorithms.hubs.faults import MUTANTS

    return MUTANTS[name]


def _extras(variant: Variant, grids: Grids) -> Extras[Structure]:
    name = variant.algorithm.name
    return Extras(
        corners=[partial(cases.with_one_hub, variant, own) for own in variant.base.extras.corners],
        contracts=CONTRACTS,
        lists=None,
        share=1 / 7,
        grids=grids,
        values=partial(values, variant),
        local_values=partial(local_values, variant),
        vectors=Path(__file__).with_name(f"vectors-{name}.jsonl"),
        large=cache(partial(_large, variant)),
        claims=_claims,
        faults=partial(_faults, name),
    )


_OF_HUBS3: Extras[hubs3.Structure] = _extras(variants.HUBS3, GRIDS3)
_OF_HUBS5: Extras[hubs5.Structure] = _extras(variants.HUBS5, GRIDS5)

HUBS3 = Entry(
    implementations.HUBS3,
    structure=hubs3.structure,
    kept_edges=hubs3.kept_edges,
    bounds=bounds3,
    rule_words=rule_words(variants.HUBS3),
    generate=partial(cases.generate, variants.HUBS3),
    generate_on=partial(cases.generate_on, variants.HUBS3),
    shapes=SHAPES,
    scene=partial(scene, variants.HUBS3),
    proofs=partial(_proofs, "hubs3"),
    extras=_OF_HUBS3,
)

HUBS5 = Entry(
    implementations.HUBS5,
    structure=hubs5.structure,
    kept_edges=hubs5.kept_edges,
    bounds=bounds5,
    rule_words=rule_words(variants.HUBS5),
    generate=partial(cases.generate, variants.HUBS5),
    generate_on=partial(cases.generate_on, variants.HUBS5),
    shapes=SHAPES,
    scene=partial(scene, variants.HUBS5),
    proofs=partial(_proofs, "hubs5"),
    extras=_OF_HUBS5,
)
