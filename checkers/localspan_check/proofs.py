"""Discharging proof obligations, and stating a plug-in's own. See docs/evidence/proofs.md."""

from localspan_check.paper.obligations import DEFAULT_LIMIT, discharge, select, smtlib
from localspan_check.prover.outcome import Kind, Obligation, Outcome
from localspan_check.prover.theory import Claim, Example, Gap, Proofs, Theory, World

OBLIGATIONS = tuple(select())

__all__ = [
    "DEFAULT_LIMIT",
    "OBLIGATIONS",
    "Claim",
    "Example",
    "Gap",
    "Kind",
    "Obligation",
    "Outcome",
    "Proofs",
    "Theory",
    "World",
    "discharge",
    "select",
    "smtlib",
]
