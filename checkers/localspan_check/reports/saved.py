"""Files of cases. A saved counterexample is a case with one more key, which says how it failed."""

import json
import sys
from collections.abc import Iterator
from contextlib import nullcontext, suppress
from pathlib import Path
from typing import NamedTuple

import msgspec

from localspan.outputs import declare_input
from localspan_check.algorithms.registry import entry_named
from localspan_check.harness.case import OracleCase
from localspan_check.harness.case_format import dumps, from_json_value
from localspan_check.harness.implementation import REFERENCE, ImplementationUnderTest
from localspan_check.harness.results import Violation, vertices_named
from localspan_check.run.large_cases import require_consistent, solved
from localspan_check.run.outcome import Counterexample, Unshrunk
from localspan_spec.model.case_format import json_values
from localspan_spec.model.errors import InputError

KEY = "counterexample"
FORMAT = 1
"""The format version of a saved failure record. Every version ever written stays readable."""


class Record(msgspec.Struct, frozen=True, omit_defaults=True):
    """How a case failed. It is only ever shown: nothing in it is imported or run."""

    format: int
    implementation: str
    reference: bool
    """Whether the implementation that failed is localspan's own."""
    violation: Violation
    origin: str
    minimal: bool
    labels: tuple[str, ...] = ()
    unshrunk: Unshrunk | None = None
    border: str = ""


class Saved(NamedTuple):
    """One case of a file."""

    line: int
    case: OracleCase
    record: Record | None
    has_true_budgets: bool = True
    """False if the probe budgets come from a smaller source case, and could not be confirmed."""

    def solved(self) -> OracleCase:
        """The case, solved within a time limit. A saved counterexample is returned as it is."""
        return solved(self.case) if self.record is None else self.case


def case_file(counterexample: Counterexample, implementation: ImplementationUnderTest) -> str:
    """The text of a counterexample's file. It holds no time, so one seed gives the same bytes."""
    record = Record(
        FORMAT,
        implementation.name,
        implementation is REFERENCE,
        counterexample.violation,
        counterexample.origin,
        counterexample.minimal,
        counterexample.labels,
        counterexample.unshrunk,
        counterexample.border,
    )
    return dumps(counterexample.case, **{KEY: record}) + "\n"


def read_cases(path: str, *, needs_records: bool = True) -> list[Saved]:
    """The cases in a file, of which there must be at least one. The path `-` is standard input.

    A malformed record of a failure is an error only for a caller that `needs_records`.
    """
    text = _read_text(path)
    try:
        cases = list(saved_cases(text, needs_records=needs_records))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    if not cases:
        raise InputError(f"{path}: there is no case in it")
    return cases


def _read_text(path: str) -> str:
    """The text of a JSON file in any Unicode encoding."""
    declare_input(path)
    if path == "-" and sys.stdin is None:
        raise InputError("cannot read standard input: it is closed")
    try:
        data = sys.stdin.buffer.read() if path == "-" else Path(path).read_bytes()
        return data.decode(json.detect_encoding(data))
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror or error}") from None
    except UnicodeDecodeError as error:
        raise InputError(f"{path}: byte {error.start} is not {error.encoding} text") from None


def saved_cases(text: str, *, needs_records: bool = True) -> Iterator[Saved]:
    """The cases in the text of a file, each with the record of its failure if it has one."""
    for line, value in json_values(text):
        try:
            case = from_json_value(value)
            record = None
            if isinstance(value, dict) and value.get(KEY) is not None:
                with nullcontext() if needs_records else suppress(InputError):
                    record = _record(value[KEY], case)
            yield Saved(line, case, record, require_consistent(case))
        except InputError as error:
            raise InputError(f"line {line}: {error}") from None


def _record(written: object, case: OracleCase) -> Record:
    if isinstance(written, dict) and written.get("format", FORMAT) != FORMAT:
        raise InputError(
            f"{KEY}.format: version {written['format']!r} is unknown; {FORMAT} can be read"
        )
    try:
        record = msgspec.convert(written, Record)
    except (msgspec.ValidationError, UnicodeError) as error:
        raise InputError(f"{KEY}: {error}") from None
    if record.violation.property not in entry_named(case.algorithm.name).properties:
        raise InputError(
            f"{KEY}.violation.property: {case.algorithm.name} has none named "
            f"{record.violation.property!r}"
        )
    # The case may have been edited since. Then the record keeps only what cannot mislead.
    fits = all(0 <= v < case.graph.n for v in vertices_named(record.violation))
    if fits and len(record.labels) in (0, case.graph.n):
        return record
    violation = Violation(record.violation.property, record.violation.message)
    return msgspec.structs.replace(record, violation=violation, labels=(), unshrunk=None)
