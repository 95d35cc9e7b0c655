"""The stored form of a large case: format 2 of docs/reference/cases.md."""

import json
import os
from itertools import pairwise
from typing import Annotated, TypeAlias

import msgspec

from localspan.local.arguments import require_hubs
from localspan_check.harness.case import AnyCase, ImplicitGraph, LargeCase, Provenance, SourceCase
from localspan_check.harness.graphs import Mostly, SparseGraph
from localspan_spec.model import case_format
from localspan_spec.model.algorithms import Algorithm, algorithm_named
from localspan_spec.model.case import Case
from localspan_spec.model.case_format import LARGE_FORMAT, CaseDocument, typed
from localspan_spec.model.errors import InputError, require_range
from localspan_spec.model.graph import edge
from localspan_spec.model.randomness import MAX_VERTICES
from localspan_spec.model.recipe import Recipe
from localspan_spec.model.tapes import FieldKind, Tape

_Count: TypeAlias = Annotated[int, msgspec.Meta(ge=0, le=2**63 - 1)]
_Samples: TypeAlias = tuple[Annotated[int, msgspec.Meta(ge=0)], ...]


class Seeding(msgspec.Struct, frozen=True, omit_defaults=True):
    """What a seeded tape is drawn from."""

    seed: str
    """In decimal, since not every JSON reader keeps 64 bits."""
    profile: str
    k: int
    alpha: str
    independence: str
    stretch: int | None = None


class SourceDocument(msgspec.Struct, frozen=True):
    """The small case that a large one maps back to."""

    case: CaseDocument
    ids: list[int]


class LargeDocument(
    msgspec.Struct, frozen=True, omit_defaults=True, tag_field="format", tag=LARGE_FORMAT
):
    """A large case as plain data. Other keys may stand beside these, and are ignored."""

    algorithm: str
    n: int
    graph: str | list[tuple[int, list[int | tuple[_Count, _Count]]]]
    params: dict[str, int]
    ask: list[tuple[int, int]]
    tape: dict[str, object] | None = None
    seeded: Seeding | None = None
    digest: str = ""
    small: SourceDocument | None = None
    recipe: Provenance | None = None


AnyDocument: TypeAlias = CaseDocument | LargeDocument


def to_document(case: AnyCase) -> AnyDocument:
    """A case in the format that suits it."""
    if isinstance(case, Case):
        return case_format.to_document(case)
    graph, seeding, small = case.graph, case.seeding, case.small
    return LargeDocument(
        case.algorithm.name,
        graph.n,
        graph.name
        if isinstance(graph, ImplicitGraph)
        else [
            (v, [(u.start, len(u)) if isinstance(u, range) else u for u in row])
            for v, row in sorted(graph.rows.items())
        ],
        dict(vars(case.params)),
        [(e.low, e.high) for e in case.asked],
        None if seeding else _sparse_tape(case.tape, graph.n),
        None if seeding is None else _seeding(seeding),
        graph.digest if isinstance(graph, ImplicitGraph) else "",
        small and SourceDocument(case_format.to_document(small.case), list(small.ids)),
        case.provenance,
    )


def _seeding(own: Recipe) -> Seeding:
    return Seeding(str(own.seed), own.profile, own.k, str(own.alpha), own.independence, own.stretch)


def _sparse_tape(tape: Tape, n: int) -> dict[str, object]:
    written: dict[str, object] = {}
    for name, kind in tape.layout.items():
        if isinstance(own := getattr(tape, name), Mostly):
            others = sorted((v, entry) for v, entry in own.others.items() if entry != own.default)
            written[name] = {"default": own.default, "at": others}
        else:
            written[name] = case_format.written_field(kind, own, range(n))
    return written


def from_document(document: AnyDocument) -> AnyCase:
    """The case that the document states, or an error that names the field at fault."""
    if isinstance(document, CaseDocument):
        return case_format.from_document(document)
    algorithm, graph = algorithm_named(document.algorithm), _graph(document)
    seeding = None
    if (document.tape is None) == (document.seeded is None):
        raise InputError("a large case has either a tape or `seeded`")
    if document.seeded is not None:
        seeding = _recipe(document.seeded)
        require_hubs(algorithm.name, seeding.stretch)
        _, tape = algorithm.derive(graph.n, graph.max_degree, seeding)
    else:
        tape = _tape(algorithm, graph.n, document.tape or {})
    oracle = graph if isinstance(graph, SparseGraph) else graph.oracle
    for u, v in document.ask:
        if not (0 <= u < graph.n and 0 <= v < graph.n) or oracle.index(u, v) is None:
            raise InputError(f"ask: ({u}, {v}) is not an edge")
    asked = [edge(u, v) for u, v in document.ask]
    params = case_format.read_params(algorithm, document.params)
    small = None if document.small is None else _small(document, document.small)
    return LargeCase(algorithm, graph, params, tape, asked, small, seeding, document.recipe)


