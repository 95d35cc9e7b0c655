"""Which two columns hold an edge's ends: by their headings, or else by their values."""

from typing import NamedTuple

from localspan.files.edge_list import headings
from localspan.files.edge_list.guessing.columns import Column, Kind, Pair
from localspan.files.edge_list.guessing.rivals import Contest, Rival
from localspan.files.edge_list.layout import AS_LISTS, AS_SIF, option
from localspan.files.edge_list.rows import Row
from localspan.files.text import Text
from localspan_spec.model.errors import InputError

_CONSIDERED = 12
"""With no headings to go by, the ends are sought among so many columns."""
_ARROWS = {"-", "--", "->", "-->", "=>", "<->", "→"}


class Choice(NamedTuple):
    """Two columns, from 0."""

    columns: tuple[int, int]
    remark: str = ""
    """What a note should add."""


class Table:
    """Rows of one width from all over a file, by column."""

    def __init__(self, text: Text, rows: list[Row], width: int, complete: bool) -> None:
        self._text, self._start = text, rows[0].start
        self._rows = [row.fields for row in rows if len(row.fields) >= width] or [[b""] * width]
        self._complete = complete
        self._width = width
        self._columns = [self._column(i) for i in range(min(width, _CONSIDERED))]

    def _column(self, i: int) -> Column:
        return Column([fields[i] if i < len(fields) else b"" for fields in self._rows])

    def _pair(self, columns: tuple[int, int]) -> Pair:
        known = self._columns
        return Pair(*(known[i] if i < len(known) else self._column(i) for i in columns))

    def ends(self, names: list[bytes], commented: bool, spaced: bool) -> Choice:
        """The ends under these headings, if any. `spaced` says that spaces part the fields."""
        first = int(self._has_row_names(names))
        usual = first, first + 1
        if named := self._named(names, usual, commented):
            return Choice(named)
        if set(self._columns[usual[1]].vocabulary) <= _ARROWS and self._width > first + 2:
            return Choice((first, first + 2))
        rival = Contest(self._columns, self._complete).rival(usual)
        if spaced and not names:
            self._refuse_torn_names(rival)
        if rival and rival.sure:
            return Choice(rival.columns, f", as {rival.reason}")
        if rival := rival or self._suggested(names, usual, commented):
            raise self._refusal(rival, usual)
        if self._width > first + 2 and names and headings.names_row_number(names[first]):
            later = first + 1, first + 2
            raise self._text.error(
                self._start,
                f"column {first + 1} is headed like a row number; give {option(later)} if it is "
                f"one, or {option(usual)} if it holds vertices",
            )
        if self._width > first + 2 and not self._pair(usual).common:
            return Choice(usual, ", though they have no value in common" if self._complete else "")
        return Choice(usual)

    def tails_are_data(self, rows: list[Row], columns: tuple[int, int]) -> bool:
        """Whether the ends have one vocabulary, and nothing after them is drawn from it."""
        pair = self._pair(columns)
        tails = Column([field for row in rows for field in row.fields[max(columns) + 1 :]])
        ends = pair.first.vocabulary.keys() | pair.second.vocabulary.keys()
        return pair.overlap >= 0.2 and ends.isdisjoint(tails.vocabulary)

    def _has_row_names(self, names: list[bytes]) -> bool:
        """pandas and R give their index no heading."""
        if min(len(names), self._width) < 3 or headings.key(names[0]) or not headings.key(names[1]):
            return False
        return bool(self._columns[0].numbers) or not self._pair((0, 1)).common

    def _named(
        self, names: list[bytes], usual: tuple[int, int], commented: bool
    ) -> tuple[int, int] | None:
        """The columns that the headings point to, unless their values belie them."""
        other = headings.numbered_ends(names) or headings.lettered_ends(names)
        if other and headings.are_placeholders(names[usual[0] :]):
            other = None
        titled = headings.named_ends(names) or other
        if titled is None or titled == usual:
            return titled
        named, first = self._pair(titled), self._pair(usual)
        if commented and (named.unrelated > first.unrelated or named.likeness < first.likeness / 2):
            return None  # It was prose, such as `edges from to`.
        labels = named.first.is_handful and named.second.is_handful and not named.common
        if (
            labels
            and set(titled).isdisjoint(usual)
            and first.overlap >= 0.2
            and not first.unrelated
        ):
            raise self._refusal(Rival(usual, "they draw on one vocabulary", False), titled)
        if headings.may_be_interval(*(names[i] for i in titled)):
            if other and not named.words:
                return other
            if named.first.is_measure:
                return None
            apart = set(titled).isdisjoint(usual) and named.likeness > 0 and not named.words
            if apart and first.overlap >= max(named.overlap, 0.2) and not first.unrelated:
                raise self._refusal(Rival(titled, "their headings say so", False), usual)
        return titled

    def _suggested(
        self, names: list[bytes], usual: tuple[int, int], commented: bool
    ) -> Rival | None:
        """A pair that unknown headings hint at, unless its values belie them."""
        headed = range(usual[0], min(len(names), len(self._columns)))
        plain = [i for i in headed if not headings.names_measure(names[i])]
        twins = headings.twin_ends(names)
        if twins is None or set(twins).isdisjoint(usual):
            twins = (plain[0], plain[1]) if len(plain) > 1 else None
        if twins is None or twins == usual:
            return None
        pair, first = self._pair(twins), self._pair(usual)
        if pair.second.is_measure or 2 * pair.overlap < first.overlap:
            return None
        if commented and (pair.loops or pair.overlap <= first.overlap):
            return None  # It may be prose.
        return Rival(twins, "their headings suggest", False)

    def _refuse_torn_names(self, rival: Rival | None) -> None:
        """`Ann Lee Bob` does not say which words are the ends."""
        first, (one, other, *rest) = self._pair((0, 1)), self._columns
        later = {
            value for column in rest if column.kind == Kind.WORD for value in column.vocabulary
        }
        if not later or (one.numbers and other.numbers):
            return
        # The words of a torn name turn up now in one column and now in another.
        meetings = first.common, later & one.vocabulary.keys(), later & other.vocabulary.keys()
        mixed = sum(map(bool, meetings)) > 1
        if not mixed and rival and (rival.sure or rival.columns[0]) and rival.columns != (1, 3):
            return
        third = rest[0]
        plain = third.kind == Kind.WORD and 2 * sum(
            not any(map(str.isdigit, value)) for value in third.values
        ) > len(third.values)
        unshared = first.overlap < 0.2 and third.kind == Kind.WORD
        if mixed or (unshared and (plain or first.is_one_name or rival)):
            columns = rival.columns if rival and not mixed else (0, 1)
            raise self._text.error(
                self._start,
                "quote names that have spaces, or write the file again with tabs between the "
                f"names; if no name has a space, give the ends' columns, as in {option(columns)}"
                + self._as_lists(),
            )

    def _refusal(self, rival: Rival, usual: tuple[int, int]) -> InputError:
        first, second = (i + 1 for i in rival.columns)
        return self._text.error(
            self._start,
            f"columns {first} and {second} look like the ends, as {rival.reason}; give "
            f"{option(rival.columns)} if they are, or else {option(usual)}{self._as_lists()}",
        )

    def _as_lists(self) -> str:
        listed = self._columns[0].distinct and len({c.kind for c in self._columns}) == 1
        related = self._columns[1].is_handful and not self._pair((0, 1)).common
        advice = AS_SIF if related and self._pair((0, 1)).words else AS_LISTS
        return advice if listed else ""
