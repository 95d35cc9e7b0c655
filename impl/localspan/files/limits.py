"""The sizes past which a file is refused before any memory is spent on it."""

from localspan_spec.model.errors import InputError

MAX_VERTICES = 100_000_000
MAX_EDGES = 1_000_000_000
MAX_TEXT_BYTES = 4 * 2**30
"""After decompression."""
MAX_NESTING = 1_000
"""Of GraphML elements and GML lists."""


def require_size(line: int, vertices: int, edges: int = 0) -> None:
    """Refuse the counts that this line declares if they are past the limits."""
    for count, limit, noun in (vertices, MAX_VERTICES, "vertices"), (edges, MAX_EDGES, "edges"):
        if count > limit:
            raise InputError(f"line {line}: declares {count:,} {noun}; the limit is {limit:,}")
