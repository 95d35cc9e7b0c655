"""Degree classes leave no gap: the step from one class to the next."""

from collections.abc import Iterator
from itertools import product

from z3 import And, Not

from localspan_check.prover.theory import Claim, Example, Gap, Proofs, Theory, World
from localspan_spec.algorithms.stars import degree_class


def theory(without: str | None = None) -> Theory:
    """One class c, whose `foot` is 2^(c - 1) times a threshold that need not be an integer."""
    t = Theory()
    degree, foot, in_class = t.integer("degree"), t.real("foot"), t.relation("in_class")()
    t.fact("foot", [], foot >= 1)
    above = degree >= foot + 1 if without == "class-gap" else degree > foot
    t.define(in_class, And(above, degree <= 2 * foot))
    t.claim("no-gap", [], And(degree > foot, Not(in_class)), degree > 2 * foot)
    return t


def examples() -> Iterator[Example]:
    """The first four classes of each degree above a threshold of up to 5."""
    for threshold, excess in product(range(1, 6), range(1, 31)):
        degree = threshold + excess
        worlds = [World() for _ in range(4)]
        for c, world in enumerate(worlds, start=1):
            world.tables.update(degree=degree, foot=threshold << (c - 1))
            world.tables.update(in_class=degree_class(degree, threshold) == c)
        yield Example(worlds, f"degree {degree}, threshold {threshold}")


PROOFS = Proofs(
    "classes",
    ("spanner3", "spanner5"),
    theory,
    claims={
        "no-gap": Claim(
            "a degree above a class's foot is in it, or above the next one's", is_theorem=False
        )
    },
    gaps={"class-gap": Gap("no-gap", "a class starts one above its foot")},
    examples=examples,
)
