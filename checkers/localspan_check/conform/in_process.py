"""A user's Python class, as an implementation under test."""

import sys
import tracemalloc
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from importlib import import_module
from itertools import combinations
from operator import attrgetter
from pathlib import Path
from types import FrameType
from typing import cast

from localspan import LCA
from localspan.local.procedure import Procedure
from localspan_check.algorithms.registry import entry_named
from localspan_check.choices import SeededChoices
from localspan_check.conform.black_box import (
    MOST_IF_PROPORTIONAL,
    BlackBox,
    Declared,
    declared_capacity,
    require_room,
    seed_of,
)
from localspan_check.conform.messages import Mode
from localspan_check.generate.large_cases import under_ids
from localspan_check.harness.case import OracleCase
from localspan_check.harness.implementation import (
    REFERENCE,
    Capacity,
    ImplementationUnderTest,
    Instance,
)
from localspan_check.harness.meter import Meter
from localspan_spec.model.case import Case
from localspan_spec.model.errors import InputError
from localspan_spec.model.graph import Edge, Graph
from localspan_spec.model.randomness import MAX_VERTICES


class InProcess(BlackBox):
    """A class that takes an oracle, parameters and a tape; or a seed, if it can `declare`.

    A variant of a plug-in's procedure is such a class too, though it has `decide` and no `query`.
    """

    probes_per_second = 300_000

    def __init__(
        self, factory: object, waived: Collection[str] = (), stretch: int | None = None
    ) -> None:
        if not callable(factory):
            raise InputError(f"an implementation is a class, not a {type(factory).__name__}")
        self._declare: Callable[..., Declared] | None = getattr(factory, "declare", None)
        super().__init__(Mode.EXACT if self._declare is None else Mode.VALID, waived, stretch)
        self._declared = declared_capacity(getattr(factory, "max_n", None))
        is_expected = getattr(factory, "size_in_expectation", False) is True
        self.size_in_expectation = is_expected and self.mode is Mode.VALID
        self._factory = cast("Callable[..., Instance]", factory)
        self._given: tuple[object, ...] = ()
        self.name = self._label(getattr(factory, "__name__", type(factory).__name__))

    def offers(self, algorithm: str) -> bool:
        return True

    def most_vertices(self, algorithm: str) -> Capacity:
        if self._declared is None and works_on_each_vertex(self, algorithm):
            return Capacity(MOST_IF_PROPORTIONAL, "a query takes time or memory for every vertex")
        return self._declared or Capacity(MAX_VERTICES, "")

    def intermediate_values(self, meter: Meter, e: Edge) -> Mapping[str, object]:
        offer = getattr(self._instance(meter), "intermediate_values", None)
        return {} if offer is None else dict(offer(*e))

    def _begin(self, case: OracleCase) -> Declared | None:
        if self._declared is not None:
            require_room(case, self._declared)
        if self._declare is None:
            self._given = (case.params, case.tape)
            return None
        self._given = (case.params, seed_of(case))
        declared = Declared(*self._declare(case.graph.n, case.graph.max_degree, *self._given))
        if not all(type(bound) is int and bound >= 0 for bound in declared):
            raise TypeError(f"`declare` gave {declared}, but bounds are non-negative integers")
        return declared

    def _instance(self, oracle: Meter) -> Instance:
        made: object = self._factory
        if isinstance(made, type) and issubclass(made, Procedure) and not hasattr(made, "query"):
            assert self._current is not None
            case = self._current.case
            return LCA(case.algorithm.name, oracle, case.params, case.tape, procedure=made)
        return self._factory(oracle, *self._given)

    def replay_arguments(self) -> tuple[str, ...]:
        name = importable_name(self._factory) or "FILE.py:CLASS"
        return ("--implementation", name, *self._held_to())


def importable_name(thing: object) -> str | None:
    """A class or a function as `FILE:NAME`, or None if no other process could find it so."""
    module = sys.modules.get(getattr(thing, "__module__", ""))
    file, name = getattr(module, "__file__", None), getattr(thing, "__qualname__", "")
    try:
        is_named = attrgetter(name)(module) is thing
    except AttributeError:
        return None
    return f"{file}:{name}" if file and is_named else None


def object_named(module: str, name: str) -> object:
    """An attribute of a module, which is given by its name or by its file."""
    if module.endswith(".py"):
        file = Path(module).resolve(strict=True)
        parts = [] if file.stem == "__init__" else [file.stem]
        root = file.parent
        while (root / "__init__.py").is_file():
            root, parts = root.parent, [root.name, *parts]
        sys.path.insert(0, str(root))
        module = ".".join(parts)
    return attrgetter(name)(import_module(module))


