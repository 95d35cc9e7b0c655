"""All that the gate knows of each algorithm, in one folder for each.

The engines and the reports are generic. They reach an algorithm only through its `Entry`, which
`registry.entry_named` gives. An entry joins the reference LCA to the specification that it is held
to, and adds what makes the check sharp. A plug-in supplies an `Entry` too, and `plugin_vetting`
checks each of its results.

A folder holds these modules:

- `entry` gathers the parts. It is imported when the algorithm is first named.
- `generators` draws small cases, and lists the coverage goals and the exhaustive grids.
- `explanations` gives the scene of a picture, the words of each rule, and intermediate values.
- `steps` checks the parts of an LCA against those of the specification, where it has such parts.
- `large` builds the families of large cases.
- `mutants` holds versions of the reference that are wrong on purpose.
- `claims` states what holds with high probability, as experiments.
- `theorems` states what is proved, and `contracts` what the proofs assume of the specification.

`large`, `mutants`, `claims` and `theorems` are imported only when an engine asks for them. `stars`
is no algorithm: it holds what spanner3 and spanner5 share.

The invariant is that a generator is a pure function of its choices. A stored recipe and a verdict
name a case by its seed and number, so the order of a generator's draws must never change.

One case goes this way. An engine calls `entry.generate`, and `entry.solve` runs the specification
on the case. `run.examine` asks the LCA about each edge, and compares the answers by `entry.checks`.
A case that passes counts toward the `coverage_goals` that its structure meets. A case that fails is
drawn with `entry.scene`, and explained with `entry.meaning` and `entry.local_values`.

To add a built-in algorithm, write such a folder and name its entry in `registry`.
"""
