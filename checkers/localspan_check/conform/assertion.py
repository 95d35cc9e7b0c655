"""The gate as one call in a test. See docs/reference/protocol.md."""

import os
import sys
import tempfile
from collections.abc import Callable, Collection, Iterable
from functools import partial
from pathlib import Path
from secrets import token_hex
from typing import Literal, Protocol, TypeAlias, TypedDict, TypeVar, Unpack, overload

from localspan import Oracle
from localspan.local.procedure import Procedure
from localspan_check.conform.black_box import Declared
from localspan_check.conform.in_process import InProcess
from localspan_check.conform.programs import Function, SizeFormula, stated_domain
from localspan_check.engines.catalogue import plans_for
from localspan_check.harness.implementation import ImplementationUnderTest, Instance
from localspan_check.harness.level import Level
from localspan_check.harness.programs import TOLERANCE, SizeLimits
from localspan_check.reports import Folder, write_reports
from localspan_check.reports.replay import Replay
from localspan_check.reports.saved import read_cases
from localspan_check.reports.summary import causes, closing_line, size_against_greedy
from localspan_check.reports.writing import EarlyReports
from localspan_check.run.runner import run_gate
from localspan_check.run.tasks import Request
from localspan_check.run.workers import LocalWorkers
from localspan_check.status import Status
from localspan_spec.model import params as p
from localspan_spec.model import tapes as t
from localspan_spec.model.algorithms import ANY_SPANNER, Algorithm, algorithm_named
from localspan_spec.model.errors import InputError
from localspan_spec.model.recipe import Recipe

__all__ = ["Declared", "assert_conforms", "assert_spanner"]

_P = TypeVar("_P", bound=p.Params)
_T = TypeVar("_T", bound=t.Tape)
_P_contra = TypeVar("_P_contra", bound=p.Params, contravariant=True)


class _Declaring(Protocol[_P_contra]):
    """A class of valid mode."""

    def __call__(self, oracle: Oracle, params: _P_contra, seed: int, /) -> Instance: ...

    def declare(self, n: int, max_degree: int, params: _P_contra, seed: int, /) -> Declared: ...


_Implementation: TypeAlias = Callable[[Oracle, _P, _T], Instance] | _Declaring[_P]
_Level: TypeAlias = Literal["quick", "standard", "deep"]
_Waivers: TypeAlias = Collection[Literal["size", "probes"]]
_Path: TypeAlias = str | os.PathLike[str] | None


class _Options(TypedDict, total=False):
    level: _Level
    seed: int
    waive: _Waivers
    reports: _Path
    replay: _Path
    stretch: int | None


@overload
def assert_conforms(
    implementation: _Implementation[p.Spanner3Params, t.Spanner3Tape],
    algorithm: Literal["spanner3"],
    **options: Unpack[_Options],
) -> None: ...
@overload
def assert_conforms(
    implementation: _Implementation[p.Spanner5Params, t.Spanner5Tape],
    algorithm: Literal["spanner5"],
    **options: Unpack[_Options],
) -> None: ...
@overload
def assert_conforms(
    implementation: _Implementation[p.BaswanaSenParams, t.BaswanaSenTape],
    algorithm: Literal["baswana-sen"],
    **options: Unpack[_Options],
) -> None: ...
@overload
def assert_conforms(
    implementation: _Implementation[p.K2Params, t.K2Tape],
    algorithm: Literal["k2"],
    **options: Unpack[_Options],
) -> None: ...
@overload
def assert_conforms(
    implementation: _Implementation[p.K2DecomposedParams, t.K2DecomposedTape],
    algorithm: Literal["k2-decomposed"],
    **options: Unpack[_Options],
) -> None: ...
@overload
def assert_conforms(
    implementation: _Implementation[p.Hubs3Params, t.Spanner3Tape],
    algorithm: Literal["hubs3"],
    **options: Unpack[_Options],
) -> None: ...
@overload
def assert_conforms(
    implementation: _Implementation[p.Hubs5Params, t.Spanner5Tape],
    algorithm: Literal["hubs5"],
    **options: Unpack[_Options],
) -> None: ...
@overload
def assert_conforms(
    implementation: _Implementation[_P, _T] | Callable[[Oracle, _P, _T], Procedure],
    algorithm: Algorithm[_P, _T],
    **options: Unpack[_Options],
) -> None: ...
@overload
def assert_conforms(
    implementation: _Declaring[p.Params],
    algorithm: str,
    **options: Unpack[_Options],
) -> None: ...
def assert_conforms(
    implementation: object,
    algorithm: str | Algorithm,
    *,
    level: _Level = "quick",
    seed: int = 0,
    waive: _Waivers = (),
    reports: _Path = None,
    replay: _Path = None,
    stretch: int | None = None,
) -> None:
    """Run the gate on a Python class, in this process, and fail unless it passes.

    Parameters
    ----------
    implementation
        A class whose `implementation(oracle, params, tape).query(u, v)` gives the specified
        spanner. A class with a static method `declare(n, max_degree, params, seed)` gets a seed in
        place of the tape, and is held only to the `Declared` bounds that the method returns.
    algorithm
        The name of an algorithm, or the `Algorithm` of a plug-in. A class that declares its bounds
        may give a name of its own.
    level
        How much work is done: "quick", "standard" or "deep".
    seed
        The seed of the generated cases. One seed gives one result.
    waive
        Bounds to leave unchecked, from "size" and "probes".
    reports
        A folder for the reports. If unset, those of a failure go to a new temporary folder.
    replay
        A file of saved cases, which are checked in place of the generated ones.
    stretch
        The greatest stretch that the class may declare.

    Raises
    ------
    AssertionError
        If a property is violated, or if the run is inconclusive. The message says why.
    InputError
        If an argument is not valid.

    Examples
    --------
    >>> class KeepsEverything:
    ...     def __init__(self, oracle, params, tape): ...
    ...     def query(self, u, v):
    ...         return True
    >>> assert_conforms(KeepsEverything, "spanner3")  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    AssertionError: VIOLATED: KeepsEverything (exact mode), ...
    """
    __tracebackhide__ = True
    under_test = InProcess(implementation, waive, stretch)
    given = algorithm.name if isinstance(algorithm, Algorithm) else algorithm
    name = algorithm_named(under_test.named(given)).name
    if failure := _failure(under_test, name, level, seed, reports, replay):
        raise AssertionError(failure)


