"""Writing the reports of a run: each failure as soon as it is met, and all files at the end."""

import json
from collections.abc import Callable, Sequence
from pathlib import Path
from time import monotonic
from typing import Self

import msgspec

from localspan.files.labelled import counted
from localspan_check.harness.case_format import LargeDocument, dumps, from_document
from localspan_check.harness.implementation import ImplementationUnderTest
from localspan_check.reports.documents import Report, junit, markdown, page
from localspan_check.reports.explanation import Explanation, explain, replay_command
from localspan_check.reports.folder import RUN_FILES, Folder
from localspan_check.reports.saved import case_file
from localspan_check.run.outcome import Counterexample
from localspan_check.run.verdict import Verdict
from localspan_check.words import printable
from localspan_spec.model.errors import InputError

_SUFFIXES = (".json", ".txt", ".svg", ".html")
_INPUT = ".in"


def write_reports(
    verdict: Verdict,
    implementation: ImplementationUnderTest,
    folder: Path | Folder,
    *,
    implementation_name: str | None = None,
    explanations: Sequence[Explanation] | None = None,
) -> list[str]:
    """Replace the reports in the folder, and return the terminal's text for each counterexample.

    `implementation_name` is the MODULE:NAME of the implementation, for the command that replays a
    case. `explanations` saves the work of explaining the verdict's counterexamples again.
    """
    if explanations is None:
        explanations = [
            explain(counterexample, implementation) for counterexample in verdict.counterexamples
        ]
    folder = folder if isinstance(folder, Folder) else Folder(folder)
    with folder.locked():
        folder.clear()
        files: dict[str, str] = {}
        reports = []
        for explained in explanations:
            path = (
                folder.path
                / f"{folder.free_stem(explained.name, (*_SUFFIXES, _INPUT), files)}.json"
            )
            report = Report(
                explained, path, replay_command(path, implementation, implementation_name)
            )
            case = case_file(explained.counterexample, implementation)
            picture = explained.picture()
            contents = (case, printable(report.text()) + "\n", picture, page(report, case, picture))
            files |= {path.stem + s: text for s, text in zip(_SUFFIXES, contents, strict=True)}
            if explained.input_text is not None:
                files[path.stem + _INPUT] = explained.input_text
            reports.append(report)
        texts = [f"{r.text(brief=True)}\nTo see it drawn:\n   {r.page_path}" for r in reports]
        if (unfinished := verdict.stopped_on) is not None:
            stem = folder.free_stem(f"{unfinished.algorithm}-unfinished", (".json", _INPUT), files)
            path = folder.path / f"{stem}.json"
            files[path.name] = dumps(unfinished) + "\n"
            if not implementation.answers_queries and (whole := from_document(unfinished).explicit):
                files[stem + _INPUT] = implementation.input_text(whole) or ""
            command = replay_command(path, implementation, implementation_name)
            texts.append(f"The case on which the run stopped is saved. To replay it:\n   {command}")
        as_json = json.dumps(msgspec.to_builtins(verdict)) + "\n"
        views = (as_json, junit(verdict, reports), markdown(verdict, reports))
        folder.write(files | dict(zip(RUN_FILES, views, strict=True)))
    return texts


_SECONDS_BETWEEN = 2


class EarlyReports:
    """Announces and saves failures while the gate runs, so that an interrupt loses none.

    It keeps the smallest case so far of each algorithm and property. `write_reports` replaces these
    files at the end of the run.
    """

    def __init__(
        self, folder: Folder, implementation: ImplementationUnderTest, tell: Callable[[str], None]
    ) -> None:
        self._folder, self._implementation, self._tell = folder, implementation, tell
        self._smallest: dict[str, Counterexample] = {}
        self._files: dict[str, str] = {}
        self._last = monotonic()

    def take(self, counterexample: Counterexample) -> None:
        """Save a new kind of failure at once, and a smaller case of a known kind now and then."""
        name = f"{counterexample.case.algorithm}-{counterexample.violation.property}"
        earlier = self._smallest.get(name)
        if earlier is not None and _vertices(earlier) < _vertices(counterexample):
            return
        self._smallest[name] = counterexample
        if earlier is None:
            what = f"{counterexample.case.algorithm} fails {counterexample.violation.property}"
            self._say(f"found: {what}: {counterexample.violation.message}", name)
        elif counterexample.unshrunk and monotonic() - self._last > _SECONDS_BETWEEN:
            self._say(
                f"shrinking {name}: down to {counted(_vertices(counterexample), 'vertex')}", name
            )

    def _say(self, news: str, name: str) -> None:
        try:
            case = case_file(self._smallest[name], self._implementation)
            with self._folder.locked():
                if not self._files:
                    self._folder.clear()
                if name not in self._files or not self._folder.may_replace(self._files[name]):
                    self._files[name] = self._folder.free_stem(name, (".json",)) + ".json"
                self._folder.write({self._files[name]: case})
            news += f"; saved as {self._folder.path / self._files[name]}"
        except InputError as error:
            news += f"; it could not be saved: {error}"
        self._tell(printable(news))
        self._last = monotonic()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type[BaseException] | None, *details: object) -> None:
        for name in sorted(self._smallest) if kind else ():
            vertices = counted(_vertices(self._smallest[name]), "vertex")
            self._say(f"cut short: the smallest case of {name} so far has {vertices}", name)


def _vertices(counterexample: Counterexample) -> int:
    return (
        counterexample.case.n
        if isinstance(counterexample.case, LargeDocument)
        else len(counterexample.case.graph)
    )
