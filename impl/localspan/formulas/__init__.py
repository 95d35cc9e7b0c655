"""Implicit graphs, which exist only as a formula, like `regular:n=1e9,degree=8`.

An LCA is meant for graphs that are too large to read, and those are too large to store for a test.
A formula is an oracle that computes the answer to each probe when it is asked, so a graph of a
billion vertices takes no memory and no time to open.

- `Dense` has a great degree, by default about n / 2.
- `Regular` has a small degree, and its balls grow as in a random regular graph.
- `Skewed` has classes of vertices whose degrees rise geometrically.

The invariant is that the probes describe one simple undirected graph: `index(u, v)` is `i` exactly
if `neighbor(u, i)` is `v`, and then `u` is in the list of `v` too. Random edges could not promise
that without being stored. So each family is built from `Shuffle`, a keyed permutation that can be
run forward and backward.

A name passes through in two steps. `formula_oracle` parses it, and makes the family's object from
its arguments. Then `neighbor` runs a permutation forward from a position, and `index` runs it
backward from a vertex. docs/reference/graph-files.md lists the names and their arguments.
"""

from localspan.formulas.families import Dense, Formula, Regular, Skewed
from localspan.formulas.names import formula_oracle, is_formula

__all__ = ["Dense", "Formula", "Regular", "Skewed", "formula_oracle", "is_formula"]
