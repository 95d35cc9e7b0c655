"""The global specifications: each algorithm as a function of the whole graph.

They follow Arviv, Chung, Levi and Pyne, *Improved Local Computation Algorithms for Constructing
Spanners*. Where they depart from its text they name the erratum, which docs/evidence/errata.md
explains. The hub rule of hubs3 and hubs5 is this project's addition.

A specification has one short function for each definition and each rule, and may look at the whole
graph as often as it likes. It shares the model with the implementations and no logic, so that the
two are able to disagree. The prover translates many of these functions to logic, so they
keep to a small part of Python, and a change to their code must be proved again.

A case passes through three functions of an algorithm's module:

1. `structure(graph, params, tape)` computes all that the rules speak of, such as the clusters.
2. `kept_edges(structure)` applies each rule, which gives a set of edges.
3. `spanner(graph, params, tape)` is the second applied to the first.

The result maps each kept edge to every rule that keeps it, in the order of the algorithm's rules.
An LCA must keep exactly those edges, and name the first of those rules.

The other modules hold shared definitions: `stars` for spanner3 and spanner5, `hubs` for the hub
rule, `layers` and the `k2_` modules for k2, and `decomposition` for k2-decomposed.
"""
