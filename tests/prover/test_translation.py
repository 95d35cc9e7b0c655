"""The translator against Python itself.

The symbolic inputs are pinned to a generated case. z3 must then refute every result but the one
that Python gives, and must not refute that one.
"""

import operator
from contextlib import suppress
from itertools import product
from random import Random

import pytest
import z3

from localspan_check.prover.interpretation import random_graph
from localspan_check.prover.solving import check
from localspan_check.prover.solving import given as copied
from localspan_check.prover.symbolic import scalars
from localspan_check.prover.symbolic.execution import Executor
from localspan_check.prover.symbolic.inputs import any_case
from localspan_check.prover.symbolic.logic import Logic, UnsupportedCodeError
from localspan_check.prover.symbolic.primitives import FUNCTIONS
from localspan_check.prover.symbolic.values import substituted
from localspan_spec.model.algorithms import K2
from localspan_spec.model.params import K2Params
from localspan_spec.model.tapes import K2Tape
from prover import translation_samples

SAMPLES = {
    name: function
    for name, function in vars(translation_samples).items()
    if getattr(getattr(function, "__code__", None), "co_argcount", 0) == 5
}
N = 4


def generated(random):
    def numbers():
        return [random.randrange(3) for _ in range(N)]

    centers = frozenset(random.sample(range(N), 2))
    graph = random_graph(random, N, 0.8)
    return (
        graph,
        K2Params(random.randint(1, 2), 1, 1, 1),
        K2Tape(centers, centers, numbers(), numbers()),
    )


def pins(logic, vertices, graph, params, tape):
    """They name the symbols of the inputs, and use nothing of the translator."""
    integer, boolean, x = logic.integer, logic.boolean, z3.Const("x", logic.vertex)
    lists = logic.family("graph")
    yield z3.ForAll([x], z3.Or([x == own for own in vertices]))
    yield logic.family("k")("is", integer) == params.k
    yield scalars.vertex_count() == N
    for v, own in enumerate(vertices):
        yield logic.family("ids")("id", integer, own) == v
        yield lists("degree", integer, own) == graph.degree(v)
        yield logic.family("tape_centers")("has", boolean, own) == (v in tape.centers)
        yield logic.family("tape_ranks")("entry", integer, own) == tape.ranks[v]
        yield logic.family("tape_levels")("entry", integer, own) == tape.levels[v]
        for u, other in enumerate(vertices):
            yield lists("edge", boolean, own, other) == (u in graph.neighbors[v])
        for i, u in enumerate(graph.neighbors[v]):
            yield lists("position", integer, own, vertices[u]) == i


def written_out(fact, vertices):
    """The fact for each vertex, and for small integers too, to spare z3 a search."""
    if not z3.is_quantifier(fact):
        return [fact]
    sorts = [fact.var_sort(i) for i in range(fact.num_vars())]
    found = []
    for numbers in ([z3.IntVal(i, fact.ctx) for i in range(3)], None):
        rest = {i: z3.FreshConst(own) for i, own in enumerate(sorts) if own != vertices[0].sort()}
        choices = [[rest[i]] if i in rest else vertices for i in range(len(sorts))]
        if numbers and rest and all(map(z3.is_int, rest.values())):
            choices, rest = [numbers if i in rest else own for i, own in enumerate(choices)], {}
        bodies = (z3.substitute_vars(fact.body(), *reversed(own)) for own in product(*choices))
        found += [z3.ForAll([*rest.values()], body) if rest else body for body in bodies]
    return found


def is_refuted(formulas, limit, tries):
    """The units that z3 needs vary widely with its seed."""
    for seed in range(tries):
        solver = z3.SimpleSolver(z3.Context())
        solver.set(random_seed=seed)
        if (verdict := check(copied(solver, formulas), limit)[0]) != "unknown":
            return verdict == "unsat"
    return False


def disagreement(function, seeds=range(6), is_exact=True):
    """The first call on which the translation and Python are not shown to agree."""
    with Logic().in_use() as logic:
        ends = [logic.variable(logic.vertex) for _ in range(2)]
        result = scalars.number(Executor(()).call(function, *any_case(K2), *ends))
        vertices = [z3.Const(f"v{i}", logic.vertex) for i in range(N)]
        asked = z3.And(result == 0, scalars.number(vertices[0]) == 0)
        facts = [own for fact in logic.facts_for(asked) for own in written_out(fact, vertices)]
        for seed in seeds:
            inputs = generated(random := Random(seed))
            given = [*facts, *pins(logic, vertices, *inputs)]
            for u, v in random.sample(list(product(range(N), repeat=2)), 4):
                agrees = substituted(result, ends, [vertices[u], vertices[v]]) == int(
                    function(*inputs, u, v)
                )
                both = [(z3.Not(agrees), 3_000_000), (agrees, 30_000)]
                for claim, limit in both if is_exact else [(agrees, 300_000)]:
                    tries = 1 if claim is agrees else 5
                    if is_refuted([*given, claim], limit, tries) == (claim is agrees):
                        return seed, u, v, claim is agrees
    return None


EXACT = [name for name in SAMPLES if not name.startswith(("refused", "open"))]


@pytest.mark.parametrize("name", [name for name in EXACT if name != "loop_with_a_state"])
def test_a_translation_means_what_python_does_on_one_graph(name):
    assert disagreement(SAMPLES[name], seeds=[0]) is None


@pytest.mark.slow
@pytest.mark.parametrize("name", EXACT)
def test_a_translation_means_what_python_does(name):
    assert disagreement(SAMPLES[name]) is None


@pytest.mark.parametrize("name", [name for name in SAMPLES if name.startswith("open")])
def test_two_orders_that_it_does_not_track_are_not_taken_for_one(name):
    assert disagreement(SAMPLES[name], seeds=[0], is_exact=False) is None


@pytest.mark.parametrize("name", [name for name in SAMPLES if name.startswith("refused")])
def test_what_it_does_not_know_is_refused_with_its_place(name):
    with pytest.raises(UnsupportedCodeError, match=r"translation_samples\.py line \d+"):
        disagreement(SAMPLES[name], seeds=())


def test_a_wrong_translator_is_caught(monkeypatch):
    monkeypatch.setitem(FUNCTIONS, reversed, lambda items: items)
    assert disagreement(SAMPLES["reversed_list"]) is not None


@pytest.mark.parametrize(
    ("symbolic", "actual"),
    [
        (scalars.quotient, operator.floordiv),
        (scalars.remainder, operator.mod),
        (scalars.shifted, operator.lshift),
    ],
)
def test_the_facts_of_an_operation_hold_of_pythons(symbolic, actual):
    with Logic().in_use() as logic:
        numbers = {i: z3.IntVal(i, logic.context) for i in range(-4, 6)}
        solver = z3.SimpleSolver(logic.context)
        for x, y in product(numbers, repeat=2):
            with suppress(ZeroDivisionError, ValueError):
                solver.add(symbolic(numbers[x], numbers[y]) == actual(x, y))
        facts = logic.facts_for(symbolic(numbers[0], numbers[1]) == 0)
        assert facts
        for fact in facts:
            for given in product(numbers.values(), repeat=fact.num_vars()):
                solver.add(z3.substitute_vars(fact.body(), *given))
        assert solver.check() == z3.sat
