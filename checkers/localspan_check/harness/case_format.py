"""The stored form of the gate's cases: format 2 if large, and otherwise 1, or 3 with lengths.

docs/reference/cases.md describes them.
The explicit formats are in `localspan_spec.model.case_format`.
"""

import json
import os
import re
from fractions import Fraction
from itertools import pairwise
from typing import Annotated, TypeAlias, cast

import msgspec

from localspan.local.arguments import require_hubs
from localspan_check.harness.case import OracleCase, Provenance, SourceCase
from localspan_check.harness.graphs import ImplicitGraph, Mostly, SparseGraph
from localspan_spec.model import case_format
from localspan_spec.model.algorithms import Algorithm, algorithm_named
from localspan_spec.model.case import Case
from localspan_spec.model.case_format import LARGE_FORMAT, CaseDocument, WeightedDocument, typed
from localspan_spec.model.errors import InputError, require_range
from localspan_spec.model.graph import edge
from localspan_spec.model.randomness import MAX_VERTICES
from localspan_spec.model.recipe import Recipe
from localspan_spec.model.tapes import FieldKind, Tape

_Count: TypeAlias = Annotated[int, msgspec.Meta(ge=0, le=2**63 - 1)]
_Samples: TypeAlias = tuple[Annotated[int, msgspec.Meta(ge=0)], ...]


class Seeding(msgspec.Struct, frozen=True, omit_defaults=True):
    """The stored recipe of a seeded tape: its seed, profile and other choices."""

    seed: str
    """The seed in decimal, since not every JSON reader keeps 64 bits."""
    profile: str
    k: int
    alpha: str
    independence: str
    stretch: int | str | None = None
    """The stretch, if one was chosen. A fraction is written as a string, such as "3/2"."""


class SourceDocument(msgspec.Struct, frozen=True):
    """The source case of a large case, as plain data. Its key in a file is `small`."""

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


AnyDocument: TypeAlias = CaseDocument | WeightedDocument | LargeDocument


def to_document(given: Case | OracleCase) -> AnyDocument:
    """A case as plain data, in the format that suits it."""
    case = OracleCase.of(given)
    if case.explicit is not None:
        return case_format.to_document(case.explicit)
    graph, seeding, source = case.graph, case.seeding, case.source
    stated: str | list[tuple[int, list[int | tuple[int, int]]]]
    if isinstance(graph, SparseGraph):
        digest = ""
        stated = [
            (v, [(u.start, len(u)) if isinstance(u, range) else u for u in row])
            for v, row in sorted(graph.rows.items())
        ]
    else:
        stated, digest = cast("ImplicitGraph", graph).name, cast("ImplicitGraph", graph).digest
    return LargeDocument(
        case.algorithm.name,
        graph.n,
        stated,
        dict(vars(case.params)),
        [(e.low, e.high) for e in case.asked],
        None if seeding else _sparse_tape(case.tape, graph.n),
        None if seeding is None else _seeding(seeding),
        digest,
        source and SourceDocument(case_format.to_document(source.case), list(source.ids)),
        case.provenance,
    )


def _seeding(recipe: Recipe) -> Seeding:
    seed, alpha = str(recipe.seed), str(recipe.alpha)
    stretch = str(recipe.stretch) if isinstance(recipe.stretch, Fraction) else recipe.stretch
    return Seeding(seed, recipe.profile, recipe.k, alpha, recipe.independence, stretch)


def _sparse_tape(tape: Tape, n: int) -> dict[str, object]:
    written: dict[str, object] = {}
    for name, kind in tape.layout.items():
        if isinstance(entries := getattr(tape, name), Mostly):
            others = sorted(
                (v, entry) for v, entry in entries.others.items() if entry != entries.default
            )
            written[name] = {"default": entries.default, "at": others}
        else:
            written[name] = case_format.written_field(kind, entries, range(n))
    return written


def from_document(document: AnyDocument) -> OracleCase:
    """The case that the document states, or an error that names the field at fault."""
    if isinstance(document, CaseDocument):
        return OracleCase.of(case_format.from_document(document))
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
    for u, v in document.ask:
        if not (0 <= u < graph.n and 0 <= v < graph.n) or graph.oracle.index(u, v) is None:
            raise InputError(f"ask: ({u}, {v}) is not an edge")
    asked = [edge(u, v) for u, v in document.ask]
    params = case_format.read_params(algorithm, document.params)
    source = None if document.small is None else _source(document, document.small)
    return OracleCase(algorithm, graph, params, tape, asked, source, seeding, document.recipe)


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
    if isinstance(seeded.stretch, str):
        if not re.fullmatch(r"[0-9]{1,16}(/[1-9][0-9]{0,15})?", seeded.stretch):
            raise InputError(f"seeded.stretch must be a fraction, not {seeded.stretch!r:.50}")
        stated["stretch"] = Fraction(seeded.stretch)
    return Recipe.parse(**stated)


def _tape(algorithm: Algorithm, n: int, written: dict[str, object]) -> Tape:
    ready: dict[str, object] = {}
    for name, kind in algorithm.tape_type.layout.items():
        if isinstance(entries := written.get(name), dict):
            place, stated = f"tape.{name}", (entries.get("default"), entries.get("at"))
            if kind is FieldKind.INTEGER_PER_VERTEX:
                number, numbers = typed(place, stated, tuple[int, list[tuple[int, int]]])
                ready[name] = Mostly(number, dict(numbers))
            elif kind is FieldKind.POSITIONS_PER_VERTEX:
                row, rows = typed(place, stated, tuple[_Samples, list[tuple[int, _Samples]]])
                ready[name] = Mostly(row, dict(rows))
            if name in ready and not all(0 <= v < n for v, _ in entries["at"]):
                raise InputError(f"{place}.at names a vertex that the graph does not have")
            if name in ready and len({v for v, _ in entries["at"]}) < len(
                {*map(repr, entries["at"])}
            ):
                raise InputError(f"{place}.at gives two different entries for one vertex")
    return case_format.read_tape(algorithm, n, written, ready)


def _source(document: LargeDocument, small: SourceDocument) -> SourceCase:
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


def from_json_value(value: object) -> OracleCase:
    """The case of either format in a decoded JSON value."""
    if isinstance(value, dict) and value.get("format") == LARGE_FORMAT:
        return from_document(typed("case", value, LargeDocument))
    return OracleCase.of(case_format.from_json_value(value))


def dumps(document: AnyDocument, **extra: object) -> str:
    """The case as one line of JSON, followed by any `extra` keys."""
    return json.dumps(msgspec.to_builtins(document) | msgspec.to_builtins(extra))
