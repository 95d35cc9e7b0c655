"""The folder of reports, for every kind of run and of implementation."""

import json
import os
import shlex
import shutil
import subprocess
from functools import partial
from html import unescape
from pathlib import Path
from urllib.parse import unquote
from xml.etree import ElementTree

import pytest
from markdown_it import MarkdownIt

from localspan import LCA
from localspan_check.cli import gating
from localspan_check.engines import sampled
from localspan_check.harness.case_format import from_document, to_document
from localspan_check.harness.implementation import (
    REFERENCE,
    Capability,
    ImplementationUnderTest,
    UntestableError,
)
from localspan_check.harness.level import Level
from localspan_check.mutants import MUTANTS
from localspan_check.reports import explain, write_reports
from localspan_check.reports.evidence import gather
from localspan_check.run.examine import examine
from localspan_check.run.outcome import Counterexample, Finding, Outcome
from localspan_check.run.runner import run_gate
from localspan_check.run.tasks import Plan, Request, Task
from localspan_check.run.workers import LocalWorkers
from localspan_check.status import Status
from localspan_spec.bounds import Bounds
from support import run_main

NASTY = "<script>alert(1)</script> ]]> & \"' | `x` *y* [a](b) \x00\x1b[31m \ufffe \udc80\n# h ```"
CHECK = ("check", "--level=quick", "--engine=sampled", "--jobs=1", "--fail-fast")
FAILING = (*CHECK, "--implementation=localspan_check.mutants:drops_center_edge")
PASSING = ("check", "--level=quick", "--engine=real", "--jobs=1", "--algorithm=spanner3")
RUN_FILES = {".localspan-reports", "junit.xml", "summary.md", "verdict.json"}


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


class Outside(ImplementationUnderTest):
    """It answers with a bare bool, and drops every edge of vertex 0."""

    capabilities = frozenset({Capability.QUERIES, Capability.FOLLOWS_SPECIFICATION})
    name = "outside"
    algorithms = ("spanner3",)
    is_open = is_dead = False

    def start(self, algorithm, oracle, params, tape):
        self.is_open = True
        if self.is_dead:
            raise UntestableError("it hung up", Status.INCONCLUSIVE)
        self.lca = LCA(algorithm, oracle, params, tape)
        return self

    def query(self, u, v):
        return self.lca.query(u, v).kept and 0 not in (u, v)

    def close(self):
        self.is_open = False


class Unspecified(Outside):
    capabilities = frozenset({Capability.QUERIES})

    def begin(self, case):
        return Bounds(lambda e: 7, 10**6, lambda e: 10**6)


def verdict_on(implementation):
    request = Request(Level.QUICK, implementation.algorithms, implementation)
    return run_gate(request, [sampled.plan(request)], LocalWorkers(1), fail_fast=True)


# Of what Jenkins's junit-10.xsd allows: the required attributes, the optional ones, the children.
JENKINS = {
    "testsuites": ("", "name time tests failures errors", "testsuite"),
    "testsuite": ("name tests failures errors", "skipped time", "testcase"),
    "testcase": ("name", "classname time", "skipped error failure system-out"),
    **dict.fromkeys(("skipped", "error", "failure"), ("", "type message", "")),
    "system-out": ("", "", ""),
}


def junit_of(folder):
    root = ElementTree.parse(Path(folder, "junit.xml")).getroot()
    for element in root.iter():
        required, optional, children = (set(names.split()) for names in JENKINS[element.tag])
        assert required <= set(element.keys()) <= required | optional, element.tag
        assert {child.tag for child in element} <= children
    for suite in (root, *root):
        for key, tag in (("tests", "testcase"), ("failures", "failure"), ("errors", "error")):
            assert int(suite.get(key)) == len(list(suite.iter(tag)))
    return root


def rendered(folder):
    return MarkdownIt("commonmark").enable("table").render(Path(folder, "summary.md").read_text())


