"""One counterexample, explained in sections. A report's text and page are views of this."""

import json
import shlex
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import combinations, groupby, pairwise
from pathlib import Path
from textwrap import wrap
from typing import NamedTuple

from localspan.files.labelled import counted
from localspan.files.labels import shown_label
from localspan.local.neighborhoods import neighbors_at
from localspan_check.harness.case import OracleCase, written_tape
from localspan_check.harness.case_format import from_document
from localspan_check.harness.graphs import ImplicitGraph, SparseGraph, renumbered_tape
from localspan_check.harness.implementation import ImplementationUnderTest
from localspan_check.harness.meter import Probe
from localspan_check.harness.paths import shortest_detour
from localspan_check.harness.results import Property, vertices_named
from localspan_check.harness.scene import Scene
from localspan_check.reports.drawing import draw
from localspan_check.reports.evidence import Evidence, WatchedQuery, gather
from localspan_check.run.examine import Examination
from localspan_check.run.outcome import Counterexample
from localspan_check.words import decimal, listed, sentence
from localspan_spec.model.algorithms import ANY_SPANNER
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Edge, Graph, Vertex, edge
from localspan_spec.model.rules import Rule

_MOST_LISTS = 40
_MOST_ITEMS = 12
_MOST_LINES = 200
_MOST_RESULTS = 13
_FEW_PROBES = 12
"""A query with at most this many probes has them listed without a summary."""
_NEIGHBORS_DRAWN = 5
_WIDTH = 96
_LISTED_IN_BRIEF = 16


class Section(NamedTuple):
    """One step of an explanation: a title, and what is said under it."""

    title: str
    sentences: Sequence[str]
    listing: Sequence[str] = ()
    """Lines that are set as code."""


@dataclass(frozen=True)
class Explanation:
    """A counterexample in words and as a picture. It no longer needs the implementation."""

    counterexample: Counterexample
    implementation: str
    steps: Sequence[Section]
    picture: Callable[[], str]
    """The function that draws the picture, as an SVG."""
    input_text: str | None = None
    """For a whole-graph program: the case as the program reads it."""

    @property
    def name(self) -> str:
        """The name of the counterexample's files, without a suffix."""
        return f"{self.counterexample.case.algorithm}-{self.counterexample.violation.property}"

    @property
    def heading(self) -> str:
        """One line that says which implementation fails which property."""
        failing = self.counterexample.violation.property
        algorithm = self.counterexample.case.algorithm
        return f"{self.implementation} fails the property {failing} of {algorithm}"

    def text(self, *, brief: bool = False) -> str:
        """The numbered steps. A `brief` text cuts long listings short."""
        lines = [self.heading]
        for number, step in enumerate(self.steps, 1):
            lines += ["", f"{number}. {step.title}"]
            for words in step.sentences:
                lines += [
                    f"   {line}"
                    for line in wrap(words, _WIDTH, break_long_words=False, break_on_hyphens=False)
                ]
            listing = list(step.listing)
            if brief and len(listing) > _LISTED_IN_BRIEF + 1:
                listing[_LISTED_IN_BRIEF:] = [f"… and {len(listing) - _LISTED_IN_BRIEF} more lines"]
            lines += [f"     {line}" for line in listing]
        return "\n".join(lines)


def explain(
    counterexample: Counterexample,
    implementation: ImplementationUnderTest,
    examined: Examination | None = None,
) -> Explanation:
    """Explain a counterexample. It is run again unless `examined`; the implementation is closed."""
    case, violation = from_document(counterexample.case), counterexample.violation
    evidence = gather(case, violation, implementation, examined)
    claim = evidence.entry.properties[violation.property].claim
    failure = [
        f"The property {violation.property} says: {claim}.",
        sentence(f"Here {violation.message}"),
    ]
    place = "The edge" if evidence.edge else "The vertices" if violation.edge else "The vertex"
    origin, listing = [*_origin(counterexample, case)], [*_listing(counterexample, case)]
    if input_text := implementation.input_text(case.explicit) if case.explicit else None:
        origin.append("The file that ends in `.in` holds it as the program reads it.")
        listing = input_text.splitlines() if input_text.count("\n") <= _MOST_LINES else []
    sections = [
        Section("The case", origin, listing),
        Section(place, [*_failing_place(evidence)]),
        Section("The right answer", [*_right_answer(evidence)]),
        Section("The implementation", [*_given_answer(evidence)]),
        Section("Its intermediate values", evidence.values),
        *(_probes(evidence, query) for query in evidence.queries),
        Section("The shortest detour", [*_detours(evidence)]),
        Section("What fails", failure, violation.quoted),
        Section(
            "What else fails", [sentence(f"{v.property}: {v.message}") for v in evidence.others]
        ),
    ]
    said = [section for section in sections if section.sentences]
    return Explanation(
        counterexample, implementation.name, said, partial(_picture, evidence), input_text
    )


