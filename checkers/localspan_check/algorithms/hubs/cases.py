"""Cases of hubs3 and hubs5."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from localspan_check.algorithms.hubs.variants import Variant
from localspan_check.algorithms.stars.cases import small_graph
from localspan_check.choices import Choices
from localspan_check.generate import graphs
from localspan_spec.model.case import Case
from localspan_spec.model.graph import Graph
from localspan_spec.model.params import MAX_PARAMETER, HubParams
from localspan_spec.model.rules import Rule
from localspan_spec.model.tapes import FieldKind, PerClass

_HUGE = MAX_PARAMETER
_ATTEMPTS = 6


def _any_rule(choices: Choices) -> HubParams:
    return HubParams(
        stretch=choices.choice((3, 3, 3, 2, 2, 4, 4, 5, 5, 6, 7, 1, _HUGE - 1, _HUGE)),
        hubs=choices.choice((1, 2, 2, 3, 4, _HUGE)),
        degree_per_hub=choices.choice((1, 2, 2, 3, 4, _HUGE)),
        scan=choices.choice((1, 2, 2, 3, 4, _HUGE, _HUGE)),
    )


def _with_light(variant: Variant, base: Case, light: int) -> Case:
    changed = {variant.light: light}
    if heavy := vars(base.params).get("heavy"):
        changed = {variant.light: min(light, _HUGE - 1), "heavy": min(max(heavy, light + 1), _HUGE)}
    return replace(base, params=replace(base.params, **changed))


def _split(variant: Variant, choices: Choices, graph: Graph) -> Case:
    """The threshold lies among the degrees, so that both kinds of rule have edges to drop."""
    degrees = sorted(map(len, graph.neighbors)) or [0]
    light = max(1, choices.choice(degrees[graph.n // 4 : graph.n * 2 // 3 + 1]))
    base = _with_light(variant, variant.base.generate_on(choices, graph), light)
    return variant.case(base, _any_rule(choices))


def _all_light(variant: Variant, choices: Choices, graph: Graph) -> Case:
    light = choices.choice((max(1, graph.max_degree), _HUGE))
    base = _with_light(variant, variant.base.generate_on(choices, graph), light)
    return variant.case(base, _any_rule(choices))


def generate_on(variant: Variant, choices: Choices, graph: Graph) -> Case:
    """Parameters and a tape, aimed at this graph."""
    if choices.chance(0.3):
        return variant.case(variant.base.generate_on(choices, graph), _any_rule(choices))
    return choices.choice((_split, _split, _all_light))(variant, choices, graph)


def _climbing(stretches: Sequence[int], variant: Variant, choices: Choices) -> Case:
    """One hub each, picked by position, makes long climbs on which each step counts."""
    n = choices.integer(8, 11)
    graph, _ = graphs.disguised(
        choices, n, graphs.cubic(choices, n) + graphs.chords(choices, n, n // 2)
    )
    graph = Graph(tuple(tuple(choices.shuffled(row)) for row in graph.neighbors))
    case = _all_light(variant, choices, graph)
    rule = {"stretch": choices.choice(stretches), "hubs": 1, "scan": choices.choice((1, 1, 2))}
    return replace(case, params=replace(case.params, **rule))


def _several_hubs(variant: Variant, choices: Choices) -> Case:
    """Few triangles, so that the degree limits the hubs, and a short reach, so that each counts."""
    graph = graphs.any_graph(choices, 7, 10, (graphs.uniform, graphs.bipartite))
    case = _all_light(variant, choices, graph)
    rule = {"stretch": choices.integer(2, 3), "hubs": choices.choice((3, 4, _HUGE)), "scan": _HUGE}
    rule["degree_per_hub"] = choices.integer(2, 3)
    return replace(case, params=replace(case.params, **rule))


def with_one_hub(
    variant: Variant, of_the_base: Callable[[Choices], Case], choices: Choices
) -> Case:
    """A hard case of the paper's rules. One hub each leaves most edges to those."""
    scan = choices.choice((1, 1, 2))
    return variant.case(of_the_base(choices), replace(_any_rule(choices), hubs=1, scan=scan))


def _until(
    is_hit: Callable[[Case], bool], make: Callable[[Choices], Case], choices: Choices
) -> Case:
    """The reference gets few cases, so one that is meant for a rare event is drawn again."""
    choices = choices.in_bulk()
    for _ in range(_ATTEMPTS):
        if is_hit(case := make(choices)):
            break
    return case


def _bounded(variant: Variant, choices: Choices) -> Case:
    """The size bound is below the number of edges, even with one more for each vertex."""

    def is_hit(base: Case) -> bool:
        return variant.base.solve(base).bounds.size + base.graph.n < len(base.graph.edges)

    return with_one_hub(variant, partial(_until, is_hit, variant.dense), choices)


def _telling(variant: Variant, choices: Choices) -> Case:
    """Every rule of the paper for vertices that are not light, or all but one, matters."""

    def is_hit(base: Case) -> bool:
        alone = {rules[0] for rules in variant.base.solve(base).kept.values() if len(rules) == 1}
        return len(alone - {Rule.LIGHT}) >= len(base.algorithm.rules) - 2

    return with_one_hub(variant, partial(_until, is_hit, variant.telling), choices)


def _cored(variant: Variant, choices: Choices) -> Case:
    """A complete core that is heavy and clustered, within a light fringe."""
    graph = graphs.any_graph(choices, 10, 12, (graphs.fringed,))
    core = sorted(graph.vertices, key=graph.degree)[-(graph.n // 2) :]
    base, light = variant.base.generate_on(choices, graph), graph.degree(core[0]) - 2
    changed = {variant.light: light, "heavy": light + 1, "bucket": graph.n}
    params = replace(base.params, **{k: changed[k] for k in vars(base.params) if k in changed})
    centers = PerClass((frozenset([choices.choice(core)]),) * 3)
    sets = [name for name, kind in base.tape.layout.items() if kind is FieldKind.SET_PER_CLASS]
    tape = replace(base.tape, **dict.fromkeys(sets, centers))
    return variant.case(replace(base, params=params, tape=tape), _any_rule(choices))


_MIXED = (graphs.fringed, graphs.fringed, graphs.skewed)
_STYLES: Sequence[Callable[[Variant, Choices], Case]] = (
    # Their number is prime, so that the styles of the base, which share the turn, all come round.
    *[lambda variant, choices: generate_on(variant, choices, small_graph(choices))] * 2,
    *[lambda variant, choices: _split(variant, choices, graphs.any_graph(choices, 8, 11, _MIXED))]
    * 2,
    *[partial(_climbing, (4, 4, 6))] * 2,
    *[partial(_climbing, (5, 5, 7))] * 2,
    *[_several_hubs] * 2,
    *[lambda variant, choices: with_one_hub(variant, variant.base.generate, choices)] * 2,
    *[_telling] * 3,
    _bounded,
    _cored,
)


def generate(variant: Variant, choices: Choices) -> Case:
    """A case of hubs3 or hubs5."""
    return choices.style(_STYLES)(variant, choices)
