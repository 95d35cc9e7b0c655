"""Views of a verdict and of its counterexamples."""

from localspan_check.reports.files import write_reports

__all__ = ["write_reports"]
