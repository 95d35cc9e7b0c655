"""What it means to check one case. Nothing here knows any particular algorithm.

The harness puts a case to an implementation, and says which properties hold. Five types meet in
`localspan_check.run.examine.examine`, and each varies independently of the others:

- An `OracleCase` is a graph behind an oracle, with parameters and a tape. The graph may be
  explicit, or far too large to write out.
- An `ImplementationUnderTest` is our own LCA, a mutant, a Python class or another program. It lists
  its capabilities, such as answering queries or building a whole spanner.
- An `Expectation` is the test oracle. It takes the right answers and the bounds from the
  specification, from a smaller source case, from the reference LCA or from a declaration.
- A `Selection` says which edges are asked: all, the first few, a stratified sample or uniform ones.
- A `Check` decides one or more properties. It names the capabilities and the premises that it
  needs, and it runs wherever those are present.

The invariant is that no result rests on the implementation's word. Probes pass through a `Meter`,
which counts them, and each `Result` says whether the case could have shown a fault at all. A pass
on a vacuous case counts toward no coverage goal, so a run that tested nothing cannot pass.

Take the complete graph on four vertices, put to the reference LCA of spanner3. The expectation
solves it by the specification, and the selection takes all six edges. A `Trial` asks each edge in
both directions on fresh instances, and then again on one shared instance. It makes each of these
passes when a check first needs it. The check of `agreement` compares the answers with the
specification, that of `probes` compares the meter with the budgets, and so on. A `Tally` finally
adds the results to those of the other cases.
"""
