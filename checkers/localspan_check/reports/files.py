"""The folder of reports."""

import shlex
from pathlib import Path

from localspan.atomic import write_text
from localspan_check.gate.verdict import Verdict
from localspan_check.subject import Subject
from localspan_spec.model.case_format import dumps, from_document


def write_reports(verdict: Verdict, subject: Subject, folder: Path) -> list[str]:
    """Write the reports. Gives, for each counterexample, the text to show to the user."""
    folder.mkdir(parents=True, exist_ok=True)
    texts = []
    for found in verdict.counterexamples:
        path = folder / f"{found.case.algorithm}-{found.violation.property}.json"
        write_text(path, dumps(from_document(found.case), violation=found.violation) + "\n")
        command = shlex.join(["localspan", "replay", str(path), *subject.replay_arguments()])
        texts.append(f"{found.violation.message}\n{command}")
    return texts
