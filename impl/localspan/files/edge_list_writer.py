"""Writing edge lists that read back as they were meant."""

import re
from collections.abc import Iterator

from localspan.files.labelled import LabelledGraph
from localspan.files.labels import INTEGER
from localspan.files.layout import SAMPLE, Hints
from localspan.files.lines import edge_lines, require_writable
from localspan.files.reading import parse
from localspan.files.text import as_text
from localspan_spec.model.errors import InputError

_NEEDS_QUOTES = {
    " ": r'[\s",;|]|\A(?:[#%{\ufeff]|//)',
    ",": r'[\t\n",;|]|\A(?:[\s#%\ufeff]|//)|\s\Z',
    "\t": r'[\t\n",;|]|\A(?:[\s#%\ufeff]|//)|\s\Z',
}


def write(source: LabelledGraph, delimiter: str) -> Iterator[str]:
    """A row for each edge, quoted as in CSV where need be. CSV and TSV get a header."""
    names = list(source.labels)
    edges = source.graph.edges()
    if not source.labels.numeric:
        require_writable(names, "[\\0\\r]|\\n\ufeff", "an edge list")
        needs_quotes = re.compile(_NEEDS_QUOTES[delimiter]).search
        names = ['"' + n.replace('"', '""') + '"' if needs_quotes(n) else n for n in names]
    row = f"{{}}{delimiter}{{}}\n"
    if delimiter != " ":
        yield row.format("source", "target")
    else:
        opening = [(source.labels[u], source.labels[v]) for u, v in edges[:SAMPLE].tolist()]
        if not _reads_back("".join(edge_lines(row, edges[:SAMPLE], names)), opening):
            yield "# source target\n"
    yield from edge_lines(row, edges, names)


def _reads_back(rows: str, edges: list[tuple[str, str]]) -> bool:
    """Whether these first rows are safe with no heading; `from to` would be taken for one."""
    if all(INTEGER.fullmatch(label) for edge in edges for label in edge):
        return True
    try:
        read = parse(as_text(rows.encode()), Hints())
    except InputError:
        return False
    found = {frozenset((read.labels[u], read.labels[v])) for u, v in read.graph.edges().tolist()}
    return found == set(map(frozenset, edges))