def test_a_failure_is_written_in_every_form_and_its_command_replays_it():
    folder = Path("-it's a $folder")
    result = run_main(*FAILING, f"--reports={folder}")
    stem = folder / "spanner3-agreement"
    text, page = (stem.with_suffix(suffix).read_text() for suffix in (".txt", ".html"))
    for part in ("by the center rule", "answers NO", "degree(", "hops, within the bound of 3"):
        assert all(part in view for view in (text, page, result.stdout, rendered(folder)))
    command = text.splitlines()[-1].strip()
    assert command in unescape(page)
    assert run_main(*shlex.split(command)[1:]).returncode == 1
    assert stem.with_suffix(".svg").read_text() in page
    assert stem.with_suffix(".json").read_text() in unquote(page)
    assert page.count("://") == page.count('xmlns="http://www.w3.org/2000/svg"') == 1
    assert command in junit_of(folder).find(".//testcase[@name='agreement']/failure").text
    assert json.loads((folder / "verdict.json").read_text())["status"] == 1


@pytest.mark.slow
def test_every_failure_of_every_miniature_can_be_explained():
    seen = set()
    for implementation in MUTANTS.values():
        for number in range(8):
            case = sampled.generated(implementation.algorithms[0], 0, number)
            if len(case.graph.edges) > 30 or max(vars(case.params).values()) > 1000:
                continue
            examined = examine(case, implementation)
            for violation in examined.violations:
                if (kind := (case.algorithm.name, violation.property)) not in seen:
                    seen.add(kind)
                    found = Counterexample(to_document(case), violation, "a test")
                    explained = explain(found, implementation, examined)
                    text = " ".join(explained.text().split())
                    assert violation.message in text
                    assert not any(slip in text for slip in ("None", "Edge(", "did not fail"))
                    ElementTree.fromstring(explained.picture())
    assert len(seen) >= 30


def test_the_probes_that_are_listed_are_those_of_the_query():
    implementation = MUTANTS["drops_center_edge"]
    found = verdict_on(implementation).counterexamples[0]
    explained = explain(found, implementation)
    (query,) = gather(from_document(found.case), found.violation, implementation, None).queries
    (step,) = (step for step in explained.steps if step.title == "The probes")
    assert sum(line.partition("=")[2].count(",") + 1 for line in step.listing) == len(query.probes)
    assert query.reply.reported_probes == len(query.probes) > 0


def test_an_outside_implementation_is_explained_and_left_closed(tmp_path):
    implementation = Outside()
    (text,) = write_reports(
        verdict_on(implementation), implementation, tmp_path, implementation_name="mine:OUT"
    )
    assert "answers NO" in text
    assert "--implementation mine:OUT" in text
    assert not implementation.is_open


def test_an_implementation_that_is_not_held_to_the_specification_is_not_compared_with_it(tmp_path):
    implementation = Unspecified()
    (text,) = write_reports(verdict_on(implementation), implementation, tmp_path)
    assert "no path joins 0 and 1; the bound is 7" in text
    assert not any(word in text for word in ("specifi", "heavy", "light"))


def test_an_implementation_that_has_died_still_gets_its_report(tmp_path):
    implementation = Outside()
    verdict = verdict_on(implementation)
    implementation.is_dead = True
    (text,) = write_reports(verdict, implementation, tmp_path)
    assert "could not be asked again: it hung up" in text
    assert (tmp_path / "spanner3-agreement.html").exists()
    assert not implementation.is_open


def test_hostile_text_stays_text(tmp_path):
    class Hostile(Outside):
        name = NASTY

        def query(self, u, v):
            raise ValueError(NASTY)

        def replay_arguments(self):
            return ("--", NASTY)

    implementation = Hostile()
    write_reports(verdict_on(implementation), implementation, tmp_path)
    assert "<script>" in junit_of(tmp_path).find(".//failure").get("message")
    ElementTree.parse(tmp_path / "spanner3-answers.svg")
    for page in ((tmp_path / "spanner3-answers.html").read_text(), rendered(tmp_path)):
        assert "&lt;script&gt;" in page
        assert not any(x in page for x in ("<script", "<em>", 'href="b"', "<h1>h", "\x1b", "\x00"))
    assert run_main("replay", tmp_path / "spanner3-answers.json").returncode == 3


