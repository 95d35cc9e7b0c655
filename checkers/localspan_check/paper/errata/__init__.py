"""Where the paper's text fails: each defect as printed, with witnesses that show it."""

from localspan_check.paper.errata.catalogue import (
    ERRATA,
    Erratum,
    Witnesses,
    witness_cases,
    witnesses,
)

__all__ = ["ERRATA", "Erratum", "Witnesses", "witness_cases", "witnesses"]
