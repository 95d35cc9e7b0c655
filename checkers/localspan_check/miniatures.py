"""An alias of `localspan_check.mutants`, in which `MUTANTS` is called `MINIATURES`."""

from localspan_check.mutants import MUTANTS, __getattr__  # noqa: F401

__all__ = ["MINIATURES"]

MINIATURES = MUTANTS
