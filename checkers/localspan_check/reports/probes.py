"""The probes of one query, as the implementation made them: a summary, and then the first ones."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby

from localspan.files.labelled import counted
from localspan_check.harness.meter import Probe
from localspan_check.reports.evidence import Query
from localspan_check.reports.step import Step
from localspan_check.words import listed
from localspan_spec.bounds import Bounds
from localspan_spec.model.graph import Edge

_MOST_LINES = 200
_MOST_RESULTS = 13
_FEW = 12
"""So few speak for themselves."""


def probes_step(query: Query, bounds: Bounds | None, e: Edge | None) -> Step:
    """Beside the budget, if there is one."""
    total = sum(map(_cost, query.probes))
    made = f"The query {query.ends} makes {counted(total, 'probe')}"
    sentences = [f"{made}; its budget is {bounds.probes(e):,}." if bounds and e else f"{made}."]
    if total > _FEW or (bounds and bounds.all_neighbors):
        sentences += _summary(query)
    return Step("The probes", sentences, _lines(query.probes))


def _cost(probe: Probe) -> int:
    return 1 + len(probe.result) if isinstance(probe.result, list) else 1


def _summary(query: Query) -> Iterator[str]:
    calls = Counter(probe.method for probe in query.probes)
    by_method, by_vertex = Counter[str](), Counter[int]()
    for probe in query.probes:
        by_method[probe.method] += _cost(probe)
        by_vertex[probe.arguments[0]] += _cost(probe)
    kinds = (
        f"{count:,} `{method}`" + f" (costing {by_method[method]:,})" * (by_method[method] > count)
        for method, count in calls.most_common()
    )
    lines = f", in {counted(query.messages, 'message')}" if query.messages else ""
    yield f"It asks for {listed(kinds)}{lines}."
    most = listed(f"{count:,} at {v}" for v, count in by_vertex.most_common(3))
    yield f"They touch {counted(len(by_vertex), 'list')} of the graph; the most are {most}."
    if repeats := len(query.probes) - len({probe[:2] for probe in query.probes}):
        yield f"{repeats:,} of them repeat an earlier one."


def _lines(probes: Sequence[Probe]) -> list[str]:
    """A line for each probe, but one for a list that is read in order."""
    lines: list[str] = []

    def run(numbered: tuple[int, Probe]) -> tuple[int, ...]:
        number, (method, arguments, _) = numbered
        return (arguments[0], arguments[1] - number) if method == "neighbor" else (number,)

    for _, group in groupby(enumerate(probes), run):
        numbers, own = zip(*group, strict=True)
        if len(lines) == _MOST_LINES:
            return [*lines, f"… and {counted(len(probes) - numbers[0], 'more probe')}"]
        arguments = ", ".join(map(str, own[0].arguments))
        arguments += f"..{own[-1].arguments[1]}" if len(own) > 1 else ""
        found = own[0].result if isinstance(own[0].result, list) else [p.result for p in own]
        results = ["none" if result is None else str(result) for result in found[:_MOST_RESULTS]]
        results += ["…"] * (len(found) > _MOST_RESULTS)
        lines.append(f"{own[0].method}({arguments}) = {', '.join(results)}")
    return lines
