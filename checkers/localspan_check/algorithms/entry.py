"""The entry of an algorithm: all that the engines and the reports know of it."""

from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from dataclasses import replace
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn, TypeVar, cast

from localspan import Oracle
from localspan.implementations import Implementation
from localspan.local.procedure import OracleProcedure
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
from localspan_spec.model.errors import InputError
from localspan_spec.model.graph import Edge, Graph
from localspan_spec.model.params import Params
from localspan_spec.model.rules import Rule
from localspan_spec.model.tapes import Tape

if TYPE_CHECKING:  # These load scipy, z3 and much code that most commands do not need.
    from localspan_check.generate.families import LargeFamily
    from localspan_check.harness.mutants import Mutant
    from localspan_check.prover.obligation import Proofs
    from localspan_check.statistical.experiments import StatisticalClaim

_P = TypeVar("_P", bound=Params)
_T = TypeVar("_T", bound=Tape)
_S = TypeVar("_S")


class Entry:
    """An implementation, the specification that it is held to, and what sharpens the check.

    A type checker sees to it that all parts speak of the same parameters, tape and structure.

    Parameters
    ----------
    implementation : Implementation
        The algorithm and its reference LCA.
    structure : callable
        Computes, from a graph, parameters and a tape, all that the specification defines.
    kept_edges : callable
        Gives the edges of a structure's spanner, each with the rules that keep it.
    bounds : callable
        Gives the `Bounds` on stretch, size and probes that hold for a structure.
    rule_words : mapping, optional
        For each rule, why it keeps an edge, as a clause that can follow "because".
    generate : callable, optional
        Draws a small case from `Choices`. The default applies `generate_on` to a random graph.
    generate_on : callable, optional
        Draws parameters and a tape for a given graph. The default knows only their types.
    coverage_goals : mapping, optional
        Named predicates on a structure. A run passes only if each holds in some case.
    scene : callable, optional
        Gives the `Scene` that explains a structure, with a focus on one edge or on none.
    proofs : callable, optional
        Gives the theorems that `localspan prove` proves. It is called only when they are needed.
    caveat : str, optional
        A limit of the algorithm, which each report repeats.
    shapes : mapping, optional
        An alias of `coverage_goals`.

    Examples
    --------
    >>> from localspan.implementations import implementation_named
    >>> from localspan_spec.algorithms import spanner3
    >>> from localspan_spec.bounds.spanner3 import bounds
    >>> entry = Entry(
    ...     implementation_named("spanner3"),
    ...     structure=spanner3.structure,
    ...     kept_edges=spanner3.kept_edges,
    ...     bounds=bounds,
    ...     coverage_goals={"no edges": lambda s: not s.graph.edges},
    ... )
    >>> entry.algorithm.name, list(entry.coverage_goals)
    ('spanner3', ['no edges'])
    """

    # These parts are not public. Their defaults suit any algorithm, and `BuiltInEntry` sets them.
    corners: Sequence[Callable[[Choices], Case]] = ()
    """Generators for faults that the others reach late or never, as mutation testing shows."""
    share: float = 1
    """The share of the drawn cases that are run on the reference: less if it shares most code."""
    contracts: Sequence[Contract] = ()
    """What the proofs assume of the specification. Every case that is solved is held to them."""
    common_checks: Sequence[Check] = CHECKS
    """The checks that this algorithm shares with the others."""
    lists: Check | None = LISTS_OF_THE_GRAPH
    """The check that holds all-neighbours queries to their budget."""
    steps: Check | None = None
    """The check of the properties that only this algorithm has: the steps of its proof."""
    grids: Grids | None = None
    """What exhaustive search enumerates."""
    values: Callable[[object], Mapping[str, object]] | None = None
    """The specification's intermediate values, as plain data (docs/reference/cases.md)."""
    local_values: Callable[[Oracle, Params, Tape, Edge], Mapping[str, object]] | None = None
    """The reference's intermediate values for an edge, in the order in which they arise."""
    vectors: Path | None = None
    """The file of the test vectors' inputs. If there is none, the inputs are searched for anew."""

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
        coverage_goals: Mapping[str, Callable[[_S], bool]] | None = None,
        scene: Callable[[_S, Edge | None], Scene] = lambda s, focus: Scene(),
        proofs: Callable[[], Iterable["Proofs"]] = tuple,
        caveat: str | None = None,
        shapes: Mapping[str, Callable[[_S], bool]] | None = None,
    ) -> None:
        self.implementation: Implementation = implementation
        self.algorithm: Algorithm = implementation.algorithm
        self._rule_words = rule_words or {}
        self.generate_on = generate_on or partial(small_cases.case_on, self.algorithm)
        self.generate = generate or partial(small_cases.case, self.generate_on)
        self.is_targeted = bool(generate or generate_on)
        self.proofs = proofs
        self.caveat = caveat
        goals = {**(shapes or {}), **(coverage_goals or {})}
        self.coverage_goals = cast("Mapping[str, Callable[[object], bool]]", goals)
        self.scene_of = cast("Callable[[object, Edge | None], Scene]", scene)

        def solve(case: Case) -> Solution:
            s = structure(case.graph, cast("_P", case.params), cast("_T", case.tape))
            limits = bounds(s)
            if self.contracts:
                limits = replace(limits, stretch=watching(self.contracts, limits.stretch))
            return Solution(s, kept_edges(s), limits)

        self.solve: Callable[[Case], Solution] = watching(self.contracts, solve)
        of_global = GLOBAL_AGREEMENT if implementation.whole else None
        self.checks = (*self.common_checks, *filter(None, (self.lists, of_global, self.steps)))
        self.properties = {
            name: meaning for check in self.checks for name, meaning in check.meanings.items()
        }
        """Every property of this algorithm, with its meaning."""
        self._held_to: dict[object, dict[str, Meaning]] = {}

    def large_families(self) -> Sequence["LargeFamily"]:
        """The families of large cases on which the algorithm is checked."""
        from localspan_check.generate.large_cases import FOR_ANY_ALGORITHM

        return FOR_ANY_ALGORITHM

    def claims(self) -> Sequence["StatisticalClaim"]:
        """What holds with high probability or in expectation, and is tested by experiment."""
        return ()

    def mutants(self) -> Sequence["Mutant"]:
        """The versions of the reference that are wrong on purpose."""
        return ()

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


