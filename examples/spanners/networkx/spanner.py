"""networkx.spanner as a whole-graph program. Usage: python spanner.py [--weighted]"""

import sys

import networkx as nx

if sys.argv[1:] not in ([], ["--weighted"]):
    sys.exit("usage: python spanner.py [--weighted]")
weight = "length" if sys.argv[1:] else None

for header in sys.stdin:
    n, m, stretch, seed = header.split()
    G = nx.empty_graph(int(n))
    for _ in range(int(m)):
        u, v, length = next(sys.stdin).split()
        G.add_edge(int(u), int(v), length=float(length))
    H = nx.spanner(G, float(stretch), weight=weight, seed=int(seed))
    print(H.number_of_edges())
    for u, v in H.edges:
        print(u, v)
    sys.stdout.flush()
