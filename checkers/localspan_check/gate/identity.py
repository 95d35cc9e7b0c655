"""What must be equal for the outcomes of two processes to belong to one run."""

import hashlib
import sys
from collections.abc import Iterable, Sequence
from functools import cache
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

from localspan_check.gate.tasks import Plan, Request

_PACKAGES = ("localspan_spec", "localspan", "localspan_check")
_LIBRARIES = ("hypothesis", "z3-solver")
"""Another version of these draws other cases, or gives other answers."""


def digest(parts: Iterable[bytes]) -> str:
    """A short fingerprint of a sequence of byte strings."""
    whole = hashlib.sha256()
    for part in parts:
        whole.update(hashlib.sha256(part).digest())
    return whole.hexdigest()[:16]


@cache
def code_version() -> str:
    """A fingerprint of localspan's source, which a version number alone would not be."""
    parts = [version(library).encode() for library in _LIBRARIES]
    for package in _PACKAGES:
        root = Path(next(iter(import_module(package).__path__)))
        for name in sorted(path.relative_to(root).as_posix() for path in root.rglob("*.py")):
            parts += [name.encode(), (root / name).read_bytes().replace(b"\r\n", b"\n")]
    return digest(parts)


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
        "implementation": request.subject.name,
        **inputs,
        "code": code_version(),
        "engines": ", ".join(plan.engine for plan in plans),
        "tasks": digest(keys),
    }
