"""Pictures of cases, as SVG that stands alone or inside a page.

A picture shows a case's graph with its kept and dropped edges, the clusters of the specification,
and, for a counterexample, the failing edge and its shortest detour. If the graph has lengths, they
are written on the edges, with every digit that tells them apart. The drawing knows no algorithm.
What it shades and labels comes from a `Scene`, which the algorithm's entry supplies.

Equal arguments give equal bytes on every machine, because the layout is seeded and uses only
integers. The pictures in the manual are therefore compared with the code by tests. No meaning rests
on colour alone, and a picture follows the reader's light or dark theme.

`draw` takes a case through four modules:

1. `picture` chooses the vertices to show. Of a large or dense graph these are the surroundings
   of the failure, and a note under the picture says what is left out.
2. `layout` places them by stress majorisation, and then nudges them off each other's edges.
3. `figure` paints the clusters, edges and vertices, and lists a legend of just what it painted.
4. `canvas` turns those marks into SVG elements, and escapes all text.

Last, `picture` sets the heading, the figure, the legend and the notes on one card.
"""

from localspan_check.reports.drawing.picture import draw

__all__ = ["draw"]