def implementation_at(
    path: str | None, waived: Collection[str] = (), stretch: int | None = None
) -> ImplementationUnderTest:
    """The implementation at `module:name` or `file.py:name`; the reference if there is no path."""
    loaded = REFERENCE if path is None else object_at(path)
    if callable(loaded):
        return InProcess(loaded, waived, stretch)
    if not isinstance(loaded, ImplementationUnderTest):
        raise InputError(f"{path} is a {type(loaded).__name__}, not an implementation to check")
    if waived or stretch is not None:
        raise InputError("--waive and --stretch are for a client, or a class of your own")
    return loaded


def object_at(path: str) -> object:
    """The object that a user has named as `FILE.py:NAME` or `MODULE:NAME`."""
    module, _, name = path.rpartition(":")
    if not module or not name:
        raise InputError(
            f"an implementation is named as FILE.py:CLASS or MODULE:NAME, not {path!r}"
        )
    try:
        return object_named(module, name)
    except (Exception, SystemExit) as error:
        raise InputError(f"cannot load {path}: {type(error).__name__}: {error}") from None


_FEW, _MANY = 2**10, 2**17
_TRIALS = 6
_MOST_DRAWN = 100
_MOST_EDGES = 60
_MOST_PROBES = 10_000


class _TooMuchError(BaseException):
    """The class has run too many lines. No handler in it is meant to catch this."""


def works_on_each_vertex(implementation: ImplementationUnderTest, algorithm: str) -> bool:
    """Whether a class does work for every vertex, as one that copies the tape does.

    Such a class is right, but would never finish on a huge graph. It is asked about small cases,
    first among few isolated vertices and then among many. Lines and bytes are counted, and not
    seconds, so that the finding is the same on every run.
    """
    for small, asked in _small_cases(algorithm):
        # The first run fills whatever caches there are. The ids are the highest, since a set of
        # bits grows with them. They agree in their low bits, so that hash tables go alike.
        runs = (
            under_ids(small, asked, range(n - small.graph.n, n), n) for n in (_FEW, _FEW, _MANY)
        )
        try:
            _, few, many = (_work(implementation, case) for case in runs)
        except _TooMuchError:
            return True
        if any(more - less > _MANY // 16 for less, more in zip(few, many, strict=True)):
            return True
    return False


def _small_cases(algorithm: str) -> Iterator[tuple[Case, Sequence[Edge]]]:
    """Small cases with edges to ask: cliques first, and then a case for each rule.

    A class may do work for every vertex under one rule only, so each rule is tried.
    """
    entry, clique = entry_named(algorithm), Graph.from_edges(6, combinations(range(6), 2))
    for trial in range(_TRIALS):
        yield entry.generate_on(SeededChoices("growth", trial), clique), clique.edges[::4]
    unseen = set(entry.algorithm.rules)
    for trial in range(_MOST_DRAWN):
        if not unseen:
            return
        case = entry.generate(SeededChoices("growth", trial))
        if case.graph.n < _FEW and len(case.graph.edges) <= _MOST_EDGES:
            # A fault in the specification is for the checkers to find.
            with suppress(Exception):
                by_rule = {rules[0]: e for e, rules in entry.solve(case).kept.items()}
                for rule in sorted(unseen.intersection(by_rule)):
                    unseen.remove(rule)
                    yield case, [by_rule[rule]]


def _work(implementation: ImplementationUnderTest, case: OracleCase) -> tuple[int, int]:
    """The lines of Python that are run, and the most bytes that are held."""
    lines = 0

    def count(frame: FrameType, event: str, argument: object) -> Callable[..., object]:
        nonlocal lines
        lines += 1
        if lines > 8 * _MANY:
            raise _TooMuchError
        return count

    was_tracing, tracer = tracemalloc.is_tracing(), sys.gettrace()
    if not was_tracing:
        tracemalloc.start()
    tracemalloc.reset_peak()
    before, _ = tracemalloc.get_traced_memory()
    sys.settrace(count)  # type: ignore[arg-type]
    try:
        # A fault is for the checkers to find.
        with suppress(Exception, SystemExit):
            implementation.begin(case)
            for e in case.asked:
                meter = Meter(case.oracle, _MOST_PROBES)
                implementation.start(case.algorithm.name, meter, case.params, case.tape).query(*e)
    finally:
        sys.settrace(tracer)
        _, peak = tracemalloc.get_traced_memory()
        if not was_tracing:
            tracemalloc.stop()
    return lines, peak - before
