"""Discharging proof obligations, and stating a plug-in's own. See docs/evidence/proofs.md."""

from localspan_check.paper.obligations import DEFAULT_LIMIT, discharge, select, smtlib
from localspan_check.prover.interpretation import Example
from localspan_check.prover.model import Model
from localspan_check.prover.obligation import Ablation, Claim, Kind, Obligation, Outcome, Proofs
from localspan_check.prover.theory import Theory

OBLIGATIONS = tuple(select())
"""Every obligation of the built-in algorithms."""

# The names of the first releases.
Gap = Ablation
World = Model

__all__ = [
    "DEFAULT_LIMIT",
    "OBLIGATIONS",
    "Ablation",
    "Claim",
    "Example",
    "Gap",
    "Kind",
    "Model",
    "Obligation",
    "Outcome",
    "Proofs",
    "Theory",
    "World",
    "discharge",
    "select",
    "smtlib",
]
