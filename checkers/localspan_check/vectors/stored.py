"""The vectors. Only their inputs are stored; all that is expected comes from the specification."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import msgspec

from localspan_check.registry import ENTRIES
from localspan_check.vectors.values import values
from localspan_spec.model.case import Case
from localspan_spec.model.case_format import CaseDocument, dumps, from_document

INPUTS = Path(__file__).with_name("inputs.jsonl")


class _Input(CaseDocument, frozen=True):
    covers: list[str]


class Vector(NamedTuple):
    """A minimised case."""

    case: Case
    covers: list[str]
    """The goals that it was minimised for."""

    def line(self) -> str:
        """The case, with the specification's edges, rules and intermediate values."""
        solution = ENTRIES[self.case.algorithm.name].solve(self.case)
        edges = sorted(solution.kept)
        return dumps(
            self.case,
            covers=self.covers,
            edges=edges,
            rules=[solution.kept[e] for e in edges],
            values=values(solution.structure),
        )


def vectors() -> Iterator[Vector]:
    """All of them, algorithm by algorithm."""
    for stored in msgspec.json.Decoder(_Input).decode_lines(INPUTS.read_bytes()):
        yield Vector(from_document(stored), stored.covers)
