"""networkx.spanner as a whole-graph program. It is given the lengths unless all of them are 1."""

import sys

import networkx as nx

for header in sys.stdin:
    n, m, stretch, seed = header.split()
    G = nx.empty_graph(int(n))
    for _ in range(int(m)):
        u, v, length = next(sys.stdin).split()
        G.add_edge(int(u), int(v), length=float(length))
    weighted = any(length != 1 for _, _, length in G.edges(data="length"))
    H = nx.spanner(G, float(stretch), weight="length" if weighted else None, seed=int(seed))
    print(H.number_of_edges(), *(f"{u} {v}" for u, v in H.edges), sep="\n", flush=True)
