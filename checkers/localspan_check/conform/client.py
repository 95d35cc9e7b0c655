"""A program that speaks the protocol, as an implementation under test."""

import os
import shlex
import sys
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import cast

from localspan_check.conform import messages
from localspan_check.conform.black_box import (
    MOST_IF_PROPORTIONAL,
    BlackBox,
    Declared,
    Observed,
    declared_capacity,
    require_room,
    seed_of,
)
from localspan_check.conform.conversation import Conversation
from localspan_check.conform.messages import Capability, Mode
from localspan_check.conform.process import FaultError, LimitError, Limits, with_evidence
from localspan_check.harness.case import OracleCase, listed_fields, written_tape
from localspan_check.harness.implementation import Capacity, Instance, UntestableError
from localspan_check.harness.level import Level
from localspan_check.harness.meter import Meter
from localspan_check.harness.results import Halted, Property, Violation
from localspan_check.status import Status
from localspan_spec.model.algorithms import OWN, algorithm_named
from localspan_spec.model.case import Case
from localspan_spec.model.errors import InputError
from localspan_spec.model.graph import Edge
from localspan_spec.model.randomness import MAX_VERTICES
from localspan_spec.model.tapes import FieldKind, Tape

_MOST_WRITTEN_ANYWAY = 10_000
"""Up to so many vertices, a tape is written out even for a client that could probe it."""
_MOST_WITH_SETS_ALONE = 2**24 + 2**17
"""The most vertices if the tape holds only sets. The client may still keep ids in 32 bits."""
_WORK_LIMITS = {Level.QUICK: 900, Level.STANDARD: 10_000}
"""Each probe is a message, so no further edge of a generated case is asked after so many."""
_RESTART_RATIO = 8
"""The audits of a task that restart the client are its 1st, 8th, 64th and so on."""


def require_posix() -> None:
    """Refuse to go on under Windows, which lacks the process groups that a client is run in."""
    if sys.platform == "win32" or os.name != "posix":
        raise InputError(
            "conform, and any other run of a client, is not supported on Windows; use WSL, "
            "or check a Python class with `localspan check --implementation`"
        )


