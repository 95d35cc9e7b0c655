"""The files of a run."""

import json
from collections.abc import Sequence
from pathlib import Path

import msgspec

from localspan_check.harness.case_format import dumps
from localspan_check.harness.implementation import ImplementationUnderTest
from localspan_check.reports.explanation import Explanation, explain, replay_command
from localspan_check.reports.folder import RUN_FILES, Folder
from localspan_check.reports.junit import junit
from localspan_check.reports.markdown import markdown
from localspan_check.reports.page import page
from localspan_check.reports.report import Report
from localspan_check.reports.saved import case_file
from localspan_check.run.verdict import Verdict
from localspan_check.words import printable

_SUFFIXES = (".json", ".txt", ".svg", ".html")


def write_reports(
    verdict: Verdict,
    implementation: ImplementationUnderTest,
    folder: Path | Folder,
    *,
    implementation_name: str | None = None,
    explanations: Sequence[Explanation] | None = None,
) -> list[str]:
    """Replace the reports in the folder. Gives, for each counterexample, the text for the user.

    `implementation_name` is the name under which the subject was loaded, if it was.
    """
    if explanations is None:
        explanations = [explain(found, implementation) for found in verdict.counterexamples]
    folder = folder if isinstance(folder, Folder) else Folder(folder)
    with folder.locked():
        folder.clear()
        files: dict[str, str] = {}
        reports = []
        for explained in explanations:
            path = folder.path / f"{folder.free_stem(explained.name, _SUFFIXES, files)}.json"
            report = Report(
                explained, path, replay_command(path, implementation, implementation_name)
            )
            case = case_file(explained.found, implementation)
            picture = explained.picture()
            contents = (case, printable(report.text()) + "\n", picture, page(report, case, picture))
            files |= {path.stem + s: text for s, text in zip(_SUFFIXES, contents, strict=True)}
            reports.append(report)
        texts = [f"{r.text(brief=True)}\nTo see it drawn:\n   {r.page_path}" for r in reports]
        if (unfinished := verdict.stopped_on) is not None:
            stem = folder.free_stem(f"{unfinished.algorithm}-unfinished", (".json",), files)
            path = folder.path / f"{stem}.json"
            files[path.name] = dumps(unfinished) + "\n"
            command = replay_command(path, implementation, implementation_name)
            texts.append(f"The case on which the run stopped is saved. To replay it:\n   {command}")
        as_json = json.dumps(msgspec.to_builtins(verdict)) + "\n"
        views = (as_json, junit(verdict, reports), markdown(verdict, reports))
        folder.write(files | dict(zip(RUN_FILES, views, strict=True)))
    return texts
