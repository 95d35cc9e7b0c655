"""The small cases of hubs3 and hubs5: their generators, coverage goals and exhaustive grids.

Each generator takes the entry of the base algorithm, spanner3 or spanner5. It draws a plain case of
that algorithm, and adds the parameters of the hub rule.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import cast

from localspan_check.algorithms.entry import Entry
from localspan_check.algorithms.spanner3 import generators as spanner3
from localspan_check.algorithms.spanner5 import generators as spanner5
from localspan_check.algorithms.stars.generators import has_degree, small_graph
from localspan_check.choices import Choices
from localspan_check.generate import graphs
from localspan_check.generate.grids import EveryTape, Grids, grid
from localspan_spec.algorithms import hubs3, hubs5
from localspan_spec.algorithms.hubs import far, height, highest_first, most_hubs, near, scanned, up
from localspan_spec.bounds.hubs import Structure
from localspan_spec.model import algorithms
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Graph, Vertex, edge
from localspan_spec.model.params import MAX_PARAMETER, HubParams, Params
from localspan_spec.model.rules import Rule
from localspan_spec.model.tapes import FieldKind, PerClass

WITH_HUBS = {"spanner3": algorithms.HUBS3, "spanner5": algorithms.HUBS5}
"""By the name of a base algorithm, the algorithm that adds the hub rule to it."""

_DENSE = {"spanner3": spanner3.dense, "spanner5": spanner5.dense}
"""Generators of base cases whose size bound is below the number of edges."""
_RARE_RULES = {"spanner3": spanner3.fringed, "spanner5": spanner5.mixed}
"""Generators of base cases in which one of the rarer rules alone keeps an edge."""
_HUGE = MAX_PARAMETER
_ATTEMPTS = 6


def light_parameter(params: Params) -> str:
    """The name of the parameter that bounds the degree of a light vertex."""
    return "light" if hasattr(params, "light") else "threshold"


def light_degree(s: Structure) -> int:
    """The greatest degree of a light vertex."""
    return cast("int", getattr(s.params, light_parameter(s.params)))


def joined_params(algorithm: algorithms.Algorithm, plain: Params, rule: HubParams) -> Params:
    """The parameters of hubs3 or hubs5, from those of its base algorithm and of the hub rule."""
    make: Callable[..., Params] = algorithm.params_type
    return make(**vars(plain), **vars(rule))


def under_hub_rule(plain: Case, rule: HubParams) -> Case:
    """The case of hubs3 or hubs5 that adds the hub rule to a case of spanner3 or spanner5."""
    algorithm = WITH_HUBS[plain.algorithm.name]
    return Case(algorithm, plain.graph, joined_params(algorithm, plain.params, rule), plain.tape)


def _any_rule(choices: Choices) -> HubParams:
    return HubParams(
        stretch=choices.choice((3, 3, 3, 2, 2, 4, 4, 5, 5, 6, 7, 1, _HUGE - 1, _HUGE)),
        hubs=choices.choice((1, 2, 2, 3, 4, _HUGE)),
        degree_per_hub=choices.choice((1, 2, 2, 3, 4, _HUGE)),
        scan=choices.choice((1, 2, 2, 3, 4, _HUGE, _HUGE)),
    )


def _with_light(plain: Case, light: int) -> Case:
    changed = {light_parameter(plain.params): light}
    if heavy := vars(plain.params).get("heavy"):
        changed = {
            light_parameter(plain.params): min(light, _HUGE - 1),
            "heavy": min(max(heavy, light + 1), _HUGE),
        }
    return replace(plain, params=replace(plain.params, **changed))


def _split(base: Entry, choices: Choices, graph: Graph) -> Case:
    """A case whose light threshold lies among the degrees, so hubs decide only some edges."""
    degrees = sorted(map(len, graph.neighbors)) or [0]
    light = max(1, choices.choice(degrees[graph.n // 4 : graph.n * 2 // 3 + 1]))
    plain = _with_light(base.generate_on(choices, graph), light)
    return under_hub_rule(plain, _any_rule(choices))


def _all_light(base: Entry, choices: Choices, graph: Graph) -> Case:
    light = choices.choice((max(1, graph.max_degree), _HUGE))
    plain = _with_light(base.generate_on(choices, graph), light)
    return under_hub_rule(plain, _any_rule(choices))


def generate_on(base: Entry, choices: Choices, graph: Graph) -> Case:
    """Parameters and a tape of the base algorithm with the hub rule, targeted at this graph."""
    if choices.chance(0.3):
        return under_hub_rule(base.generate_on(choices, graph), _any_rule(choices))
    return choices.choice((_split, _split, _all_light))(base, choices, graph)


def _climbing(stretches: Sequence[int], base: Entry, choices: Choices) -> Case:
    """A case with one hub per vertex, picked by position, so paths from hub to hub are long."""
    n = choices.integer(8, 11)
    graph, _ = graphs.disguised(
        choices, n, graphs.cubic(choices, n) + graphs.chords(choices, n, n // 2)
    )
    graph = Graph(tuple(tuple(choices.shuffled(row)) for row in graph.neighbors))
    case = _all_light(base, choices, graph)
    rule = {"stretch": choices.choice(stretches), "hubs": 1, "scan": choices.choice((1, 1, 2))}
    return replace(case, params=replace(case.params, **rule))


def _several_hubs(base: Entry, choices: Choices) -> Case:
    """A case of stretch 2 or 3 with few triangles, so that degrees limit the number of hubs."""
    graph = graphs.any_graph(choices, 7, 10, (graphs.uniform, graphs.bipartite))
    case = _all_light(base, choices, graph)
    rule = {"stretch": choices.integer(2, 3), "hubs": choices.choice((3, 4, _HUGE)), "scan": _HUGE}
    rule["degree_per_hub"] = choices.integer(2, 3)
    return replace(case, params=replace(case.params, **rule))


def with_one_hub(of_the_base: Callable[[Choices], Case], choices: Choices) -> Case:
    """A case of the base algorithm with one hub per vertex, so the base rules decide most edges."""
    scan = choices.choice((1, 1, 2))
    return under_hub_rule(of_the_base(choices), replace(_any_rule(choices), hubs=1, scan=scan))


def _until(
    is_wanted: Callable[[Case], bool], make: Callable[[Choices], Case], choices: Choices
) -> Case:
    """Redraw a few times until `is_wanted` holds, since the reference gets few of these cases."""
    choices = choices.in_bulk()
    for _ in range(_ATTEMPTS):
        if is_wanted(case := make(choices)):
            break
    return case


def _bounded(base: Entry, choices: Choices) -> Case:
    """A case whose size bound is below its number of edges, even with one hub edge per vertex."""

    def is_wanted(plain: Case) -> bool:
        return base.solve(plain).bounds.size + plain.graph.n < len(plain.graph.edges)

    return with_one_hub(partial(_until, is_wanted, _DENSE[base.algorithm.name]), choices)


def _every_rule_needed(base: Entry, choices: Choices) -> Case:
    """A case in which all the paper's rules but two each keep an edge that no other rule keeps."""

    def is_wanted(plain: Case) -> bool:
        alone = {rules[0] for rules in base.solve(plain).kept.values() if len(rules) == 1}
        return len(alone - {Rule.LIGHT}) >= len(plain.algorithm.rules) - 2

    return with_one_hub(partial(_until, is_wanted, _RARE_RULES[base.algorithm.name]), choices)


