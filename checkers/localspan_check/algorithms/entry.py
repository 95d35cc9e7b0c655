"""All that the gate knows of one algorithm. The engines and reports know it by nothing else."""

from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Generic, TypeVar, cast

from localspan import Oracle
from localspan.implementations import Implementation
from localspan_check.choices import Choices
from localspan_check.generate import small_cases
from localspan_check.generate.grids import Grids
from localspan_check.harness.case import Solution
from localspan_check.harness.implementation import ImplementationUnderTest
from localspan_check.harness.properties import CHECKS, GLOBAL_AGREEMENT, LISTS_OF_THE_GRAPH, Check
from localspan_check.harness.results import EVERY_PROPERTY, STEPS, Meaning, Property
from localspan_check.harness.scene import Scene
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
    lists: Check | None = LISTS_OF_THE_GRAPH
    """The check that holds all-neighbours queries to their budget."""
    checks: Sequence[Check] = ()
    """The checks of the properties that only this algorithm has."""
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
        optional = (self.extras.lists, GLOBAL_AGREEMENT if implementation.whole else None)
        self.checks = (*CHECKS, *filter(None, optional), *self.extras.checks)
        self.properties = {
            name: meaning for check in self.checks for name, meaning in check.meanings.items()
        }
        """Every property of this algorithm, with its meaning."""
        self._held_to: dict[object, dict[str, Meaning]] = {}

    def meaning(self, rule: Rule) -> str:
        """Why the rule keeps an edge, as a clause that can follow "because"."""
        return self._rule_words.get(rule, f"the condition of the rule {rule} holds")

    def held_to(
        self, implementation: ImplementationUnderTest, chosen: Set[str] = EVERY_PROPERTY
    ) -> Mapping[str, Meaning]:
        """Those of the chosen properties that the implementation can be checked for, in order."""
        key = tuple(map(frozenset, (implementation.capabilities, implementation.waived, chosen)))
        if key not in self._held_to:
            usable = [check for check in self.checks if check.needs <= implementation.capabilities]
            checkable = {name for check in usable for name in check.meanings}
            steps = self.properties.keys() - set(Property) if STEPS in chosen else set()
            names = (checkable - implementation.waived) & {*chosen, *steps}
            self._held_to[key] = {p: words for p, words in self.properties.items() if p in names}
        return self._held_to[key]

    def scene(
        self, case: Case, focus: Edge | None = None, solution: Solution | None = None
    ) -> Scene:
        """What the specification finds in the case. Pass the `solution` if it is already known."""
        return self.scene_of((solution or self.solve(case)).structure, focus)
