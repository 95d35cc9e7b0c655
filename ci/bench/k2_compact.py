"""Under `compact`, k2 keeps at most half of a random 16-regular graph on 20,000 vertices at k = 3.

The stretch is measured on every edge. Nothing is timed; networkx generates the graph.
"""

import sys

import networkx as nx
import numpy as np

from localspan.array_graph import ArrayGraph
from localspan.distances import edge_distances
from localspan.global_spanner import kept_edges
from localspan_spec.model.algorithms import K2
from localspan_spec.model.recipe import Profile, Recipe

N, DEGREE, K = 20_000, 16, 3
SEEDS = range(1, 6)
MOST_SHARE = 0.5


def main() -> int:
    edges = np.array(list(nx.random_regular_graph(DEGREE, N, seed=1).edges))
    graph = ArrayGraph.from_pairs(N, *edges.T)
    print(
        "| Profile | Seed | Edges kept | Greatest stretch | Mean stretch | Target: at most half |"
    )
    print("| --- | --- | --- | --- | --- | --- |")
    missed = False
    for profile in Profile:
        for seed in SEEDS:
            kept = kept_edges(K2.name, graph, *K2.derive(N, DEGREE, Recipe(seed, profile, K)))
            hops = edge_distances(ArrayGraph.from_pairs(N, *kept.T), edges)
            share, verdict = len(kept) / len(edges), "none"
            if hops.min() < 0:
                verdict = "MISSED: disconnected"
            elif profile is Profile.COMPACT:
                verdict = "met" if share <= MOST_SHARE else "MISSED"
            missed |= verdict.startswith("MISSED")
            print(
                f"| {profile} | {seed} | {share:.1%} | {hops.max()} | {hops.mean():.2f} "
                f"| {verdict} |"
            )
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
