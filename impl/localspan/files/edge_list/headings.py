"""What the headings of a table say of its columns."""

import re
from collections.abc import Sequence

from localspan.files.edge_list.rows import cell

_NOUN = r"(?:node|vertex)?(?:id|name|label|index)?"
_END_NAMES = [
    (re.compile(f"{_NOUN}(?:{tail}){_NOUN}"), re.compile(f"{_NOUN}(?:{head}){_NOUN}"))
    for tail, head in (
        ("source|src|from|origin", "target|tgt|trg|dst|dest|destination|to"),
        ("start", "end"),
        ("tail", "head"),
        ("parent", "child"),
        ("sender", "receiver|recipient"),
        ("subject", "object"),
    )
]
_NUMBERED_END = re.compile(
    r"(node|vertex|id|name|user|person|gene|protein|endpoint|participant|var)"
    r"(?:id)?([12ab])"
)
_ROLES = ("1", "2"), ("a", "b"), ("from", "to"), ("source", "target"), ("src", "dst")
_MEASURE = re.compile(
    r"(?:weight|amount|score|rating|count|cost|distance|length|duration|relation|layer"
    r"|time|timestamp|timestep|step|frame|date|day|week|month|year)s?"
)
_BY_R = [b'"V1"', b'"V2"'], [b'"X1"', b'"X2"']
_NEO4J = re.compile(r":(START_ID|END_ID)(?:\((.*)\))?\Z")
_WIDEST = 256
"""No heading past this column is looked at."""


def key(field: bytes) -> str:
    """A heading without its case and punctuation."""
    role = _NEO4J.search(heading := cell(field[:200]))
    return re.sub(r"[\W_]", "", (role[1] if role else heading).casefold())


def named_ends(fields: Sequence[bytes]) -> tuple[int, int] | None:
    """The columns whose headings say that they hold an edge's ends."""
    keys = list(map(key, fields[:_WIDEST]))
    for tail, head in _END_NAMES:
        tails = [i for i, name in enumerate(keys) if tail.fullmatch(name)]
        heads = [i for i, name in enumerate(keys) if head.fullmatch(name)]
        if tails and heads:
            # In `source,from,to` the source is that of the data.
            worded = "to" in keys[heads[0]]
            return min(tails, key=lambda i: ("from" in keys[i]) != worded), heads[0]
    return None


def numbered_ends(fields: Sequence[bytes]) -> tuple[int, int] | None:
    """The columns headed like `node1` and `node2`, which could as well be two vertices."""
    if [field for field in fields[:3] if field != b'""'][:2] in _BY_R:
        return (1, 2) if fields[0] == b'""' else (0, 1)
    keys = map(key, fields[:_WIDEST])
    matches = [(i, m) for i, name in enumerate(keys) if (m := _NUMBERED_END.fullmatch(name))]
    if len(matches) > 1 and matches[0][1][1] == matches[1][1][1]:
        ordered = matches[0][1][2] + matches[1][1][2] in ("12", "ab")
        return (matches[0][0], matches[1][0]) if ordered else None
    return None


def lettered_ends(fields: Sequence[bytes]) -> tuple[int, int] | None:
    """The columns headed `u` and `v`, or `i` and `j`."""
    keys = list(map(key, fields[:_WIDEST]))
    pairs = (pair for pair in ("uv", "ij") if set(pair) <= set(keys))
    return next(((keys.index(pair[0]), keys.index(pair[1])) for pair in pairs), None)


def twin_ends(fields: Sequence[bytes]) -> tuple[int, int] | None:
    """The first columns whose headings differ only as `author1` and `author2` do."""
    keys = list(map(key, fields[:_WIDEST]))
    for i, name in enumerate(keys):
        for one, other in _ROLES:
            twins = other + name.removeprefix(one), name.removesuffix(one) + other
            for twin, fits in zip(twins, (name.startswith(one), name.endswith(one)), strict=True):
                if fits and name != one and twin in keys[i + 1 :]:
                    return i, keys.index(twin, i + 1)
    return None


def names_measure(field: bytes) -> bool:
    """Whether a heading says that its column describes an edge."""
    return _MEASURE.fullmatch(key(field)) is not None


def are_placeholders(fields: Sequence[bytes]) -> bool:
    """Whether these are the headings that pandas or R gives to columns with no names."""
    return any(
        all(cell(field) == f"{stem}{i}" for i, field in enumerate(fields, first))
        for stem, first in (("", 0), ("V", 1), ("X", 1))
    )


def may_be_interval(first: bytes, second: bytes) -> bool:
    """Whether two headings would suit a span of time as well as an edge."""
    return (key(first), key(second)) in (("start", "end"), ("from", "to"))


def names_row_number(field: bytes) -> bool:
    """Whether a heading says that its column identifies the row."""
    return key(field) in ("id", "index", "edge", "edgeid", "linkid", "row", "no", "unnamed0")


def separate_id_spaces(first: bytes, second: bytes) -> bool:
    """Whether Neo4j headings say that equal ids in the two columns are different vertices."""
    one, other = (_NEO4J.search(cell(field)) for field in (first, second))
    return bool(one and other and one[2] != other[2])