def replay_command(
    path: Path, implementation: ImplementationUnderTest, loaded_as: str | None
) -> str:
    """The command that replays a saved case, for a POSIX shell.

    `loaded_as` is the name under which the implementation was loaded, which it need not know.
    """
    named = ("--implementation", loaded_as) if loaded_as else ()
    arguments = implementation.replay_arguments() or named
    name = f"./{path}" if str(path).startswith("-") else str(path)
    return shlex.join(["localspan", "replay", name, *arguments])


def _size(vertices: int, edges: int) -> str:
    return f"{counted(vertices, 'vertex')} and {counted(edges, 'edge')}"


def _origin(counterexample: Counterexample, case: OracleCase) -> Iterator[str]:
    graph, first = case.graph, counterexample.unshrunk
    degree = f", and a degree of {graph.max_degree:,}" if case.explicit is None else ""
    yield f"It has {_size(graph.n, graph.edge_count)}{degree}. Found in: {counterexample.origin}."
    if first is not None and (first.vertices, first.edges) != (graph.n, graph.edge_count):
        yield f"It was shrunk from a case with {_size(first.vertices, first.edges)}."
    if counterexample.border:
        yield counterexample.border
    elif counterexample.minimal:
        parts = "vertex, edge or tape entry" if case.tape.layout else "vertex or edge"
        yield f"No {parts} can go, and no parameter can drop by one."
    elif first is not None and case.explicit is not None:
        yield "A smaller case may fail too; `localspan replay --shrink` looks for one."
    if counterexample.labels:
        yield from _in_the_users_file(counterexample)
        if graph.n <= _MOST_LISTS and case.algorithm is ANY_SPANNER:
            names = ", ".join(map(shown_label, counterexample.labels))
            yield f"In your file, the vertices from 0 on are {names}."
        elif graph.n <= _MOST_LISTS:
            yield "Each vertex is listed with its neighbours in order, and its label in your file."


def _in_the_users_file(counterexample: Counterexample) -> Iterator[str]:
    first = counterexample.unshrunk
    violation = counterexample.violation if first is None else first.violation
    ends = vertices_named(violation)
    if labels := [counterexample.labels[v] for v in ends] if first is None else first.labels:
        noun = "edge" if len(labels) == 2 else "vertex"
        noun = "pair" if violation.property == Property.SUBGRAPH else noun
        names = " – ".join(map(shown_label, labels))
        yield (
            f"In your file it first failed at the {noun} {names} (numbered {listed(ends)}"
            f"{' before shrinking' if first else ''}): {violation.message}."
        )


def _listing(counterexample: Counterexample, case: OracleCase) -> Iterator[str]:
    if settings := ", ".join(f"{name} {value}" for name, value in vars(case.params).items()):
        yield f"parameters: {settings}"
    if seeding := case.seeding:
        stretch = "" if seeding.stretch is None else f", stretch {seeding.stretch}"
        yield (
            f"tape: seed {seeding.seed}, {seeding.profile} profile, k {seeding.k}, "
            f"{seeding.independence} independence{stretch}"
        )
    if isinstance(case.graph, ImplicitGraph):
        yield f"graph: {case.graph.name}"
    elif isinstance(case.graph, SparseGraph):
        for v, row in (
            sorted(case.graph.rows.items()) if len(case.graph.rows) <= _MOST_LISTS else ()
        ):
            items = [f"{u[0]}..{u[-1]}" if isinstance(u, range) else str(u) for u in row]
            shown = items if len(items) <= _MOST_ITEMS else [*items[:_MOST_ITEMS], "…"]
            yield f"N({v}) = [{', '.join(shown)}]"
    elif case.graph.n <= _MOST_LISTS:
        for name, field in written_tape(case.tape, case.graph.n).items():
            yield f"tape.{name}: {json.dumps(field)}"
        lines = [f"N({v}) = {list(row)}" for v, row in enumerate(case.graph.explicit.neighbors)]
        width, labels = max(map(len, lines), default=0), counterexample.labels
        for v, line in enumerate(lines):
            yield f"{line:{width}}   label {shown_label(labels[v])}" if labels else line
        for e, length in sorted((case.graph.explicit.lengths or {}).items()):
            yield f"length{tuple(e)} = {decimal(length)}"


