"""First-order theories, and proving their claims with z3. See docs/evidence/proofs.md."""
