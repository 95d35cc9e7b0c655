"""The ways in which the gate looks for a fault.

An engine is a module with a function `plan(request)`, listed by name in `catalogue.py`. Its `Plan`
has the tasks to carry out, a sentence that says exactly what a pass shows, and the coverage goals
that its cases must reach.

| Engine | Method |
| --- | --- |
| `sampled`, `hypothesis` | random testing, with each algorithm's targeted generators |
| `large`, `declared`, `named` | a few edges each of graphs that are too large to ask whole |
| `real` | graphs from networkx, or from the user's files |
| `exhaustive` | every small graph, under every tape |
| `programs` | what `large`, `real` and `exhaustive` are for a whole-graph program |
| `errata`, `statistical`, `proofs` | claims about the paper, which concern only our own code |

The invariant is that an engine only chooses cases. Whether a case passes is decided by `examine`,
in the same way for all engines, so a new property or a new kind of implementation needs no change
here. A plan depends on the request alone, so every process makes the same one.

At the quick level, `sampled.plan` makes three tasks for spanner3. The second generates the cases
numbered 100 to 199 from the seed, examines each and records it in its outcome. It stops at its
first violation, since one fault often shows in many cases.
"""
