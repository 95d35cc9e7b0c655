"""The cases that kill each mutant: finding them, storing them and replaying them.

`cases/ALGORITHM.jsonl.xz` holds counterexamples as the gate reports them, unshrunk, so
`xzcat FILE | localspan replay -` opens them. A mutant's first line is the first failure that the
gate meets with seed 0. A further line is stored for each property that the mutant must break and
does not break there. `python ci/killing_cases.py` writes the files.
"""

import json
import lzma
import re
from contextlib import closing
from dataclasses import replace
from functools import cache, lru_cache
from pathlib import Path

from localspan_check.engines.catalogue import plans_for
from localspan_check.engines.sampled import generated
from localspan_check.harness.case import OracleCase
from localspan_check.harness.case_format import from_json_value, to_document
from localspan_check.harness.selection import Listed
from localspan_check.reports.saved import case_file
from localspan_check.run.examine import examine
from localspan_check.run.large_cases import solved
from localspan_check.run.outcome import Counterexample
from localspan_check.run.runner import run_gate
from localspan_check.run.tasks import Request
from localspan_check.run.workers import LocalWorkers
from localspan_spec.model.graph import edge

FOLDER = Path(__file__).with_name("cases")
_MOST_SAMPLED = 2000


def file_of(algorithm):
    return FOLDER / f"{algorithm}.jsonl.xz"


@cache
def stored(algorithm):
    """The lines of each mutant, by its name."""
    path, lines = file_of(algorithm), {}
    text = lzma.decompress(path.read_bytes()) if path.exists() else b""
    for line in map(json.loads, text.splitlines()):
        lines.setdefault(line["counterexample"]["implementation"], []).append(line)
    return lines


def store(algorithm, lines):
    text = "".join(json.dumps(line, separators=(",", ":")) + "\n" for line in lines)
    file_of(algorithm).write_bytes(lzma.compress(text.encode()))


def without_record(line):
    return {key: value for key, value in line.items() if key != "counterexample"}


def case_of(line):
    """Of a large case, only the edge that failed is asked again."""
    case = _solved_once(json.dumps(without_record(line)))
    witness = line["counterexample"]["violation"].get("edge")
    if OracleCase.of(case).explicit is None and witness:
        return replace(case, asked=[edge(*witness)])
    return case


@lru_cache(8)
def _solved_once(text):
    return solved(from_json_value(json.loads(text)))


def results_on(case, make):
    """The result of each property that is checked, for a new implementation."""
    with closing(make()) as implementation:
        edges = Listed(repeats=OracleCase.of(case).explicit is not None)
        return examine(case, implementation, edges=edges).results


def violations_on(case, make):
    return {name: r.violation for name, r in results_on(case, make).items() if r.violation}


def assert_killed(mutant):
    """Each stored case fails as the gate found it to, and the right implementation passes it."""
    lines = stored(mutant.algorithm).get(mutant.name)
    assert lines, f"no case is stored: run `python ci/killing_cases.py {mutant.algorithm}`"
    broken = {}
    for line in lines:
        case, name = case_of(line), line["counterexample"]["violation"]["property"]
        violations, right = violations_on(case, mutant.wrong), results_on(case, mutant.right)
        assert name in violations, (name, violations)
        assert name in right, f"the right implementation was not checked for {name}"
        assert not any(result.violation for result in right.values()), right
        broken |= violations
    assert set(mutant.breaks) <= broken.keys(), broken
    assert not mutant.family or broken.keys() & {"probes", "all-neighbors"}, broken
    if "answers" in mutant.breaks:
        assert mutant.crash, "say which crash is the fault's own"
        assert re.search(mutant.crash, broken["answers"].message), broken["answers"].message


def assert_found_again(mutant):
    """The gate's search still ends at the stored cases, and for the same properties."""
    searched, expected = (
        [(line["counterexample"]["violation"]["property"], without_record(line)) for line in lines]
        for lines in (search(mutant), stored(mutant.algorithm)[mutant.name])
    )
    is_same = searched == expected  # A large case is too long for pytest to show a difference.
    assert is_same, [(name, line.get("recipe")) for name, line in searched]


def search(mutant):
    """The lines to store for a mutant. There are none if the gate misses it."""
    with closing(mutant.wrong()) as wrong:
        lines = [_line(mutant, wrong, first) for first in _first_of_the_gate(mutant, wrong)]
        for name in mutant.breaks if lines else ():
            if not any(name in violations_on(case_of(line), mutant.wrong) for line in lines):
                lines += [_line(mutant, wrong, c) for c in _first_sampled(mutant, wrong, name)]
    return lines


def _first_of_the_gate(mutant, wrong):
    request = Request(mutant.level, (mutant.algorithm,), wrong)
    plans = plans_for(request, mutant.engines)
    if mutant.family:
        plans = [
            replace(plan, tasks=[task for task in plan.tasks if f"/{mutant.family}/" in task.key])
            for plan in plans
        ]
    return run_gate(request, plans, LocalWorkers(1), fail_fast=True, shrink=False).counterexamples


def _first_sampled(mutant, wrong, name):
    for number in range(_MOST_SAMPLED):
        case = generated(mutant.algorithm, 0, number)
        for violation in examine(case, wrong, properties={name}).violations:
            if violation.property == name:
                origin = f"sampled case {number} of seed 0"
                return [Counterexample(to_document(case), violation, origin)]
    return []


def _line(mutant, wrong, counterexample):
    line = json.loads(case_file(counterexample, wrong))
    line["counterexample"]["implementation"] = mutant.name
    return line
