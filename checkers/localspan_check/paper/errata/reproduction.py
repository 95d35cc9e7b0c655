"""Reproducing an erratum: what a case must meet to count against the paper, and the check of it.

A counterexample must fail as printed and hold once repaired. It must also be fair, which means that
it is no case that the paper sets aside or that is open to dispute. Fairness is judged with the
specification's clusters.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction

from localspan_check.harness.implementation import REFERENCE, ImplementationUnderTest
from localspan_check.paper.errata.catalogue import Erratum, ErratumCases
from localspan_check.paper.errata.defects import VERBATIM, Defect, PrintedRun
from localspan_check.paper.errata.printed.k2 import is_remote
from localspan_check.run.examine import examine
from localspan_check.status import Status
from localspan_spec.algorithms import spanner3, spanner5
from localspan_spec.algorithms.k2_cells import cells
from localspan_spec.algorithms.stars import Cluster
from localspan_spec.model.algorithms import ALGORITHMS
from localspan_spec.model.arithmetic import ln, power
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Graph
from localspan_spec.model.params import K2Params, Params, Spanner3Params, Spanner5Params
from localspan_spec.model.recipe import Profile, Recipe
from localspan_spec.model.rules import Kind
from localspan_spec.model.tapes import K2Tape, Spanner3Tape, Spanner5Tape


def objection(erratum: Erratum, case: Case) -> str | None:
    """Why the case is no counterexample of this erratum; None if it is one."""
    alone = erratum.run(case, frozenset([erratum.id]))
    if alone.failure is None:
        return "it does not fail as printed"
    if unfair := next(set_aside(erratum, case), None):
        return unfair
    if erratum.run(case, VERBATIM) != alone:
        return "another defect changes the outcome"
    if still := erratum.run(case, VERBATIM - {erratum.id}).failure:
        return f"it still fails after this repair: {still.message}"
    return None


def set_aside(erratum: Erratum, case: Case) -> Iterator[str]:
    """Each way in which the case is one that the paper sets aside, or that is open to dispute."""
    checks = {"spanner3": _spanner3, "spanner5": _spanner5, "k2": _k2}
    return checks[erratum.algorithm](case, erratum.id)


def _ties(graph: Graph, light: int) -> Iterator[str]:
    for u, v in graph.edges:
        if graph.degree(u) == graph.degree(v) > light:
            yield f"the neighbours {u} and {v} have the same degree"


def _shared_centers(memberships: Iterable[frozenset[Cluster]]) -> Iterator[str]:
    """Object if a vertex is the center of two clusters, as the paper says "the cluster of x"."""
    centers = [cluster.center for cluster in frozenset[Cluster]().union(*memberships)]
    if len(set(centers)) < len(centers):
        yield "a vertex is the center of two classes"


def _spanner3(case: Case, defect: Defect) -> Iterator[str]:
    s = spanner3.structure(*case.unpack(Spanner3Params, Spanner3Tape))
    if defect is not Defect.DEGREE_TIE:
        yield from _ties(s.graph, s.params.threshold)
    for v in s.graph.vertices:
        if s.graph.degree(v) > s.params.threshold and not s.clusters[v]:
            yield f"the heavy vertex {v} has no center"
    yield from _shared_centers(s.clusters.values())


def _spanner5(case: Case, defect: Defect) -> Iterator[str]:
    s = spanner5.structure(*case.unpack(Spanner5Params, Spanner5Tape))
    degree = s.graph.degree
    yield from _ties(s.graph, s.params.light)
    for v in (v for v in s.graph.vertices if degree(v) > s.params.light):
        if not (s.heavy_clusters[v] or s.light_clusters[v]):
            yield f"vertex {v} is in no cluster"
        if v not in s.anchor and not s.tape.samples[v]:
            yield f"vertex {v} samples no neighbour"
        if degree(v) == s.params.heavy and max(map(degree, s.graph.neighbors[v])) <= s.params.light:
            yield f"step 1 keeps every edge of {v}, which therefore needs no class"
        heavy = sum(degree(u) >= s.params.heavy for u in s.graph.neighbors[v])
        if v not in s.anchor and 2 * heavy >= degree(v):
            yield f"half the neighbours of {v} are heavy, yet it has no representative"
    yield from _shared_centers(s.heavy_clusters.values())
    yield from _shared_centers(s.light_clusters.values())


def _k2(case: Case, defect: Defect) -> Iterator[str]:
    graph, params, tape = case.unpack(K2Params, K2Tape)
    if params.cluster_size != params.ball:
        yield "L has two values"
    if min(params.k, params.ball) < 2:
        yield "k or L is 1"
    kind = cells(graph, params, tape).kind
    for v in filter(graph.degree, graph.vertices):
        if not is_remote(graph, params, v):
            if kind[v] is not Kind.CLUSTERED:
                yield f"no center is among the L vertices nearest to {v}"
        elif defect is not Defect.REMOTE_PROMISE:
            yield f"vertex {v} breaks the promise"


def paper_params(algorithm: str, n: int, k: int) -> Params:
    """The paper's thresholds for `n` vertices."""
    return ALGORITHMS[algorithm].derive(n, n - 1, Recipe(profile=Profile.PAPER, k=k))[0]


def has_paper_thresholds(case: Case) -> bool:
    """Whether the parameters are the paper's, with no class gap from rounding a root."""
    n, params = case.graph.n, case.params
    k = params.k if isinstance(params, K2Params) else 2
    if params != paper_params(case.algorithm.name, n, k):
        return False
    if isinstance(params, Spanner3Params):
        return params.threshold**2 == n
    if isinstance(params, Spanner5Params):
        return params.light**3 == n
    graph, _, tape = case.unpack(K2Params, K2Tape)
    # Where the rate of centers reaches 1, no other tape can occur.
    all_are_centers = ln(n) >= power(n, Fraction(1, 3))
    return not all_are_centers or all(v in tape.centers for v in graph.vertices)


@dataclass(frozen=True)
class Reproduction:
    """What the text does on the counterexamples of one erratum."""

    erratum: Erratum
    cases: ErratumCases
    printed: tuple[PrintedRun, ...]
    """The run of the verbatim text on each counterexample."""
    faults: tuple[str, ...]
    """Each way in which the counterexamples do not show what they should."""

    @property
    def status(self) -> Status:
        """Passed if the erratum was reproduced, and violated if not."""
        return Status.VIOLATED if self.faults else Status.PASSED

    @property
    def detail(self) -> str:
        """What goes wrong as printed, or why that was not reproduced."""
        failure = self.printed[0].failure
        return failure.message if failure and not self.faults else "; ".join(self.faults)


def _faults(
    erratum: Erratum, cases: ErratumCases, implementation: ImplementationUnderTest
) -> Iterator[str]:
    for name, case in zip(ErratumCases._fields, cases, strict=True):
        if reason := objection(erratum, case):
            yield f"{name} counterexample: {reason}"
        for violation in examine(case, implementation).violations[:1]:
            failure = f"{violation.property} fails: {violation.message}"
            yield f"{name} counterexample: once repaired, {failure}"
    if not has_paper_thresholds(cases.paper):
        yield "paper counterexample: its thresholds are not the paper's"


def reproduce(
    erratum: Erratum, cases: ErratumCases, implementation: ImplementationUnderTest = REFERENCE
) -> Reproduction:
    """Run the text on both cases, and hold the implementation to every property on them."""
    printed = tuple(erratum.run(case, VERBATIM) for case in cases)
    return Reproduction(erratum, cases, printed, tuple(_faults(erratum, cases, implementation)))
