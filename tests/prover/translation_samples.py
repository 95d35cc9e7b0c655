"""Functions for the translator to read. Each takes a graph, parameters, a tape and two vertices.

Those named `refused_…` do something that it must not give a meaning. Those named `open_…` depend on
an order that it does not track, so it need only allow what Python gives.
"""

from dataclasses import dataclass
from enum import IntEnum
from fractions import Fraction
from functools import cached_property, wraps
from typing import NamedTuple

from localspan_spec.algorithms import baswana_sen
from localspan_spec.model.graph import edge
from localspan_spec.model.rules import Kind


class Pair(NamedTuple):
    first: int
    second: int


@dataclass(frozen=True)
class Box:
    inside: int

    @property
    def twice(self):
        return 2 * self.inside

    def plus(self, other=1):
        return self.inside + other


def membership(g, p, t, u, v):
    return v in g.neighbors[u] and u not in t.centers


def arithmetic(g, p, t, u, v):
    return 3 * t.ranks[u] - -p.k + g.degree(v) + (u < v)


def chained_comparison(g, p, t, u, v):
    return t.ranks[u] <= p.k < g.degree(v) != u


def tuples_are_lexicographic(g, p, t, u, v):
    return (t.ranks[u], g.degree(u), u) >= (t.ranks[v], g.degree(v), v)


def and_or_give_an_operand(g, p, t, u, v):
    return (t.ranks[u] and p.k) or t.levels[v] - 1


def quantifiers(g, p, t, u, v):
    return any(all(x in t.centers for x in g.neighbors[w] if x != v) for w in g.neighbors[u])


def least_with_default(g, p, t, u, v):
    return min((x for x in g.neighbors[u] if x != v), default=None) == 2


def greatest_tuple(g, p, t, u, v):
    return max((t.ranks[x], x) for x in g.vertices if x != u)[1] == v


def two_arguments(g, p, t, u, v):
    return min(t.ranks[u], p.k) + 5 * max(t.levels[v], 1)


def last_pair_wins(g, p, t, u, v):
    return {t.ranks[x]: x for x in g.neighbors[u]}.get(1) == v


def reversed_list(g, p, t, u, v):
    return {t.ranks[x]: x for x in reversed(g.neighbors[u])}.get(1) == v


def sorted_by_key(g, p, t, u, v):
    ordered = sorted(g.vertices, key=lambda x: (t.ranks[x], x), reverse=True)
    return {x in t.centers: x for x in ordered}.get(u in t.centers) == v


def later_dictionary_wins(g, p, t, u, v):
    both = {x: t.ranks[x] for x in g.neighbors[u]} | {x: 7 for x in g.vertices if x in t.centers}
    return both.get(v, -1)


def set_operators(g, p, t, u, v):
    a, b = set(g.neighbors[u]), {x for x in g.vertices if x in t.centers}
    return (v in a | b) + 2 * (v in a & b) + 4 * (v in a - b) + 8 * (a == b)


def frozen_set(g, p, t, u, v):
    return v in frozenset(x for w in g.neighbors[u] for x in g.neighbors[w])


def slices(g, p, t, u, v):
    row = g.neighbors[u]
    return (v in row[1:]) + 2 * (v in row[:-1]) + 4 * (v in row[-p.k : t.ranks[u]])


def indexing(g, p, t, u, v):
    return (g.neighbors[u][-1] == v) + 2 * (g.neighbors[u][0] == v) if g.degree(u) else 0


def enumerated(g, p, t, u, v):
    return {x: i for i, x in enumerate(g.neighbors[u])}.get(v, -1)


def length_of_a_slice(g, p, t, u, v):
    return len(g.neighbors[u][t.ranks[v] : 2])


def records(g, p, t, u, v):
    low, high = Pair(second=t.ranks[v], first=t.ranks[u])
    return Box(low).twice + Box(high).plus() + edge(u, v).low


