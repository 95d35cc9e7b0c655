"""A user's Python class, as a subject of the gate."""

import sys
from collections.abc import Callable, Collection, Mapping
from importlib import import_module
from operator import attrgetter
from pathlib import Path
from typing import cast

from localspan import LCA
from localspan.local.procedure import Procedure
from localspan_check.conform.black_box import (
    MOST_IF_PROPORTIONAL,
    BlackBox,
    Declared,
    declared_capacity,
    require_room,
    seed_of,
)
from localspan_check.conform.growth import works_on_each_vertex
from localspan_check.conform.messages import Mode
from localspan_check.harness.case import OracleCase
from localspan_check.harness.implementation import (
    REFERENCE,
    Capacity,
    ImplementationUnderTest,
    Instance,
)
from localspan_check.harness.meter import Meter
from localspan_spec.model.errors import InputError
from localspan_spec.model.graph import Edge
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

    @property
    def path(self) -> str | None:
        """`FILE:NAME`, unless no other process could find the class by a name."""
        module = sys.modules.get(getattr(self._factory, "__module__", ""))
        file, name = getattr(module, "__file__", None), getattr(self._factory, "__qualname__", "")
        try:
            is_named = attrgetter(name)(module) is self._factory
        except AttributeError:
            return None
        return f"{file}:{name}" if file and is_named else None

    def replay_arguments(self) -> tuple[str, ...]:
        return ("--implementation", self.path or "FILE.py:CLASS", *self._held_to())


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
    """The subject or the user's class at `module:name` or `file.py:name`; else the reference."""
    found = REFERENCE if path is None else _loaded(path)
    if callable(found):
        return InProcess(found, waived, stretch)
    if not isinstance(found, ImplementationUnderTest):
        raise InputError(f"{path} is a {type(found).__name__}, not an implementation to check")
    if waived or stretch is not None:
        raise InputError("--waive and --stretch are for a client, or a class of your own")
    return found


def _loaded(path: str) -> object:
    module, _, name = path.rpartition(":")
    if not module or not name:
        raise InputError(
            f"an implementation is named as FILE.py:CLASS or MODULE:NAME, not {path!r}"
        )
    try:
        return object_named(module, name)
    except (Exception, SystemExit) as error:
        raise InputError(f"cannot load {path}: {type(error).__name__}: {error}") from None
