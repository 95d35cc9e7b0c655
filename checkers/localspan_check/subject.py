"""The reference, for `--implementation localspan_check.subject:REFERENCE`."""

from localspan_check.harness.implementation import REFERENCE

__all__ = ["REFERENCE"]
