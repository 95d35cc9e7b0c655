"""Splitting a run by hand."""

import re
from typing import NamedTuple

from localspan_spec.model.errors import InputError


class Shard(NamedTuple):
    """Every `total`-th task of a run, so that each shard has a like share of every engine."""

    number: int = 1
    total: int = 1

    @classmethod
    def parse(cls, text: str) -> "Shard":
        """The shard that `I/N` names."""
        match = re.fullmatch(r"([0-9]{1,9})/([0-9]{1,9})", text)
        if match is None or not 1 <= int(match[1]) <= int(match[2]):
            raise InputError(f"a shard is I/N with 1 <= I <= N, such as 2/4, not {text!r}")
        return cls(int(match[1]), int(match[2]))

    def numbers(self, tasks: int) -> range:
        """Its own among so many tasks."""
        return range(self.number - 1, tasks, self.total)

    def __str__(self) -> str:
        return f"{self.number}/{self.total}"


WHOLE_RUN = Shard()
