"""Views of a verdict and of its counterexamples. docs/reference/cases.md describes the files.

A run of the gate ends in data: a `Verdict`, with a `Counterexample` for each algorithm and property
that failed. This package turns that data into what people and CI systems read. Its views decide
nothing, so the terminal, the JSON, the JUnit file and the Markdown cannot disagree.

Two things hold for every view. Text that comes from a user or an implementation stays text: it
cannot steer a terminal, and it cannot become markup. And no file is overwritten or removed unless
localspan wrote it and it is unchanged, which `folder` ensures with a manifest and a lock.

A counterexample passes through these steps:

1. `writing.EarlyReports` saves its case as soon as the gate meets it, and again as it shrinks,
   so that an interrupt loses nothing. `saved` defines that file.
2. When the run ends, `evidence` examines the case again. It gathers what the specification and
   the implementation each say of the failing edge, the probes of that query, and the detour.
3. `explanation` turns the evidence into prose, one step at a time, and `drawing` into an SVG.
4. `writing.write_reports` puts the case, the prose, the picture and an HTML page in the folder.
   It adds the verdict as JSON, and as the JUnit XML and Markdown of `documents`.
5. `summary` words the verdict for the terminal.

Later, `replay` reads the saved case and examines it again, against any implementation.
"""

from localspan_check.reports.explanation import Explanation, explain
from localspan_check.reports.folder import Folder
from localspan_check.reports.saved import case_file
from localspan_check.reports.writing import write_reports

__all__ = ["Explanation", "Folder", "case_file", "explain", "write_reports"]
