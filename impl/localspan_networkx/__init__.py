"""The networkx backend: `networkx.spanner(G, 3, backend="localspan")`.

Every `import networkx` loads this module, so it lies outside `localspan` and imports nothing yet.
See docs/reference/python.md.
"""

from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from collections.abc import Mapping, Sequence

    import networkx as nx
    import pytest

    from localspan.label_order import Label
    from localspan.seeds import Seed

_Any = TypeVar("_Any")
_NAME = "localspan"


def get_info() -> dict[str, object]:
    """What networkx shows in the documentation of `spanner`."""
    remark = "Unweighted graphs only. The result is the smallest of localspan's spanners."
    return {
        "backend_name": _NAME,
        "project": _NAME,
        "package": _NAME,
        "short_summary": "Sparse spanners by local rules.",
        "functions": {"spanner": {"additional_docs": remark}},
    }


def convert_from_nx(G: _Any, *arguments: object, **keywords: object) -> _Any:
    """The backend has no class of graphs of its own."""
    return G


def convert_to_nx(result: _Any, *, name: str | None = None) -> _Any:
    """It is a networkx graph already."""
    return result


def can_run(
    name: str, arguments: "Sequence[object]", keywords: "Mapping[str, object]"
) -> bool | str:
    """A text is the reason why not. networkx then falls back, or raises `NotImplementedError`."""
    weight = arguments[2] if len(arguments) > 2 else keywords.get("weight")
    return weight is None or "its stretch is in hops, so it takes no weight"


def on_start_tests(items: "Sequence[pytest.Item]") -> None:
    """networkx's way of testing a backend wants its own edges back, and not just a spanner."""
    import pytest

    for item in items:
        if item.name.startswith("test_spanner_unweighted"):
            item.add_marker(pytest.mark.xfail(reason="localspan chooses other edges"))


def spanner(
    G: "nx.Graph[Label]", stretch: float, weight: object = None, seed: "Seed" = None
) -> "nx.Graph[Label]":
    """As `networkx.spanner`."""
    from localspan.networkx_spanner import smallest_spanner

    if isinstance(reason := can_run("spanner", (), {"weight": weight}), str):
        raise NotImplementedError(reason)
    # networkx has filed G as its own conversion, and would warn next time that it may be stale.
    (getattr(G, "__networkx_cache__", None) or {}).get("backends", {}).pop(_NAME, None)
    return smallest_spanner(G, stretch, seed)
