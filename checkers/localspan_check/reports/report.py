"""What the views of a run have in common."""

from dataclasses import dataclass
from pathlib import Path

from localspan.files.labelled import counted
from localspan_check.reports.explanation import Explanation
from localspan_check.run.verdict import Verdict


@dataclass(frozen=True)
class Report:
    """A counterexample that has its place in a folder."""

    explanation: Explanation
    case_path: Path
    command: str
    """The one that replays it."""

    @property
    def page_path(self) -> Path:
        """Where its page is."""
        return self.case_path.with_suffix(".html")

    def text(self, *, brief: bool = False) -> str:
        """The explanation and the command."""
        return f"{self.explanation.text(brief=brief)}\n\nTo replay it:\n   {self.command}"


def status_word(verdict: Verdict) -> str:
    """As on the terminal."""
    return verdict.status.name.replace("_", " ")


def setting(verdict: Verdict) -> str:
    """What was run. A replay has no level and no seed."""
    how = f"{verdict.level} level, seed {verdict.seed}" if verdict.level else "replayed"
    return f"{verdict.implementation}, {how}, {counted(verdict.cases, 'case')}"