def assert_spanner(
    function: Callable[..., object],
    weighted: bool = False,
    *,
    stretch: float | Iterable[float] = (),
    without: Collection[str] = (),
    max_n: int | None = None,
    max_size: str | Callable[[int, int, float], float] | None = None,
    max_mean_size: str | Callable[[int, int, float], float] | None = None,
    max_ratio: float | None = None,
    tolerance: float = TOLERANCE,
    level: _Level = "quick",
    seed: int = 0,
    reports: _Path = None,
    replay: _Path = None,
) -> None:
    """Run the gate on a function that computes a whole spanner, and fail unless it passes.

    It prints one line, which compares the size of the spanners with that of greedy's.

    Parameters
    ----------
    function
        It is called as `networkx.spanner` is: `function(G, stretch, weight=..., seed=...)`. The
        nodes of `G` are 0 to n - 1. It returns a networkx graph, or the kept edges as pairs.
    weighted
        Whether edges have lengths. `weight` is then "weight", and otherwise None.
    stretch
        The only stretch, or stretches, to try. If there is none, many are tried.
    without
        Features that the function does not support, such as "zero-lengths" or "disconnected".
        docs/reference/programs.md lists them.
    max_n
        The most vertices that the function is given.
    max_size, max_mean_size
        A bound on the kept edges in every run, or on their mean over the seeds. It is a formula
        such as "k * n^(1 + 1/k)", or a function of the vertices, the edges and the stretch.
    max_ratio
        The most edges that it may keep, as a multiple of those of the greedy spanner.
    tolerance
        The share by which a detour may pass its limit, to allow for rounding.
    level, seed, reports, replay
        As in `assert_conforms`.

    Raises
    ------
    AssertionError
        If a property is violated, or if the run is inconclusive. The message says why.
    InputError
        If an argument is not valid.

    Examples
    --------
    >>> import networkx as nx
    >>> def spanning_forest(G, stretch, weight=None, seed=None):
    ...     return nx.minimum_spanning_tree(G)
    >>> assert_spanner(spanning_forest, stretch=3)  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    AssertionError: VIOLATED: spanning_forest (global mode, stretch 3), ...
    """
    __tracebackhide__ = True
    stretches = stretch if isinstance(stretch, Iterable) else [stretch]
    features = [without] if isinstance(without, str) else without
    bounds = (SizeFormula(b) if isinstance(b, str) else b for b in (max_size, max_mean_size))
    limits = SizeLimits(next(bounds), next(bounds), max_ratio)
    domain = stated_domain(weighted, stretches, features, max_n)
    under_test = Function(function, domain, limits, tolerance)
    if failure := _failure(under_test, ANY_SPANNER.name, level, seed, reports, replay):
        raise AssertionError(failure)


def _failure(
    under_test: ImplementationUnderTest,
    algorithm: str,
    level: _Level,
    seed: int,
    reports: _Path,
    replay: _Path,
) -> str:
    """Why the implementation does not pass, in words; empty if it does."""
    if level not in tuple(Level):
        raise InputError(f"level must be one of {', '.join(Level)}, not {level!r}")
    if replay is not None:
        return _replay_failure(under_test, algorithm, os.fspath(replay), reports)
    return _gate_failure(Request(Level(level), (algorithm,), under_test, Recipe(seed)), reports)


def _gate_failure(request: Request, reports: _Path) -> str:
    # The name is chosen now, and the folder is made only if there is something to put in it.
    path = Path(reports or Path(tempfile.gettempdir(), f"localspan-reports-{token_hex(6)}"))
    plans = plans_for(request)
    with EarlyReports(
        Folder(path), request.implementation, partial(print, file=sys.stderr)
    ) as early:
        verdict = run_gate(request, plans, LocalWorkers(1), fail_fast=True, on_failure=early.take)
    explained: list[str] = []
    if reports or verdict.counterexamples or verdict.stopped_on:
        explained = write_reports(verdict, request.implementation, path)
    if against_greedy := size_against_greedy(verdict):
        print(against_greedy)
    if verdict.status is Status.PASSED:
        return ""
    return "\n\n".join([closing_line(verdict), "\n".join(causes(verdict)), *explained])


def _replay_failure(
    under_test: ImplementationUnderTest, algorithm: str, path: str, reports: _Path
) -> str:
    cases = read_cases(path)
    if {saved.case.algorithm.name for saved in cases} != {algorithm}:
        raise InputError(f"{path} must hold cases of {algorithm}, and no others")
    replay = Replay(under_test, is_named=True, source=path, all_edges=True)
    verdict = replay.run(cases)
    if reports:
        folder = Folder(Path(reports), spared=Path(path))
        write_reports(verdict, under_test, folder, explanations=replay.explanations)
    doubts = [finding.detail for engine in verdict.engines for finding in engine.findings]
    if verdict.stopped:
        doubts.append(verdict.stopped.detail)
    return "\n\n".join([*(e.text(brief=True) for e in replay.explanations), *doubts])
