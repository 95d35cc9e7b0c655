"""A plug-in as written against the release c97b4e9, with every optional part. Never edit it.

Its 2-spanner drops an edge between two vertices that are no centers if the lower one samples a
center that is beside both. The tape has a field of each kind.
"""

from dataclasses import dataclass
from fractions import Fraction
from math import ceil
from typing import ClassVar

from localspan_check import plugin as p

CENTER, OPEN = p.Rule.named("center"), p.Rule.named("open")


@dataclass(frozen=True)
class Params(p.Params):
    tries: int


@dataclass(frozen=True)
class Tape(p.Tape):
    coins: object
    drawn: p.PerClass
    shifts: p.PerVertex[int]
    samples: p.PerVertex[tuple]

    layout: ClassVar = {
        "coins": p.FieldKind.VERTEX_SET,
        "drawn": p.FieldKind.SET_PER_CLASS,
        "shifts": p.FieldKind.INTEGER_PER_VERTEX,
        "samples": p.FieldKind.POSITIONS_PER_VERTEX,
    }


@dataclass(frozen=True)
class Rates:
    chance: int
    draws: int

    def tape(self, source, n):
        return Tape(
            p.Coins(source.stream(0), self.chance),
            p.PerClass((p.Draws(source.stream(1), n, self.draws),)),
            p.Uniform(source.stream(2), 5),
            p.Samples((source.stream(3), source.stream(4))),
        )


def profile(n, max_degree, recipe):
    chance = p.CERTAIN // 2 if recipe.profile is p.Profile.PAPER else p.chance(Fraction(1, 4))
    draws = min(n, ceil(p.power(n, Fraction(1, 8)) + recipe.ln(n)))
    return Params(tries=2), Rates(chance, draws)


ALGORITHM = p.Algorithm("frozen", (CENTER, OPEN), Params, Tape, profile)


class Local(p.OracleProcedure[Params, Tape]):
    def is_center(self, v):
        return v in self.tape.coins or v in self.tape.drawn[1]

    def decide(self, u, v):
        if self.is_center(u) or self.is_center(v):
            return CENTER
        low, high = sorted((u, v))
        for sample in self.tape.samples[low][: self.params.tries]:
            place = (sample + self.tape.shifts[low]) % self.degree(low)
            for x in self.neighbors(low, place, place + 1):
                if self.is_center(x) and self.position(high, x) is not None:
                    return None
        return OPEN


class DropsOpenEdges(Local):
    def decide(self, u, v):
        return CENTER if super().decide(u, v) == CENTER else None


class KeepsEverything(Local):
    def decide(self, u, v):
        return super().decide(u, v) or OPEN


@dataclass(frozen=True)
class Structure:
    graph: p.Graph
    params: Params
    centers: set
    sampled: list


def structure(graph, params, tape):
    centers = {v for v in graph.vertices if v in tape.coins or v in tape.drawn[1]}
    sampled = [
        centers
        & {row[(s + tape.shifts[v]) % len(row)] for s in tape.samples[v][: params.tries] if row}
        for v, row in enumerate(graph.neighbors)
    ]
    return Structure(graph, params, centers, sampled)


def kept_edges(s):
    edges, neighbors = s.graph.edges, s.graph.neighbors
    return p.kept_by_any(
        {
            CENTER: [p.edge(v, u) for v in s.centers for u in neighbors[v]],
            OPEN: [e for e in edges if s.sampled[e.low].isdisjoint(neighbors[e.high])],
        }
    )


def bounds(s):
    return p.Bounds(lambda e: 2, len(kept_edges(s)), lambda e: 2 + 2 * s.params.tries)


def whole(graph, params, tape):
    return list(kept_edges(structure(graph.to_graph(), params, tape)))


def generate_on(dice, graph):
    vertices = list(graph.vertices)
    tape = Tape(
        frozenset(dice.subset(vertices, dice.choice([0.1, 0.4]))),
        p.PerClass((frozenset(dice.shuffled(vertices)[:1]),)),
        tuple(dice.integer(0, 4) for _ in vertices),
        tuple((dice.integer(0, 9), dice.integer(0, 9)) for _ in vertices),
    )
    return p.Case(ALGORITHM, graph, Params(dice.integer(1, 2)), tape)


def generate(dice):
    n = dice.integer(3, 7)
    edges = [(u, v) for v in range(n) for u in range(v) if dice.chance(0.7)]
    return generate_on(dice, p.Graph.from_edges(n, edges))


def scene(s, edge):
    groups = [
        p.Group(f"frozen star {x}", x, dict.fromkeys((x, *row), ""), [p.edge(x, u) for u in row])
        for x, row in enumerate(s.graph.neighbors)
        if x in s.centers
    ]
    return p.Scene(groups, dict.fromkeys(s.centers, p.Role("frozen center", p.Outline.BOLD)))


def proofs():
    from localspan_check.proofs import Claim, Example, Gap, Proofs, Theory, World

    def theory(without):
        t = Theory()
        tries = t.integer("tries")
        t.fact("least", [], tries >= (0 if without == "a-try" else 1))
        t.claim("linear", [], tries >= 0, 2 + 2 * tries <= 4 * tries)
        return t

    def examples():
        for tries in range(1, 20):
            world = World()
            world.tables["tries"] = tries
            yield Example([world], f"{tries} tries")

    claims = {"linear": Claim("the budget is at most 4 probes a try")}
    gaps = {"a-try": Gap("linear", "there may be no try")}
    return [Proofs("frozen", ("frozen",), theory, claims, gaps, examples)]


ENTRY = p.Entry(
    p.Implementation(ALGORITHM, Local, whole),
    structure=structure,
    kept_edges=kept_edges,
    bounds=bounds,
    rule_words={CENTER: "an end is a frozen center", OPEN: "no frozen center closes a triangle"},
    generate=generate,
    generate_on=generate_on,
    shapes={"two sampled centers": lambda s: any(len(centers) == 2 for centers in s.sampled)},
    scene=scene,
    proofs=proofs,
    caveat="the frozen size bound only counts the specified edges",
)
