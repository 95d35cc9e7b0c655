"""Roots, powers and logarithms that give the same integers on every machine.

Floating point would not: `round(1000 ** (1 / 3))` is right, but `ceil` of it depends on the C
library. `decimal` is specified to the digit, and an exact root is recognised with integers alone.
"""

from decimal import Context, Decimal
from fractions import Fraction

_DIGITS = Context(prec=50)


def floor_root(value: int, degree: int) -> int:
    """The largest integer whose `degree`-th power is at most `value`."""
    if degree >= value.bit_length():
        return min(value, 1)
    root = 1 << -(-value.bit_length() // degree)
    while root**degree > value:
        root = ((degree - 1) * root + value // root ** (degree - 1)) // degree
    return root


def ln(n: int) -> Fraction:
    """The natural logarithm of `n >= 1`, to 50 digits."""
    return Fraction(_DIGITS.ln(Decimal(n)))


def power(n: int, exponent: Fraction) -> Fraction:
    """`n ** exponent` for `n >= 1`: exact where that is rational, else to 50 digits.

    Parameters
    ----------
    n : int
    exponent : Fraction

    Returns
    -------
    Fraction

    Examples
    --------
    >>> power(1000, Fraction(1, 3))
    Fraction(10, 1)
    """
    root = floor_root(n, exponent.denominator)
    if root**exponent.denominator == n:
        return Fraction(root) ** exponent.numerator
    scaled = _DIGITS.multiply(_DIGITS.ln(Decimal(n)), exponent.numerator)
    return Fraction(_DIGITS.exp(_DIGITS.divide(scaled, exponent.denominator)))
