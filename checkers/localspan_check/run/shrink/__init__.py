"""Making a failing case small: fewer vertices, edges and tape entries, and lower numbers."""

from localspan_check.run.shrink.counterexamples import minimised
from localspan_check.run.shrink.search import Shrunk, shrink

__all__ = ["Shrunk", "minimised", "shrink"]
