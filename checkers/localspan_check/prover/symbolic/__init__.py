"""Symbolic execution: a specification's own source, run on any input at once, as z3 terms.

`inputs` makes a symbolic graph, parameters and tape. `execution` walks the syntax tree of a
function that `source` has loaded, and computes with the `values` that stand for Python's, through
`scalars`, `containers` and `primitives`. So `{u for u in graph.neighbors[v] if u < v}` becomes "the
item u, for each u that meets the guard edge(v, u) and id(u) < id(v)". Taking its `min` declares a
new symbol, and records in `logic` the facts that it is an item and that none is less.

The invariant is that every recorded fact is true of every run of Python that returns. So only the
following is supported, and all else is refused with the function and the line.

- Assignments, `if`, `return`, calls, lambdas and generators. It refuses a name that is assigned
  twice, mutation, recursion, and an iterator that is read twice or cached.
- Comprehensions of lists, sets and dictionaries, unless a name may keep its value from an earlier
  turn.
- `for` in a generator, which may update one dictionary if it runs over sorted integers. It refuses
  `while`, `break` and `try`.
- Integers, comparisons, tuples, named tuples, dataclasses, enumerations and `None`. It refuses
  classes with operators of their own, any `__post_init__` but that of `Params`, and enumerations
  of integers.
- `Fraction`, and floats that are only ordered or made into one. It refuses arithmetic on floats.
- Indexing, slices with no step, `in`, and the operators of sets. A set of the tape that is only a
  `Container` takes only `in`.
- `all`, `any`, `bool`, `enumerate`, `frozenset`, `isinstance`, `len`, `max`, `min`, `range`,
  `reversed`, `set`, `sorted` and `tuple`.

A specification's structure must hold the graph, the parameters and the tape as they came. Where
Python's order or arithmetic is not tracked exactly, z3 is told less: two collections break ties
alike only if the same code makes them from the same values.
"""
