"""Pictures of cases."""

from localspan_check.reports.drawing.picture import draw, shortest_detour

__all__ = ["draw", "shortest_detour"]