@pytest.mark.parametrize(
    ("outcome", "word", "element"),
    [
        ({"findings": [Finding("proof", Status.PASSED, NASTY)]}, "PASSED", None),
        ({"findings": [Finding("proof", Status.VIOLATED, NASTY)]}, "VIOLATED", "failure"),
        ({"findings": [Finding(NASTY, Status.INCONCLUSIVE, NASTY)]}, "INCONCLUSIVE", "error"),
        ({"stopped": Finding("client", Status.INCONCLUSIVE, NASTY)}, "INCONCLUSIVE", "error"),
        ({"stopped": Finding("client", Status.BAD_INPUT, NASTY)}, "BAD INPUT", "error"),
    ],
)
def test_a_run_with_no_counterexample_is_reported_too(tmp_path, outcome, word, element):
    plan = Plan("made-up", NASTY, [Task("only", partial(Outcome, **outcome), 1)], generated=False)
    write_reports(run_gate(Request(), [plan], LocalWorkers(1)), REFERENCE, tmp_path)
    bad = [e for e in junit_of(tmp_path).iter() if e.tag in ("failure", "error")]
    assert [e.tag for e in bad] == ([element] * 2 if element else [])
    assert not bad or "<script>" in bad[-1].text
    assert f"<h2>localspan: {word}</h2>" in rendered(tmp_path)
    assert "<script" not in rendered(tmp_path)
    assert set(os.listdir(tmp_path)) == RUN_FILES


def test_a_run_that_exercised_nothing_is_an_error_in_junit(tmp_path):
    plan = Plan("made-up", "", [Task("only", Outcome, 1)])
    write_reports(run_gate(Request(), [plan], LocalWorkers(1)), REFERENCE, tmp_path)
    assert any("bucket never" in e.text for e in junit_of(tmp_path).iter("error"))
    assert "Not exercised" in rendered(tmp_path)


@pytest.mark.parametrize("option", [(), ("--reports=localspan-reports",)])
def test_a_rerun_removes_our_stale_files_and_no_others(option):
    run_main(*FAILING, *option)
    folder = Path("localspan-reports")
    shutil.copy(folder / "spanner3-agreement.json", folder / "copy.json")
    (folder / "spanner3-agreement.txt").write_text("my notes")
    assert run_main(*PASSING, *option).returncode == 0
    assert set(os.listdir(folder)) == RUN_FILES | {"copy.json", "spanner3-agreement.txt"}
    assert junit_of(folder).get("failures") == "0"
    assert "spanner3-agreement-2.json" in run_main(*FAILING, *option).stdout
    assert (folder / "spanner3-agreement.txt").read_text() == "my notes"


def test_an_interrupted_run_leaves_no_verdict_of_the_last(monkeypatch):
    def interrupted(*arguments, **options):
        raise KeyboardInterrupt

    run_main(*PASSING, "--reports=out")
    monkeypatch.setattr(gating, "run_gate", interrupted)
    assert run_main(*PASSING, "--reports=out").returncode == 130
    assert os.listdir("out") == [".localspan-reports"]


@pytest.mark.parametrize(
    ("obstacle", "folder", "message"),
    [
        ("out", "out", "it is not a folder"),
        ("out", "out/below", "cannot write reports to out/below"),
        ("junit.xml", ".", "junit.xml is not as localspan wrote it"),
        (".localspan-reports", ".", "damaged"),
    ],
)
def test_a_folder_that_will_not_do_fails_before_the_run(monkeypatch, obstacle, folder, message):
    Path(obstacle).write_text("mine")
    monkeypatch.delattr(gating, "run_gate")
    result = run_main(*FAILING, "--reports", folder)
    assert result.returncode == 2
    assert message in result.stderr
    assert Path(obstacle).read_text() == "mine"


def test_a_counterexample_that_cannot_be_saved_is_printed():
    Path("localspan-reports").write_text("mine")
    result = run_main(*FAILING)
    assert result.returncode == 1
    assert "cannot write reports" in result.stderr
    (line,) = (line for line in result.stdout.splitlines() if line.startswith("{"))
    Path("rescued.json").write_text(line)
    assert run_main("replay", "rescued.json", FAILING[-1]).returncode == 1


@pytest.mark.skipif(not os.environ.get("LOCALSPAN_BROWSER"), reason="set it to a Chromium")
def test_a_browser_finds_the_picture_and_the_steps(tmp_path):
    run_main(*FAILING)
    page = (tmp_path / "localspan-reports" / "spanner3-agreement.html").as_uri()
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
    flags += ["--disable-background-networking", "--disable-component-update", "--dump-dom"]
    flags += ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    command = [os.environ["LOCALSPAN_BROWSER"], *flags, f"--user-data-dir={tmp_path / 'b'}", page]
    dom = subprocess.run(command, capture_output=True, text=True, check=True, timeout=120).stdout
    assert 'class="failing dropped"' in dom.partition("</svg>")[0]
    assert "The shortest detour" in dom.partition("</svg>")[2]
