"""The situations in which implementations go wrong. The gate counts the cases that have each."""

from localspan_check.shapes.baswana_sen import BASWANA_SEN
from localspan_check.shapes.k2 import K2, K2_DECOMPOSED
from localspan_check.shapes.stars import SPANNER3, SPANNER5

__all__ = ["BASWANA_SEN", "K2", "K2_DECOMPOSED", "SPANNER3", "SPANNER5"]
