"""What must be equal for the outcomes of two processes to belong to one run."""

import hashlib
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from importlib.util import find_spec
from pathlib import Path

from localspan_check.run.tasks import Plan, Request
from localspan_spec.model.algorithms import ALGORITHMS, algorithm_named
from localspan_spec.model.plugins import plugin_named

_PACKAGES = ("localspan_spec", "localspan", "localspan_check")
_LIBRARIES = ("hypothesis", "z3-solver")
"""Another version of these draws other cases, or gives other answers."""


def digest(parts: Iterable[bytes | memoryview]) -> str:
    """A short fingerprint of a sequence of byte strings."""
    whole = hashlib.sha256()
    for part in parts:
        whole.update(hashlib.sha256(part).digest())
    return whole.hexdigest()[:16]


@cache
def code_version() -> str:
    """A fingerprint of localspan's source, which a version number alone would not be."""
    return digest(part for package in _PACKAGES for part in _sources(package))


def versions() -> dict[str, str]:
    """By package: localspan's fingerprint, and the libraries that an outcome depends on."""
    return {"localspan": code_version(), **{name: _installed(name) for name in _LIBRARIES}}


@cache
def _installed(library: str) -> str:
    try:
        return version(library)
    except PackageNotFoundError:
        return "none"


def differences(there: Mapping[str, str], here: Mapping[str, str]) -> str:
    """Each package whose versions differ, in words; empty if none does."""
    return " and ".join(
        f"another version of {name} ({there.get(name, 'unknown')} there, {own} here)"
        for name, own in here.items()
        if there.get(name) != own
    )


@cache
def plugin_version(algorithm: str) -> str:
    """A fingerprint of the source of the package that supplies this algorithm."""
    code = plugin_named(algorithm_named(algorithm).name).code
    return digest(part for package in sorted(code) for part in _sources(package))


def _sources(package: str) -> Iterator[bytes]:
    # Extension modules enter names that they were not imported by.
    found = (
        getattr(sys.modules[package], "__spec__", None)
        if package in sys.modules
        else find_spec(package)
    )
    roots = [Path(root) for root in (found and found.submodule_search_locations) or ()]
    files = {f.relative_to(root).as_posix(): f for root in roots for f in root.rglob("*.py")}
    if found and found.has_location and not roots:
        files[package] = Path(str(found.origin))
    for name, file in sorted(files.items()):
        yield name.encode()
        yield file.read_bytes().replace(b"\r\n", b"\n")


def module_version(name: str) -> str:
    """A fingerprint of the source of one loaded module."""
    path = Path(getattr(sys.modules.get(name), "__file__", name) or "")
    return digest([path.read_bytes()] if path.is_file() else [])


def identity(request: Request, plans: Sequence[Plan], **inputs: str) -> dict[str, str]:
    """By name, in the order in which a difference is best explained. `inputs` names the rest."""
    keys = (task.key.encode(errors="backslashreplace") for plan in plans for task in plan.tasks)
    return {
        "level": request.level.value,
        "seed": str(request.seed),
        "algorithms": ", ".join(request.algorithms),
        "k": str(request.recipe.k),
        "alpha": str(request.recipe.alpha),
        "independence": request.recipe.independence.value,
        "vertices": str(request.vertices or "unset"),
        "implementation": request.implementation.name,
        **inputs,
        **versions(),
        **{f"plug-in {a}": plugin_version(a) for a in request.algorithms if a not in ALGORITHMS},
        "engines": ", ".join(plan.engine for plan in plans if plan.tasks),
        "tasks": digest(keys),
    }
