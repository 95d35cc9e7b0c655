"""A run of the gate, from a request to a verdict.

Each engine turns a `Request` into a `Plan`, which is a fixed list of tasks. Workers carry out the
tasks in any order, on this machine or on a cluster. A task puts some cases to `examine`, and
returns an `Outcome` of plain data: tallies of what was exercised, and any counterexamples.

The invariant is that one request gives one verdict. Outcomes are merged in the order of the plan,
and all work is limited by counts and never by a clock. So neither the number of workers nor an
interruption can change the result, and a run can be resumed from its journal or split into shards.

Suppose that a case of the `sampled` engine breaks `agreement`. Its task records the case as a
`Counterexample` and ends. The runner passes that on at once, so that it is saved even if the run is
interrupted. When the tasks are done, `conclude` makes the verdict VIOLATED, and the shrinker looks
for a smaller case on which the same property fails. With no violation, the verdict is a pass only
if every task finished and every coverage goal was reached.

| Module | Job |
| --- | --- |
| `examine` | the one way to check a case |
| `tasks`, `outcome`, `verdict` | what is asked, what a task finds, and what follows from that |
| `runner`, `workers`, `dask_workers`, `journal` | carrying out the tasks, and resuming |
| `large_cases` | generating a large case again, and admitting one from a file |
| `shrink` | making a counterexample small |
"""
