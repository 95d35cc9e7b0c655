"""Probes and spanner sizes against n and Δ, measured on implicit graphs.

The theorems state exponents, which show only on graphs far too large to store. An LCA needs no
stored graph, however: a formula can answer its probes. So this package queries a sample of edges on
each graph of a growing series, and fits a power law to what the queries cost.

- `setups` chooses a graph and parameters on which queries reach an algorithm's expensive rules.
- `studies` arranges setups along an axis, and names the exponents to compare them with.
- `measure` turns each point of a study into a job, and carries the jobs out on workers.
- `results` holds the data and fits the exponents. `tables` and `plots` are views of it.

A point depends only on its job, so the report is the same for any number of workers. The number of
queries is fixed before the first is asked, so the confidence intervals hold. A study in which early
exits answer more than two thirds of the queries is inconclusive, and never a pass.

Take the study spanner3-probes at n = 10⁶. Its setup is a circulant graph of degree 2√n with the
paper's thresholds. The job seeds a tape, draws 15 uniform edges, and asks each of an LCA that
remembers nothing between queries. The median and the greatest number of probes become one
`DataPoint`. Divided by ln n, the points of all sizes give a slope, which the table sets beside the
theorem's 1/2. docs/evidence/scaling.md has the results.
"""
