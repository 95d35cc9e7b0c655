"""One counterexample, explained. The text and the page are views of this."""

import json
import shlex
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from textwrap import wrap

from localspan.files.labelled import counted
from localspan.files.labels import shown_label
from localspan_check.harness.case_format import LargeDocument
from localspan_check.harness.examine import Examination
from localspan_check.harness.implementation import ImplementationUnderTest
from localspan_check.reports import large
from localspan_check.reports.drawing import draw, shortest_detour
from localspan_check.reports.evidence import Evidence, gather
from localspan_check.reports.step import Step
from localspan_check.reports.steps import steps_of
from localspan_check.run.outcome import Counterexample
from localspan_check.run.shrink.recheck import witnesses
from localspan_check.words import listed, sentence
from localspan_spec.model.case_format import CaseDocument, from_document

_MOST_LISTS = 40
_WIDTH = 96
_LISTED_IN_BRIEF = 16


@dataclass(frozen=True)
class Explanation:
    """It no longer needs the implementation."""

    found: Counterexample
    implementation: str
    steps: Sequence[Step]
    picture: Callable[[], str]
    """It draws an SVG."""

    @property
    def name(self) -> str:
        """The stem of its files."""
        return f"{self.found.case.algorithm}-{self.found.violation.property}"

    @property
    def heading(self) -> str:
        """Who fails what."""
        failing = self.found.violation.property
        return f"{self.implementation} fails the property {failing} of {self.found.case.algorithm}"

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
    found: Counterexample,
    implementation: ImplementationUnderTest,
    examined: Examination | None = None,
) -> Explanation:
    """Watch the implementation fail once more. It is left closed."""
    if isinstance(found.case, LargeDocument):
        return Explanation(found, implementation.name, *large.explained(found, implementation))
    evidence = gather(from_document(found.case), found.violation, implementation, examined)
    case = Step("The case", [*_provenance(found, found.case)], [*_listing(found, found.case)])
    steps = [case, *steps_of(evidence)]
    return Explanation(found, implementation.name, steps, partial(_picture, evidence))


def _picture(evidence: Evidence) -> str:
    """The implementation's spanner as an SVG, or the nearest thing that is known."""
    violation = evidence.violation
    graph, e = evidence.case.graph, evidence.edge
    kept, caption = evidence.kept, ""
    if kept is None and evidence.specified is not None:
        kept = evidence.specified.keys()
        caption = "The implementation gave no spanner; the specified one is drawn."
    elif kept is None:
        kept, caption = set(graph.edges), "No spanner is known; every edge is drawn as kept."
    elif evidence.is_sampled:
        rest = "kept" if evidence.specified is None else "specified"
        caption = f"The edges that were not asked are drawn as {rest}."
    return draw(
        evidence.case,
        kept,
        witness=violation.edge or violation.vertex,
        detour=shortest_detour(kept, *e) if e and e not in kept else (),
        title=sentence(violation.message).removesuffix("."),
        caption=caption,
        scene=evidence.scene,
    )


def replay_command(
    path: Path, implementation: ImplementationUnderTest, loaded_as: str | None
) -> str:
    """For a POSIX shell. A subject need not know the name under which it was loaded."""
    named = ("--implementation", loaded_as) if loaded_as else ()
    arguments = implementation.replay_arguments() or named
    name = f"./{path}" if str(path).startswith("-") else str(path)
    return shlex.join(["localspan", "replay", name, *arguments])


def _size(vertices: int, edges: int) -> str:
    return f"{counted(vertices, 'vertex')} and {counted(edges, 'edge')}"


def _provenance(found: Counterexample, case: CaseDocument) -> Iterator[str]:
    graph, first = case.graph, found.unshrunk
    edges = sum(map(len, graph)) // 2
    yield f"It has {_size(len(graph), edges)}. Found in: {found.origin}."
    if first is not None and (first.vertices, first.edges) != (len(graph), edges):
        yield f"It was shrunk from a case with {_size(first.vertices, first.edges)}."
    if found.minimal:
        yield "No vertex, edge or tape entry can go, and no parameter can drop by one."
    elif first is not None:
        yield "A smaller case may fail too; `localspan replay --shrink` looks for one."
    if not found.labels:
        return
    violation = found.violation if first is None else first.violation
    ends = witnesses(violation)
    labels = [found.labels[v] for v in ends] if first is None else first.labels
    if labels:
        noun = "edge" if len(labels) == 2 else "vertex"
        noun = "pair" if violation.property == "subgraph" else noun
        names = " – ".join(map(shown_label, labels))
        yield (
            f"In your file it first failed at the {noun} {names} (numbered {listed(ends)}"
            f"{' before shrinking' if first else ''}): {violation.message}."
        )
    if len(graph) <= _MOST_LISTS:
        yield "Each vertex is listed with its neighbours in order, and its label in your file."


def _listing(found: Counterexample, case: CaseDocument) -> Iterator[str]:
    if case.params:
        yield "parameters: " + ", ".join(f"{name} {value}" for name, value in case.params.items())
    if len(case.graph) > _MOST_LISTS:
        return
    for name, field in case.tape.items():
        yield f"tape.{name}: {json.dumps(field)}"
    rows = [f"N({v}) = {row}" for v, row in enumerate(case.graph)]
    width = max(map(len, rows), default=0)
    for v, row in enumerate(rows):
        yield f"{row:{width}}   label {shown_label(found.labels[v])}" if found.labels else row
