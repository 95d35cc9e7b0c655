"""Every graph on n vertices, in every neighbour order, as a Boolean circuit for z3.

An encoding is written once, as gates of a `Circuit`. With free inputs it gives formulas for z3.
With given inputs every gate folds to a constant, so tests can compare the same encoding with the
code and need no solver.

No rule of an algorithm belongs here. The encodings of the printed text and of the specification
both build on this module, and they must be able to disagree.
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
"""The name of an input, with its indices."""


@dataclass(frozen=True)
class UnaryCount:
    """A count in unary: bit i says that the count exceeds i."""

    bits: Sequence[Bit]

    def exceeds(self, value: int) -> Bit:
        """Whether the count is greater than a constant."""
        return TRUE if value < 0 else self.bits[value] if value < len(self.bits) else FALSE

    def divided(self, divisor: int) -> "UnaryCount":
        """The count divided by a constant, rounded down."""
        return UnaryCount(self.bits[divisor - 1 :: divisor])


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
        """The input with this name and these indices, which is made on first use."""
        if self._given is not None:
            return TRUE if (name, indices) in self._given else FALSE
        return self.inputs.setdefault((name, indices), self._next())

    def all(self, *bits: Bit) -> Bit:
        """A bit that is true if all the bits are."""
        if FALSE in bits:
            return FALSE
        if bits.count(TRUE) == len(bits):
            return TRUE
        unknown = frozenset(bits) - {TRUE}
        if len(unknown) == 1:
            return min(unknown)
        return self._gates.setdefault(unknown, self._next())

    def any(self, *bits: Bit) -> Bit:
        """A bit that is true if any of the bits is."""
        return TRUE if TRUE in bits else -self.all(*[-bit for bit in bits if bit != FALSE])

    def meet(self, first: Iterable[Bit], second: Iterable[Bit]) -> Bit:
        """Whether two rows are true at a common index. If one row is one-hot, this is a look-up."""
        pairs = zip(first, second, strict=True)
        return self.any(*[self.all(a, b) for a, b in pairs if a != FALSE and b != FALSE])

    def count(self, bits: Iterable[Bit], most: int | None = None) -> UnaryCount:
        """How many of the bits are true, counted no further than `most`."""
        total: list[Bit] = []
        for bit in bits:
            if bit != FALSE:
                steps = zip([*total, FALSE], [TRUE, *total], strict=True)
                total = [self.any(same, self.all(below, bit)) for same, below in steps][:most]
        return UnaryCount(total)

    def greater(self, first: UnaryCount, second: UnaryCount) -> Bit:
        """Whether one count exceeds another."""
        return self.any(*[self.all(bit, -second.exceeds(i)) for i, bit in enumerate(first.bits)])

    def between(self, number: UnaryCount, above: int, most: int) -> Bit:
        """Whether above < number ≤ most."""
        return self.all(number.exceeds(above), -number.exceeds(most))

    def require(self, *alternatives: Bit) -> None:
        """Admit only inputs under which at least one of the alternatives is true."""
        self.required.add(self.any(*alternatives))

    def require_at_most(self, most: int, bits: Sequence[Bit]) -> None:
        """Admit only inputs under which at most `most` of the bits are true."""
        if most == 1 and len(bits) <= 8:
            for a, b in combinations(bits, 2):
                self.require(-a, -b)
        else:
            self.require(-self.count(bits, most + 1).exceeds(most))

    def require_one(self, bits: Sequence[Bit]) -> None:
        """Admit only inputs under which exactly one of the bits is true."""
        self.require(*bits)
        self.require_at_most(1, bits)

    def smtlib(self) -> Iterator[str]:
        """The SMT-LIB commands that define the gates and assert the required bits."""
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
    """The graph that a `SymbolicGraph` equals when exactly these inputs are true."""
    entries = sorted(at for name, at in true if name == "at")
    return Graph.from_lists([[u for owner, _, u in entries if owner == v] for v in range(n)])


def graph_inputs(graph: Graph) -> set[Key]:
    """The inputs of a `SymbolicGraph` that are true when it equals this graph."""
    return {("at", (v, i, u)) for v, row in enumerate(graph.neighbors) for i, u in enumerate(row)}


class SymbolicGraph:
    """A graph on n vertices whose ordered neighbour lists are inputs of a circuit."""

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
        self.degree = [UnaryCount([c.any(*place) for place in self.at[v]]) for v in vertices]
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
        c, matrices = self.c, []
        for places in self.at:
            listed = [column(places, u) for u in self.vertices]
            passed = [[c.any(*at[i - i % bucket : i]) for i in range(len(at))] for at in listed]
            matrices.append([[c.meet(at, seen) for seen in passed] for at in listed])
        return matrices

    def classes(self, threshold: int, most: int) -> Matrix:
        """classes[v][c - 1]: threshold < deg v ≤ most, and v is of class c."""
        feet = [threshold << i for i in range(self.n) if threshold << i < min(most, self.n - 1)]
        return [
            [self.c.between(d, foot, min(2 * foot, most)) for foot in feet] for d in self.degree
        ]

    def vertex_set(self, most: int | None, name: str, *indices: int) -> Row:
        """New inputs for a set of vertices on the tape, with at most `most` members."""
        members = [self.c.input(name, *indices, x) for x in self.vertices]
        if most is not None:
            self.c.require_at_most(most, members)
        return members

    def candidates(self, name: str, classes: Matrix, most: int | None) -> Matrix:
        """candidates[v][x]: x is in S_c, for the class c of v."""
        sets = [self.vertex_set(most, name, i + 1) for i in range(len(classes[0]))]
        return [
            [self.c.meet(in_class, column(sets, x)) for x in self.vertices] for in_class in classes
        ]

    def focus_edge(self) -> Mapping[Edge, Bit]:
        """New inputs that choose one edge of the graph: exactly one of them is true."""
        chosen = {e: self.c.input("focus", *e) for e in self.pairs}
        self.c.require_one(list(chosen.values()))
        for e, bit in chosen.items():
            self.c.require(-bit, self.edge[e.low][e.high])
        return chosen

    def others(self, v: Vertex) -> list[Vertex]:
        """All vertices except `v`."""
        return [u for u in self.vertices if u != v]


def solver_for(circuit: Circuit) -> z3.Solver:
    """A solver that holds the circuit. Its context is fresh, as earlier terms would sway z3."""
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
