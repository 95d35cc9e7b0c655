"""What a length and a stretch are, so that rounding can never make two programs disagree.

A length is a finite double from 0 up, and stands for its exact value. A stretch is a fraction.
A path is within the stretch t of an edge if the exact sum of its lengths is at most t times the
edge's length. Floating point may be used to decide that only where its error cannot matter.
"""

import math
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real

from localspan_spec.model.errors import InputError
from localspan_spec.model.params import MAX_PARAMETER


def checked_length(value: object, owner: str) -> float:
    """The double that is nearest to a user's length. `owner` names the edge in an error."""
    if value is None:
        raise InputError(f"{owner} has no length")
    if isinstance(value, Real | Decimal):
        with suppress(OverflowError, ValueError):
            if 0 <= (length := float(value)) < math.inf and value >= 0:  # type: ignore[operator]
                return abs(length)
    raise InputError(f"{owner} has the length {value!r:.50}; a length is a finite number from 0 up")


def exact_stretch(stretch: object) -> Fraction:
    """A user's stretch as a fraction whose terms can be parameters.

    A float means the decimal that it prints as, so 1.7 is 17/10. A stretch with too many digits
    becomes the nearest double. One above 2^53 - 1 becomes that, which no simple path can tell apart
    from a greater one.

    Examples
    --------
    >>> exact_stretch(1.7)
    Fraction(17, 10)
    """
    if isinstance(stretch, bool) or not isinstance(stretch, Real | Decimal):
        raise InputError(f"stretch must be a number of at least 1, not {stretch!r}")
    if stretch != stretch or stretch < 1:
        raise InputError(f"stretch must be a number of at least 1, not {stretch!r}")
    if not stretch <= MAX_PARAMETER:
        return Fraction(MAX_PARAMETER)
    if isinstance(stretch, Rational):
        exact = Fraction(int(stretch.numerator), int(stretch.denominator))
    else:
        exact = Fraction(str(stretch))
    return exact if exact.numerator <= MAX_PARAMETER else Fraction(float(exact))