class UnspecifiedEntry(Entry):
    """The entry of an implementation that is held to bounds, and to no particular spanner."""

    lists = None

    def __init__(
        self,
        algorithm: Algorithm,
        checks: Sequence[Check],
        generate: Callable[[Choices], Case] | None = None,
        generate_on: Callable[[Choices, Graph], Case] | None = None,
    ) -> None:
        def refuse(*given: object) -> NoReturn:
            raise InputError(f"{algorithm.name} has no specification; replay it with --mode")

        class Missing(OracleProcedure[Params, Tape]):
            def decide(self, u: int, v: int) -> NoReturn:
                refuse()

        self.common_checks = checks
        super().__init__(
            Implementation(algorithm, Missing),
            structure=refuse,
            kept_edges=refuse,
            bounds=refuse,
            generate=generate,
            generate_on=generate_on,
        )


class BuiltInEntry(Entry):
    """The entry of a built-in algorithm. `module` names the `entry` module of its folder.

    The heavy parts lie beside that module and are imported when they are first needed:
    `theorems.PROOFS`, `large.FAMILIES`, `claims.CLAIMS` and `mutants.MUTANTS`. In a folder that
    serves several algorithms, each of these may be a mapping from the algorithm's name.
    """

    def __init__(
        self,
        module: str,
        implementation: Implementation[_P, _T],
        *,
        structure: Callable[[Graph, _P, _T], _S],
        kept_edges: Callable[[_S], Kept],
        bounds: Callable[[_S], Bounds],
        rule_words: Mapping[Rule, str],
        generate: Callable[[Choices], Case],
        generate_on: Callable[[Choices, Graph], Case],
        coverage_goals: Mapping[str, Callable[[_S], bool]],
        scene: Callable[[_S, Edge | None], Scene],
        grids: Grids,
        values: Callable[[_S], Mapping[str, object]],
        local_values: Callable[[Oracle, Params, Tape, Edge], Mapping[str, object]],
        corners: Sequence[Callable[[Choices], Case]] = (),
        contracts: Sequence[Contract] = (),
        lists: Check | None = None,
        steps: Check | None = None,
        share: float = 1,
        vectors: str = "vectors.jsonl",
    ) -> None:
        self._package = module.rpartition(".")[0]
        self.corners, self.contracts, self.share, self.grids = corners, contracts, share, grids
        self.lists, self.steps = lists, steps
        self.values = cast("Callable[[object], Mapping[str, object]]", values)
        self.local_values = local_values
        self.vectors = Path(import_module(self._package).__path__[0], vectors)
        super().__init__(
            implementation,
            structure=structure,
            kept_edges=kept_edges,
            bounds=bounds,
            rule_words=rule_words,
            generate=generate,
            generate_on=generate_on,
            coverage_goals=coverage_goals,
            scene=scene,
            proofs=partial(self._imported, "theorems", "PROOFS"),
        )

    def large_families(self) -> Sequence["LargeFamily"]:
        return self._imported("large", "FAMILIES")

    def claims(self) -> Sequence["StatisticalClaim"]:
        return self._imported("claims", "CLAIMS")

    def mutants(self) -> Sequence["Mutant"]:
        return self._imported("mutants", "MUTANTS")

    def _imported(self, module: str, name: str) -> Sequence[Any]:
        part = getattr(import_module(f"{self._package}.{module}"), name)
        return cast("Sequence[Any]", part[self.algorithm.name] if isinstance(part, dict) else part)
