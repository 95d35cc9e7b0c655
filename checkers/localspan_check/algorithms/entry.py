"""All that the gate knows of one algorithm. The engines and reports know it by nothing else."""

from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Generic, TypeAlias, TypeVar, cast

from localspan import Oracle
from localspan.implementations import Implementation
from localspan_check.choices import Choices
from localspan_check.generate import small_cases
from localspan_check.generate.grids import Grids
from localspan_check.harness import properties
from localspan_check.harness.results import MEANINGS, STEPS, Meaning, Property, Result
from localspan_check.harness.scene import Scene
from localspan_check.harness.trial import Questions, Trial
from localspan_check.prover.contracts import Contract, watching
from localspan_spec.algorithms.kept import Kept
from localspan_spec.bounds import Bounds
from localspan_spec.model.algorithms import Algorithm
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Edge, Graph
from localspan_spec.model.params import Params
from localspan_spec.model.rules import Rule
from localspan_spec.model.tapes import Tape

if TYPE_CHECKING:
    from localspan_check.generate.families import Family
    from localspan_check.harness.mutants import Mutant
    from localspan_check.prover.obligation import Proofs
    from localspan_check.statistical.claims import Claim

_P = TypeVar("_P", bound=Params)
_T = TypeVar("_T", bound=Tape)
_S = TypeVar("_S")
_S_contra = TypeVar("_S_contra", contravariant=True)

Checker: TypeAlias = Callable[[Trial], Result | None]
"""Gives None where its property does not apply."""

LocalChecker: TypeAlias = Callable[[Questions], Result | None]
"""One that needs only the answers, and so applies to a large case too."""

_OF_ANSWERS: Mapping[str, LocalChecker] = {
    Property.ANSWERS: properties.answers,
    Property.AGREEMENT: properties.agreement,
    Property.RULE: properties.rule,
    Property.SYMMETRY: properties.symmetry,
    Property.ORDER: properties.order,
}
_OF_THE_SPANNER: Mapping[str, Checker] = {
    Property.SUBGRAPH: properties.subgraph,
    Property.STRETCH: properties.stretch,
    Property.SIZE: properties.size,
}


@dataclass(frozen=True)
class Solution:
    """What the specification says of one case."""

    structure: object
    """The `Structure` of the algorithm's own module."""
    kept: Kept
    bounds: Bounds


@dataclass(frozen=True)
class Extras(Generic[_S_contra]):
    """The parts of an entry whose form is not public. Each has a default that suits any algorithm.

    Those that load scipy or much code are functions, which are called only when they are needed.
    """

    corners: Sequence[Callable[[Choices], Case]] = ()
    """Generators for faults that the others reach late or never, as mutation testing shows."""
    share: float = 1
    """Of the drawn cases, for the reference. It is less if much of the code is another's."""
    contracts: Sequence[Contract] = ()
    """What the proofs assume of the specification. Every case that is solved is held to them."""
    grids: Grids | None = None
    lists: LocalChecker | None = properties.lists_of_the_graph
    """How all-neighbours queries are held to their budget."""
    steps: Mapping[str, Meaning] = field(default_factory=dict)
    """Its own properties, which `check_steps` checks."""
    check_steps: Callable[[_S_contra, Trial], Mapping[str, Result]] = lambda s, trial: {}
    values: Callable[[_S_contra], Mapping[str, object]] = lambda s: {}
    """Intermediate values, as plain data. docs/reference/cases.md lists them."""
    vectors: Path | None = None
    """The stored inputs of its test vectors. Without them, they are searched for each time."""
    local_values: Callable[[Oracle, Params, Tape, Edge], Mapping[str, object]] | None = None
    """The reference's intermediate values for an edge, in the order in which they arise."""
    large: Callable[[], Sequence["Family"]] | None = None
    claims: Callable[[], Sequence["Claim"]] = tuple
    faults: Callable[[], Sequence["Mutant"]] = tuple


class Entry:
    """An implementation, the specification that it is held to, and what sharpens the check.

    A type checker sees to it that all parts speak of the same parameters, tape and structure.
    docs/reference/plugins.md describes each argument.
    """

    def __init__(
        self,
        implementation: Implementation[_P, _T],
        *,
        structure: Callable[[Graph, _P, _T], _S],
        kept_edges: Callable[[_S], Kept],
        bounds: Callable[[_S], Bounds],
        rule_words: Mapping[Rule, str] | None = None,
        generate: Callable[[Choices], Case] | None = None,
        generate_on: Callable[[Choices, Graph], Case] | None = None,
        shapes: Mapping[str, Callable[[_S], bool]] | None = None,
        scene: Callable[[_S, Edge | None], Scene] = lambda s, focus: Scene(),
        proofs: Callable[[], Iterable["Proofs"]] = tuple,
        caveat: str | None = None,
        extras: Extras[_S] | None = None,
    ) -> None:
        self.implementation: Implementation = implementation
        self.algorithm: Algorithm = implementation.algorithm
        self._rule_words = rule_words or {}
        self.generate_on = generate_on or partial(small_cases.case_on, self.algorithm)
        self.generate = generate or partial(small_cases.case, self.generate_on)
        self.is_targeted = bool(generate or generate_on)
        self.proofs = proofs
        self.caveat = caveat
        self.extras = cast("Extras[object]", extras or Extras())
        self.shapes = cast("Mapping[str, Callable[[object], bool]]", shapes or {})
        self.scene_of = cast("Callable[[object, Edge | None], Scene]", scene)

        def solve(case: Case) -> Solution:
            s = structure(case.graph, cast("_P", case.params), cast("_T", case.tape))
            found = bounds(s)
            if contracts:
                found = replace(found, stretch=watching(contracts, found.stretch))
            return Solution(s, kept_edges(s), found)

        contracts = self.extras.contracts
        self.solve: Callable[[Case], Solution] = watching(contracts, solve)
        of_probes: dict[str, LocalChecker] = {Property.PROBES: properties.probes}
        if self.extras.lists:
            of_probes[Property.ALL_NEIGHBORS] = self.extras.lists
        self.local_checkers = {**_OF_ANSWERS, **of_probes}
        self.checkers: dict[str, Checker] = {**_OF_ANSWERS, **_OF_THE_SPANNER, **of_probes}
        if implementation.whole:
            self.checkers[Property.WHOLE] = properties.whole
        self.properties = {name: MEANINGS[name] for name in self.checkers} | {**self.extras.steps}
        """All that apply to this algorithm."""

    def meaning(self, rule: Rule) -> str:
        """Why the rule keeps an edge, as a clause that can follow "because"."""
        return self._rule_words.get(rule, f"the condition of the rule {rule} holds")

    def among(self, chosen: Set[str]) -> list[str]:
        """Its properties that are in the set, in their order."""
        steps = self.extras.steps if STEPS in chosen else ()
        return [name for name in self.properties if name in chosen or name in steps]

    def scene(
        self, case: Case, focus: Edge | None = None, solution: Solution | None = None
    ) -> Scene:
        """What the specification finds in the case. Pass the `solution` if it is already known."""
        return self.scene_of((solution or self.solve(case)).structure, focus)
