"""Mutants: implementations that are wrong on purpose. The gate must catch every one."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from localspan import Answer
from localspan.implementations import implementation_named
from localspan.local.procedure import Procedure
from localspan_check.harness.implementation import Reference
from localspan_check.harness.results import Property

_Wrong = TypeVar("_Wrong", bound="type[Procedure] | type[Mutant]")

_RIGHT_EDGES = {
    Property.ANSWERS,
    Property.RULE,
    Property.ORDER,
    Property.SUBGRAPH,
    Property.PROBES,
    Property.ALL_NEIGHBORS,
    Property.WHOLE,
}
"""A mutant that breaks one of these properties may still keep the right edges."""


class Mutant(Reference):
    """One algorithm of the reference, with one fault.

    Attributes
    ----------
    fault : str
        The fault, in one sentence.
    breaks : str
        A property that is seen to fail. Others may fail as well.
    gives_wrong_answers : bool
        Whether fresh instances, each asked (low, high), keep the wrong edges on some case.
    """

    def __init__(
        self,
        name: str,
        fault: str,
        algorithm: str,
        procedure: type[Procedure],
        breaks: str,
        right_edges: bool,
    ) -> None:
        super().__init__(name, {algorithm: procedure})
        self.fault = fault
        self.breaks = breaks
        self.gives_wrong_answers = not right_edges and breaks not in _RIGHT_EDGES

    def replay_arguments(self) -> tuple[str, ...]:
        return ("--implementation", f"localspan_check.mutants:{self.name}")


class Mutants(list[Mutant]):
    """The mutants of one algorithm. Each is named as its class, in lower case with underscores."""

    def __init__(self, algorithm: str) -> None:
        self._algorithm = algorithm

    def breaking(
        self, breaks: str = Property.AGREEMENT, *, right_edges: bool = False
    ) -> Callable[[_Wrong], _Wrong]:
        """A decorator that enters a class as a mutant which breaks this property.

        The class is a wrong procedure, or a subclass of `Mutant` that misuses the right procedure.
        """

        def enter(wrong: _Wrong) -> _Wrong:
            name = re.sub(r"(?<!^)(?=[A-Z])", "_", wrong.__name__).lower()
            given = (name, wrong.__doc__ or "", self._algorithm)
            if issubclass(wrong, Mutant):
                right = implementation_named(self._algorithm).procedure
                self.append(wrong(*given, right, breaks, right_edges))
            else:
                self.append(Mutant(*given, wrong, breaks, right_edges))
            return wrong

        return enter


def mixed(part: type, right: type[Procedure], scope: dict[str, object]) -> type[Procedure]:
    """Subclass `right` with the faulty mixin `part`, and enter it in `scope` so that it pickles."""
    name = right.__name__ + part.__name__
    about = {"__doc__": part.__doc__, "__module__": scope["__name__"]}
    made: type[Procedure] = type(name, (part, right), about)
    scope[name] = made
    return made


@dataclass(frozen=True)
class Answering:
    """An instance of an LCA that answers each query by calling a function."""

    ask: Callable[[int, int], Answer | bool]

    def query(self, u: int, v: int, /) -> Answer | bool:
        """The function's answer for the edge {u, v}."""
        return self.ask(u, v)
