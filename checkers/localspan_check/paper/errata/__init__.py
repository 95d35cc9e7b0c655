"""The places where the paper's text fails, each shown by a counterexample.

`printed` implements the paper step by step, with a switch at each defect. A run of it takes the set
of defects that are left unrepaired: `VERBATIM` is the text as published, and `REPAIRED` is the text
with every repair. It imports no specification, so a mistake there cannot hide a defect here. Tests
check that the fully repaired text keeps the same edges as the specification.

A case counts as a counterexample of an erratum only if all of these hold:

- The text fails on it with that defect alone, and fails in the same way with all defects.
- The text no longer fails on it once that one defect is repaired.
- The paper does not set the case aside, as it does a tape that leaves a heavy vertex no center.

`catalogue` lists the errata. Each has two stored cases: a smallest one, and one with the paper's
own thresholds. `search` finds these afresh, by seeded random draws or with z3 (`smt`), and
`pictures` draws them. docs/evidence/errata.md describes every erratum.

For example, step 3 of Algorithm 1 tests only one end of an edge for being a center of the other.
`reproduction` runs the text on both stored cases, checks the three conditions, and then puts the
cases to the reference LCA, on which every property must hold:

>>> from localspan_check.paper.errata.reproduction import reproduce
>>> erratum = ERRATA["center-edge"]
>>> reproduce(erratum, stored_cases(erratum)).detail
'{1, 4} is dropped; its shortest detour has 5 edges, not 3'
"""

from localspan_check.paper.errata.catalogue import ERRATA, Erratum, ErratumCases, stored_cases

__all__ = ["ERRATA", "Erratum", "ErratumCases", "stored_cases"]
