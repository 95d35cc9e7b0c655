"""Pictures of cases."""

from localspan_check.reports.drawing.picture import draw
from localspan_check.reports.drawing.view import shortest_detour

__all__ = ["draw", "shortest_detour"]
