"""The stored form of a case: one JSON object with an explicit tape. See docs/reference/cases.md."""

import json
import re
from collections.abc import Collection, Container, Iterator, Mapping
from dataclasses import fields
from types import MappingProxyType
from typing import Annotated, TypeVar, cast

import msgspec

from localspan_spec.model.algorithms import Algorithm, algorithm_named
from localspan_spec.model.case import Case
from localspan_spec.model.errors import InputError
from localspan_spec.model.graph import Edge, Graph, Vertex, edge
from localspan_spec.model.lengths import checked_length
from localspan_spec.model.params import Params
from localspan_spec.model.tapes import FieldKind, PerClass, PerVertex, Tape

FORMAT = 1
"""The version that is written. Every version ever written stays readable."""

LARGE_FORMAT = 2
"""The format of a large case, whose graph is implicit. The checkers read and write those."""

WEIGHTED_FORMAT = 3
"""The version of an explicit case whose edges have lengths."""

_Value = TypeVar("_Value")
_Position = Annotated[int, msgspec.Meta(ge=0)]


class CaseDocument(msgspec.Struct, frozen=True, tag_field="format", tag=FORMAT):
    """A case as plain data. Other keys may stand beside these, and are ignored."""

    algorithm: str
    graph: list[list[int]]
    params: dict[str, int]
    tape: dict[str, list[int | list[int]]]


class WeightedDocument(CaseDocument, frozen=True, tag=WEIGHTED_FORMAT):
    """A case with lengths, as plain data. A reader that ignored them would get other answers."""

    lengths: list[list[float]]
    """The length of the edge at each position of each list of `graph`."""


def to_document(case: Case) -> CaseDocument:
    """The case with its tape written out, which takes O(n) time for a seeded tape."""
    document = CaseDocument(
        case.algorithm.name,
        [list(row) for row in case.graph.neighbors],
        dict(vars(case.params)),
        {
            name: written_field(kind, getattr(case.tape, name), case.graph.vertices)
            for name, kind in case.tape.layout.items()
        },
    )
    if case.graph.lengths is None or not case.algorithm.takes_lengths:
        return document
    rows = enumerate(case.graph.neighbors)
    lengths = [[case.graph.length(edge(v, u)) for u in row] for v, row in rows]
    return WeightedDocument(**msgspec.structs.asdict(document), lengths=lengths)


def written_field(kind: FieldKind, field: object, vertices: range) -> list[int | list[int]]:
    """One field of a tape, as plain data."""

    def listed(members: Container[Vertex]) -> list[Vertex]:
        if isinstance(members, Collection):
            return sorted(v for v in members if v in vertices)
        return [v for v in vertices if v in members]

    match kind:
        case FieldKind.VERTEX_SET:
            return [*listed(cast(Container[Vertex], field))]
        case FieldKind.SET_PER_CLASS:
            sets = cast(PerClass[Container[Vertex]], field).sets
            return [listed(members) for members in sets]
        case FieldKind.INTEGER_PER_VERTEX:
            return [cast(PerVertex[int], field)[v] for v in vertices]
        case FieldKind.POSITIONS_PER_VERTEX:
            return [list(cast(PerVertex[Collection[int]], field)[v]) for v in vertices]


def from_document(document: CaseDocument) -> Case:
    """The case that the document states, or an error that names the field at fault."""
    algorithm = algorithm_named(document.algorithm)
    graph = Graph.from_lists(document.graph)
    if isinstance(document, WeightedDocument):
        if not algorithm.takes_lengths:
            raise InputError(f"lengths: {algorithm.name} counts hops, and takes no lengths")
        graph = _with_lengths(graph, document.lengths)
    params = read_params(algorithm, document.params)
    return Case(algorithm, graph, params, read_tape(algorithm, graph.n, document.tape))


