"""What a search for a worst case is asked, and how z3's inputs spell out a case."""

from collections.abc import Callable, Iterator, Mapping, Set
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from localspan_check.paper.bounded import Bit, Circuit, Key, graph_inputs, graph_of
from localspan_spec.model.algorithms import Algorithm
from localspan_spec.model.case import Case
from localspan_spec.model.case_format import read_tape, to_document
from localspan_spec.model.params import Params
from localspan_spec.model.tapes import FieldKind

Focus: TypeAlias = tuple[int, ...]
"""Where a quantity is measured: an edge, a vertex and a colour, a center, or () for everywhere."""


class MismatchError(Exception):
    """The encoding, the specification and the LCA do not all agree on a case."""


class Measurement(NamedTuple):
    """The value of a quantity at one place, such as an edge, as the real code computes it."""

    value: int
    bound: int
    """The greatest value that the specification's bounds allow at that place."""


@dataclass(frozen=True)
class Target:
    """A quantity to maximise, as a circuit and as the code computes it."""

    name: str
    algorithm: Algorithm
    encode: Callable[[Circuit, "Question"], list[Bit]]
    """Builds the quantity in a circuit, as the number of true bits in the list."""
    measure: Callable[[Case], Mapping[Focus, Measurement]]
    place: str
    """A format string that names where the quantity is measured, such as "edge {}-{}"."""
    n: int
    params: Mapping[str, int]
    """The parameters that affect the quantity, with their defaults."""
    restrictions: tuple[str, ...] = ()
    """Which of a question's `centers`, `samples` and `clustered` the circuit obeys."""
    theorem: tuple[str, int] | None = None
    """An obligation of `localspan prove`, with the value that it shows is never exceeded."""


@dataclass(frozen=True)
class Question:
    """A request for a target's largest value over all admitted graphs, orders and tapes."""

    target: Target
    n: int
    params: Params
    centers: int | None = None
    """The most centers in each set of the tape."""
    samples: int = 1
    """The most samples for each vertex."""
    clustered: bool = False
    """Whether every vertex that is not light must be in a cluster."""


def case_of(question: Question, true: Set[Key]) -> tuple[Case, Focus]:
    """Decode the circuit's true inputs into a case, and the place at which to measure it."""
    n, algorithm = question.n, question.target.algorithm

    def rows(name: str, *prefix: int) -> list[tuple[int, ...]]:
        matching = (at for key, at in true if key == name and at[: len(prefix)] == prefix)
        return sorted(at[len(prefix) :] for at in matching)

    def column(name: str, *prefix: int) -> list[int]:
        return [at[-1] for at in rows(name, *prefix)]

    tape: dict[str, object] = {}
    for name, kind in algorithm.tape_type.layout.items():
        match kind:
            case FieldKind.VERTEX_SET:
                tape[name] = column(name)
            case FieldKind.SET_PER_CLASS:
                classes = max((c for c, _ in rows(name)), default=0)
                tape[name] = [column(name, c) for c in range(1, classes + 1)]
            case FieldKind.INTEGER_PER_VERTEX:
                tape[name] = [max(column(name, v), default=0) for v in range(n)]
            case FieldKind.POSITIONS_PER_VERTEX:
                tape[name] = [column(name, v) for v in range(n)]
    graph = graph_of(n, true)
    focus = min(rows("focus"), default=())
    return Case(algorithm, graph, question.params, read_tape(algorithm, n, tape)), focus


def inputs_of(case: Case, focus: Focus) -> set[Key]:
    """Encode a case and a place as the circuit's true inputs. Shifts must be below `blocks`."""
    return {("focus", focus), *graph_inputs(case.graph), *_tape_inputs(case)}


def _tape_inputs(case: Case) -> Iterator[Key]:
    for name, written in to_document(case).tape.items():
        kind = case.tape.layout[name]
        for i, entry in enumerate(written):
            if isinstance(entry, int):
                yield name, (entry,) if kind is FieldKind.VERTEX_SET else (i, entry)
            elif kind is FieldKind.SET_PER_CLASS:
                yield from ((name, (i + 1, x)) for x in entry)
            elif degree := case.graph.degree(i):
                yield from ((name, (i, sample % degree)) for sample in entry)
