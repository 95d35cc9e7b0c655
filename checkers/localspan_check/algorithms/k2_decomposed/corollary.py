"""The exponent arithmetic of the paper's last corollary, over the real numbers."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import product

import z3
from z3 import And

from localspan_check.prover.theory import Claim, Example, Gap, Proofs, Theory, World
from localspan_spec.model import profiles
from localspan_spec.model.arithmetic import power
from localspan_spec.model.recipe import Recipe


def theory(without: str | None = None) -> Theory:
    """R is `root` = n^r rounded up, and each colour runs k2 with the parameter `inner_k`."""
    t = Theory()
    alpha, beta, k, inner_k = map(t.real, ("alpha", "beta", "k", "inner_k"))
    r, root, blocks = map(t.real, ("r", "root", "blocks"))
    half = z3.Q(1, 2, t.context)

    most = 1 if without == "alpha-range" else half
    t.fact("ranges", [], And(alpha > 0, alpha <= most, k >= 1, root >= 1))
    t.fact("beta-chosen", [], (2 + beta) * (3 * half - alpha) == 3)
    t.fact("r-chosen", [], r * k * (2 + beta) == 1)
    t.fact("blocks", [], And(root <= blocks, blocks < root + 1))
    unrounded = k if without == "inner-k" else k * (1 + 2 / alpha)
    t.fact("inner-k", [], And(unrounded <= inner_k, inner_k < unrounded + 1))

    def claim(name: str, *parts: z3.BoolRef) -> None:
        t.claim(name, [], alpha > 0, And(*parts))

    printed = 2 / (k * (2 + alpha)) + 1 / (k * (1 + 2 / alpha))
    claim("beta", alpha < beta, beta <= 1)
    claim("size", 2 * r + 1 / inner_k <= printed, printed == 1 / k)
    claim("probes", 3 * r == (3 * half - alpha) / k)
    claim("stretch", inner_k <= k * (2 + 2 / alpha))
    claim("colours", 2 * r < 1 / k, blocks * blocks <= 4 * root * root)
    return t


def examples() -> Iterator[Example]:
    """The profile of k2-decomposed for k up to 6 and each α that is a multiple of 1/24."""
    for k, numerator in product(range(1, 7), range(1, 13)):
        yield example(k, Fraction(numerator, 24))


def example(k: int, alpha: Fraction) -> Example:
    """R and k' come from the profile. β and r are the only numbers that their axioms allow."""
    r = (Fraction(3, 2) - alpha) / (3 * k)
    worlds = []
    for n in (10**3, 10**9, 10**30):
        params, _ = profiles.k2_decomposed(n, n - 1, Recipe(k=k, alpha=alpha))
        world = World()
        world.tables.update(alpha=alpha, k=k, inner_k=params.k, blocks=params.blocks)
        world.tables.update(r=r, beta=1 / (r * k) - 2, root=power(n, r))
        worlds.append(world)
    return Example(worlds, f"k = {k}, alpha = {alpha}")


PROOFS = Proofs(
    "corollary",
    ("k2-decomposed",),
    theory,
    claims={
        "beta": Claim("α < β ≤ 1, so writing α for β in the size bound is harmless"),
        "size": Claim("R² n^(1 + 1/k') has an exponent of at most 1 + 1/k"),
        "probes": Claim("n^(2/3) / R³ has the exponent 2/3 - (1.5 - α)/k"),
        "stretch": Claim("k' ≤ k (2 + 2/α), so the stretch stays O(k²)"),
        "colours": Claim("there are at most 4 n^(1/k) colours, with R rounded up"),
    },
    gaps={
        "alpha-range": Gap("beta", "α may exceed 1/2"),
        "inner-k": Gap("size", "each colour runs k2 with k in place of k'"),
    },
    examples=examples,
)