def _with_lengths(graph: Graph, rows: list[list[float]]) -> Graph:
    if len(rows) != graph.n:
        raise InputError(f"lengths needs one list for each of {graph.n} vertices, not {len(rows)}")
    lengths: dict[Edge, float] = {}
    for v, row in enumerate(graph.neighbors):
        if len(rows[v]) != len(row):
            raise InputError(f"lengths[{v}] needs one entry for each entry of graph[{v}]")
        for position, u in enumerate(row):
            place = f"lengths[{v}][{position}]: the edge ({v}, {u})"
            length = checked_length(rows[v][position], place)
            if lengths.setdefault(edge(v, u), length) != length:
                raise InputError(f"{place} has another length in the list of {u}")
    return Graph(graph.neighbors, lengths)


def read_params(algorithm: Algorithm, written: Mapping[str, int]) -> Params:
    """The parameters with these values."""
    _require_keys("params", written, [f.name for f in fields(algorithm.params_type)], algorithm)
    return algorithm.params_type(**written)


def read_tape(
    algorithm: Algorithm,
    n: int,
    written: Mapping[str, object],
    ready: Mapping[str, object] = MappingProxyType({}),
) -> Tape:
    """The explicit tape with these fields, for a graph of `n` vertices. Some may be `ready`."""
    layout = algorithm.tape_type.layout
    _require_keys("tape", written, layout, algorithm)
    read = {
        name: ready[name] if name in ready else _read_field(f"tape.{name}", kind, written[name], n)
        for name, kind in layout.items()
    }
    for inner, outer in algorithm.tape_type.subsets.items():
        if stray := cast(frozenset[Vertex], read[inner]) - cast(frozenset[Vertex], read[outer]):
            raise InputError(f"tape.{inner}: vertex {min(stray)} is not in tape.{outer}")
    return algorithm.tape_type(**read)


def _require_keys(
    place: str, given: Collection[str], expected: Collection[str], algorithm: Algorithm
) -> None:
    takes = f"{algorithm.name} takes {', '.join(expected)}"
    for name in expected:
        if name not in given:
            raise InputError(f"{place}.{name} is missing; {takes}")
    for name in given:
        if name not in expected:
            raise InputError(f"{place} has the unknown field {name!r}; {takes}")


def _read_field(place: str, kind: FieldKind, written: object, n: int) -> object:
    match kind:
        case FieldKind.VERTEX_SET:
            return _vertex_set(place, typed(place, written, list[int]), n)
        case FieldKind.SET_PER_CLASS:
            sets = typed(place, written, list[list[int]])
            return PerClass(tuple(_vertex_set(f"{place}[{i}]", s, n) for i, s in enumerate(sets)))
        case FieldKind.INTEGER_PER_VERTEX:
            return _one_per_vertex(place, typed(place, written, list[int]), n)
        case FieldKind.POSITIONS_PER_VERTEX:
            return _one_per_vertex(place, typed(place, written, list[tuple[_Position, ...]]), n)


def _vertex_set(place: str, members: list[int], n: int) -> frozenset[Vertex]:
    for position, v in enumerate(members):
        if not 0 <= v < n:
            raise InputError(f"{place}[{position}]: {v} is not a vertex of a graph with {n}")
    return frozenset(members)


def _one_per_vertex(place: str, entries: list[_Value], n: int) -> tuple[_Value, ...]:
    if len(entries) != n:
        raise InputError(f"{place} needs one entry for each of {n} vertices, not {len(entries)}")
    return tuple(entries)


def typed(place: str, value: object, expected: type[_Value]) -> _Value:
    """`value` as `expected`, with msgspec's complaint reworded to start from `place`."""
    try:
        return msgspec.convert(value, expected)
    except msgspec.ValidationError as error:
        complaint, _, path = str(error).partition(" - at `$")
        raise InputError(f"{place}{path.rstrip('`')}: {complaint}") from None
    except UnicodeError:
        raise InputError(f"{place}: it has a string that is not valid Unicode") from None


