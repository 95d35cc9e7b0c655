"""Bounded searches for worst cases: z3 maximises a quantity over all cases of one size.

A `Target` is a quantity, such as the stretch of spanner3, and it is given twice. `encode` builds it
as a Boolean circuit over a symbolic graph and tape (`stars`, `spanner5`, `k2`). `measure` computes
it with the real specification and LCA (`measurements`). A `Question` fixes a target, n and the
parameters.

`search` asks z3 for a case, measures that case with the real code, and then demands a greater
value. It stops when z3 refutes the demand, when the value meets a proved bound, or when the
resource limit is spent. Every case is measured before it is reported, so a value needs no trust in
the circuit, and a difference between the two is a violation. Only the claim that a value is optimal
rests on the circuit. docs/evidence/proofs.md says how that is tested.

>>> worst = search(ask("spanner3-stretch", n=4))
>>> worst.measurement, worst.optimal
(Measurement(value=3, bound=3), True)

The circuits for probes follow the LCAs step by step, so a change that saves a probe there must be
made here too. They count a fresh query, in the costlier order of its ends, on an oracle that states
the true maximum degree.
"""

from localspan_check.paper.worst.maximise import DEFAULT_LIMIT, WorstCase, search
from localspan_check.paper.worst.question import Question
from localspan_check.paper.worst.targets import TARGETS, ask, default_questions, target_named

__all__ = [
    "DEFAULT_LIMIT",
    "TARGETS",
    "Question",
    "WorstCase",
    "ask",
    "default_questions",
    "search",
    "target_named",
]
