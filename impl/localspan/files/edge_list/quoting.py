"""Writing a label as a field, so that no reader mistakes it.

Quotes keep a label from being split or taken for a number. An apostrophe before it, which we call
a guard, keeps a spreadsheet from running it as a formula.
"""

import re
from collections.abc import Iterable

from localspan.files.edge_list.endpoint_buffer import WHOLE_DECIMAL

_NEEDS_QUOTES = rf'[\t\n",;|]|\A(?:[\s#%(\[{{\ufeff]|//|{WHOLE_DECIMAL}\Z)|\s\Z'
_NUMBER = r"[-+](?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_FORMULA = re.compile(rf"(?!(?:{_NUMBER}|@[\w.-]+)\Z)\s*+[-=+@－＝＋＠]\s*+\S")
_MARKED = re.compile(rb'"source_*"[,\t]target_*(?:[,\t].*)?\n')


def quoted(names: Iterable[str], delimiter: str) -> list[str]:
    """The names as fields, quoted as in CSV where a reader could mistake them."""
    needs_quotes = re.compile(_NEEDS_QUOTES + (r"|\s" if delimiter == " " else "")).search
    return ['"' + n.replace('"', '""') + '"' if needs_quotes(n) else n for n in names]


def is_formula(label: str) -> bool:
    """Whether a spreadsheet would compute the label. Numbers and @handles do no harm."""
    return _FORMULA.match(label) is not None


def guarded(label: str) -> str:
    """The label with an apostrophe before it if it is a formula, or looks like a guarded one."""
    return "'" + label if is_formula(label.lstrip("'")) else label


def unguarded(label: str) -> str:
    """The label that `guarded` was given."""
    return label[1:] if label.startswith("'") and is_formula(label.lstrip("'")) else label


def marked(heading: str) -> str:
    """The first heading of a guarded file. To other readers of CSV the quotes are nothing."""
    return f'"{heading}"'


def is_marked(data: bytes) -> bool:
    """Whether the file's labels were guarded. Otherwise an apostrophe is part of its label."""
    return _MARKED.match(data) is not None
