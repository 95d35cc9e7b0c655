"""Guessing what the options leave open about an edge list. `guess` is the only way in.

An edge list has no grammar, so the same bytes can mean several graphs. This package holds every
rule of thumb by which one meaning is chosen. A guess is either plain from the file, or stated in a
note, or refused with the option that settles it. An option is never overruled.

Take a file whose first lines are `id;from;to` and `1;Ann;Bob`. `first_rows` splits a sample of rows
at each likely delimiter and keeps the semicolon, and then takes line 1 for a header. `ends` asks
the headings for the two ends, and gets columns 2 and 3. Had the headings been silent, `rivals`
would have compared pairs of columns by what `columns` measures of their values. When the whole
file has been read, `ambiguities` looks for signs that it was meant otherwise.

The package is closed to new rules. Each rule changes how some other file is read, and no user can
foresee them all. A new kind of file gets a format or an option. An import rule keeps other modules
out of this package, and a test keeps it from growing.
"""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

from localspan.files.edge_list.guessing import ambiguities, first_rows
from localspan.files.edge_list.layout import Hints, Layout, Opening
from localspan.files.labelled import Listing
from localspan.files.text import Text


@dataclass(frozen=True)
class Guess:
    """The likeliest reading of a text whose rows may be edges."""

    text: Text
    hints: Hints
    opening: Opening

    @cached_property
    def layout(self) -> Layout:
        """The layout of the rows as edges; an `InputError` if two layouts are plausible."""
        return first_rows.find_layout(self.text, self.hints, self.opening)

    def review(self, listing: Listing, fields: Collection[bytes]) -> None:
        """Refuse the listing if it belies the layout, and otherwise add notes on the guesses."""
        ambiguities.review(self.text, self.hints, self.layout, listing, fields)


def guess(text: Text, hints: Hints) -> Guess:
    """Work out whatever the hints do not say about the rows of a text."""
    return Guess(text, hints, first_rows.find_opening(text, hints))
