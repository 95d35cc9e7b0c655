"""Small helpers for text that people read."""

import re
import sys
from collections.abc import Iterable, Sequence, Sized
from fractions import Fraction
from typing import NamedTuple

_MOST_LISTED = 12
_SPECIAL = re.compile(r"[\\`*_\[\]<>|&~$#!@]|(?<=www)\.|:(?=\S)")


def listed(items: Iterable[object]) -> str:
    """`1, 2 and 3`, cut short if it is long; `none` if it is empty."""
    words = list(map(str, items))
    if len(words) > _MOST_LISTED:
        words[_MOST_LISTED - 1 :] = [f"{len(words) - _MOST_LISTED + 1:,} more"]
    if len(words) < 2:
        return words[0] if words else "none"
    return f"{', '.join(words[:-1])} and {words[-1]}"


def plural(noun: str, items: Sized) -> str:
    """The noun, with an s if there are several items."""
    return f"{noun}s" if len(items) > 1 else noun


def sentence(clause: str) -> str:
    """With a capital and a full stop."""
    return clause[:1].upper() + clause[1:].removesuffix(".") + "."


def printable(text: str) -> str:
    """The text with its control characters spelled out, so that it cannot steer a terminal."""
    return "".join(
        c if c.isprintable() or c == "\n" else c.encode("unicode_escape").decode() for c in text
    )


def in_markdown(words: str) -> str:
    """On one line, and with no markup of its own."""
    return _SPECIAL.sub(r"\\\g<0>", printable(words)).replace("\n", "<br>")


def short(number: int) -> str:
    """With thousands separators; from a million on, as the power of 2 that it has reached."""
    return f"{number:,}" if number < 2**20 else f"2^{number.bit_length() - 1}"


class TextTable(NamedTuple):
    """A table for people to read. A terminal and Markdown show the same rows."""

    title: str
    headers: Sequence[str]
    rows: Sequence[Sequence[str | int]]
    remark: str | None = None
    """A sentence to stand below the rows."""

    def markdown(self) -> str:
        """The headers and rows. Integers get thousands separators, and align right."""
        columns = range(len(self.headers))
        numeric = [any(isinstance(row[column], int) for row in self.rows) for column in columns]
        lines = [
            self.headers,
            ["---:" if is_numeric else "---" for is_numeric in numeric],
            *([f"{c:,}" if isinstance(c, int) else in_markdown(c) for c in r] for r in self.rows),
        ]
        return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def decimal(number: float | Fraction) -> str:
    """A length or a stretch, in the fewest digits that tell its double from any other."""
    if number > sys.float_info.max:
        return f"over {sys.float_info.max:.2g}"
    return repr(float(number)).removesuffix(".0")
