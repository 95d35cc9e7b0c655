"""Checks of the paper itself, as opposed to checks of an implementation.

The rest of the gate asks whether code agrees with the specification. This package asks whether the
paper's claims are true, and each of its parts gives a different kind of evidence:

- `errata` runs the paper's text as printed, and shows a counterexample for each place where it
  fails. One stored case settles such a claim.
- `obligations` lists what z3 must prove about the repaired algorithms. Those results hold for
  graphs of every size.
- `worst` has z3 search all graphs, neighbour orders and tapes of one small size for the greatest
  stretch, size or number of probes. Those results are exhaustive up to that size.
- `scale` samples queries on implicit graphs of up to billions of vertices, and fits the exponents
  that the theorems state. Those results are measurements.

`errata` and `worst` both describe a graph to z3 through `bounded`, which holds no rule of any
algorithm. They share nothing else, because the printed text and the specification must be able to
disagree. import-linter enforces that.

The claim that spanner3 has stretch 3 passes through three of the parts. `errata` shows a graph on
which Algorithm 1 as printed leaves a longer detour. `obligations` proves stretch 3 for the repaired
algorithm. `worst` finds a case whose stretch is exactly 3, so the bound is tight.
"""
