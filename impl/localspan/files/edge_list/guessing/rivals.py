"""Whether another pair of columns is more like an edge's ends than the first two are.

The two ends draw on one vocabulary, and a column that counts the rows, only rises or has a handful
of values is not an end. A sorted or bipartite list fails those tests too, so the first two columns
give way only to a pair that is clearly better. That pair is taken if the evidence is strong, and
otherwise named in a refusal.
"""

from collections.abc import Iterator
from itertools import combinations
from operator import gt
from typing import NamedTuple

from localspan.files.edge_list.guessing.columns import Column, Kind, Pair

_TIMES, _FRACTIONS = "holds times", "holds fractions"
_COUNTS, _RISES, _HANDFUL = "counts the rows", "only rises or falls", "has a handful of values"
_YEARS, _UNIQUE = "holds years", "never repeats a value"
_SHARED = "they draw on one vocabulary"


class Rival(NamedTuple):
    """A better pair of columns, from 0."""

    columns: tuple[int, int]
    reason: str
    sure: bool


class Contest:
    """The columns of a sample, which is `complete` if it has every row of the file."""

    def __init__(self, columns: list[Column], complete: bool) -> None:
        self._columns, self._complete = columns, complete

    def rival(self, usual: tuple[int, int]) -> Rival | None:
        """The nearest pair that is clearly better than the usual one."""
        rivals = self._rivals(usual)
        rival = next(rivals, None)
        if rival and self._columns[rival.columns[0]].counts_rows:
            rival = next((r for r in rivals if r.columns[0] > rival.columns[0]), rival)
        return rival and rival._replace(sure=rival.sure and not self._has_third(rival.columns))

    def _pair(self, columns: tuple[int, int]) -> Pair:
        return Pair(self._columns[columns[0]], self._columns[columns[1]])

    def _flaw(self, i: int) -> str | None:
        column = self._columns[i]
        if column.kind == Kind.FRACTION:
            return _FRACTIONS
        if column.holds_times:
            return _TIMES
        if column.counts_rows and len(column.values) > 2:
            return _COUNTS
        return _RISES if column.is_ordered else _HANDFUL if column.is_handful else None

    def _rivals(self, usual: tuple[int, int]) -> Iterator[Rival]:
        """The pairs that are clearly better than the usual one, the nearest first."""
        first = self._pair(usual)
        if first.overlap >= 0.8 and not first.loops:
            return
        flaws = {i: flaw for i in usual if (flaw := self._flaw(i))}
        others = combinations(range(usual[0], len(self._columns)), 2)
        pairs = sorted((p for p in others if p != usual), key=lambda p: (p[1], -p[0]))
        for columns in pairs:
            dropped = [i for i in usual if i not in columns]
            flawed = next((i for i in dropped if i in flaws), None)
            pair = self._pair(columns)
            if not self._could_be_ends(columns, pair, all(i in flaws for i in dropped)):
                continue
            if flawed is None:
                sure = False if self._shares_more(pair, first) else None
                reason = _SHARED
            else:
                sure = self._outweighs(pair, first, flaws[flawed], self._columns[flawed])
                reason = f"column {flawed + 1} {flaws[flawed]}"
            if sure is not None:
                yield Rival(columns, reason, sure)
        yield from self._two_mode_rivals(usual, flaws)
        yield from self._rivals_by_range(usual)

    def _rivals_by_range(self, usual: tuple[int, int]) -> Iterator[Rival]:
        """Numbered ends behind or around a column whose own numbers lie in another range."""
        left, right = usual
        if len(self._columns) <= right + 1:
            return
        one, other, third = self._columns[left : right + 2]
        first, after, around = map(self._pair, (usual, (right, right + 1), (left, right + 1)))
        if third.is_measure or not third.numbers or first.avoids_loops:
            return
        if after.is_one_range and after.likeness >= first.likeness + 0.25:
            yield Rival((right, right + 1), _SHARED, False)
        few = 3 * len(other.vocabulary) <= min(len(one.vocabulary), len(third.vocabulary))
        if few and around.is_one_range and around.likeness >= first.likeness + 0.5:
            yield Rival((left, right + 1), _SHARED, False)
        # A graph too small to show the loops of chance may show a flaw in its first column.
        alike = after.likeness >= max(0.7, first.likeness + 0.25) and first.rows > 5
        apart = after.overlap >= 0.5 and not first.common and first.rows > 3
        if (alike or apart) and not after.loops:
            if one.holds_years and not first.common:
                yield Rival((right, right + 1), f"column {left + 1} {_YEARS}", False)
            elif one.distinct and not after.repeats and (after.overlap >= 0.4 or not first.common):
                yield Rival((right, right + 1), f"column {left + 1} {_UNIQUE}", False)

    def _could_be_ends(self, columns: tuple[int, int], pair: Pair, others_flawed: bool) -> bool:
        """Rule out a vertex with a weight or a time, and two attributes."""
        kind = pair.first.kind
        if kind != pair.second.kind or kind in (Kind.FRACTION, Kind.MOMENT):
            return False
        if 3 * pair.loops > pair.rows or pair.second.holds_times:
            return False
        behind = columns[0] > 1 and not others_flawed
        if pair.words:
            return not (behind and pair.first.is_handful)
        between = self._columns[columns[0] + 1 : columns[1]]
        if behind or (len(between) > 1 and not all(column.is_measure for column in between)):
            return False
        return not between or between[0].kind != kind or (others_flawed and not columns[0])

    def _sharing(self, pair: Pair) -> float:
        return pair.overlap if self._complete else pair.likeness

    def _shares_more(self, pair: Pair, first: Pair) -> bool:
        """Whether a pair shares plainly more values than two flawless first columns."""
        if pair.words:
            enough = pair.overlap >= 0.2 or len(pair.common) > 2
            return enough and 5 * first.overlap <= pair.overlap
        better = self._sharing(pair) - first.likeness
        return pair.avoids_loops and better >= (-0.1 if first.unrelated else 0.3)

    def _outweighs(self, pair: Pair, first: Pair, flaw: str, flawed: Column) -> bool | None:
        """True if the pair is surely better, False if probably, and None if not."""
        if pair.words:
            better = bool(pair.common) and 5 * first.overlap <= pair.overlap
            return (pair.overlap >= 0.2 or len(pair.common) > 9) if better else None
        sharing = self._sharing(pair)
        if flaw in (_TIMES, _FRACTIONS):
            alike = first.first.kind == first.second.kind and first.likeness > 0.1
            if alike or pair.likeness < 0.3 or (flaw == _FRACTIONS and pair.unrelated):
                return None
            return pair.avoids_loops or (flawed.kind == Kind.MOMENT and sharing >= 0.3)
        if flaw == _COUNTS:
            if flawed is first.second and pair.first is first.first and not pair.avoids_loops:
                return None  # So do the children in a tree, behind their parents.
            gain = sharing - self._sharing(first)
            if pair.avoids_loops and gain >= 0.3:
                return True
            cleaner = pair.loops < first.loops and (pair.likeness >= 0.25 or not pair.repeats)
            plain = not pair.loops and sharing >= 0.4 and gain > 0 and not pair.first.counts_rows
            return False if cleaner or plain or (pair.rows >= 50 and gain >= 0.4) else None
        clear = sharing >= 0.25 and pair.likeness >= max(0.45, first.likeness + 0.3)
        if pair.unrelated or not clear or (pair.first.counts_rows and flawed.kind != Kind.WORD):
            return False if self._shares_more(pair, first) else None
        if flaw == _RISES or flawed.kind == Kind.WORD:
            return pair.avoids_loops
        # One side of a bipartite list may be a handful too, but then the rows do not repeat.
        constant = len(flawed.vocabulary) == 1 and first.repeats > 0
        repeating = 5 * first.repeats > first.rows or constant
        cleaner = bool(first.loops) and first.repeats > pair.repeats == 0
        return False if cleaner or (repeating and (pair.avoids_loops or pair.rows >= 200)) else None

    def _two_mode_rivals(self, usual: tuple[int, int], flaws: dict[int, str]) -> Iterator[Rival]:
        """Ends with two vocabularies, behind a time or a row number, or around a relation."""
        left, right = usual
        if len(self._columns) <= right + 1 or self._columns[right + 1].is_measure:
            return
        one, other, third = self._columns[left : right + 2]
        first, after, around = map(self._pair, (usual, (right, right + 1), (left, right + 1)))
        if one.is_measure and other.is_measure:
            return
        varied = not third.is_handful and first.rows > 3
        behind_number = flaws.get(left) in (_COUNTS, _RISES) and after.words and varied
        if flaws.get(left) == _COUNTS and other.numbers and third.kind == other.kind:
            # In a list of children and their parents, too, the first column counts the rows.
            tree = (
                all(map(gt, one.numbers, other.numbers))
                or not 1 < len(other.vocabulary) < first.rows
            )
            behind_number = first.rows > 5 and not (tree or after.loops or after.repeats)
        if one.is_measure or behind_number:
            yield Rival((right, right + 1), f"column {left + 1} {flaws[left]}", False)
        related = other.kind == Kind.WORD and other.is_handful and third.kind == one.kind
        finer = len(third.vocabulary) > len(other.vocabulary) and around.repeats < first.repeats
        if third.kind != Kind.WORD:
            finer &= not around.repeats and 5 * first.repeats > first.rows
        if other.is_measure or (related and finer and not first.common):
            yield Rival((left, right + 1), f"column {right + 1} {flaws[right]}", False)

    def _has_third(self, columns: tuple[int, int]) -> bool:
        """Whether a later column draws on the same vocabulary, so that the pair is not the one."""
        least = self._sharing(self._pair(columns)) * 0.7
        later = (self._pair((columns[0], i)) for i in range(columns[1] + 1, len(self._columns)))
        return any(self._sharing(pair) >= least and not pair.unrelated for pair in later)
