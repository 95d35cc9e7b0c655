"""The sizes past which a file is refused before any memory is spent on it."""

from localspan_spec.model.errors import InputError

MAX_VERTICES = 100_000_000
MAX_UNLISTED = 5_000_000
"""How many more vertices a file may declare than it has bytes. Each costs memory and time."""
MAX_UNNAMED = 250_000
"""How many more vertices than bytes a file may declare if it labels some, as all then need one."""
MAX_EDGES = 1_000_000_000
MAX_IMPLIED_EDGES = 10_000_000
"""How many edges a complete graph may have if the file gives only its points."""
MAX_TEXT_BYTES = 4 * 2**30
"""The size of a file's text, after decompression."""
MAX_EXPANSION = 200
"""How many times its own size a compressed file may hold. Edge lists hold under ten."""
SMALL_TEXT_BYTES = 2**28
"""So much text may be compressed to any size."""
MAX_NESTING = 1_000
"""How deep GraphML elements and GML lists may be nested."""


def require_size(line: int, file_bytes: int, vertices: int, edges: int = 0) -> None:
    """Refuse the counts that this line declares if they are past the limits."""
    for count, limit, noun in (vertices, MAX_VERTICES, "vertices"), (edges, MAX_EDGES, "edges"):
        if count > limit:
            raise InputError(f"line {line}: declares {count:,} {noun}; the limit is {limit:,}")
    if vertices > MAX_UNLISTED + file_bytes:
        raise InputError(
            f"line {line}: declares {vertices:,} vertices in {file_bytes:,} bytes, and the limit "
            f"is {MAX_UNLISTED:,} more vertices than bytes; correct the count, or give the edges "
            "alone as an edge list"
        )
