"""The graphs of the experiments. They are fixed: only the tape is random."""

from functools import lru_cache

import numpy as np

from localspan.array_graph import ArrayGraph
from localspan_spec.model.graph import Graph


@lru_cache(maxsize=8)
def regular(n: int, degree: int) -> ArrayGraph:
    """A circulant graph on random differences, each list shuffled. An odd degree is rounded up."""
    random = np.random.default_rng([n, degree])
    steps = 1 + random.permutation((n - 1) // 2)[: (degree + 1) // 2]
    rows = random.permuted((np.arange(n)[:, None] + np.append(steps, -steps)) % n, axis=1)
    return ArrayGraph(np.arange(n + 1) * rows.shape[1], rows.ravel().astype(np.int32))


@lru_cache(maxsize=4)
def regular_lists(n: int, degree: int) -> Graph:
    """The same graph, for the specifications."""
    return regular(n, degree).to_graph()