def several_types(g, p, t, u, v):
    found = Pair(u, v) if u in t.centers else Kind.REMOTE if v in t.centers else None
    if isinstance(found, Pair):
        return found.second + 2
    return 1 if found is Kind.REMOTE else 0


def _walk(g, t, u):
    for x in g.neighbors[u]:
        if x in t.centers:
            yield x
        else:
            for y in g.neighbors[x]:
                yield max(y, u)


def generator(g, p, t, u, v):
    return v in set(_walk(g, t, u))


def views(g, p, t, u, v):
    table = {x: t.ranks[x] for x in g.neighbors[u]}
    return (1 in table.values()) + 2 * ((v, 0) in table.items()) + 4 * bool(table.keys())


def _rounds(g, t):
    state = {x: x for x in g.vertices if x in t.centers}
    for number in sorted({t.levels[x] for x in g.vertices}):
        yield number, state
        state = state | {x: x for x in g.vertices if t.ranks[x] == number}


def loop_with_a_state(g, p, t, u, v):
    return any(number == t.levels[u] and v in state for number, state in _rounds(g, t))


def a_round_of_a_specification(g, p, t, u, v):
    played = baswana_sen.play(g, {x: x for x in g.vertices}, t.centers, 1)
    return (played.joined.get(u) == v) + 2 * (u in played.left and v in played.left[u])


def _zero_last(pair):
    return (9, pair[1]) if pair[0] == 0 else pair


def sorted_by_a_named_function(g, p, t, u, v):
    ordered = sorted([(t.ranks[x], x) for x in g.vertices], key=_zero_last)
    return {x in t.centers: x for _, x in ordered}.get(u in t.centers) == v


def _unwrapped(x, step=1):
    return x + step


@wraps(_unwrapped)
def _wrapper(x, step=2):
    return x + step


def defaults_of_a_wrapper(g, p, t, u, v):
    return _wrapper(u)


def _last(items):
    return {0: x for x in items}[0]  # noqa: B035


def open_reversed_set(g, p, t, u, v):
    row = tuple({x for x in g.vertices if x != u})
    return _last(row) == _last(reversed(row))


def open_positions(g, p, t, u, v):
    row = [x for x in set(g.vertices) if x != u]
    return row[0] == tuple(reversed(row))[0]  # noqa: RUF015


def open_stable_sort(g, p, t, u, v):
    up, down = (sorted(g.vertices), sorted(g.vertices, reverse=True))
    return _last(sorted(up, key=lambda x: p.k)) == _last(sorted(down, key=lambda x: p.k))


def _nested(row):
    return _last([x for _ in range(1) for x in row])


def open_inner_loop(g, p, t, u, v):
    return _nested(g.vertices) == _nested(sorted(g.vertices, reverse=True))


def open_dictionary_order(g, p, t, u, v):
    return _last({x: 0 for x in g.vertices}) == _last({x: 0 for x in reversed(g.vertices)})  # noqa: C420


def open_keys_and_their_set(g, p, t, u, v):
    table = {x: 0 for x in reversed(g.vertices)}  # noqa: C420
    return _last(table.keys()) == _last(set(table))


def refused_while(g, p, t, u, v):
    while u < v:
        return 1
    return 0


def refused_rebinding(g, p, t, u, v):
    u = v
    return u + 1


def refused_mutation(g, p, t, u, v):
    found = set(g.neighbors[u])
    found.discard(v)
    return v in found


def refused_augmented_assignment(g, p, t, u, v):
    found = set(g.neighbors[u])
    found -= set(g.neighbors[v])
    return v in found


def refused_iterator_read_twice(g, p, t, u, v):
    row = (x for x in g.neighbors[u])
    return any(row) and v in row


def refused_iterator_in_a_loop(g, p, t, u, v):
    row = (x for x in g.neighbors[u])
    return all(x in row for x in g.neighbors[v])


