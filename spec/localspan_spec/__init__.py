"""What each algorithm must do, written to be read: the model, the specifications and the bounds.

A spanner of a graph is a subgraph in which the ends of every edge are still close. This package
says which subgraph each algorithm chooses, and what can be promised of it. It holds no tuned code.

- `model` has the inputs and the names: graphs, parameters, tapes, rules and cases.
- `algorithms` has the specifications. Each is a function of the whole graph.
- `bounds` has the stretch, the size and the probes that every run must keep.

The invariant is that a spanner is a pure function of a graph, parameters and a tape. The tape holds
all the randomness. So a specification and an implementation that are given the same three must keep
exactly the same edges, and any difference is a fault in one of them.

A case passes through in three steps. The model derives parameters and a tape from a seed. The
specification builds a structure, such as clusters, and reads the kept edges from it. The bounds are
computed from that structure, and the gate holds an implementation to the edges and to the bounds.

Nothing is imported here, so that the local algorithms can load the model alone.

Examples
--------
>>> from localspan_spec.algorithms import spanner3
>>> from localspan_spec.model.algorithms import SPANNER3
>>> from localspan_spec.model.graph import Graph
>>> from localspan_spec.model.recipe import Recipe
>>> path = Graph.from_edges(3, [(0, 1), (1, 2)])
>>> params, tape = SPANNER3.derive(path.n, path.max_degree, Recipe(seed=1))
>>> sorted(spanner3.spanner(path, params, tape))
[Edge(low=0, high=1), Edge(low=1, high=2)]
"""
