"""Lengths in files: which value `--weight` names, how it is read, and how it is written."""

import math
import re
from array import array
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress

import numpy as np
from numpy.typing import NDArray

from localspan.files.labelled import Listing, counted
from localspan.files.text import Text, shown
from localspan_spec.model.errors import InputError

UNNAMED = "weight"
"""What `--weight` calls the one value of an edge that the file gives no name."""
REAL = (
    rb"[-+]?(?:(?:[0-9]++[.,]?[0-9]*+|[.,][0-9]++)(?:[eEdD][-+]?[0-9]++)?|(?i:nan|inf(?:inity)?))"
)
ZERO = rb"[-+]?(?:0++[.,]?0*+|[.,]0++)(?:[eEdD][-+]?[0-9]++)?"
_NUMBER, _ZERO = re.compile(REAL), re.compile(ZERO)
_AS_PYTHON = bytes.maketrans(b",dD", b".ee")
_THOUSANDS = re.compile(rb"\+?[1-9][0-9]{0,2},[0-9]{3}")
_PLAIN_NUMBERS = "write the lengths with a decimal point and no mark between thousands"
_NAMES_SHOWN = 30


def unknown_weight(weight: str, names: Iterable[str]) -> InputError:
    """The error for a `--weight` that is none of these names."""
    known = ", ".join(list(names)[:_NAMES_SHOWN])
    advice = f"--weight takes one of: {known}" if known else "they have no values at all"
    return InputError(f"the edges have no value {weight!r}; {advice}")


def weight_column(
    weight: str, names: Sequence[str], width: int, ends: Collection[int] = (0, 1)
) -> tuple[int, str]:
    """The column, from 0, that `weight` names among `width` columns, and the name of that column.

    `names` has the headings, if there are any. A number outranks a heading that is that number.
    """
    headings = {i: names[i] if i < len(names) else "" for i in range(width) if i not in ends}
    if list(headings.values()) == [""]:
        headings = dict.fromkeys(headings, UNNAMED)
    for matches in (
        [i for i in headings if weight == str(i + 1)],
        [i for i, name in headings.items() if name and name == weight],
        [i for i, name in headings.items() if name and name.casefold() == weight.casefold()],
    ):
        if len(matches) > 1:
            first, second = matches[0] + 1, matches[1] + 1
            raise InputError(f"columns {first} and {second} are both {weight!r}; give a number")
        if matches:
            return matches[0], headings[matches[0]] or UNNAMED
    known = (f"{name!r} (column {i + 1})" if name else str(i + 1) for i, name in headings.items())
    raise unknown_weight(weight, known)


class Lengths:
    """The lengths of a file's edges, in the order in which they are listed.

    A comma is a decimal comma only if the file proves it: no length has a point, and some comma
    stands where none between thousands could.
    """

    def __init__(self, text: Text, name: str = UNNAMED) -> None:
        self._text, self._name = text, name
        self._values = array("d")
        self._first_comma: tuple[int, bytes] | None = None
        self._has_point = self._comma_is_decimal = False

    @classmethod
    def if_asked(cls, text: Text, weight: str | None) -> "Lengths | None":
        """For a format whose edges have one unnamed value: its lengths, if there is a `weight`."""
        return None if weight is None else cls(text, weight_column(weight, (), 3)[1])

    def extend(self, fields: Sequence[bytes], offsets: Iterable[int]) -> None:
        """Add many lengths. Their offsets in the text are read only if some field is unusual."""
        joined = b"".join(fields)
        pointed = (f.replace(b",", b".") for f in fields) if self._comma_is_decimal else fields
        with suppress(ValueError):
            values = np.fromiter(map(float, pointed), np.float64, len(fields))
            if b"_" not in joined and np.isfinite(values).all() and not np.signbit(values).any():
                self._values.frombytes(values.tobytes())
                self._has_point |= b"." in joined
                return
        for field, offset in zip(fields, offsets, strict=False):
            self.append(field, offset)

    def append(self, field: bytes, offset: int) -> None:
        """Add the length that is written in this field, or refuse the line at this offset."""
        field = field.strip().strip(b'"').strip()
        if not field:
            raise self._text.error(offset, "the length is missing")
        value = float(field.translate(_AS_PYTHON)) if _NUMBER.fullmatch(field) else math.nan
        if not math.isfinite(value) or (field.startswith(b"-") and not _ZERO.fullmatch(field)):
            is_grouped = re.fullmatch(rb"[0-9]+(?:[^0-9eE]{1,3}[0-9]{3})+(?:[.,][0-9]*)?", field)
            rule = _PLAIN_NUMBERS if is_grouped else "a length is a finite number from 0 up"
            raise self._text.error(offset, f"the length is {shown(field)}; {rule}")
        if b"," in field:
            self._first_comma = self._first_comma or (offset, field)
            self._comma_is_decimal = self._comma_is_decimal or not _THOUSANDS.fullmatch(field)
        self._has_point |= b"." in field
        self._values.append(abs(value))

    def give_to(self, listing: Listing) -> None:
        """Make these the lengths of the listing's edges."""
        if self._first_comma:
            offset, field = self._first_comma
            if self._has_point or not self._comma_is_decimal:
                doubt = f"the comma in {shown(field)} may mark decimals or thousands"
                raise self._text.error(offset, f"{doubt}; {_PLAIN_NUMBERS}")
            listing.notes.append(f"read the comma in lengths such as {shown(field)} as a point")
        listing.lengths, listing.weight = np.frombuffer(self._values, np.float64), self._name


def zeros_note(zeros: int, advice: str = "") -> list[str]:
    """The note, if any, on the zeros off the diagonal of a matrix in which 0 is no edge."""
    return [f"read {counted(zeros, 'zero')} as no edge, not as length 0{advice}"] if zeros else []


def spelled(lengths: NDArray[np.float64]) -> list[str]:
    """The shortest decimals that read back as exactly these lengths. Whole ones have no point."""
    text = " ".join([*map(repr, lengths.tolist()), ""]).replace(".0 ", " ")
    if "e" in text:  # GML takes an exponent only after a point.
        text = re.sub(r"(?<!\S)([0-9])e", r"\1.0e", text)
    return text.split()
