"""The claims that hold with high probability, as seeded tests. See docs/evidence/coverage.md."""
