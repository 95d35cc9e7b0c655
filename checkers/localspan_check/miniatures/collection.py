"""How a miniature is declared."""

import re
from collections.abc import Callable
from typing import TypeVar

from localspan.local.procedure import Procedure
from localspan.queries import PROCEDURES
from localspan_check.properties.results import Property
from localspan_check.subject import Reference

_Wrong = TypeVar("_Wrong", bound="type[Procedure] | type[Miniature]")


class Miniature(Reference):
    """One algorithm of the reference, with one fault."""

    def __init__(
        self, name: str, fault: str, algorithm: str, procedure: type[Procedure], breaks: Property
    ) -> None:
        super().__init__(name, {algorithm: procedure})
        self.fault = fault
        """In one sentence."""
        self.breaks = breaks
        """A property that is seen to fail. Others may fail as well."""

    @property
    def gives_wrong_answers(self) -> bool:
        """Whether fresh instances, each asked (low, high), keep the wrong edges on some case."""
        return self.breaks not in _RIGHT_EDGES

    def replay_arguments(self) -> tuple[str, ...]:
        return ("--implementation", f"localspan_check.miniatures:{self.name}")


_RIGHT_EDGES = {
    Property.ANSWERS,
    Property.RULE,
    Property.ORDER,
    Property.SUBGRAPH,
    Property.PROBES,
    Property.ALL_NEIGHBORS,
    Property.WHOLE,
    Property.COLOUR_PROBES,
}

MINIATURES: dict[str, Miniature] = {}
"""By name: that of its class, in lower case with underscores."""


def miniature(algorithm: str, breaks: Property = Property.AGREEMENT) -> Callable[[_Wrong], _Wrong]:
    """Enter a wrong procedure, or a subclass of `Miniature` that misuses the right one."""

    def enter(wrong: _Wrong) -> _Wrong:
        name = re.sub(r"(?<!^)(?=[A-Z])", "_", wrong.__name__).lower()
        fault = wrong.__doc__ or ""
        if issubclass(wrong, Miniature):
            MINIATURES[name] = wrong(name, fault, algorithm, PROCEDURES[algorithm], breaks)
        else:
            MINIATURES[name] = Miniature(name, fault, algorithm, wrong, breaks)
        return wrong

    return enter