class Client(BlackBox):
    """A client. Making one shakes hands with the program, which is then started when needed."""

    probes_per_second = 50_000

    def __init__(
        self,
        command: Sequence[str],
        mode: Mode = Mode.EXACT,
        limits: Limits = Limits(),  # noqa: B008
        *,
        waived: Collection[str] = (),
        isolate: bool = False,
        stretch: int | None = None,
    ) -> None:
        if not command or not command[0]:
            raise InputError("name the client after two dashes: -- COMMAND [ARGUMENT]...")
        require_posix()
        super().__init__(mode, waived, stretch)
        self.command, self.limits, self.isolate = tuple(command), limits, isolate
        self._compares_cost &= not isolate
        self._conversation: Conversation | None = None
        self._statement: messages.NewCase | None = None
        self._tape: Tape | None = None
        self._is_told = self._is_used = self._restart_mattered = False
        self._audits = 0
        try:
            _, offer = self._connect()
        except UntestableError as error:
            # A program that has never shaken hands is not known to be a client at all.
            raise UntestableError(error.message, Status.BAD_INPUT) from None
        finally:
            self.close()
        self._offered = frozenset(offer.capabilities)
        self._declared = declared_capacity(offer.max_n)
        is_expected = Capability.SIZE_IN_EXPECTATION in self._offered
        self.size_in_expectation = is_expected and mode is Mode.VALID
        self.name = self._label(offer.name)
        self._algorithms = tuple(dict.fromkeys(map(self.named, offer.algorithms)))
        self.tapes = tuple(dict.fromkeys(offer.tapes))
        """The sources from which it draws seeded tapes."""

    @property
    def algorithms(self) -> tuple[str, ...]:
        return self._algorithms

    def replay_arguments(self) -> tuple[str, ...]:
        return (
            *(["--mode=valid"] if self.mode is Mode.VALID else []),
            *self._held_to(),
            *(["--isolate"] if self.isolate else []),
            *self.limits.arguments(),
            "--",
            *self.command,
        )

    def close(self) -> None:
        self._audits = 0
        self._hang_up()

    def draw(self, request: messages.Draw) -> messages.WrittenTape:
        """The client's tape for a seed. A fault is `Halted`."""
        self._current = None
        with self._talking("drawing a tape") as conversation:
            return conversation.exchange(request, messages.Drawn).tape

    def most_vertices(self, algorithm: str) -> Capacity:
        layout = algorithm_named(algorithm).tape_type.layout
        if self.mode is Mode.VALID or Capability.TAPE_PROBES in self._offered:
            return self._declared or Capacity(MAX_VERTICES, "")
        advice = f"the client does not offer '{Capability.TAPE_PROBES}'"
        if {FieldKind.INTEGER_PER_VERTEX, FieldKind.POSITIONS_PER_VERTEX} & set(layout.values()):
            written = Capacity(MOST_IF_PROPORTIONAL, advice)
            return min(written, self._declared or written)
        return self._declared or Capacity(_MOST_WITH_SETS_ALONE, advice)

    def work_limit(self, level: Level) -> int | None:
        # Only the specification can stand in for the edges that a sample leaves out.
        return _WORK_LIMITS.get(level) if self.follows_specification else None

    def intermediate_values(self, meter: Meter, e: Edge) -> Mapping[str, object]:
        if Capability.VALUES not in self._offered:
            return {}
        if not self._is_told:
            self._tell()
        with self._talking("inspecting an edge") as conversation:
            return conversation.inspect(meter, *e).values

    def _begin(self, case: OracleCase) -> Declared | None:
        graph, name = case.graph, case.algorithm.name
        require_room(case, self.most_vertices(name))
        head = (name.removeprefix(OWN), graph.n, graph.max_degree, dict(vars(case.params)))
        self._tape = None
        if self.mode is Mode.VALID:
            self._statement = messages.NewCase(*head, seed=seed_of(case))
        else:
            self._tape = case.tape if Capability.TAPE_PROBES in self._offered else None
            is_brief = self._tape is not None and graph.n > _MOST_WRITTEN_ANYWAY
            names = listed_fields(case.algorithm) if is_brief else None
            self._statement = messages.NewCase(*head, tape=written_tape(case.tape, graph.n, names))
        if self.isolate and self._is_used:
            self._hang_up()
        return self._tell()

    def _tell(self) -> Declared | None:
        statement = cast("messages.NewCase", self._statement)
        with self._talking("taking in the case") as conversation:
            self._is_told, conversation.tape = True, self._tape
            if self.mode is Mode.EXACT:
                conversation.exchange(statement, messages.Ready)
                return None
            bounds = conversation.exchange(statement, messages.Declare)
            return Declared(bounds.stretch, bounds.size, bounds.probes)

    def _instance(self, oracle: Meter) -> Instance:
        return _Remote(self, oracle)

    def _query(self, oracle: Meter, u: int, v: int, *, fresh: bool) -> messages.Answer:
        if self.isolate and fresh and self._is_used:
            self._hang_up()
        if not self._is_told:
            self._tell()
        with self._talking(f"in the query ({u}, {v})", (u, v)) as conversation:
            self._is_used = True
            return conversation.query(oracle, u, v, fresh=fresh)

    def _audit(self, case: Case, observed: list[Observed]) -> None:
        """Audit the client's memory.

        Now and then, compare with a process that has seen no other case.
        """
        self._audits += 1
        restarted = False
        try:
            super()._audit(case, observed)
            if self._restart_mattered or _is_power(self._audits, _RESTART_RATIO):
                self._hang_up()
                restarted = True
                self._ask_again(case, observed[::-1], "after the client is restarted")
        except Halted:
            # To shrink the case, each candidate needs the same audit and an empty memory.
            self._restart_mattered |= restarted
            self._hang_up()
            raise

    def _connect(self) -> tuple[Conversation, messages.Offer]:
        conversation = self._conversation = Conversation(self.command, self.limits)
        try:
            return conversation, conversation.greet(self.mode)
        except FaultError as fault:
            status = Status.INCONCLUSIVE if isinstance(fault, LimitError) else Status.BAD_INPUT
            what = f"no handshake with `{shlex.join(self.command)}`: the client {fault}"
            raise UntestableError(
                with_evidence(what, self._abandon(conversation)), status
            ) from None

    @contextmanager
    def _talking(self, when: str, edge: tuple[int, int] | None = None) -> Iterator[Conversation]:
        """Talk to the client. A breach of the protocol is a violation, and a limit ends the run."""
        conversation = self._conversation or self._connect()[0]
        try:
            yield conversation
        except FaultError as fault:
            message, evidence = f"{when}, the client {fault}", self._abandon(conversation)
            if isinstance(fault, LimitError):
                message = with_evidence(message, evidence)
                raise UntestableError(message, Status.INCONCLUSIVE) from None
            raise Halted(Violation(Property.ANSWERS, message, edge, quoted=evidence)) from None
        except BaseException:
            # It is in the middle of an exchange, and the protocol has no way to call one off.
            self._abandon(conversation)
            raise

    def _abandon(self, conversation: Conversation) -> tuple[str, ...]:
        self._conversation, self._is_told, self._is_used = None, False, False
        conversation.process.kill()
        return conversation.process.evidence()

    def _hang_up(self) -> None:
        conversation = self._conversation
        self._conversation, self._is_told, self._is_used = None, False, False
        if conversation is not None:
            conversation.process.finish()

    def __getstate__(self) -> dict[str, object]:
        unstarted = {"_conversation": None, "_is_told": False, "_is_used": False, "_audits": 0}
        unstarted |= {"_statement": None, "_tape": None}
        return super().__getstate__() | unstarted


class _Remote:
    """An instance inside the client: a run of queries, of which only the first is fresh."""

    def __init__(self, client: Client, oracle: Meter) -> None:
        self._client, self._oracle = client, oracle
        self._is_fresh = True

    def query(self, u: int, v: int, /) -> messages.Answer:
        fresh, self._is_fresh = self._is_fresh, False
        return self._client._query(self._oracle, u, v, fresh=fresh)


def _is_power(number: int, base: int) -> bool:
    while number % base == 0:
        number //= base
    return number == 1
