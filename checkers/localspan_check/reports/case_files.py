"""Reading a file of cases."""

import json
import sys
from pathlib import Path

from localspan.outputs import declare_input
from localspan_check.harness.case import AnyCase, LargeCase
from localspan_check.harness.case_format import from_json_value
from localspan_check.run.large_cases import require_consistent
from localspan_spec.model.case_format import json_values
from localspan_spec.model.errors import InputError


def read_text(path: str) -> str:
    """The text of a JSON file in any Unicode encoding; `-` is standard input."""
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


def parse_cases(path: str, text: str) -> list[AnyCase]:
    """The cases in the text of that file. There must be at least one."""
    try:
        cases = []
        for line, value in json_values(text):
            try:
                cases.append(case := from_json_value(value))
                if isinstance(case, LargeCase):
                    require_consistent(case)
            except InputError as error:
                raise InputError(f"line {line}: {error}") from None
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    if not cases:
        raise InputError(f"{path}: there is no case in it")
    return cases
