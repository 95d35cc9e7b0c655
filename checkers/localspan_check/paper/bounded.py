"""Any graph on n vertices with any neighbour order, for z3.

No rule of an algorithm belongs here: the printed text and the specification must be able to differ.

Boolean circuits over named inputs.

An encoding is written once. With free inputs it gives formulas for z3; with given inputs every gate
folds to a constant, so that the same encoding can be compared with the code without a solver.

Any graph on n vertices with any neighbour order, as bits.

A circuit in z3, and the bits of its model.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import TypeAlias

import z3

from localspan_spec.model.graph import Edge, Graph, Vertex

Bit: TypeAlias = int
"""The number of an input or gate. Its negative is its negation."""

TRUE: Bit = 1
FALSE: Bit = -1

Key: TypeAlias = tuple[str, tuple[int, ...]]
"""The name of an input."""


@dataclass(frozen=True)
class Number:
    """A count in unary: bit i says that it exceeds i."""

    bits: Sequence[Bit]

    def exceeds(self, value: int) -> Bit:
        """Whether it is greater than a constant."""
        return TRUE if value < 0 else self.bits[value] if value < len(self.bits) else FALSE

    def divided(self, divisor: int) -> "Number":
        """The quotient, rounded down."""
        return Number(self.bits[divisor - 1 :: divisor])


class Circuit:
    """Inputs, AND gates and the bits that are required to be true."""

    def __init__(self, given: Set[Key] | None = None) -> None:
        """`given` names the inputs that are true; without it they are free."""
        self.inputs: dict[Key, Bit] = {}
        self.required: set[Bit] = set()
        self._given = given
        self._gates: dict[frozenset[Bit], Bit] = {}

    def _next(self) -> Bit:
        return TRUE + 1 + len(self.inputs) + len(self._gates)

    def input(self, name: str, *indices: int) -> Bit:
        """The input with this name."""
        if self._given is not None:
            return TRUE if (name, indices) in self._given else FALSE
        return self.inputs.setdefault((name, indices), self._next())

    def all(self, *bits: Bit) -> Bit:
        """The conjunction."""
        if FALSE in bits:
            return FALSE
        if bits.count(TRUE) == len(bits):
            return TRUE
        unknown = frozenset(bits) - {TRUE}
        if len(unknown) == 1:
            return min(unknown)
        return self._gates.setdefault(unknown, self._next())

    def any(self, *bits: Bit) -> Bit:
        """The disjunction."""
        return TRUE if TRUE in bits else -self.all(*[-bit for bit in bits if bit != FALSE])

    def meet(self, first: Iterable[Bit], second: Iterable[Bit]) -> Bit:
        """Whether two sets share an element. If one has a single element, this looks it up."""
        pairs = zip(first, second, strict=True)
        return self.any(*[self.all(a, b) for a, b in pairs if a != FALSE and b != FALSE])

    def count(self, bits: Iterable[Bit], most: int | None = None) -> Number:
        """How many are true, counted no further than `most`."""
        total: list[Bit] = []
        for bit in bits:
            if bit != FALSE:
                steps = zip([*total, FALSE], [TRUE, *total], strict=True)
                total = [self.any(same, self.all(below, bit)) for same, below in steps][:most]
        return Number(total)

    def greater(self, first: Number, second: Number) -> Bit:
        """Whether one count exceeds another."""
        return self.any(*[self.all(bit, -second.exceeds(i)) for i, bit in enumerate(first.bits)])

    def between(self, number: Number, above: int, most: int) -> Bit:
        """Whether above < number ≤ most."""
        return self.all(number.exceeds(above), -number.exceeds(most))

    def require(self, *alternatives: Bit) -> None:
        """Admit only inputs under which one of these is true."""
        self.required.add(self.any(*alternatives))

    def require_at_most(self, most: int, bits: Sequence[Bit]) -> None:
        """Admit only inputs under which no more than so many are true."""
        if most == 1 and len(bits) <= 8:
            for a, b in combinations(bits, 2):
                self.require(-a, -b)
        else:
            self.require(-self.count(bits, most + 1).exceeds(most))

    def require_one(self, bits: Sequence[Bit]) -> None:
        """Admit only inputs under which exactly one is true."""
        self.require(*bits)
        self.require_at_most(1, bits)

    def smtlib(self) -> Iterator[str]:
        """The commands that declare and assert all of it."""
        yield from (f"(declare-const {term(bit)} Bool)" for bit in range(TRUE + 1, self._next()))
        for parts, gate in self._gates.items():
            # z3 solves these clauses faster than the equation that they spell out.
            denials = [term(-part) for part in sorted(parts)]
            yield f"(assert (or {term(gate)} {' '.join(denials)}))"
            yield from (f"(assert (or {term(-gate)} {term(part)}))" for part in sorted(parts))
        yield from (f"(assert {term(bit)})" for bit in sorted(self.required))


def term(bit: Bit) -> str:
    """The bit in SMT-LIB."""
    return "true" if bit == TRUE else f"b{bit}" if bit > 0 else f"(not {term(-bit)})"


Row: TypeAlias = Sequence[Bit]
Matrix: TypeAlias = Sequence[Row]


def column(matrix: Matrix, j: int) -> Row:
    """Entry j of each row."""
    return [row[j] for row in matrix]


def graph_of(n: int, true: Set[Key]) -> Graph:
    """The graph that these true inputs spell out."""
    entries = sorted(at for name, at in true if name == "at")
    return Graph.from_lists([[u for owner, _, u in entries if owner == v] for v in range(n)])


def graph_inputs(graph: Graph) -> set[Key]:
    """The true inputs of a graph."""
    return {("at", (v, i, u)) for v, row in enumerate(graph.neighbors) for i, u in enumerate(row)}


class Lists:
    """One neighbour list per vertex."""

    def __init__(self, c: Circuit, n: int) -> None:
        self.c = c
        self.n = n
        self.vertices = vertices = range(n)
        self.pairs = [Edge(u, v) for u, v in combinations(vertices, 2)]
        self.at = [
            [[FALSE if u == v else c.input("at", v, i, u) for u in vertices] for i in range(n - 1)]
            for v in vertices
        ]
        """at[v][i][u]: u is at position i of v."""
        self.edge = [[c.any(*column(self.at[v], u)) for u in vertices] for v in vertices]
        self.degree = [Number([c.any(*place) for place in self.at[v]]) for v in vertices]
        for v in vertices:
            for place in self.at[v]:
                c.require_at_most(1, place)
            for u in vertices:
                c.require_at_most(1, column(self.at[v], u))
                c.require(-self.edge[v][u], self.edge[u][v])
            # Hence the list has no holes. Said this way, z3 need not count pigeons.
            counted = c.count(self.edge[v])
            c.require(-c.greater(counted, self.degree[v]))
            c.require(-c.greater(self.degree[v], counted))

    @cached_property
    def before(self) -> Sequence[Matrix]:
        """before[v][u][w]: w precedes u in N(v)."""
        return self.earlier(self.n)

    def earlier(self, bucket: int) -> Sequence[Matrix]:
        """earlier[v][u][w]: w precedes u in one bucket of N(v)."""
        c, found = self.c, []
        for places in self.at:
            listed = [column(places, u) for u in self.vertices]
            passed = [[c.any(*at[i - i % bucket : i]) for i in range(len(at))] for at in listed]
            found.append([[c.meet(at, seen) for seen in passed] for at in listed])
        return found

    def classes(self, threshold: int, most: int) -> Matrix:
        """classes[v][c - 1]: threshold < deg v ≤ most, and v is of class c."""
        feet = [threshold << i for i in range(self.n) if threshold << i < min(most, self.n - 1)]
        return [
            [self.c.between(d, foot, min(2 * foot, most)) for foot in feet] for d in self.degree
        ]

    def vertex_set(self, most: int | None, name: str, *indices: int) -> Row:
        """A set on the tape, of at most so many vertices."""
        members = [self.c.input(name, *indices, x) for x in self.vertices]
        if most is not None:
            self.c.require_at_most(most, members)
        return members

    def candidates(self, name: str, classes: Matrix, most: int | None) -> Matrix:
        """candidates[v][x]: x is in S_c, for the class c of v."""
        sets = [self.vertex_set(most, name, i + 1) for i in range(len(classes[0]))]
        return [[self.c.meet(own, column(sets, x)) for x in self.vertices] for own in classes]

    def focus_edge(self) -> Mapping[Edge, Bit]:
        """The choice of one edge."""
        chosen = {e: self.c.input("focus", *e) for e in self.pairs}
        self.c.require_one(list(chosen.values()))
        for e, bit in chosen.items():
            self.c.require(-bit, self.edge[e.low][e.high])
        return chosen

    def others(self, v: Vertex) -> list[Vertex]:
        """All vertices but one."""
        return [u for u in self.vertices if u != v]


def solver_for(circuit: Circuit) -> z3.Solver:
    """In a fresh context, since z3's choices depend on the terms made before."""
    solver = z3.SolverFor("QF_FD", z3.Context())
    solver.set(random_seed=0)
    solver.from_string("\n".join(circuit.smtlib()))
    return solver


def holds(model: z3.ModelRef, bit: Bit) -> bool:
    """Whether the model makes the bit true."""
    if bit < 0:
        return not holds(model, -bit)
    return bit == TRUE or z3.is_true(model.eval(z3.Bool(term(bit), model.ctx), True))


def true_inputs(model: z3.ModelRef, circuit: Circuit) -> set[Key]:
    """The inputs that the model makes true."""
    return {key for key, bit in circuit.inputs.items() if holds(model, bit)}
