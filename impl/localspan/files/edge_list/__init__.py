"""Edge lists: SNAP, KONECT, CSV, TSV and whatever else has one edge in each row.

These files have no fixed grammar, so the work has two halves. `guessing` settles a `Layout`: the
delimiter, the header and the columns of the ends. `reading` then follows that layout and guesses
nothing. Every row is either read under the layout, or skipped as a comment or a blank, or refused
with its line.

Take a file of a million rows such as `17 4`. `rows` defines how one row splits into fields.
`reading` builds from that definition a pattern for a run of regular rows, and hands each run that
matches to numpy at once. Only an odd row, such as one with a missing field, is split in Python.
`endpoint_buffer` collects the ends from both paths without an object for each edge, and numbers
them at the end.

`writing` produces files that read back as they were meant. It quotes labels by the rules of
`quoting`, and adds a heading if the first rows would otherwise be misread. `headings` knows what
the usual headings mean, for this package and for `tables`.
"""
