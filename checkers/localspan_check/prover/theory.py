"""First-order theories, and the finite structures in which their formulas are true or false."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import product
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

import numpy as np
import z3
from numpy.typing import NDArray

from localspan_spec.model.case import Case

if TYPE_CHECKING:
    from localspan_check.prover.reading import Source

Table: TypeAlias = NDArray[np.generic] | int | Fraction
"""The meaning of a symbol: an array with one axis per argument, or a number."""


class Statement(NamedTuple):
    """For all values of the variables, the premise implies the conclusion."""

    variables: Sequence[z3.ExprRef]
    premise: z3.BoolRef
    conclusion: z3.BoolRef

    def formula(self) -> z3.BoolRef:
        """The statement as one closed formula."""
        body = z3.Implies(self.premise, self.conclusion)
        return z3.ForAll(list(self.variables), body) if self.variables else body

    def applies(self) -> z3.BoolRef:
        """The premise holds somewhere, so that the statement is not true for nothing."""
        return z3.Exists(list(self.variables), self.premise) if self.variables else self.premise


class Argument(NamedTuple):
    """How a lemma is proved."""

    uses: Sequence[str]
    """The only axioms and earlier lemmas that z3 is given."""
    by: z3.ArithRef | None = None
    """For strong induction: an integer, which the step must also show to be at least 0."""


class Theory:
    """Named axioms and claims, in a z3 context of their own."""

    def __init__(self) -> None:
        self.context = z3.Context()
        self.sorts: list[z3.SortRef] = []
        self.symbols: list[z3.FuncDeclRef] = []
        self.axioms: dict[str, Statement] = {}
        self.assumed: list[str] = []
        """The axioms that are not proved from the source, if the others are."""
        self.claims: dict[str, Statement] = {}
        self.arguments: dict[str, Argument] = {}
        self.definitions: dict[str, tuple[Sequence[z3.ExprRef], z3.BoolRef]] = {}
        self.groups: dict[str, Sequence[str]] = {}
        """Names that stand for several axioms in the `uses` of a lemma."""

    def sort(self, name: str) -> z3.SortRef:
        """A set of any size but 0."""
        self.sorts.append(z3.DeclareSort(name, self.context))
        return self.sorts[-1]

    def function(self, name: str, *signature: z3.SortRef) -> z3.FuncDeclRef:
        """A symbol of which only the axioms say anything. The last sort is that of its values."""
        self.symbols.append(z3.Function(name, *signature))
        return self.symbols[-1]

    def relation(self, name: str, *arguments: z3.SortRef) -> z3.FuncDeclRef:
        """A function whose values are true and false."""
        return self.function(name, *arguments, z3.BoolSort(self.context))

    def integer(self, name: str) -> z3.ArithRef:
        """Any one integer."""
        return self.function(name, z3.IntSort(self.context))()

    def real(self, name: str) -> z3.ArithRef:
        """Any one real number."""
        return self.function(name, z3.RealSort(self.context))()

    def axiom(
        self, name: str, variables: Sequence[z3.ExprRef], premise: z3.BoolRef, then: z3.BoolRef
    ) -> None:
        """Assume a statement."""
        self.axioms[self._unused(name)] = Statement(variables, premise, then)

    def fact(self, name: str, variables: Sequence[z3.ExprRef], formula: z3.BoolRef) -> None:
        """Assume a statement that has no premise."""
        self.axiom(name, variables, z3.BoolVal(True, self.context), formula)

    def assume(
        self, name: str, variables: Sequence[z3.ExprRef], premise: z3.BoolRef, then: z3.BoolRef
    ) -> None:
        """Assume a fact of mathematics, which no source shows."""
        self.axiom(name, variables, premise, then)
        self.assumed.append(name)

    def define(self, atom: z3.BoolRef, meaning: z3.BoolRef) -> None:
        """Assume that a relation, applied to variables, holds if and only if `meaning` does."""
        name = atom.decl().name()
        self.definitions[name] = atom.children(), meaning
        self.groups[name] = (f"{name}-if", f"{name}-only-if")
        self.axiom(f"{name}-if", atom.children(), meaning, atom)
        self.axiom(f"{name}-only-if", atom.children(), atom, meaning)

    def claim(
        self, name: str, variables: Sequence[z3.ExprRef], premise: z3.BoolRef, then: z3.BoolRef
    ) -> None:
        """State what is to be proved."""
        self.claims[self._unused(name)] = Statement(variables, premise, then)

    def lemma(
        self,
        name: str,
        variables: Sequence[z3.ExprRef],
        premise: z3.BoolRef,
        then: z3.BoolRef,
        uses: str,
        by: z3.ArithRef | None = None,
    ) -> None:
        """State what is to be proved, from which statements, and by induction on what.

        The name of a defined relation stands for both halves of its definition.
        """
        used = [each for own in uses.split() for each in self.groups.get(own, [own])]
        self.claim(name, variables, premise, then)
        self.arguments[name] = Argument(used, by)

    def _unused(self, name: str) -> str:
        if name in self.axioms or name in self.claims:
            raise ValueError(f"two statements are named {name}")
        return name


class World:
    """A finite structure: the elements of each sort, and a table for each symbol."""

    def __init__(self, **elements: Sequence[object]) -> None:
        self.elements = elements
        self.tables: dict[str, Table] = {}

    def tabulate(self, name: str, sorts: str, meaning: Callable[..., object]) -> None:
        """Give a symbol its meaning. An element, as a value, is its place in its sort."""
        domains = [self.elements[sort] for sort in sorts.split()]
        values = np.array([meaning(*arguments) for arguments in product(*domains)])
        self.tables[name] = values.reshape([len(domain) for domain in domains])


@dataclass(frozen=True)
class Example:
    """One run of the code, read as structures for a theory."""

    worlds: Sequence[World]
    """One, or several: one per round, say."""
    source: Case | str
    """The case that was run, or the arguments in words."""
    telling: bool = True
    """False for a run that drops no edge, which says little about a spanner."""


@dataclass(frozen=True)
class Claim:
    """A statement to prove."""

    words: str
    uses: str | None = None
    """The names of the only axioms and lemmas that the proof is given.

    If None, a lemma is proved as the theory says, and any other claim from every axiom.
    """
    lemmas: Mapping[str, str] = field(default_factory=dict)
    """Claims to prove first, in order, each with the axioms and earlier lemmas that it uses."""
    is_theorem: bool = True
    """False if it only restates a definition, and is there for the sake of its gap."""


@dataclass(frozen=True)
class Gap:
    """A theory with one repair or step left out, in which a claim must fail."""

    claim: str
    words: str
    sizes: Mapping[str, int] = field(default_factory=dict)
    """The elements of each sort in which to look for the countermodel; one if not listed."""


@dataclass(frozen=True)
class Proofs:
    """A theory, what to show of it, and the runs of the code that it must describe."""

    name: str
    algorithms: tuple[str, ...]
    theory: Callable[[str | None], Theory]
    """Builds the theory; with the name of a gap, the theory that has it."""
    claims: Mapping[str, Claim]
    gaps: Mapping[str, Gap]
    examples: Callable[[], Iterator[Example]]
    source: "Source | None" = None
    """If it is set, the axioms are proved from the source of a specification."""
