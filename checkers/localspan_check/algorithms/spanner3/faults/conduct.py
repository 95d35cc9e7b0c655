"""Implementations whose rules are right, and whose conduct is not."""

import sys
from dataclasses import replace

from localspan import LCA, InputError, Oracle
from localspan_check.harness.implementation import Instance
from localspan_check.harness.mutants import Answering, Mutant, Mutants
from localspan_check.harness.results import Property
from localspan_spec.model.params import Params
from localspan_spec.model.tapes import Tape

MUTANTS = Mutants("spanner3")


@MUTANTS.breaking(Property.ORDER)
class DependsOnOrder(Mutant):
    """Also keeps an edge at a vertex whose last edge it has just dropped."""

    def start(self, algorithm: str, oracle: Oracle, params: Params, tape: Tape) -> Instance:
        right = LCA(algorithm, oracle, params, tape)
        short: set[int] = set()

        def ask(u: int, v: int) -> bool:
            kept = right.query(u, v).kept or not short.isdisjoint((u, v))
            (short.difference_update if kept else short.update)((u, v))
            return kept

        return Answering(ask)


@MUTANTS.breaking(Property.ORDER)
class CachesOneDirection(Mutant):
    """Files a kept edge under (u, v), and takes (v, u) for an edge that it has seen and dropped."""

    def start(self, algorithm: str, oracle: Oracle, params: Params, tape: Tape) -> Instance:
        right = LCA(algorithm, oracle, params, tape)
        answers: dict[tuple[int, int], bool] = {}

        def ask(u: int, v: int) -> bool:
            if (v, u) not in answers:
                answers[u, v] = right.query(u, v).kept
            return answers.get((u, v), False)

        return Answering(ask)


@MUTANTS.breaking(Property.ANSWERS)
class ExitsQuietly(Mutant):
    """Ends the program, with status 0, where it should answer NO."""

    def start(self, algorithm: str, oracle: Oracle, params: Params, tape: Tape) -> Instance:
        right = LCA(algorithm, oracle, params, tape)
        return Answering(lambda u, v: right.query(u, v).kept or sys.exit(0))


@MUTANTS.breaking(Property.PROBES)
class UnderreportsProbes(Mutant):
    """Leaves one probe out of its count."""

    def start(self, algorithm: str, oracle: Oracle, params: Params, tape: Tape) -> Instance:
        right = LCA(algorithm, oracle, params, tape)
        return Answering(lambda u, v: replace(a := right.query(u, v), probes=a.probes - 1))


@MUTANTS.breaking(Property.PROBES)
class NeverEnds(Mutant):
    """Waits for a list to end, but does not move along it."""

    def start(self, algorithm: str, oracle: Oracle, params: Params, tape: Tape) -> Instance:
        right = LCA(algorithm, oracle, params, tape)

        def ask(u: int, v: int) -> bool:
            while oracle.neighbor(u, 2) is not None:
                pass
            return right.query(u, v).kept

        return Answering(ask)


@MUTANTS.breaking(Property.SUBGRAPH)
class KeepsNonEdges(Mutant):
    """Answers YES for two vertices that are not adjacent."""

    def start(self, algorithm: str, oracle: Oracle, params: Params, tape: Tape) -> Instance:
        right = LCA(algorithm, oracle, params, tape)

        def ask(u: int, v: int) -> bool:
            try:
                return right.query(u, v).kept
            except InputError:
                return True

        return Answering(ask)