def _failing_place(evidence: Evidence) -> Iterator[str]:
    case, e, ends = evidence.case, evidence.edge, vertices_named(evidence.violation)
    if len(ends) == 2 and e is None:
        yield f"{ends[0]} and {ends[1]} are not adjacent."
        return
    # The scene of a source case speaks of other vertices.
    scene, degree = Scene() if case.source else evidence.scene, case.oracle.degree
    if case.explicit is None and e is not None:
        for v, u in (e, e[::-1]):
            position = case.oracle.index(v, u)
            yield f"Vertex {v} has degree {degree(v):,}, and {u} at position {position:,}."
            yield from scene.about_vertex(v)
    else:
        for v in ends:
            yield from scene.about_vertex(v) or [f"Vertex {v} has degree {degree(v)}."]
    if e is not None:
        yield from scene.about_edge(e)


def _right_answer(evidence: Evidence) -> Iterator[str]:
    e, specified, entry = evidence.edge, evidence.specified, evidence.entry
    if specified is None or evidence.expectation is None:
        return
    if evidence.violation.property == Property.SIZE:
        counts = Counter(rules[0] for rules in specified.values())
        shares = (f"{counts[r]:,} by the {r} rule" for r in entry.algorithm.rules if counts[r])
        yield f"The specification keeps {counted(len(specified), 'edge')}: {listed(shares)}."
    elif e is not None:
        yield f"It is given by {evidence.expectation.name}."
        for number, rule in enumerate(specified.get(e, ())):
            opening = "It also keeps it" if number else f"It keeps {tuple(e)}"
            yield f"{opening} by the {rule} rule, because {entry.meaning(rule)}."
        if e not in specified:
            rules = listed(entry.algorithm.rules)
            yield f"It drops {tuple(e)}: none of the rules {rules} keeps it."


def _given_answer(evidence: Evidence) -> Iterator[str]:
    kept, e, edges = evidence.kept, evidence.edge, evidence.case.graph.edge_count
    yield from (_reply(evidence, query) for query in evidence.queries)
    if evidence.violation.property == Property.WHOLE and kept is not None and e is not None:
        yield f"Its global implementation {'keeps' if e in kept else 'drops'} {tuple(e)}."
    if kept is not None and not evidence.is_sampled and edges:
        yield f"In all it keeps {len(kept):,} of {counted(edges, 'edge')}."
        if evidence.specified is not None:
            if extra := kept - evidence.specified.keys():
                yield f"Against the specification, it keeps {_edges(extra)}."
            if missing := evidence.specified.keys() - kept:
                yield f"Against the specification, it drops {_edges(missing)}."
    if evidence.caveat:
        yield evidence.caveat


def _edges(edges: Iterable[Edge]) -> str:
    return listed(map(tuple, sorted(edges)))


def _reply(evidence: Evidence, query: WatchedQuery) -> str:
    reply, algorithm = query.reply, evidence.case.algorithm
    if isinstance(reply, str):
        return sentence(f"on a fresh instance, {reply}")
    answer = f"Asked {query.ends}, a fresh instance answers {'YES' if reply.kept else 'NO'}"
    if reply.rule is None:
        return f"{answer}{', and names no rule' if reply.kept else ''}."
    if evidence.specified is None:
        return f"{answer}, and names its rule {reply.rule}."
    if reply.rule not in algorithm.rules:
        return f"{answer}, and names the rule {reply.rule}, which {algorithm.name} does not have."
    claimed = evidence.entry.meaning(Rule.named(reply.rule))
    return f"{answer} by the {reply.rule} rule, which claims that {claimed}."


def _detours(evidence: Evidence) -> Iterator[str]:
    if (e := evidence.edge) is None or evidence.bounds is None or evidence.case.explicit is None:
        return
    bound, given = evidence.bounds.stretch(e), "the implementation's spanner"
    if evidence.is_sampled:
        rest = "as kept" if evidence.specified is None else "as specified"
        given += f", with the edges that were not asked taken {rest}"
    for name, kept in ((given, evidence.kept), ("the specified spanner", evidence.specified)):
        if kept is None or e in kept:
            continue
        if path := shortest_detour(evidence.case.explicit.graph, kept, *e):
            route = " → ".join(map(str, path))
            yield f"In {name}, it has {_against_bound(evidence, path, e, bound)}: {route}."
        else:
            hops = "" if evidence.case.algorithm.takes_lengths else f"; the bound is {bound} hops"
            yield f"In {name}, no path joins {e.low} and {e.high}{hops}."
        if evidence.kept == set(evidence.specified or ()):
            return


def _against_bound(
    evidence: Evidence, path: Sequence[Vertex], e: Edge, bound: int | Fraction
) -> str:
    if not evidence.case.algorithm.takes_lengths:
        hops = len(path) - 1
        return f"{hops} hops, {'over' if hops > bound else 'within'} the bound of {bound}"
    graph = evidence.case.graph.explicit
    total = sum(Fraction(graph.length(edge(*step))) for step in pairwise(path))
    limit = bound * Fraction(graph.length(e))
    verdict = "over" if total > limit else "within"
    if total > limit and decimal(total) == decimal(limit):
        verdict = "in exact arithmetic just over"
    product = f"{decimal(bound)} × {decimal(graph.length(e))} = {decimal(limit)}"
    return f"length {decimal(total)}, {verdict} the limit of {product}"


