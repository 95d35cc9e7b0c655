"""A counterexample in plain words, one justified step at a time."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from localspan.files.labelled import counted
from localspan_check.algorithms.entry import Entry
from localspan_check.harness.results import Property, Violation
from localspan_check.reports.drawing import shortest_detour
from localspan_check.reports.evidence import Evidence, Query
from localspan_check.reports.probes import probes_step
from localspan_check.reports.step import Step
from localspan_check.run.shrink.recheck import witnesses
from localspan_check.words import listed, sentence
from localspan_spec.model.graph import Edge
from localspan_spec.model.rules import Rule


def steps_of(evidence: Evidence) -> list[Step]:
    """Those that have something to say about this kind of failure."""
    violation = evidence.violation
    steps = [
        Step(
            "The edge" if evidence.edge else "The vertices" if violation.edge else "The vertex",
            list(_witness(evidence)),
        ),
        Step("The specification", list(_specification(evidence))),
        Step("The implementation", list(_implementation(evidence))),
        Step("Its intermediate values", evidence.values),
        *(probes_step(query, evidence.bounds, evidence.edge) for query in evidence.queries),
        Step("The shortest detour", list(_detours(evidence))),
        what_fails(evidence.entry, violation),
        Step("What else fails", [sentence(f"{v.property}: {v.message}") for v in evidence.others]),
    ]
    return [step for step in steps if step.sentences]


def what_fails(entry: Entry, violation: Violation) -> Step:
    """The property, and how it fails."""
    claim = f"The property {violation.property} says: {entry.properties[violation.property].claim}."
    return Step("What fails", [claim, sentence(f"Here {violation.message}")], violation.quoted)


def _witness(evidence: Evidence) -> Iterator[str]:
    graph, ends = evidence.case.graph, witnesses(evidence.violation)
    if len(ends) == 2 and evidence.edge is None:
        yield f"{ends[0]} and {ends[1]} are not adjacent."
        return
    for v in ends:
        yield from evidence.scene.about_vertex(v) or [f"Vertex {v} has degree {graph.degree(v)}."]
    if evidence.edge:
        yield from evidence.scene.about_edge(evidence.edge)


def _specification(evidence: Evidence) -> Iterator[str]:
    e, specified, algorithm = evidence.edge, evidence.specified, evidence.case.algorithm
    if specified is None:
        return
    if evidence.violation.property == Property.SIZE:
        counts = Counter(rules[0] for rules in specified.values())
        shares = listed(f"{counts[r]:,} by the {r} rule" for r in algorithm.rules if counts[r])
        yield f"It keeps {counted(len(specified), 'edge')}: {shares}."
    elif e is not None:
        yield from rules_in_words(evidence.entry, e, specified.get(e, ()))


def rules_in_words(entry: Entry, e: Edge, rules: Sequence[Rule]) -> Iterator[str]:
    """Why an edge is kept by these rules, or dropped."""
    for number, rule in enumerate(rules):
        opening = "It also keeps it" if number else f"It keeps {tuple(e)}"
        yield f"{opening} by the {rule} rule, because {entry.meaning(rule)}."
    if not rules:
        yield f"It drops {tuple(e)}: none of the rules {listed(entry.algorithm.rules)} keeps it."


def _implementation(evidence: Evidence) -> Iterator[str]:
    failing, kept, e = evidence.violation.property, evidence.kept, evidence.edge
    for query in evidence.queries:
        yield from answer_in_words(evidence.entry, query, evidence.specified is not None)
    if failing == Property.WHOLE and kept is not None and e is not None:
        yield f"Its whole-graph path {'keeps' if e in kept else 'drops'} {tuple(e)}."
    if kept is not None and not evidence.is_sampled and evidence.case.graph.edges:
        yield f"In all it keeps {len(kept):,} of {counted(len(evidence.case.graph.edges), 'edge')}."
        if evidence.specified is not None:
            if extra := kept - evidence.specified.keys():
                yield f"Against the specification, it keeps {_edges(extra)}."
            if missing := evidence.specified.keys() - kept:
                yield f"Against the specification, it drops {_edges(missing)}."
    if evidence.trouble:
        yield evidence.trouble


def _edges(edges: Iterable[Edge]) -> str:
    return listed(map(tuple, sorted(edges)))


def answer_in_words(entry: Entry, query: Query, is_exact: bool) -> Iterator[str]:
    """What a watched query gave."""
    reply, algorithm = query.reply, entry.algorithm
    if isinstance(reply, str):
        yield sentence(f"on a fresh instance, {reply}")
        return
    answer = f"Asked {query.ends}, a fresh instance answers {'YES' if reply.kept else 'NO'}"
    if reply.rule is None:
        yield f"{answer}{', and names no rule' if reply.kept else ''}."
    elif not is_exact:
        yield f"{answer}, and names its rule {reply.rule}."
    elif reply.rule not in algorithm.rules:
        yield f"{answer}, and names the rule {reply.rule}, which {algorithm.name} does not have."
    else:
        claimed = entry.meaning(Rule.named(reply.rule))
        yield f"{answer} by the {reply.rule} rule, which claims that {claimed}."


def _detours(evidence: Evidence) -> Iterator[str]:
    if (e := evidence.edge) is None or evidence.bounds is None:
        return
    bound = evidence.bounds.stretch(e)
    own = "the implementation's spanner"
    if evidence.is_sampled:
        rest = "as kept" if evidence.specified is None else "as specified"
        own += f", with the edges that were not asked taken {rest}"
    for name, kept in ((own, evidence.kept), ("the specified spanner", evidence.specified)):
        if kept is None or e in kept:
            continue
        if path := shortest_detour(kept, *e):
            hops = len(path) - 1
            verdict = f"{'over' if hops > bound else 'within'} the bound of {bound}"
            yield f"In {name}, it has {hops} hops, {verdict}: {' → '.join(map(str, path))}."
        else:
            yield f"In {name}, no path joins {e.low} and {e.high}; the bound is {bound} hops."
        if evidence.kept == set(evidence.specified or ()):
            return
