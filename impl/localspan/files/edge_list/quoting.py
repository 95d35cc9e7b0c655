"""Which names localspan quotes in an edge list."""

import re
from collections.abc import Iterable

from localspan.files.edge_list.endpoint_buffer import WHOLE_DECIMAL

_NEEDS_QUOTES = rf'[\t\n",;|]|\A(?:[\s#%(\[{{\ufeff]|//|{WHOLE_DECIMAL}\Z)|\s\Z'


def quoted(names: Iterable[str], delimiter: str) -> list[str]:
    """The names as fields, quoted as in CSV where a reader could mistake them."""
    needs_quotes = re.compile(_NEEDS_QUOTES + r"|\s" * (delimiter == " ")).search
    return ['"' + n.replace('"', '""') + '"' if needs_quotes(n) else n for n in names]
