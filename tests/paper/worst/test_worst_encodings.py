"""The circuits against the code: on random cases, and against brute force at tiny sizes."""

from itertools import combinations, permutations, product
from random import Random

import pytest
import z3

from localspan_check.paper.bounded import FALSE, TRUE, Circuit, SymbolicGraph, term
from localspan_check.paper.worst import TARGETS, ask, search
from localspan_check.paper.worst.maximise import encoded_value
from localspan_check.paper.worst.question import case_of, inputs_of
from localspan_check.prover.interpretation import random_graph
from localspan_spec.algorithms import spanner3, spanner5
from localspan_spec.model.case import Case
from localspan_spec.model.case_format import read_tape
from localspan_spec.model.graph import Graph


def make_case(question, graph, **fields):
    algorithm, n = question.target.algorithm, graph.n
    blank = {"centers": [], "marked": [], "ranks": [0] * n, "levels": [0] * n}
    if algorithm.name.startswith("k2"):
        fields = blank | fields
    return Case(algorithm, graph, question.params, read_tape(algorithm, n, fields))


def random_case(name, random, most=8):
    n = random.randint(2 if random.random() < 0.1 else 6, most)
    graph = random_graph(random, n, random.uniform(0.4, 1))
    roll = random.randint

    def sets(classes, size):
        return [random.sample(range(n), min(n, roll(0, size))) for _ in range(classes)]

    if name.startswith("spanner3"):
        question = ask(name, n, {"threshold": roll(1, 3), "bucket": roll(1, 7)})
        return question, make_case(question, graph, centers=sets(3, 4))
    if name.startswith("spanner5"):
        light = roll(1, 2)
        heavy = max(light + 1, graph.degree(roll(0, n - 1)) + roll(0, 1))
        params = {"light": light, "heavy": heavy, "bucket": roll(1, 7), "subset": roll(1, 4)}
        question = ask(name, n, params, samples=2)
        samples = [[roll(0, 20) for _ in range(roll(0, 2))] for _ in range(n)]
        tape = {"heavy_centers": sets(2, 4), "light_centers": sets(3, 5), "samples": samples}
        return question, make_case(question, graph, **tape)
    if name == "colour-degree":
        question = ask(name, n, {"blocks": roll(1, 4)})
        shifts = [random.randrange(question.params.blocks) for _ in range(n)]
        return question, make_case(question, graph, shifts=shifts)
    graph = random_graph(random, n, random.uniform(0.25, 0.7))
    question = ask(name, n, {"k": roll(1, 4), "cluster_size": roll(1, 4), "ball": roll(1, 12)})
    return question, make_case(question, graph, centers=random.sample(range(n), roll(1, 2)))


@pytest.mark.slow
@pytest.mark.parametrize("name", TARGETS)
def test_the_circuit_gives_the_value_of_the_code(name):
    random, values = Random(name), set()
    for _ in range(150 if name == "spanner5-probes" else 50):
        question, case = random_case(name, random)
        measurements = question.target.measure(case)
        ranked = sorted(measurements, key=measurements.get)
        for focus in {*ranked[-1:], *random.sample(ranked, min(1, len(ranked)))}:
            assert encoded_value(question, case, focus) == measurements[focus].value, (case, focus)
            values.add(measurements[focus].value)
    assert len(values) >= (2 if name.endswith("stretch") else 4)


@pytest.mark.parametrize("name", ["spanner3-size", "spanner5-size"])
def test_the_circuit_admits_just_the_cases_that_meet_the_restrictions(name):
    random, seen = Random(1), set()
    for _ in range(60):
        loose, case = random_case(name, random, most=6)
        params, (graph, tape) = vars(case.params), (case.graph, case.tape)
        if name == "spanner3-size":
            clusters, light = spanner3.structure(graph, case.params, tape).clusters, "threshold"
            samples = None
        else:
            s, light, samples = spanner5.structure(graph, case.params, tape), "light", 2
            clusters = {v: s.heavy_clusters[v] | s.light_clusters[v] for v in graph.vertices}
        meets = all(clusters[v] or graph.degree(v) <= params[light] for v in graph.vertices)
        question = ask(name, loose.n, params, samples=samples, clustered=True)
        assert (encoded_value(question, case, ()) is not None) == meets
        seen.add(meets)
    assert seen == {False, True}


