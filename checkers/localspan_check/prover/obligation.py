"""Obligations and their outcomes, as plain data that can pass between processes."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from localspan_check.prover.interpretation import Example, Source
from localspan_check.prover.theory import Theory
from localspan_check.status import Status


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
class Ablation:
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
    gaps: Mapping[str, Ablation]
    examples: Callable[[], Iterator[Example]]
    source: Source | None = None
    """If it is set, the axioms are proved from the source of a specification."""


class Kind(StrEnum):
    """The things to show of a theory."""

    PROOF = "proof"
    """A claim follows from the axioms for every size, and those from the source if there is one."""
    SOURCE = "source"
    """All axioms follow from the source of the specification, those that no claim uses included."""
    COUNTERMODEL = "countermodel"
    """With one repair or step left out, it does not."""
    TIE = "tie"
    """The axioms are true of runs of the code, and the premise of each is met."""


@dataclass(frozen=True)
class Obligation:
    """One thing to show."""

    name: str
    kind: Kind
    algorithms: tuple[str, ...]
    """Those that rest on it."""
    statement: str
    is_theorem: bool = False
    """Whether it is a claim that says more than an axiom does."""
    on_source: bool = False
    """Whether it is proved of the source, and not of axioms that are only sampled."""


@dataclass(frozen=True)
class Outcome:
    """What came of one obligation."""

    name: str
    kind: Kind
    status: Status
    shown: str
    """The statement if it was shown, and otherwise what went wrong."""
    resources: int = 0
    """The resource units that z3 spent, which do not depend on the machine's speed or load."""
    detail: str = ""
    cases: int = 0
    """The runs of the code on which the axioms were evaluated."""
    exercised: Mapping[str, int] = field(default_factory=dict)
    """For each axiom and claim, the runs that met its premise and (of a spanner) drop an edge."""
    case: str | None = None
    """The run in which an axiom is false, in the case format if it has a graph."""
    trusted: tuple[str, ...] = ()
    """The functions of the source that were not read, but known by their contracts."""
    assumed: tuple[str, ...] = ()
    """The axioms that it uses which were not proved from the source."""
