"""Text that is not read but could pass for an edge list: what it is, and how to convert it."""

import re
from itertools import islice

from localspan.files.text import Text
from localspan_spec.model.errors import InputError


def _by_igraph(reader: str) -> str:
    return f"convert it with igraph.Graph.{reader}(FILE).write_graphml(OUT)"


_OPENINGS = {
    rb'\s*(?:\{\s*"[^"\n]*"\s*:|\[\s*[\[{])': "JSON; save it as GraphML or as an edge list",
    rb"(?i)(?:\s|//.*\n|/\*(?s:.*?)\*/)*+(?:strict\s+)?(?:di)?graph\b[^\n{]*+\s*+\{\s": (
        "DOT; save it as GraphML or as an edge list"
    ),
    rb"(?i)\s*dl[\s,]+n[rcm]?\s*(?:=|[0-9]+[\s,]+format)": f"UCINET's DL; {_by_igraph('Read_DL')}",
    rb"(?i)\s*nodedef>": "GDF; open it in Gephi, and export GraphML",
    rb"(?:#.*\n|\s)*+LEDA\.GRAPH": (
        "LEDA; convert it with networkx.write_graphml(networkx.read_leda(FILE), OUT)"
    ),
    rb"(?:[ \t]*+[(\[][^()\[\]\n,]++,[^()\[\]\n]++[)\]],?[ \t]*+\n){2}|\[\(": (
        "a printed list of pairs; write one pair to a line, without the brackets"
    ),
}
_FAILURE = re.compile(
    rb"(?i)\s*(?:(?:http\S* |error:? )?[45][0-9]{2}\W{1,3}|(?:page|file|entry|repository) )?"
    rb"(?:not found|forbidden|unauthorized|bad request|bad gateway|too many requests|access denied"
    rb"|internal server error|service unavailable|gateway time-?out|invalid request"
    rb"|moved permanently|invalid username or password|rate limit exceeded)\W*\Z"
    rb"|\s*(?:error code: [0-9]+|[a-z ]+\. redirecting to \S+)\s*\Z"
    rb"|\s*(?:<\?xml[^>]*>\s*)?(?:<!doctype\s+html|<html[\s>]|<Error>\s*<Code>)"
)
_NOT_EDGES = "; if it is an edge list, give --format edgelist"
_NEIGHBOUR = re.compile(rb"[^\s#,;|]+(?: [-+.e0-9]+)?")
_LOOKED_AT = 2000


def refuse_failed_download(text: Text) -> None:
    """Refuse what a server sends in place of a file."""
    if _FAILURE.match(text.head):
        raise text.error(
            0, "this looks like a failed download or a web page; fetch the raw file again"
        )


def refuse_other_text(text: Text) -> None:
    """Refuse a format that is known and not read."""
    for mark, what in _OPENINGS.items():
        if re.match(mark, text.head):
            raise InputError(f"this looks like {what}")
    if _is_lgl(text):
        raise InputError(f"this looks like LGL; {_by_igraph('Read_Lgl')}{_NOT_EDGES}")
    if (divider := _tgf_divider(text)) is not None:
        raise InputError(
            f"this looks like TGF; delete lines 1 to {text.line(divider)}, which list the "
            f"vertices, and read the rest with --columns 1,2{_NOT_EDGES}"
        )


def _is_lgl(text: Text) -> bool:
    """LGL has `# vertex`, and then a line for each neighbour, with or without a weight."""
    if not re.match(rb"\s*# \S+[ \t]*\n", text.head):
        return False
    heads: list[bytes] = []
    rows = []
    for fields in filter(None, map(bytes.split, text.head.split(b"\n")[:-1])):
        if fields[0] == b"#" and len(fields) == 2:
            heads.append(fields[1])
        elif fields[0] != heads[-1] and _NEIGHBOUR.fullmatch(b" ".join(fields)):
            rows.append(fields)
        else:
            return False
    # As edges, these would have no second end, or a fraction for one.
    no_ends = all(len(row) == 1 for row in rows) or any(
        re.fullmatch(rb"[0-9]*\.[0-9]*[1-9]", row[-1]) and b"." not in row[0] for row in rows
    )
    listed = {row[0] for row in rows}
    return bool(rows) and (no_ends or (len(heads) > 1 and not listed.isdisjoint(heads)))


def _tgf_divider(text: Text) -> int | None:
    """Where the `#` stands that parts TGF's vertices from its edges."""
    if text.head.lstrip().startswith((b"#", b"%")) or b"#" not in text.data:
        return None
    if not re.search(rb"\n#[ \t]*\n", text.data):
        return None
    ids: set[bytes] = set()
    lines = text.statements()
    for offset, line in lines:
        if line == b"#":
            edges = [line.split()[:2] for _, line in islice(lines, _LOOKED_AT)]
            return offset if edges and all(ids.issuperset(edge) for edge in edges) else None
        if (first := line.split(None, 1)[0]) in ids:
            return None
        ids.add(first)
    return None
