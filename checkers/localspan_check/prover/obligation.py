"""What is to be shown of a theory, and the result of each attempt."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from localspan_check.prover.interpretation import Example, Source
from localspan_check.prover.theory import Theory
from localspan_check.status import Status


@dataclass(frozen=True)
class Claim:
    """A statement of a theory that is to be proved.

    Parameters
    ----------
    words : str
        The statement in plain words.
    uses : str, optional
        The only axioms and lemmas that z3 is given, apart by spaces. If None, a lemma is proved by
        the argument in its theory, and any other claim from every axiom.
    lemmas : mapping of str to str
        Claims to prove first, in order, each with the axioms and earlier lemmas that it uses.
    is_theorem : bool
        False if the claim only restates a definition, and exists for the sake of an ablation.

    Examples
    --------
    >>> Claim("n grows when it is doubled", uses="positive").is_theorem
    True
    """

    words: str
    uses: str | None = None
    lemmas: Mapping[str, str] = field(default_factory=dict)
    is_theorem: bool = True


@dataclass(frozen=True)
class Ablation:
    """A theory with one rule or repair left out, in which a claim must be false.

    Parameters
    ----------
    claim : str
        The name of the claim that must fail.
    words : str
        What is left out, as it reads after "the claim fails if".
    sizes : mapping of str to int
        The number of elements of each sort in the countermodel; 1 for a sort that is not listed.

    Examples
    --------
    >>> Ablation("stretch", "no edge is kept", {"Vertex": 2}).claim
    'stretch'
    """

    claim: str
    words: str
    sizes: Mapping[str, int] = field(default_factory=dict)


@dataclass(frozen=True)
class Proofs:
    """A theory, what to show of it, and the concrete runs that it must describe.

    Parameters
    ----------
    name : str
        The theory's name, which begins the name of each of its obligations.
    algorithms : tuple of str
        The algorithms that rest on the theory.
    theory : callable
        Builds the whole `Theory` from None, and an ablated one from the name of an ablation.
    claims : mapping of str to Claim
        The claims to prove, under their names in the theory.
    gaps : mapping of str to Ablation
        The ablations to refute.
    examples : callable
        Gives the runs on which the axioms are validated.
    source : Source, optional
        The specification from whose source the axioms are derived.

    Examples
    --------
    >>> from localspan_check.algorithms.spanner3.theorems import PROOFS
    >>> list(PROOFS[0].claims)
    ['stretch', 'size', 'local-buckets']
    """

    name: str
    algorithms: tuple[str, ...]
    theory: Callable[[str | None], Theory]
    claims: Mapping[str, Claim]
    gaps: Mapping[str, Ablation]
    examples: Callable[[], Iterator[Example]]
    source: Source | None = None


class Kind(StrEnum):
    """The four kinds of obligation.

    Examples
    --------
    >>> Kind("countermodel") is Kind.COUNTERMODEL
    True
    """

    PROOF = "proof"
    """A claim follows from the axioms for every size, and those from the source if there is one."""
    SOURCE = "source"
    """All axioms follow from the source of the specification, those that no claim uses included."""
    COUNTERMODEL = "countermodel"
    """Under an ablation, a claim is false in some finite model of the axioms."""
    TIE = "tie"
    """Validation: the axioms are true of concrete runs, and the premise of each is met."""


@dataclass(frozen=True)
class Obligation:
    """One thing to show of a theory.

    Attributes
    ----------
    name, statement : str
        Its name, such as "spanner3/stretch", and what it says in words.
    kind : Kind
        How it is met.
    algorithms : tuple of str
        The algorithms that rest on it.
    is_theorem : bool
        Whether it is a claim that says more than an axiom does.
    on_source : bool
        Whether it is proved of the source, and not of axioms that are only validated on runs.

    Examples
    --------
    >>> from localspan_check.proofs import select
    >>> select(["spanner3/stretch"])[0].statement
    'the ends of every edge are within 3 kept edges'
    """

    name: str
    kind: Kind
    algorithms: tuple[str, ...]
    statement: str
    is_theorem: bool = False
    on_source: bool = False


@dataclass(frozen=True)
class Outcome:
    """The result of trying to meet one obligation.

    Attributes
    ----------
    name, kind, status
        The obligation's name and `Kind`, and the `Status` that it reached.
    shown, detail : str
        The statement if it was shown, or else what went wrong; and any lemmas or countermodel.
    resources : int
        The resource units that z3 spent, which do not depend on the machine's speed or load.
    cases : int
        The number of concrete runs on which the axioms were validated.
    exercised : mapping of str to int
        For each axiom and claim, the number of non-vacuous runs that met its premise.
    case : str or None
        The run in which an axiom is false, in the case format if it has a graph.
    trusted, assumed : tuple of str
        The functions that were known only by their contracts, and the axioms that were not derived.

    Examples
    --------
    >>> from localspan_check.proofs import discharge
    >>> discharge("classes/code").cases
    150
    """

    name: str
    kind: Kind
    status: Status
    shown: str
    resources: int = 0
    detail: str = ""
    cases: int = 0
    exercised: Mapping[str, int] = field(default_factory=dict)
    case: str | None = None
    trusted: tuple[str, ...] = ()
    assumed: tuple[str, ...] = ()
