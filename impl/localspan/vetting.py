"""Running the LCA of a plug-in, whose answers and exceptions are not taken on trust."""

from collections.abc import Callable, Sized
from numbers import Integral
from reprlib import repr as abridged
from typing import TypeVar

from localspan.local.arguments import not_an_edge
from localspan.local.procedure import Procedure
from localspan.oracle import CountingOracle, Oracle
from localspan_spec.model.algorithms import algorithm_named
from localspan_spec.model.graph import Vertex
from localspan_spec.model.params import Params
from localspan_spec.model.plugins import Plugin
from localspan_spec.model.rules import Rule
from localspan_spec.model.tapes import Tape

_Result = TypeVar("_Result")


def vetted_query(
    plugin: Plugin,
    procedure_type: type[Procedure],
    oracle: Oracle,
    params: Params,
    tape: Tape,
    ends: tuple[Vertex, Vertex],
) -> tuple[Rule | None, int, int]:
    """The rule, the probes and the all-neighbours queries; or an error that names the package."""
    watched = _WatchedOracle(oracle)
    with plugin.running(excused=watched.failures):
        procedure = procedure_type.start(watched, params, tape)
        if _truth(plugin, procedure.is_edge(*ends)):
            rule = _rule(plugin, procedure.decide(*ends))
            lists = procedure.all_neighbors
            if not isinstance(lists, Integral | None):
                raise plugin.misbehaviour(f"has an all_neighbors of {abridged(lists)}")
            return rule, watched.probes, lists
    if oracle.index(*ends) is not None:
        raise plugin.misbehaviour("has an is_edge that denies an edge of the graph")
    raise not_an_edge(*ends)


def _truth(plugin: Plugin, answer: object) -> bool:
    """A text or a generator would count as true, whatever it was meant to say."""
    can_be_false = answer is None or hasattr(answer, "__bool__") or isinstance(answer, Sized)
    if isinstance(answer, str | bytes) or not can_be_false:
        raise plugin.misbehaviour(f"has an is_edge that gave {abridged(answer)}, and not a bool")
    return bool(answer)


def _rule(plugin: Plugin, answer: object) -> Rule | None:
    """A plain string stands for the rule of that name."""
    if answer is None:
        return None
    rules = algorithm_named(plugin.name).rules
    if isinstance(answer, str) and answer in rules:
        return rules[rules.index(answer)]
    shown = abridged(answer.value if isinstance(answer, Rule) else answer)
    raise plugin.misbehaviour(
        f"has a decide that gave {shown}, and not None or one of its rules: {', '.join(rules)}"
    )


class _WatchedOracle(CountingOracle):
    """Notes what the oracle raises on a proper probe, since that is not the plug-in's fault."""

    def __init__(self, oracle: Oracle) -> None:
        super().__init__(oracle)
        self.failures: list[BaseException] = []

    def degree(self, v: int, /) -> int:
        return self._probe(lambda: CountingOracle.degree(self, v), v)

    def neighbor(self, v: int, i: int, /) -> int | None:
        return self._probe(lambda: CountingOracle.neighbor(self, v, i), v, position=i)

    def index(self, u: int, v: int, /) -> int | None:
        return self._probe(lambda: CountingOracle.index(self, u, v), u, v)

    def length(self, v: int, i: int, /) -> float | None:
        return self._probe(lambda: CountingOracle.length(self, v, i), v, position=i)

    def _probe(self, probe: Callable[[], _Result], *vertices: int, position: int = 0) -> _Result:
        try:
            return probe()
        except Exception as error:
            are_integers = all(isinstance(x, Integral) for x in (position, *vertices))
            if are_integers and position >= 0 and all(0 <= v < self.n for v in vertices):
                self.failures.append(error)
            raise