def test_centers_and_samples_are_limited():
    graph = Graph.from_edges(4, combinations(range(4), 2))
    tape = {"heavy_centers": [], "light_centers": [[], [0, 1]], "samples": [[0, 1, 4], [], [], []]}
    case = make_case(ask("spanner5-size", 4), graph, **tape)
    for centers, samples in product((1, 2), repeat=2):
        question = ask("spanner5-size", 4, centers=centers, samples=samples)
        assert (encoded_value(question, case, ()) is not None) == (centers == samples == 2)


@pytest.mark.parametrize("name", TARGETS)
def test_a_case_survives_the_trip_through_its_inputs(name):
    question, case = random_case(name, Random(4))
    measurements = question.target.measure(case)
    focus = max(measurements)
    decoded, decoded_focus = case_of(question, inputs_of(case, focus))
    assert (decoded.graph, decoded_focus) == (case.graph, focus)
    assert question.target.measure(decoded) == measurements


def test_counting_and_comparing():
    c = Circuit(set())
    for first, second in product(product((FALSE, TRUE), repeat=4), repeat=2):
        a, b = first.count(TRUE), second.count(TRUE)
        assert c.count(first).bits.count(TRUE) == a
        assert c.count(first, 2).bits.count(TRUE) == min(a, 2)
        assert c.count(first).divided(2).bits.count(TRUE) == a // 2
        assert (c.greater(c.count(first), c.count(second)) == TRUE) == (a > b)


def subsets(items, most):
    return [list(chosen) for size in range(most + 1) for chosen in combinations(items, size)]


def ordered_graphs(n):
    pairs = list(combinations(range(n), 2))
    for edges in subsets(pairs, len(pairs)):
        yield from map(Graph, product(*map(permutations, Graph.from_edges(n, edges).neighbors)))


def test_the_solver_can_choose_every_ordered_graph_and_nothing_else():
    circuit = Circuit()
    SymbolicGraph(circuit, 3)
    solver = z3.Solver()
    solver.from_string("\n".join(circuit.smtlib()))
    inputs = {key: z3.Bool(term(bit)) for key, bit in circuit.inputs.items()}
    found = []
    while solver.check() == z3.sat:
        values = {key: solver.model().eval(x, True) for key, x in inputs.items()}
        true = {key for key in inputs if z3.is_true(values[key])}
        found.append(case_of(ask("spanner3-size", 3), true)[0].graph.neighbors)
        solver.add(z3.Or([inputs[key] != values[key] for key in inputs]))
    assert sorted(found) == sorted(graph.neighbors for graph in ordered_graphs(3))


def tapes(question, graph):
    n, name = question.n, question.target.name
    sets = subsets(range(n), question.centers or n)
    if name.startswith("spanner3"):
        return ({"centers": [first]} for first in sets)
    if name.startswith("spanner5"):
        samples = product(*(subsets(range(graph.degree(v)), question.samples) for v in range(n)))
        return (
            {"heavy_centers": [], "light_centers": [first], "samples": list(sampled)}
            for sampled, first in product(samples, sets)
        )
    if name == "colour-degree":
        return ({"shifts": list(s)} for s in product(range(question.params.blocks), repeat=n))
    return ({"centers": centers} for centers in sets)


ONE_CLASS_5 = {"light": 1, "heavy": 2, "bucket": 2, "subset": 2}


@pytest.mark.slow
@pytest.mark.parametrize(
    "question",
    [
        *(ask(f"spanner3-{what}", 3, {"bucket": 2}) for what in ("stretch", "size", "probes")),
        *(ask(f"spanner5-{what}", 3, ONE_CLASS_5) for what in ("stretch", "size", "probes")),
        ask("spanner3-probes", 4, {"threshold": 2, "bucket": 3}, centers=1),
        ask("colour-degree", 3, {"blocks": 3}),
        ask("cell-clusters", 4, {"k": 2, "cluster_size": 2}, centers=1),
    ],
    ids=lambda question: f"{question.target.name}-{question.n}",
)
def test_the_optimum_is_that_of_brute_force(question):
    largest = max(
        measurement.value
        for graph in ordered_graphs(question.n)
        for tape in tapes(question, graph)
        for measurement in question.target.measure(make_case(question, graph, **tape)).values()
    )
    found = search(question)
    assert (found.optimal, found.measurement.value) == (True, largest)
