"""What the proofs assume of the one function of spanner3 and spanner5 that has a loop."""

from localspan_check.prover.contracts import Contract, Leaf
from localspan_spec.algorithms.stars import degree_class


def is_least_class(c: int, degree: int, threshold: int) -> bool:
    """The degree is at most 2^c · threshold, and no lesser c from 1 up will do."""
    return threshold < 1 or (
        c >= 1 and degree <= threshold << c and (c == 1 or degree > threshold << (c - 1))
    )


CONTRACTS = (Contract(degree_class, is_least_class, Leaf.INTEGER, "c6ad1bf0073d"),)