def _graph(document: LargeDocument) -> SparseGraph | ImplicitGraph:
    require_range("n", document.n, 0, MAX_VERTICES)
    if isinstance(document.graph, str):
        if not _can_name_a_file(document.graph):
            raise InputError(f"graph: {document.graph!r:.50} is no formula or path")
        named = ImplicitGraph.open(document.graph)
        if (named.n, named.digest) != (document.n, document.digest):
            raise InputError(f"graph: {document.graph} is not the graph that the case was saved on")
        return named
    rows = {
        v: [u if isinstance(u, int) else range(u[0], min(sum(u), 2**63 - 1)) for u in row]
        for v, row in document.graph
    }
    if len(rows) < len(document.graph):
        raise InputError("graph: a vertex has two lists")
    graph = SparseGraph(document.n, rows)
    graph.validate()
    return graph


def _can_name_a_file(name: str) -> bool:
    try:
        return b"\0" not in os.fsencode(name)
    except UnicodeError:
        return False


def _recipe(seeded: Seeding) -> Recipe:
    if not seeded.seed.removeprefix("-").isdecimal() or len(seeded.seed) > 100:
        raise InputError(f"seeded.seed must be an integer in decimal, not {seeded.seed!r:.50}")
    stated = msgspec.structs.asdict(seeded)
    stated["seed"] = int(seeded.seed)
    return Recipe.parse(**stated)


def _tape(algorithm: Algorithm, n: int, written: dict[str, object]) -> Tape:
    ready: dict[str, object] = {}
    for name, kind in algorithm.tape_type.layout.items():
        if isinstance(own := written.get(name), dict):
            place, stated = f"tape.{name}", (own.get("default"), own.get("at"))
            if kind is FieldKind.INTEGER_PER_VERTEX:
                number, numbers = typed(place, stated, tuple[int, list[tuple[int, int]]])
                ready[name] = Mostly(number, dict(numbers))
            elif kind is FieldKind.POSITIONS_PER_VERTEX:
                row, rows = typed(place, stated, tuple[_Samples, list[tuple[int, _Samples]]])
                ready[name] = Mostly(row, dict(rows))
            if name in ready and not all(0 <= v < n for v, _ in own["at"]):
                raise InputError(f"{place}.at names a vertex that the graph does not have")
            if name in ready and len({v for v, _ in own["at"]}) < len({*map(repr, own["at"])}):
                raise InputError(f"{place}.at gives two different entries for one vertex")
    return case_format.read_tape(algorithm, n, written, ready)


def _small(document: LargeDocument, small: SourceDocument) -> SourceCase:
    try:
        case = case_format.from_document(small.case)
    except InputError as error:
        raise InputError(f"small.case: {error}") from None
    edges = {(small.ids[u], small.ids[v]) for u, v in case.graph.edges if v < len(small.ids)}
    fits = len(small.ids) == case.graph.n and all(
        a < b for a, b in pairwise([-1, *small.ids, document.n])
    )
    if not (
        fits
        and small.case.algorithm == document.algorithm
        and edges.issuperset(edge(*e) for e in document.ask)
    ):
        raise InputError(
            "small: it must have the same algorithm, ascending ids below n, and each edge asked"
        )
    return SourceCase(case, small.ids)


def from_json_value(value: object) -> AnyCase:
    """The case of either format in a decoded JSON value."""
    if isinstance(value, dict) and value.get("format") == LARGE_FORMAT:
        return from_document(typed("case", value, LargeDocument))
    return case_format.from_json_value(value)


def dumps(document: AnyDocument, **extra: object) -> str:
    """The case as one line of JSON, followed by any `extra` keys."""
    return json.dumps(msgspec.to_builtins(document) | msgspec.to_builtins(extra))
