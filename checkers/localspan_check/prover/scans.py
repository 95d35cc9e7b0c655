"""The theory of the probes of a query whose one loop reads windows of a list, left to right.

LCAs keep state, so they are not executed symbolically. The axioms are validated on their probes.
"""

from collections.abc import Sequence
from functools import reduce
from operator import or_
from typing import NamedTuple

import z3
from z3 import And, Exists, If, Not, Or

from localspan_check.harness.meter import Probe
from localspan_check.prover.model import Model
from localspan_check.prover.theory import Theory


class Window(NamedTuple):
    """Consecutive positions of a list."""

    start: z3.ArithRef
    length: z3.ArithRef


def claim_probes(
    t: Theory, windows: Sequence[Window], head: z3.ArithRef, each: z3.ArithRef, uses: str
) -> None:
    """Claim that a query stays within `budget` if it costs `head`, plus `each` per loop turn.

    A turn begins with the probe of one position. The invariant is that the probes made by the end
    of a turn are at most `head`, and `each` for every position of the windows up to that one.
    """
    number, turn = z3.IntSort(t.context), t.sort("Turn")
    at, spent = (t.function(name, turn, number) for name in ("at", "spent"))
    taken, is_first = (t.relation(name, turn) for name in ("taken", "is_first"))
    i = z3.Const("i", turn)
    before, total = t.function("previous", turn, turn)(i), t.integer("total")

    inside = reduce(
        or_,
        (And(window.start <= at(i), at(i) < window.start + window.length) for window in windows),
    )
    t.axiom("in-window", [i], taken(i), And(inside, at(i) >= 0))
    t.axiom("first-turn", [i], And(taken(i), is_first(i)), spent(i) <= head + each)
    goes_on = And(taken(before), at(before) < at(i), spent(i) <= spent(before) + each)
    t.axiom("next-turn", [i], And(taken(i), Not(is_first(i))), goes_on)
    t.fact("total", [], Or(total <= head, Exists([i], And(taken(i), total == spent(i)))))
    t.fact("natural", [], And(each >= 0, *(window.length >= 0 for window in windows)))

    # The positions of the windows up to that of a turn.
    read = t.function("read", turn, number)
    parts = ((at(i) + 1 - window.start, window.length) for window in windows)
    t.fact("read", [i], read(i) == sum(If(x < 0, 0, If(x > most, most, x)) for x, most in parts))
    whole = sum(window.length for window in windows)
    rises = And(read(i) >= 1, read(i) <= whole, Or(is_first(i), read(before) < read(i)))
    t.lemma("reads-on", [i], taken(i), rises, "read in-window next-turn natural")
    t.lemma(
        "invariant",
        [i],
        taken(i),
        spent(i) <= head + each * read(i),
        "reads-on first-turn next-turn natural",
        by=read(i),
    )
    is_kept = total <= z3.Int("budget", t.context)
    always = z3.BoolVal(True, t.context)
    t.lemma("probes", [], always, is_kept, f"invariant reads-on total natural {uses}")


def model_of(probes: Sequence[Probe], windows: Sequence[range], **numbers: int) -> Model:
    """The probes of one query as a model: its turns, and one more that is not taken."""
    begins = [i for i, probe in enumerate(probes) if probe.method == "neighbor"]
    at = [*(probes[i].arguments[1] for i in begins), 0]
    spent = [*begins[1:], len(probes), len(probes)]
    model = Model(Turn=range(len(at)))
    model.tables.update(numbers, total=len(probes))
    model.tabulate("at", "Turn", at.__getitem__)
    model.tabulate("spent", "Turn", spent.__getitem__)
    model.tabulate("taken", "Turn", lambda i: i < len(begins))
    model.tabulate("is_first", "Turn", lambda i: i == 0)
    model.tabulate("previous", "Turn", lambda i: max(0, i - 1))
    model.tabulate("read", "Turn", lambda i: sum(j <= at[i] for window in windows for j in window))
    return model