def _cored(base: Entry, choices: Choices) -> Case:
    """A complete core that is heavy and clustered, within a light fringe."""
    graph = graphs.any_graph(choices, 10, 12, (graphs.fringed,))
    core = sorted(graph.vertices, key=graph.degree)[-(graph.n // 2) :]
    plain, light = base.generate_on(choices, graph), graph.degree(core[0]) - 2
    changed = {light_parameter(plain.params): light, "heavy": light + 1, "bucket": graph.n}
    params = replace(plain.params, **{k: changed[k] for k in vars(plain.params) if k in changed})
    centers = PerClass((frozenset([choices.choice(core)]),) * 3)
    sets = [name for name, kind in plain.tape.layout.items() if kind is FieldKind.SET_PER_CLASS]
    tape = replace(plain.tape, **dict.fromkeys(sets, centers))
    return under_hub_rule(replace(plain, params=params, tape=tape), _any_rule(choices))


_MIXED = (graphs.fringed, graphs.fringed, graphs.skewed)
_STYLES: Sequence[Callable[[Entry, Choices], Case]] = (
    # A case's number picks its style here and in the base. Every pair occurs, as 17 is prime.
    *[lambda base, choices: generate_on(base, choices, small_graph(choices))] * 2,
    *[lambda base, choices: _split(base, choices, graphs.any_graph(choices, 8, 11, _MIXED))] * 2,
    *[partial(_climbing, (4, 4, 6))] * 2,
    *[partial(_climbing, (5, 5, 7))] * 2,
    *[_several_hubs] * 2,
    *[lambda base, choices: with_one_hub(base.generate, choices)] * 2,
    *[_every_rule_needed] * 3,
    _bounded,
    _cored,
)


def generate(base: Entry, choices: Choices) -> Case:
    """A case of hubs3 or hubs5."""
    return choices.style(_STYLES)(base, choices)


def _rankings(s: Structure) -> Iterator[tuple[Vertex, list[Vertex]]]:
    for v in s.graph.vertices:
        yield v, highest_first(s.graph, scanned(s.graph, s.params, v))


def _passed_over(s: Structure) -> bool:
    return any(s.hubs[v] != set(ranked[: len(s.hubs[v])]) for v, ranked in _rankings(s))


def _tie(s: Structure) -> bool:
    return any(
        a in s.hubs[v] and b not in s.hubs[v] and s.graph.degree(a) == s.graph.degree(b)
        for v, ranked in _rankings(s)
        for a, b in pairwise(ranked)
    )


def _limited_by_degree(s: Structure) -> bool:
    return any(
        1 < len(hubs) == most_hubs(s.graph, s.params, v) < s.params.hubs
        for v, hubs in s.hubs.items()
    )


def _stride_rounded(s: Structure) -> bool:
    return any(len(row) > s.params.scan and len(row) % s.params.scan for row in s.graph.neighbors)


def _dropped(s: Structure) -> list[tuple[Vertex, Vertex]]:
    """The dropped edges, each with its lower end first."""
    kept = hubs3.kept_edges(s) if isinstance(s, hubs3.Structure) else hubs5.kept_edges(s)
    return [
        (v, u)
        for v in s.graph.vertices
        for u in s.graph.neighbors[v]
        if edge(u, v) not in kept and height(s.graph, v) < height(s.graph, u)
    ]


def _both_drop(s: Structure) -> bool:
    return len({s.graph.degree(v) <= light_degree(s) for v, _ in _dropped(s)}) == 2


def _covered_by_a_hub(s: Structure, v: Vertex, u: Vertex, steps: int) -> bool:
    return any(up(s.hubs, w, near(s.params)) & up(s.hubs, u, steps) for w in s.hubs[v])


def _light_edges(s: Structure) -> Iterator[tuple[Vertex, Vertex]]:
    for v, row in enumerate(s.graph.neighbors):
        if len(row) <= light_degree(s):
            yield from ((v, u) for u in row if height(s.graph, u) > height(s.graph, v))


def _last_step(parity: int) -> Callable[[Structure], bool]:
    def occurs(s: Structure) -> bool:
        steps = far(s.params)
        return (steps > 1 and s.params.stretch % 2 == parity) and any(
            _covered_by_a_hub(s, v, u, steps) and not _covered_by_a_hub(s, v, u, steps - 1)
            for v, u in _light_edges(s)
        )

    return occurs


COVERAGE_GOALS: Mapping[str, Callable[[Structure], bool]] = {
    "no edges": lambda s: not s.graph.edges,
    "degree at the light threshold": lambda s: has_degree(s.graph, light_degree(s)),
    "a neighbour passed over as a hub": _passed_over,
    "tie for the last hub": _tie,
    "hubs limited by the degree": _limited_by_degree,
    "stride rounded up": _stride_rounded,
    "covered at the last step, even stretch": _last_step(0),
    "covered at the last step, odd stretch": _last_step(1),
    "drops with and without a light end": _both_drop,
}


_ONE_HUB = grid(stretch=3, hubs=1, degree_per_hub=1, scan=1)
_RULES = {"stretch": (2, 3, 4, 5), "hubs": (1, 2), "degree_per_hub": (2,), "scan": (1, 2, 4)}
"""A wide grid of hub parameters. It is affordable where all vertices are light and read no tape."""


def _search(name: str, vertices: int, seconds: float, **values: int | tuple[int, ...]) -> EveryTape:
    return EveryTape(name, vertices, {**_ONE_HUB, **grid(**values)}, seconds)


def _in_every_order(search: EveryTape) -> EveryTape:
    return replace(search, every_order=True)


GRIDS3 = Grids(
    smallest=(_search("hubs3", 4, 0.1, threshold=3, bucket=3),),
    small=(
        _search("hubs3", 4, 0.3, threshold=2, bucket=3),
        _search("hubs3", 4, 0.7, threshold=3, bucket=1, **_RULES),
    ),
    deep=(
        _search("hubs3", 5, 60, threshold=(2, 3), bucket=4, scan=(1, 4)),
        _search("hubs3", 5, 20, threshold=4, bucket=1, **_RULES),
        _in_every_order(_search("hubs3", 4, 60, threshold=(2, 3), bucket=3, scan=(1, 2))),
    ),
)

GRIDS5 = Grids(
    smallest=(_search("hubs5", 4, 0.1, light=3, heavy=4, bucket=2, subset=2),),
    small=(
        _search("hubs5", 4, 0.3, light=2, heavy=3, bucket=3, subset=2),
        _search("hubs5", 4, 0.9, light=3, heavy=4, bucket=1, subset=1, **_RULES),
    ),
    deep=(
        _search("hubs5", 5, 300, light=2, heavy=(3, 4), bucket=4, subset=2),
        _search("hubs5", 5, 25, light=4, heavy=5, bucket=1, subset=1, **_RULES),
        _in_every_order(_search("hubs5", 4, 60, light=2, heavy=3, bucket=3, subset=2, scan=(1, 2))),
    ),
    fields=spanner5.GRIDS.fields,
)
