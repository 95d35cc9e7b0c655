"""The reference, for `--implementation localspan_check.implementation:REFERENCE`."""

from localspan_check.harness.implementation import REFERENCE

__all__ = ["REFERENCE"]