def refused_late_binding(g, p, t, u, v):
    tests = [lambda: x == v for x in g.neighbors[u]]  # noqa: B023
    return any(test() for test in tests)


def refused_step(g, p, t, u, v):
    return v in g.neighbors[u][::2]


def refused_true_division(g, p, t, u, v):
    return u / p.k > 1


def refused_unknown_builtin(g, p, t, u, v):
    return sum(g.neighbors[u])


def refused_exception(g, p, t, u, v):
    try:
        return g.neighbors[u][3]
    except IndexError:
        return v


_CHANGING = [1]


def refused_global(g, p, t, u, v):
    return u in _CHANGING


def refused_subset_test(g, p, t, u, v):
    return frozenset(g.neighbors[u]) < frozenset(g.neighbors[v])


def refused_identity(g, p, t, u, v):
    return u is v


class _Odd(NamedTuple):
    value: int

    def __eq__(self, other):
        return True


def refused_own_equality(g, p, t, u, v):
    return _Odd(u) == _Odd(v)


class _Borrowed(NamedTuple):
    value: int

    __eq__ = tuple.__ne__


def refused_borrowed_equality(g, p, t, u, v):
    return _Borrowed(u) == _Borrowed(v)


class _Hidden(Pair):
    @property
    def first(self):
        return 0 if self[0] == 1 else self[0]


def refused_hidden_field(g, p, t, u, v):
    return _Hidden(t.ranks[u], v).first


class _Number(IntEnum):
    ONE = 1


def refused_enumerated_number(g, p, t, u, v):
    return p.k == _Number.ONE


def refused_stale_assignment(g, p, t, u, v):
    return v in [y for x in g.vertices if x > 0 or (y := x) == 0]


def refused_stale_comparison(g, p, t, u, v):
    return v in [y for x in g.vertices if (x < 1 > (y := x)) in (True, False)]


def refused_stale_loop_variable(g, p, t, u, v):
    return v in [w for w in g.vertices if w == 0 or w == u for u in g.vertices]


@dataclass(frozen=True)
class _Cached:
    row: tuple

    @cached_property
    def once(self):
        return (x for x in self.row)


def refused_cached_iterator(g, p, t, u, v):
    own = _Cached(g.neighbors[u])
    return set(own.once) == set(own.once)


def _retyped(g, t):
    state = {x: x for x in g.vertices}
    for number in sorted({t.levels[x] for x in g.vertices}):
        yield number, state
        state = {x: number - 9 for x in state}  # noqa: C420


def refused_state_of_another_type(g, p, t, u, v):
    return any(number == t.levels[u] and v in state for number, state in _retyped(g, t))


def _late(g, t):
    state = {x: x for x in g.vertices}
    inside = (x for x in g.vertices if x in state)
    for number in sorted({t.levels[x] for x in g.vertices}):
        state = {x: x for x in state if t.ranks[x] != number}
    for x in inside:  # noqa: UP028
        yield x


def refused_state_read_late(g, p, t, u, v):
    return v in set(_late(g, t))


def refused_recursion(g, p, t, u, v):
    return u <= v or refused_recursion(g, p, t, v, u)


def refused_truth_of_a_tape(g, p, t, u, v):
    return bool(t.marked)


def fractions_are_exact(g, p, t, u, v):
    return Fraction(u) * Fraction(0.1) + Fraction(0.2) <= Fraction(v) * Fraction(0.3)


def floats_are_ordered(g, p, t, u, v):
    return (0.5 if u < v else 2.0) < g.degree(u)


def absent_lengths(g, p, t, u, v):
    return (g.lengths and g.lengths[u, v]) is None


def refused_product_of_a_float(g, p, t, u, v):
    return Fraction(u) * 0.1 < v


def refused_sum_of_floats(g, p, t, u, v):
    return u < 0.1 + 0.2


def refused_remainder_of_a_fraction(g, p, t, u, v):
    return Fraction(1.5) % 1 < u
