"""Any graph, any parameters and any tape, as symbolic values."""

from collections.abc import Collection
from dataclasses import fields
from typing import get_args, get_origin

import z3

from localspan_check.prover.symbolic.logic import SymbolFamily, all_of, implies, logic
from localspan_check.prover.symbolic.primitives import all_vertices
from localspan_check.prover.symbolic.scalars import declare_ids, exact, less
from localspan_check.prover.symbolic.source import require_plain_fields
from localspan_check.prover.symbolic.values import Either, Items, Map, Members, Part, Value, record
from localspan_spec.model.algorithms import Algorithm
from localspan_spec.model.graph import Edge, Graph
from localspan_spec.model.tapes import FieldKind


def any_case(algorithm: Algorithm) -> tuple[Value, Value, Value]:
    """Any simple graph, any parameters from 1 up and any tape of an algorithm, as terms."""
    kinds: list[type] = [Graph, algorithm.params_type, algorithm.tape_type]
    for kind in kinds:
        require_plain_fields(kind)
    declare_ids()
    params = {}
    for field in fields(algorithm.params_type):
        symbols = logic().family(field.name)
        params[field.name] = symbols("is", logic().integer)
        symbols.know([], params[field.name] >= 1)
    layout = algorithm.tape_type.layout
    tape = {
        field.name: _field(logic().family(f"tape_{field.name}"), layout[field.name], field.type)
        for field in fields(algorithm.tape_type)
    }
    graph = _graph(takes_lengths=algorithm.takes_lengths)
    return graph, record(algorithm.params_type, params), record(algorithm.tape_type, tape)


def _graph(*, takes_lengths: bool) -> Graph:
    symbols, integer, rows = logic().family("graph"), logic().integer, all_vertices()
    (v,), u = rows.variables, logic().variable(logic().vertex)
    edge, back = (symbols("edge", logic().boolean, *ends) for ends in ((v, u), (u, v)))
    place, degree = symbols("position", integer, v, u), symbols("degree", integer, v)
    is_listed = all_of(place >= 0, place < degree, symbols("neighbor", u.sort(), v, place) == u)
    symbols.know([v, u], implies(edge, all_of(back, u != v, is_listed)))
    symbols.know([v], degree >= 0)
    row = Items((Part((u,), edge, u, (place,), place, degree),))
    lists = Items((Part((v,), True, row, rows.order, rows.place, rows.length),))
    lengths = _lengths(v, u, edge) if takes_lengths else None
    return record(Graph, {"neighbors": lists, "lengths": lengths})


def _lengths(low: z3.ExprRef, high: z3.ExprRef, is_edge: z3.BoolRef) -> Either:
    """The symbolic edge lengths: either None, or any float from 0 up for each edge."""
    symbols = logic().family("lengths")
    length = symbols("of", logic().double, low, high)
    symbols.know([low, high], exact(length) >= 0)
    entries = Part((low, high), all_of(is_edge, less(low, high)), (Edge(low, high), length))
    return Either(symbols("given", logic().boolean), Map(entries), None)


def _field(symbols: SymbolFamily, kind: FieldKind, hint: object) -> Value:
    integer = logic().integer
    v, i = logic().variable(logic().vertex), logic().variable(integer)

    def by(key: z3.ExprRef, entry: Value) -> Map:
        return Map(Part((key,), True, (key, entry)), is_dictionary=False)

    def members(*given: z3.ExprRef) -> Value:
        part = Part((v,), symbols("has", logic().boolean, *given, v), v)
        # A seeded set that is no `Collection` has no length, and is true even if it is empty.
        is_listed = Collection in map(get_origin, (hint, *get_args(hint)))
        return Items((part,), is_set=True) if is_listed else Members(part)

    match kind:
        case FieldKind.VERTEX_SET:
            return members()
        case FieldKind.SET_PER_CLASS:
            return by(i, members(i))
        case FieldKind.INTEGER_PER_VERTEX:
            return by(v, symbols("entry", integer, v))
        case FieldKind.POSITIONS_PER_VERTEX:
            guard = all_of(i >= 0, i < symbols("length", integer, v))
            return by(v, Items((Part((i,), guard, symbols("entry", integer, v, i), (i,)),)))
