"""Algorithms that other packages supply, through entry points. See docs/reference/plugins.md.

Only what an installed package has registered is ever imported, and only once it is asked for.
"""

import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, redirect_stdout
from dataclasses import dataclass
from functools import cache, cached_property
from traceback import clear_frames, walk_tb
from typing import TypeVar

from localspan_spec.model.errors import InputError, TooLargeError

GROUP = "localspan.algorithms"

_Part = TypeVar("_Part")


class PluginError(InputError):
    """A plug-in cannot be used. The message names its package."""


class MisbehaviourError(InputError):
    """The code of a plug-in raised an exception or gave a malformed answer.

    The message names its package. The gate makes this a violation on the case that it examines,
    and anywhere else `blaming_plugins` makes it a `PluginError`.
    """


@dataclass(frozen=True, eq=False)
class Plugin:
    """One entry point."""

    name: str
    """That of its algorithm."""
    package: str
    target: str
    """`module:attribute`."""
    _load: Callable[[], object]

    @property
    def module(self) -> str:
        """The module that the entry point names."""
        return self.target.partition(":")[0].strip()

    def error(self, fault: str) -> PluginError:
        """The error for a fault, which is a clause that follows the name of the plug-in."""
        return PluginError(f"the algorithm {self.name} of the package {self.package} {fault}")

    def misbehaviour(self, fault: str) -> MisbehaviourError:
        """As `error`, for a fault that shows only on some input."""
        return MisbehaviourError(*self.error(fault).args)

    @contextmanager
    def running(self, excused: Sequence[BaseException] = ()) -> Iterator[None]:
        """Blame the plug-in for what the block raises, unless that is among the `excused`."""
        try:
            yield
        except (PluginError, MisbehaviourError, TooLargeError, MemoryError):
            raise
        except (Exception, SystemExit, GeneratorExit) as error:
            if any(error is other for other in excused):
                raise
            places = (place for top, place in _places(error) if top not in _NOT_PLUGINS)
            where = next((f" (in {place})" for place in places), "")
            raise self.misbehaviour(f"failed: {_described(error)}{where}") from error

    def part(self, attribute: str, expected: type[_Part]) -> _Part:
        """An attribute of its entry, or with "" the entry. A layer knows only its own types."""
        if self not in _loaded:
            _loaded[self] = self._attempt()
        value = _loaded[self]
        if isinstance(value, PluginError):
            raise value.with_traceback(None)
        part = getattr(value, attribute, None) if attribute else value
        if not isinstance(part, expected):
            raise self.error(f"is not usable: {self.target} is not an Entry")
        return part

    def _attempt(self) -> object:
        before = set(sys.modules)
        try:
            # Standard output may be JSON that another program reads.
            with redirect_stdout(sys.stderr):
                return self._load()
        except (Exception, SystemExit) as error:
            return self.error(f"cannot be loaded from {self.target}: {_described(error)}")
        finally:
            _imported[self] = {name.partition(".")[0] for name in sys.modules.keys() - before}

    @cached_property
    def code(self) -> frozenset[str]:
        """The top-level modules and packages that are its own, once it is loaded.

        An editable install lists none, so those count too that it imported and nobody else owns.
        """
        from importlib.metadata import packages_distributions

        owners = packages_distributions()
        listed = {name for name, packages in owners.items() if self.package in packages}
        unowned = _imported[self] - owners.keys() - _NOT_PLUGINS
        return frozenset({self.module.partition(".")[0], *listed, *unowned})


_NOT_PLUGINS = {"localspan", "localspan_spec", "localspan_check", *sys.stdlib_module_names}
_loaded: dict[Plugin, object] = {}
_imported: dict[Plugin, set[str]] = {}


@cache
def installed() -> Mapping[str, Sequence[Plugin]]:
    """By name, in alphabetical order. Two under one name are a clash."""
    from importlib.metadata import entry_points

    by_name: dict[str, list[Plugin]] = {}
    points = [(str(p.dist and p.dist.name), p) for p in entry_points(group=GROUP)]
    for package, point in sorted(points, key=lambda pair: (pair[1].name, pair[0])):
        plugin = Plugin(point.name, package, point.value, point.load)
        by_name.setdefault(point.name, []).append(plugin)
    return by_name


def plugin_named(name: str) -> Plugin:
    """The one installed plug-in of this name."""
    first, *others = installed()[name]
    if others:
        rivals = " and ".join(other.package for other in others)
        raise first.error(f"clashes with that of {rivals}; uninstall or rename one of them")
    return first


def in_use() -> list[Plugin]:
    """Those that this process has loaded."""
    return [plugin for plugin, value in _loaded.items() if not isinstance(value, PluginError)]


@contextmanager
def blaming_plugins() -> Iterator[None]:
    """An error that passed through the code of a plug-in becomes one that names its package."""
    try:
        yield
    except PluginError:
        raise
    except MisbehaviourError as error:
        raise PluginError(*error.args) from None
    except (Exception, SystemExit) as error:
        if isinstance(error, MemoryError):
            clear_frames(error.__traceback__)  # They still hold whatever filled the memory.
        for top, place in _places(error):
            for plugin in in_use():
                if top in plugin.code:
                    raise plugin.error(f"failed: {_described(error)} (in {place})") from None
        raise


def _places(error: BaseException) -> Iterator[tuple[str, str]]:
    """The top-level module and the place of each frame of the traceback, the innermost first."""
    for frame, line in reversed(list(walk_tb(error.__traceback__))):
        module = frame.f_globals.get("__name__", "")
        yield module.partition(".")[0], f"{frame.f_code.co_name}, {module}:{line}"


def _described(error: BaseException) -> str:
    try:
        return f"{type(error).__name__}: {error}".removesuffix(": ")
    except Exception:  # Its `__str__` is the plug-in's code too.
        return type(error).__name__
