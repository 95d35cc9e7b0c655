"""Proofs for graphs of every size. docs/proofs.md says what is proved and what is trusted."""

from localspan_check.proofs.obligations import DEFAULT_LIMIT, OBLIGATIONS, discharge, select, smtlib
from localspan_check.proofs.outcome import Kind, Obligation, Outcome

__all__ = [
    "DEFAULT_LIMIT",
    "OBLIGATIONS",
    "Kind",
    "Obligation",
    "Outcome",
    "discharge",
    "select",
    "smtlib",
]
