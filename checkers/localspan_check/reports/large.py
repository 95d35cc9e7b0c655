"""A large counterexample in words, and a picture of as much of it as can be drawn."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import combinations
from typing import cast

from localspan.files.labelled import counted
from localspan.local.neighborhoods import neighbors_at
from localspan_check.algorithms.registry import entry_named
from localspan_check.harness.case import ImplicitGraph, LargeCase, SourceCase
from localspan_check.harness.case_format import from_document
from localspan_check.harness.expectation import Judge, LargeExamination, examine_large
from localspan_check.harness.graphs import renumbered_tape
from localspan_check.harness.implementation import ImplementationUnderTest, UntestableError
from localspan_check.harness.scene import Scene
from localspan_check.reports.drawing import draw
from localspan_check.reports.evidence import OF_THE_RULES, watched
from localspan_check.reports.probes import probes_step
from localspan_check.reports.step import Step
from localspan_check.reports.steps import answer_in_words, rules_in_words, what_fails
from localspan_check.reports.values import about_values
from localspan_check.run.outcome import Counterexample
from localspan_check.words import sentence
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Edge, Graph, edge

_MOST_LISTS = 24
_MOST_ITEMS = 12
_NEIGHBORS_DRAWN = 5


def explained(
    found: Counterexample, implementation: ImplementationUnderTest
) -> tuple[list[Step], Callable[[], str]]:
    """The steps, and what draws the picture. The implementation is asked again, and left closed."""
    case, violation = cast("LargeCase", from_document(found.case)), found.violation
    steps = [Step("The case", list(_provenance(found, case)), list(_listing(case)))]
    e = violation.edge and edge(*violation.edge)
    examined = None
    try:
        if e in case.asked and e is not None and violation.edge is not None:
            examined = examine_large(replace(case, asked=[e]), implementation, once=True)
            steps += _of_the_edge(examined, violation.edge[:], violation.property)
    except UntestableError as error:
        steps.append(Step("The implementation", [f"It could not be asked again: {error.message}"]))
    finally:
        implementation.close()
    steps.append(what_fails(entry_named(case.algorithm.name), violation))
    title = sentence(violation.message).removesuffix(".")
    return [step for step in steps if step.sentences], partial(_picture, case, examined, e, title)


def _provenance(found: Counterexample, case: LargeCase) -> Iterator[str]:
    graph, first = case.graph, found.unshrunk
    size = f"{counted(graph.n, 'vertex')} and {counted(graph.edge_count, 'edge')}"
    yield f"It has {size}, and a degree of {graph.max_degree:,}. Found in: {found.origin}."
    if first is not None and first.vertices != graph.n:
        yield f"It was shrunk from a case of the same recipe with {first.vertices:,} vertices."
    if found.border:
        yield found.border


def _listing(case: LargeCase) -> Iterator[str]:
    if settings := ", ".join(f"{name} {value}" for name, value in vars(case.params).items()):
        yield f"parameters: {settings}"
    if isinstance(case.graph, ImplicitGraph):
        yield f"graph: {case.graph.name}"
    elif len(case.graph.rows) <= _MOST_LISTS:
        for v, row in sorted(case.graph.rows.items()):
            items = [f"{u[0]}..{u[-1]}" if isinstance(u, range) else str(u) for u in row]
            items[_MOST_ITEMS:] = ["…"] * (len(items) > _MOST_ITEMS)
            yield f"N({v}) = [{', '.join(items)}]"
    if own := case.seeding:
        choices = f"{own.profile} profile, k {own.k}, {own.independence} independence"
        choices += f", stretch {own.stretch}" * (own.stretch is not None)
        yield f"tape: seed {own.seed}, {choices}"


def _of_the_edge(examined: LargeExamination, ends: tuple[int, int], failing: str) -> Iterator[Step]:
    case, questions, e = examined.case, examined.questions, edge(*ends)
    entry, oracle = entry_named(case.algorithm.name), case.oracle
    sentences = [
        f"Vertex {v} has degree {oracle.degree(v):,}, and {u} at position {oracle.index(v, u):,}."
        for v, u in (e, e[::-1])
    ]
    if examined.judge is Judge.WRITTEN:
        scene = _scene(examined, e)
        sentences += [*scene.about_vertex(e.low), *scene.about_vertex(e.high), *scene.about_edge(e)]
    yield Step("The edge", sentences)
    if questions is None or questions.specified is None:
        return
    rules = rules_in_words(entry, e, questions.specified.get(e, ()))
    yield Step("The right answer", [f"It is given by {examined.judge}.", *rules])
    query = watched(questions, ends, questions.bounds.probes(e))
    yield Step("The implementation", list(answer_in_words(entry, query, is_exact=True)))
    if failing in OF_THE_RULES:
        yield Step(
            "Its intermediate values", about_values(case, oracle, questions.implementation, e)
        )
    yield probes_step(query, None if examined.judge is Judge.REFERENCE else questions.bounds, e)


def _scene(examined: LargeExamination, e: Edge) -> Scene:
    small = cast("SourceCase", examined.case.specified_by)
    entry = entry_named(small.case.algorithm.name)
    return entry.scene(small.case, small.edge_for(e), examined.solution)


def _picture(case: LargeCase, examined: LargeExamination | None, e: Edge | None, title: str) -> str:
    if examined and examined.solution and (small := examined.case.specified_by) and e:
        caption = "The specified spanner is drawn."
        if case.small is not None:
            low, high = small.edge_for(e)
            caption = f"It maps back to this small case, in which the edge is ({low}, {high})."
        kept, witness = examined.solution.kept, small.edge_for(e)
        return draw(
            small.case,
            kept,
            witness=witness,
            title=title,
            caption=caption,
            scene=_scene(examined, e),
        )
    oracle, ends = case.oracle, e or (0,)
    rows = (neighbors_at(oracle, v, range(min(oracle.degree(v), _NEIGHBORS_DRAWN))) for v in ends)
    near = list(dict.fromkeys([*ends, *(u for row in rows for u in row)]))
    pairs = [
        (a, b)
        for a, b in combinations(range(len(near)), 2)
        if oracle.index(near[a], near[b]) is not None
    ]
    tape = renumbered_tape(case.tape, dict(enumerate(near)))
    part = Case(case.algorithm, Graph.from_edges(len(near), pairs), case.params, tape)
    caption = f"Only a few vertices are drawn, with all edges as kept. From 0 on they are {near}."
    return draw(part, pairs, witness=e and (0, 1), title=title, caption=caption, scene=Scene())
