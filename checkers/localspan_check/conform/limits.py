"""What a client may use."""

from dataclasses import dataclass, fields

from localspan_spec.model.errors import InputError

_MOST = 10**12


@dataclass(frozen=True)
class Limits:
    """Each field is also an option of `localspan conform`."""

    timeout: float = 10.0
    """Seconds for the handshake, for taking in a case, or for one query with all its probes."""
    max_line: int = 2**20
    """Bytes in one line, and in output that runs ahead of the harness."""
    max_stderr: int = 2**24
    """Bytes of standard error in one such exchange."""

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if not 0 < value <= _MOST:
                raise InputError(f"{_option(name)} must be above 0 and at most 10^12, not {value}")

    def arguments(self) -> list[str]:
        """The options that set these limits."""
        changed = (f.name for f in fields(self) if getattr(self, f.name) != f.default)
        return [f"{_option(name)}={getattr(self, name)}" for name in changed]


def _option(name: str) -> str:
    return "--" + name.replace("_", "-")