def from_json_value(value: object) -> Case:
    """The case in a decoded JSON value."""
    stated = typed("case", value, dict[str, object])
    for name in ("format", *CaseDocument.__struct_fields__):
        if name not in stated:
            raise InputError(f"{name} is missing")
        # The version comes first: a later one may have other fields.
        if name == "format" and typed(name, stated[name], int) not in (FORMAT, WEIGHTED_FORMAT):
            if stated[name] == LARGE_FORMAT:
                raise InputError("format: this is a large case, for `localspan replay` and `run`")
            raise InputError(f"format: version {stated[name]} is unknown; 1 to 3 can be read")
    params = typed("params", stated["params"], dict[str, object])
    tape = typed("tape", stated["tape"], dict[str, object])
    document = CaseDocument(
        typed("algorithm", stated["algorithm"], str),
        typed("graph", stated["graph"], list[list[int]]),
        {name: typed(f"params.{name}", number, int) for name, number in params.items()},
        cast(dict[str, list[int | list[int]]], tape),
    )
    if stated["format"] == WEIGHTED_FORMAT:
        if "lengths" not in stated:
            raise InputError(f"lengths is missing, which format {WEIGHTED_FORMAT} needs")
        lengths = typed("lengths", stated["lengths"], list[list[float]])
        document = WeightedDocument(**msgspec.structs.asdict(document), lengths=lengths)
    return from_document(document)


def dumps(case: Case, **extra: object) -> str:
    """The case as one line of JSON, followed by any `extra` keys.

    Parameters
    ----------
    case : Case
        A seeded tape is written out in full.
    **extra
        Further keys, with values that JSON can hold.

    Returns
    -------
    str

    Examples
    --------
    >>> from localspan_spec.model.algorithms import SPANNER3
    >>> from localspan_spec.model.recipe import Recipe
    >>> case = Case.seeded(SPANNER3, Graph.from_edges(2, [(0, 1)]), Recipe())
    >>> json.loads(dumps(case, note="one edge"))["note"]
    'one edge'
    >>> loads(dumps(case))[0].graph == case.graph
    True
    """
    return json.dumps(msgspec.to_builtins(to_document(case)) | msgspec.to_builtins(extra))


def loads(text: str) -> list[Case]:
    """The cases in a text that holds one, or one per line.

    Parameters
    ----------
    text : str
        JSON, as `dumps` writes it.

    Returns
    -------
    list of Case

    Raises
    ------
    InputError
        If a case is malformed. The message names its line.

    Examples
    --------
    >>> from localspan_spec.model.algorithms import SPANNER3
    >>> from localspan_spec.model.params import Spanner3Params
    >>> from localspan_spec.model.tapes import PerClass, Spanner3Tape
    >>> path = Graph.from_edges(3, [(0, 1), (1, 2)])
    >>> text = dumps(Case(SPANNER3, path, Spanner3Params(1, 1), Spanner3Tape(PerClass(({0},)))))
    >>> [case.graph.n for case in loads(text)]
    [3]
    """
    cases = []
    for line, value in json_values(text):
        try:
            cases.append(from_json_value(value))
        except InputError as error:
            raise InputError(f"line {line}: {error}") from None
    return cases


_NOT_SPACE = re.compile(r"\S")


def json_values(text: str) -> Iterator[tuple[int, object]]:
    """Each JSON value in the text, with the line on which it starts."""
    decoder = json.JSONDecoder(object_pairs_hook=_object_without_repeats)
    end = start = 0
    line = 1
    while match := _NOT_SPACE.search(text, end):
        line += text.count("\n", start, match.start())
        start = match.start()
        try:
            value, end = decoder.raw_decode(text, start)
        except json.JSONDecodeError as error:
            place = f"line {error.lineno}, column {error.colno}"
            raise InputError(f"{place}: not valid JSON: {error.msg}") from None
        except RecursionError:
            raise InputError(f"line {line}: the JSON is nested too deeply") from None
        except InputError as error:
            raise InputError(f"line {line}: {error}") from None
        except ValueError:
            raise InputError(f"line {line}: a number in the JSON has too many digits") from None
        yield line, value


def _object_without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    members: dict[str, object] = {}
    for key, value in pairs:
        if key in members:
            raise InputError(f"the key {key!r} is given twice")
        members[key] = value
    return members
