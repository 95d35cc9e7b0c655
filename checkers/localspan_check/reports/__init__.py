"""Views of a verdict and of its counterexamples. See docs/reference/cases.md."""

from localspan_check.reports.explanation import Explanation, explain
from localspan_check.reports.folder import Folder
from localspan_check.reports.saved import case_file
from localspan_check.reports.writing import write_reports

__all__ = ["Explanation", "Folder", "case_file", "explain", "write_reports"]
