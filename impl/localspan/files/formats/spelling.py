"""Matching the labels of two files where a format writes different labels alike."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping

LOSSY = ("pajek", "graphml")
"""The formats in which igraph writes some different labels alike."""


def _spelling(label: str, formats: Collection[str | None]) -> str:
    if "pajek" in formats:
        return re.sub(r"[\r\n]", r"\\n", label).replace('"', "&#34;")
    # igraph writes a CR into GraphML as it is, and XML reads that as LF.
    return re.sub(r"\r\n?", "\n", label) if "graphml" in formats else label


def spelled_alike(
    ours: Mapping[int, str], theirs: Mapping[int, str], formats: Collection[str | None]
) -> dict[int, int]:
    """For each of our vertices, the one of theirs that these formats cannot tell it from.

    A spelling that two vertices of one side share matches nothing, so the result is one to one.
    """
    groups: defaultdict[str, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    for side, labels in enumerate((ours, theirs)):
        for v, label in labels.items():
            groups[_spelling(label, formats)][side].append(v)
    return {us[0]: vs[0] for us, vs in groups.values() if len(us) == len(vs) == 1}