def _probes(evidence: Evidence, query: WatchedQuery) -> Section:
    total, bounds, e = sum(map(_cost, query.probes)), evidence.bounds, evidence.edge
    made = f"The query {query.ends} makes {counted(total, 'probe')}"
    if bounds and e and evidence.expectation and evidence.expectation.has_budgets:
        made += f"; its budget is {bounds.probes(e):,}"
    sentences = [f"{made}."]
    if total > _FEW_PROBES or (bounds and bounds.all_neighbors):
        sentences += _summary_of_probes(query)
    return Section("The probes", sentences, _lines_of_probes(query.probes))


def _cost(probe: Probe) -> int:
    return 1 + len(probe.result) if isinstance(probe.result, list) else 1


def _summary_of_probes(query: WatchedQuery) -> Iterator[str]:
    calls = Counter(probe.method for probe in query.probes)
    by_method, by_vertex = Counter[str](), Counter[int]()
    for probe in query.probes:
        by_method[probe.method] += _cost(probe)
        by_vertex[probe.arguments[0]] += _cost(probe)
    kinds = (
        f"{count:,} `{method}`"
        + (f" (costing {by_method[method]:,})" if by_method[method] > count else "")
        for method, count in calls.most_common()
    )
    lines = f", in {counted(query.messages, 'message')}" if query.messages else ""
    yield f"It asks for {listed(kinds)}{lines}."
    most = listed(f"{count:,} at {v}" for v, count in by_vertex.most_common(3))
    yield f"They touch {counted(len(by_vertex), 'list')} of the graph; the most are {most}."
    if repeats := len(query.probes) - len({probe[:2] for probe in query.probes}):
        yield f"{repeats:,} of them repeat an earlier one."


def _lines_of_probes(probes: Sequence[Probe]) -> list[str]:
    """One line for each probe. Probes of consecutive positions of a list share a line."""
    lines: list[str] = []

    def run(numbered: tuple[int, Probe]) -> tuple[object, ...]:
        number, (method, arguments, _) = numbered
        is_scan = method in ("neighbor", "length")
        return (method, arguments[0], arguments[1] - number) if is_scan else (number,)

    for _, group in groupby(enumerate(probes), run):
        numbers, run_of_probes = zip(*group, strict=True)
        if len(lines) == _MOST_LINES:
            return [*lines, f"… and {counted(len(probes) - numbers[0], 'more probe')}"]
        arguments = ", ".join(map(str, run_of_probes[0].arguments))
        arguments += f"..{run_of_probes[-1].arguments[1]}" if len(run_of_probes) > 1 else ""
        returned = (
            run_of_probes[0].result
            if isinstance(run_of_probes[0].result, list)
            else [p.result for p in run_of_probes]
        )
        results = ["none" if result is None else str(result) for result in returned[:_MOST_RESULTS]]
        if len(returned) > _MOST_RESULTS:
            results.append("…")
        lines.append(f"{run_of_probes[0].method}({arguments}) = {', '.join(results)}")
    return lines


def _picture(evidence: Evidence) -> str:
    """An SVG of the implementation's spanner, or failing that the specified one or the graph."""
    case, violation, e = evidence.case, evidence.violation, evidence.edge
    title = sentence(violation.message).removesuffix(".")
    if case.solvable is None or (case.explicit is None and not (evidence.solution and e)):
        return _surroundings(case, e, title)
    drawn, kept, caption = case.solvable.case, evidence.kept, ""
    failing: tuple[Vertex, Vertex] | Vertex | None = violation.edge or violation.vertex
    if kept is None and evidence.solution is not None:
        kept = evidence.solution.kept.keys()
        caption = "The specified spanner is drawn."
        if case.source is not None and e is not None:
            failing = e = case.source.edge_for(e)
            caption = f"This is its source case, in which the edge is {tuple(e)}."
    elif kept is None:
        kept, caption = set(drawn.graph.edges), "No spanner is known; every edge is drawn as kept."
    elif evidence.is_sampled:
        rest = "kept" if evidence.specified is None else "specified"
        caption = f"The edges that were not asked are drawn as {rest}."
    return draw(
        drawn,
        kept,
        failing=failing,
        detour=shortest_detour(drawn.graph, kept, *e) if e and e not in kept else (),
        title=title,
        caption=caption,
        scene=evidence.scene,
    )


def _surroundings(case: OracleCase, e: Edge | None, title: str) -> str:
    """A picture of a few vertices around the failing edge of a graph that must stay implicit."""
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
    return draw(part, pairs, failing=e and (0, 1), title=title, caption=caption, scene=Scene())
