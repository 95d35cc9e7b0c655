"""Formats that know only the vertices 1 to n keep any other labels in comments."""

import json
import re
from collections.abc import Iterator

from localspan.files.labelled import Listing
from localspan.files.labels import Labels, counts_from
from localspan.files.text import Text

_VERSION = 1
_OPENING = re.compile(rb"\A(?:.*\n){0,3}?[%c] localspan labels ([0-9]{1,9})[ \t]*\n")
_ENTRY = re.compile(rb'\s*[%c] ([0-9]{1,18}) (".+")[ \t]*\n')


def label_comments(mark: str, labels: Labels) -> Iterator[str]:
    """A comment line for each vertex, unless its number is its label throughout."""
    if not counts_from(labels, 1):
        yield f"{mark} localspan labels {_VERSION}\n"
        for number, label in enumerate(labels, 1):
            yield f"{mark} {number} {json.dumps(label)}\n"


def with_commented_labels(text: Text, listing: Listing) -> Listing:
    """The listing under the labels that `label_comments` wrote, if the text has them."""
    match = _OPENING.match(text.data)
    if not match:
        return listing
    if int(match[1]) != _VERSION:
        raise text.error(match.start(1), "a newer localspan wrote these labels")
    names: dict[str, None] = {}
    offset = match.end()
    for number in range(1, len(listing.labels) + 1):
        entry = _ENTRY.match(text.data, offset)
        name = _parsed(entry[2]) if entry and int(entry[1]) == number else None
        if entry is None or name is None or name in names:
            raise text.error(offset, f"expected a comment with a new label for vertex {number}")
        names[name], offset = None, entry.end()
    return listing.renamed(list(names))


def _parsed(quoted: bytes) -> str | None:
    try:
        return str(json.loads(quoted)).encode().decode()  # A lone surrogate is no text.
    except ValueError:
        return None
