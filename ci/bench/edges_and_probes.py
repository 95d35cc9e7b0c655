"""The README's plot: edges kept against probes per query, for every local algorithm.

    python ci/bench/edges_and_probes.py [FOLDER] [--output FILE]

FOLDER holds the real graphs. All figures are for seed 1 and the compact profile. Sizes are exact,
and probes are medians over 51 uniform edges.
"""

import argparse
import sys
import tempfile
from pathlib import Path

import networkx as nx
from against_peers import HERE, compile_driver, greedy_share, load, median_probes, run_igraph
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from localspan.array_graph import ArrayGraph
from localspan.global_spanner import kept_edges
from localspan_spec.model.algorithms import ALGORITHMS
from localspan_spec.model.recipe import Recipe

GRAPHS = {
    "wiki-Vote": "wiki-Vote.txt",
    "ca-AstroPh": "ca-AstroPh.txt.gz",
    "polblogs": "polblogs.gml",
    "DSJC1000.5 (dense)": "DSJC1000.5.col",
    "power grid (no hubs)": "power.graph",
    "jagmesh7 (a mesh, no hubs)": "jagmesh7.mtx",
}
COLOURS = {3: "#0072B2", 5: "#D55E00", None: "#666666"}
"""By stretch."""
POINTS = (
    ("hubs3", 3, 3, "*"),
    ("hubs5", 3, 5, "*"),
    ("spanner3", 3, 3, "o"),
    ("spanner5", 3, 5, "o"),
    ("baswana-sen", 2, 3, "s"),
    ("baswana-sen", 3, 5, "s"),
    ("k2", 3, None, "^"),
    ("k2-decomposed", 3, None, "v"),
)
"""An algorithm, its k, its stretch and its marker."""


def draw(axes: Axes, graph: ArrayGraph, driver: Path) -> None:
    n, edges = graph.n, graph.edges()
    G: nx.Graph[int] = nx.Graph(edges.tolist())
    for stretch in 3, 5:
        lines = {
            ("greedy", "-"): greedy_share(graph, stretch),
            ("igraph", "--"): len(run_igraph(driver, n, edges, stretch, 1)[1]) / len(edges),
            ("networkx", ":"): nx.spanner(G, stretch, seed=1).number_of_edges() / len(edges),
        }
        for (tool, style), share in lines.items():
            axes.axhline(
                share, ls=style, lw=1, c=COLOURS[stretch], label=f"{tool}, stretch {stretch}"
            )
            print(f"  {tool} {stretch}: {share:.1%}")
    for name, k, stretch, marker in POINTS:
        params, tape = ALGORITHMS[name].derive(n, graph.max_degree, Recipe(1, k=k))
        share = len(kept_edges(name, graph, params, tape)) / len(edges)
        probes, label = median_probes(graph, name, k, 51), f"{name}, stretch {stretch or 'O(k²)'}"
        size = 14 if marker == "*" else 7
        axes.plot(probes, share, marker, c=COLOURS[stretch], ms=size, label=label, clip_on=False)
        print(f"  {label}: {share:.1%}, {probes:,.0f} probes")
    axes.axvline(n + 2 * len(edges), c="#BBBBBB", lw=3, zorder=0, label="reading the whole graph")
    axes.set(xscale="log", ylim=(0, 1.04), xlim=(1, None))
    axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", nargs="?", type=Path, default=HERE.parents[2] / "shared/graphs")
    parser.add_argument("--output", default=HERE.parents[1] / "docs/images/edges-and-probes.png")
    options = parser.parse_args()
    figure = Figure(figsize=(11, 7.2), layout="constrained")
    with tempfile.TemporaryDirectory() as scratch:
        if not (driver := compile_driver(Path(scratch))):
            parser.error("igraph needs cc, pkg-config and libigraph-dev")
        for axes, (name, file) in zip(
            figure.subplots(2, 3, sharey=True).flat, GRAPHS.items(), strict=True
        ):
            if (graph := load(file, options.folder)) is None:
                parser.error(f"there is no {file} in {options.folder}")
            print(name)
            draw(axes, graph, driver)
            axes.set_title(f"{name}, {graph.edge_count:,} edges", fontsize=10)
    for axes in figure.axes[3:]:
        axes.set_xlabel("median probes per query")
    figure.supylabel("edges kept", fontsize=10)
    figure.legend(
        *figure.axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=5, fontsize=9
    )
    figure.savefig(options.output, dpi=100, metadata={"Software": None})
    return 0


if __name__ == "__main__":
    sys.exit(main())
