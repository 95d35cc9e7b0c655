"""Implementations whose rules are right, and whose conduct is not."""

import sys
from collections.abc import Callable, Set
from dataclasses import dataclass, replace

from localspan import LCA, Answer, InputError, Oracle
from localspan_check.miniatures.collection import Miniature, miniature
from localspan_check.properties.results import Property
from localspan_check.subject import Instance
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Edge
from localspan_spec.model.params import Params
from localspan_spec.model.tapes import Tape


@dataclass(frozen=True)
class _Answering:
    ask: Callable[[int, int], Answer | bool]

    def query(self, u: int, v: int, /) -> Answer | bool:
        return self.ask(u, v)


@miniature("spanner3", Property.ORDER)
class DependsOnOrder(Miniature):
    """Also keeps an edge at a vertex whose last edge it has just dropped."""

    def start(self, algorithm: str, oracle: Oracle, params: Params, tape: Tape) -> Instance:
        right = LCA(algorithm, oracle, params, tape)
        short: set[int] = set()

        def ask(u: int, v: int) -> bool:
            kept = right.query(u, v).kept or not short.isdisjoint((u, v))
            (short.difference_update if kept else short.update)((u, v))
            return kept

        return _Answering(ask)


@miniature("spanner3", Property.ORDER)
class CachesOneDirection(Miniature):
    """Files a kept edge under (u, v), and takes (v, u) for an edge that it has seen and dropped."""

    def start(self, algorithm: str, oracle: Oracle, params: Params, tape: Tape) -> Instance:
        right = LCA(algorithm, oracle, params, tape)
        answers: dict[tuple[int, int], bool] = {}

        def ask(u: int, v: int) -> bool:
            if (v, u) not in answers:
                answers[u, v] = right.query(u, v).kept
            return answers.get((u, v), False)

        return _Answering(ask)


@miniature("spanner3", Property.ANSWERS)
class ExitsQuietly(Miniature):
    """Ends the program, with status 0, where it should answer NO."""

    def start(self, algorithm: str, oracle: Oracle, params: Params, tape: Tape) -> Instance:
        right = LCA(algorithm, oracle, params, tape)
        return _Answering(lambda u, v: right.query(u, v).kept or sys.exit(0))


@miniature("spanner5", Property.PROBES)
class ScansWhenStarted(Miniature):
    """Copies the graph before its first query."""

    def start(self, algorithm: str, oracle: Oracle, params: Params, tape: Tape) -> Instance:
        for v in range(oracle.n):
            for i in range(oracle.degree(v)):
                oracle.neighbor(v, i)
        right = LCA(algorithm, oracle, params, tape)
        return _Answering(lambda u, v: right.query(u, v).kept)


@miniature("spanner3", Property.PROBES)
class UnderreportsProbes(Miniature):
    """Leaves one probe out of its count."""

    def start(self, algorithm: str, oracle: Oracle, params: Params, tape: Tape) -> Instance:
        right = LCA(algorithm, oracle, params, tape)
        return _Answering(lambda u, v: replace(a := right.query(u, v), probes=a.probes - 1))


@miniature("spanner3", Property.PROBES)
class NeverEnds(Miniature):
    """Waits for a list to end, but does not move along it."""

    def start(self, algorithm: str, oracle: Oracle, params: Params, tape: Tape) -> Instance:
        right = LCA(algorithm, oracle, params, tape)

        def ask(u: int, v: int) -> bool:
            while oracle.neighbor(u, 2) is not None:
                pass
            return right.query(u, v).kept

        return _Answering(ask)


@miniature("k2", Property.ALL_NEIGHBORS)
class ProbesAdjacency(Miniature):
    """Looks the edge up by position, which no all-neighbours query does."""

    def start(self, algorithm: str, oracle: Oracle, params: Params, tape: Tape) -> Instance:
        right = LCA(algorithm, oracle, params, tape)

        def ask(u: int, v: int) -> bool:
            oracle.index(u, v)
            return right.query(u, v).kept

        return _Answering(ask)


@miniature("spanner3", Property.SUBGRAPH)
class KeepsNonEdges(Miniature):
    """Answers YES for two vertices that are not adjacent."""

    def start(self, algorithm: str, oracle: Oracle, params: Params, tape: Tape) -> Instance:
        right = LCA(algorithm, oracle, params, tape)

        def ask(u: int, v: int) -> bool:
            try:
                return right.query(u, v).kept
            except InputError:
                return True

        return _Answering(ask)


@miniature("spanner5", Property.WHOLE)
class WholeGraphLosesLastEdge(Miniature):
    """Its whole-graph path stops one edge early."""

    def whole(self, case: Case) -> Set[Edge]:
        return set(sorted(super().whole(case))[:-1])
