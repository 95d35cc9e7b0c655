"""The harness's side of the protocol, with one process."""

from collections.abc import Callable, Mapping, Sequence
from typing import TypeAlias, TypeVar

import msgspec

from localspan_check.conform import messages
from localspan_check.conform.messages import PROTOCOL, Capability, FromClient, Mode, ToClient
from localspan_check.conform.process import FaultError, Limits, Process
from localspan_check.harness.meter import IllegalProbeError, Meter
from localspan_spec.model.algorithms import algorithm_names
from localspan_spec.model.tapes import FieldKind, Tape

_Reply = TypeVar("_Reply", bound=FromClient)

_encode = msgspec.json.Encoder().encode
_decoder: msgspec.json.Decoder[FromClient] = msgspec.json.Decoder(FromClient)


SECONDS_PER_PROBE = 0.001
"""What each probe adds to the time limit. The number of probes has a limit of its own."""

_Serving: TypeAlias = Mapping[type, Callable[..., float | list[int] | None]]
_SERVE: _Serving = {
    messages.Degree: lambda meter, probe: meter.degree(probe.v),
    messages.Neighbor: lambda meter, probe: meter.neighbor(probe.v, probe.i),
    messages.Index: lambda meter, probe: meter.index(probe.u, probe.v),
    messages.Length: lambda meter, probe: meter.length(probe.v, probe.i),
    messages.Neighbors: lambda meter, probe: meter.neighbors(probe.v),
}


class _Versioned(msgspec.Struct):
    """All that the first lines of every version have in common."""

    protocol: int


class Conversation:
    """The exchanges with one process. A breach of the protocol raises a `FaultError`."""

    def __init__(self, command: Sequence[str], limits: Limits) -> None:
        self.process = Process(command, limits)
        self.tape: Tape | None = None
        """The tape of the present case, if the client may probe it."""
        self._queries = 0
        self._serve: _Serving = {**_SERVE, messages.TapeEntry: self._tape_entry}

    def greet(self, mode: Mode) -> messages.Offer:
        """Shake hands, and give what the client offers."""
        self.process.send(_encode(messages.Hello(PROTOCOL, mode)))
        line = self.process.receive()
        if (version := _version(line)) not in (None, PROTOCOL):
            raise FaultError(f"speaks version {version} of the protocol, not version {PROTOCOL}")
        offer = _expected(_decoded(line), messages.Offer)
        if not offer.algorithms:
            raise FaultError(f"offers no algorithm in {mode} mode")
        if mode is Mode.EXACT and not set(offer.algorithms) <= set(known := algorithm_names()):
            raise FaultError(f"offers an algorithm that is none of {', '.join(known)}")
        return offer

    def exchange(self, message: ToClient, reply: type[_Reply]) -> _Reply:
        """Send a line that has one reply."""
        self.process.begin_exchange()
        return _expected(self._reply_to(message), reply)

    def query(self, meter: Meter, u: int, v: int, *, fresh: bool) -> messages.Answer:
        """Ask about an edge, and serve the client's probes from the meter until it answers."""
        self._queries += 1
        answer = self._served(meter, messages.Query(self._queries, u, v, fresh), messages.Answer)
        if answer.id != self._queries:
            raise FaultError(f"answered the query with id {answer.id}, not {self._queries}")
        return answer

    def inspect(self, meter: Meter, u: int, v: int) -> messages.Values:
        """Ask for the intermediate values of an edge."""
        self._queries += 1
        return self._served(meter, messages.Inspect(self._queries, u, v), messages.Values)

    def _tape_entry(self, meter: Meter, probe: messages.TapeEntry) -> int | list[int] | None:
        if self.tape is None:
            raise FaultError(
                f"probed the tape, which takes exact mode and '{Capability.TAPE_PROBES}'"
            )
        kind, v = self.tape.layout.get(probe.field), probe.v
        if (
            kind is None
            or not 0 <= v < meter.n
            or (probe.c > 0) != (kind is FieldKind.SET_PER_CLASS)
        ):
            raise FaultError(
                f"probed an entry that the tape does not have: {probe.field:.50}, {v}, {probe.c}"
            )
        field = getattr(self.tape, probe.field)
        if kind in (FieldKind.VERTEX_SET, FieldKind.SET_PER_CLASS):
            return v in (field[probe.c] if probe.c > 0 else field)
        return list(field[v]) if kind is FieldKind.POSITIONS_PER_VERTEX else int(field[v])

    def _served(self, meter: Meter, question: ToClient, kind: type[_Reply]) -> _Reply:
        """Ask a question and serve the probes until the reply. Most of a run's time goes here."""
        process, serve = self.process, self._serve
        process.begin_exchange()
        reply = self._reply_to(question)
        while type(reply) is messages.Probes:
            before = meter.probes
            try:
                results = [serve[type(probe)](meter, probe) for probe in reply.probes]
            except IllegalProbeError as error:
                raise FaultError(f"made a probe out of range: {error}") from None
            meter.messages += 1
            process.allow((meter.probes - before) * SECONDS_PER_PROBE)
            process.send(_encode(messages.Found(results)))
            reply = _decoded(process.receive())
        return _expected(reply, kind)

    def _reply_to(self, message: ToClient) -> FromClient:
        self.process.send(_encode(message))
        return _decoded(self.process.receive())


def _version(line: bytes) -> int | None:
    try:
        return msgspec.json.decode(line, type=_Versioned).protocol
    except (ValueError, msgspec.DecodeError, RecursionError):
        return None


def _decoded(line: bytes) -> FromClient:
    try:
        return _decoder.decode(line)
    except msgspec.ValidationError as error:
        raise FaultError(f"sent a line that does not fit the schema: {error!s:.200}") from None
    except (ValueError, msgspec.DecodeError, RecursionError):
        line_is = "a line that is not JSON in UTF-8" if line.strip() else "an empty line"
        raise FaultError(f"sent {line_is}; anything else belongs on standard error") from None


def _expected(reply: FromClient, kind: type[_Reply]) -> _Reply:
    if not isinstance(reply, kind):
        sent, due = reply.__struct_config__.tag, kind.__struct_config__.tag
        raise FaultError(f"sent a line of type {sent!r} where {due!r} was due")
    return reply
