"""The lines of the protocol. The decoder and the published schema both come from these types.

docs/reference/protocol.md is the manual. `python -m localspan_check.conform.messages` prints
the schema.
"""

import json
from enum import StrEnum
from typing import Annotated, Literal, TypeAlias

import msgspec

PROTOCOL = 1
"""The version. It changes whenever a correct client of the last one could fail."""

Count: TypeAlias = Annotated[int, msgspec.Meta(ge=0)]
Name: TypeAlias = Annotated[str, msgspec.Meta(min_length=1, max_length=100)]
WrittenTape: TypeAlias = dict[str, list[int | list[int]]]


class Capability(StrEnum):
    """Something more that a client can do."""

    TAPE_PROBES = "tape-probes"
    VALUES = "values"
    SIZE_IN_EXPECTATION = "size-in-expectation"


class Mode(StrEnum):
    """What an implementation is held to: the specified spanner, or bounds of its own."""

    EXACT = "exact"
    VALID = "valid"


class _ToClient(msgspec.Struct, frozen=True, omit_defaults=True):
    pass


class Hello(_ToClient, frozen=True, tag="hello"):
    """The first line that a client reads. It replies with `offer`."""

    protocol: int
    mode: Mode


class NewCase(_ToClient, frozen=True, tag="case"):
    """A new graph. In exact mode it has a `tape`, and the reply is `ready`.

    In valid mode it has a `seed`, and the reply is `bounds`. For a client that offers tape probes,
    the tape may lack fields.
    """

    algorithm: str
    n: Count
    max_degree: Count
    params: dict[str, int]
    tape: WrittenTape | msgspec.UnsetType = msgspec.UNSET
    seed: Count | msgspec.UnsetType = msgspec.UNSET


class Query(_ToClient, frozen=True, tag="query"):
    """Is the edge {u, v} kept? If `fresh`, all that earlier probes showed must be forgotten."""

    id: Count
    u: Count
    v: Count
    fresh: bool


class Found(_ToClient, frozen=True, tag="found"):
    """One result for each probe, in their order."""

    results: list[int | float | bool | list[int] | None]


class Inspect(_ToClient, frozen=True, tag="inspect"):
    """What are the intermediate values of {u, v}? This goes as a query does, up to `values`."""

    id: Count
    u: Count
    v: Count


class Draw(_ToClient, frozen=True, tag="draw"):
    """Which tape does this seed, in decimal, give? The reply is `tape`."""

    algorithm: str
    n: Count
    seed: Annotated[str, msgspec.Meta(pattern="^[0-9]+$")]
    independence: Literal["full", "bounded"]
    rates: dict[str, int | list[int]]


class _Probe(msgspec.Struct, frozen=True, array_like=True, forbid_unknown_fields=True):
    pass


class Degree(_Probe, frozen=True, tag="degree"):
    """The length of v's list. One probe."""

    v: int


class Neighbor(_Probe, frozen=True, tag="neighbor"):
    """The neighbour at position i of v, or null past the end. One probe."""

    v: int
    i: int


class Index(_Probe, frozen=True, tag="index"):
    """The position of v in u's list, or null if they are not adjacent. One probe."""

    u: int
    v: int


class Neighbors(_Probe, frozen=True, tag="neighbors"):
    """The whole list of v. One probe more than its length."""

    v: int


class Length(_Probe, frozen=True, tag="length"):
    """The length of the edge at position i of v, or null past the end. One probe."""

    v: int
    i: int


class TapeEntry(_Probe, frozen=True, tag="tape"):
    """The entry of v in a field of the tape; for sets per class, in class c. It is free."""

    field: str
    v: int
    c: int = 0


class _FromClient(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    pass


class Offer(_FromClient, frozen=True, tag="offer"):
    """What the client implements in the mode asked for, and which seeded tapes it can draw."""

    protocol: int
    name: Name
    algorithms: list[str]
    tapes: list[Literal["full", "bounded"]] = []
    capabilities: list[Capability] = []
    max_n: Count | None = None


class Ready(_FromClient, frozen=True, tag="ready"):
    """The client has taken in a case of exact mode."""


class Declare(_FromClient, frozen=True, tag="bounds"):
    """The most hops for a dropped edge, kept edges, and probes for a fresh query, in this case."""

    stretch: Count
    size: Count
    probes: Count


class Probes(_FromClient, frozen=True, tag="probe"):
    """A batch of probes. Each is charged, and the reply is `found`."""

    probes: list[Degree | Neighbor | Index | Neighbors | Length | TapeEntry]


class Answer(_FromClient, frozen=True, tag="answer"):
    """The end of the query with this id. `rule` is the first rule that keeps the edge."""

    id: Count
    kept: bool
    rule: Name | None = None


class Values(_FromClient, frozen=True, tag="values"):
    """The end of the inspection with this id."""

    id: Count
    values: dict[str, list[int | str | list[int] | None]]


class Drawn(_FromClient, frozen=True, tag="tape"):
    """A seeded tape, written out as in a case."""

    tape: WrittenTape


ToClient: TypeAlias = Hello | NewCase | Query | Found | Inspect | Draw
FromClient: TypeAlias = Offer | Ready | Declare | Probes | Answer | Values | Drawn


def schema() -> str:
    """The JSON Schema of one line, in either direction."""
    (to_client, from_client), parts = msgspec.json.schema_components([ToClient, FromClient])
    sides = {"ToClient": to_client["anyOf"], "FromClient": from_client["anyOf"]}
    document = {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": f"One line of the localspan conformance protocol, version {PROTOCOL}",
        "oneOf": [{"$ref": f"#/$defs/{side}"} for side in sides],
        "$defs": {side: {"oneOf": lines} for side, lines in sides.items()} | parts,
    }
    for part in parts.values():
        # Python versions differ in how they indent a docstring.
        part["description"] = " ".join(part["description"].split())
    return json.dumps(document, indent=2, sort_keys=True) + "\n"


if __name__ == "__main__":
    print(schema(), end="")
