"""The evaluator and the grounding, against z3 on random formulas in random structures."""

from itertools import product
from random import Random

import pytest
import z3

from localspan_check.prover.model import Model, evaluator
from localspan_check.prover.solving import grounded, solve
from localspan_check.prover.theory import Theory

SIZES = {"A": 3, "B": 2}


def random_formula(random, symbols, scope, depth):
    related, image = symbols
    a_sort, b_sort = related.domain(0), related.domain(1)
    if depth == 0:
        a, other = (random.choice([x for x in scope if x.sort() == a_sort]) for _ in range(2))
        b = random.choice([image(other), *(x for x in scope if x.sort() == b_sort)])
        return random.choice([related(a, b), related(a, b), a == other, image(a) != b])
    if not scope or random.random() < 0.5:
        sorts = [a_sort, random.choice([a_sort, b_sort])][-random.randint(1, 2) if scope else 0 :]
        variables = [z3.Const(f"x{len(scope) + i}", sort) for i, sort in enumerate(sorts)]
        body = random_formula(random, symbols, scope + variables, depth - 1)
        return random.choice([z3.ForAll, z3.Exists])(variables, body)
    p, q = (random_formula(random, symbols, scope, depth - 1) for _ in range(2))
    return random.choice([z3.And(p, q), z3.Or(p, z3.Not(q)), z3.Implies(p, q), p == q])


def test_z3_agrees_on_random_formulas():
    random, truths = Random(0), []
    t = Theory()
    a_sort, b_sort = t.sort("A"), t.sort("B")
    related, image = t.relation("related", a_sort, b_sort), t.function("image", a_sort, b_sort)
    a, b = z3.Consts("A0 A1 A2", a_sort), z3.Consts("B0 B1", b_sort)
    for _ in range(120):
        model = Model(A=range(3), B=range(2))
        model.tabulate("related", "A B", lambda *_: random.random() < 0.5)
        model.tabulate("image", "A", lambda _: random.randrange(2))
        tables = model.tables
        pinned = [image(a[i]) == b[tables["image"][i]] for i in range(3)] + [
            related(a[i], b[j]) == bool(tables["related"][i, j])
            for i, j in product(range(3), range(2))
        ]
        formula = random_formula(random, (related, image), [], 4)
        truths.append(evaluator(formula)(model))
        verdict = solve(t, grounded(t, [formula, *pinned], SIZES), 10**7).verdict
        assert verdict == ("sat" if truths[-1] else "unsat"), formula
    assert 30 < sum(truths) < 90


def test_arithmetic_is_exact():
    x, model = z3.Real("x"), Model()
    model.tables["x"] = 10**20
    assert evaluator(1 / x + 1 > 1)(model)
    assert not evaluator(-x * 3 / 7 >= 2 - x * x + x * x)(model)


def test_an_unknown_operator_is_refused():
    with pytest.raises(NotImplementedError, match="mod"):
        evaluator(z3.Int("x") % 2 == 0)
