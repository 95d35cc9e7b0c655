"""The first intermediate value that an implementation gets wrong, if it offers any."""

import json
from collections.abc import Iterator, Mapping
from itertools import islice

from localspan import Oracle
from localspan.local.neighborhoods import neighbors_at
from localspan_check.algorithms.registry import entry_named
from localspan_check.harness.case import AnyCase
from localspan_check.harness.implementation import ImplementationUnderTest, UntestableError
from localspan_check.harness.meter import Meter, RunawayError
from localspan_check.harness.paths import outward
from localspan_spec.model.graph import Edge, Vertex, edge

_MOST_EDGES = 40
_MOST_OF_A_LIST = 12
_SECONDS = 2


def about_values(
    case: AnyCase, oracle: Oracle, implementation: ImplementationUnderTest, witness: Edge
) -> list[str]:
    """Values are compared in the order in which they arise, and then by distance from the witness.

    The subject must have been promised the case.
    """
    reference = entry_named(case.algorithm.name).extras.local_values
    left = _SECONDS * implementation.probes_per_second
    wrong: list[tuple[int, str]] = []
    compared: dict[str, None] = {}
    edges = 0
    for e in _edges_near(oracle, witness) if reference else ():
        meter = Meter(oracle, left)
        try:
            if not (offered := implementation.values(meter, e)) or reference is None:
                break
            right = reference(Meter(oracle, 10 * left), case.params, case.tape, e)
            wrong += _differences(e, offered, right)
        except (RunawayError, UntestableError):
            break
        except (Exception, SystemExit) as error:
            return [f"Asked for its values on the edge {tuple(e)}, it failed: {error}"]
        compared |= dict.fromkeys(name for name in right if name in offered)
        edges, left = edges + 1, left - meter.probes
    if wrong:
        return [min(wrong, key=lambda found: found[0])[1]]
    nearest = "this edge" if edges == 1 else f"the {edges} nearest edges"
    agreeing = f"Its values are right ({', '.join(compared)}) on {nearest}."
    return [agreeing] * bool(compared)


def _edges_near(oracle: Oracle, witness: Edge) -> list[Edge]:
    def some_neighbors(v: Vertex) -> Iterator[Vertex]:
        return neighbors_at(oracle, v, range(min(oracle.degree(v), _MOST_OF_A_LIST)))

    near = islice(outward(some_neighbors, witness, fair=True), _MOST_EDGES)
    edges = (edge(v, u) for v, _ in near for u in some_neighbors(v))
    return list(dict.fromkeys([witness, *edges]))[:_MOST_EDGES]


def _differences(
    e: Edge, offered: Mapping[str, object], right: Mapping[str, object]
) -> Iterator[tuple[int, str]]:
    for rank, name in enumerate(right):
        own, expected = _plain(offered.get(name, right[name])), _plain(right[name])
        about = f"the edge {tuple(e)}"
        is_of_ends = name != "colour" and isinstance(own, list) and len(own) == 2
        if is_of_ends and isinstance(own, list) and isinstance(expected, list):
            own, expected = (
                [sorted(x) if isinstance(x, list) else x for x in pair] for pair in (own, expected)
            )
            end = int(own[0] == expected[0])
            about, own, expected = f"vertex {e[end]}", own[end], expected[end]
        if own != expected:
            yield (
                rank,
                (
                    f"The first that is wrong is `{name}`, of {about}: "
                    f"it gives {json.dumps(own):.200}, "
                    f"but the reference has {json.dumps(expected):.200}."
                ),
            )


def _plain(value: object) -> object:
    """As JSON has it, so that tuples, sets and enumerations compare as they would from a client."""
    return json.loads(json.dumps(value, default=list))
