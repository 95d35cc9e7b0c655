"""The networkx backend: `networkx.spanner(G, 3, backend="localspan")`.

Every `import networkx` loads this module, so it lies outside `localspan` and imports nothing yet.
See docs/reference/python.md.
"""

from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from collections.abc import Hashable, Sequence

    import networkx as nx
    import pytest

    from localspan.label_order import Label
    from localspan.seeds import Seed

_Any = TypeVar("_Any")
_NAME = "localspan"


def get_info() -> dict[str, object]:
    """What networkx shows in the documentation of `spanner`."""
    remark = (
        "With a weight the result is the greedy spanner, and every edge must have that attribute.\n"
        "Without one it is the smallest of five spanners that count hops."
    )
    parameters = {
        "algorithm : str, optional": 'The one algorithm to use, such as "greedy" or "hubs3".'
    }
    return {
        "backend_name": _NAME,
        "project": _NAME,
        "package": _NAME,
        "short_summary": "Sparse spanners by local rules.",
        "functions": {"spanner": {"additional_docs": remark, "additional_parameters": parameters}},
    }


def convert_from_nx(G: _Any, *arguments: object, **keywords: object) -> _Any:
    """The backend has no class of graphs of its own."""
    return G


def convert_to_nx(result: _Any, *, name: str | None = None) -> _Any:
    """It is a networkx graph already."""
    return result


def on_start_tests(items: "Sequence[pytest.Item]") -> None:
    """networkx's way of testing a backend wants its own edges back, and not just a spanner."""
    import pytest

    for item in items:
        if item.name.startswith(("test_spanner_unweighted", "test_spanner_weighted")):
            item.add_marker(pytest.mark.xfail(reason="localspan chooses other edges"))


def spanner(
    G: "nx.Graph[Label]",
    stretch: float,
    weight: "Hashable | None" = None,
    seed: "Seed" = None,
    *,
    algorithm: str | None = None,
) -> "nx.Graph[Label]":
    """What `networkx.spanner` calls, once it has refused directed graphs and multigraphs."""
    from localspan import thinning

    # networkx has filed G as its own conversion, and would warn next time that it may be stale.
    (getattr(G, "__networkx_cache__", None) or {}).get("backends", {}).pop(_NAME, None)
    if weight is None and algorithm is None:
        return thinning.smallest_spanner(G, stretch, seed)
    return thinning.spanner(G, stretch, weight, seed, algorithm=algorithm)
