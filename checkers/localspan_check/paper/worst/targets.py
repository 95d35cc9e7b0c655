"""The quantities that can be maximised, and the questions about them."""

from collections.abc import Mapping
from dataclasses import fields
from functools import partial

from localspan_check.paper.worst import measurements
from localspan_check.paper.worst.k2 import cell_clusters, colour_degree
from localspan_check.paper.worst.question import Question, Target
from localspan_check.paper.worst.spanner5 import Spanner5
from localspan_check.paper.worst.stars import Spanner3
from localspan_spec.model.algorithms import K2, K2_DECOMPOSED, SPANNER3, SPANNER5, Algorithm
from localspan_spec.model.errors import InputError, require_range

MAX_VERTICES = 12
"""The largest circuit grows as n⁵, and needs gigabytes by 16 vertices."""

MAX_BLOCKS = 16

_EDGE = "edge {}-{}"


def _star_targets(
    algorithm: Algorithm,
    circuit: type[Spanner3 | Spanner5],
    hops: int,
    sizes: tuple[int, int, int],
    params: Mapping[str, int],
    restrictions: tuple[str, ...],
) -> list[Target]:
    """The targets for an algorithm's stretch, size and probes. `sizes` has each default n."""
    name = algorithm.name
    target = partial(Target, algorithm=algorithm, params=params, restrictions=restrictions)
    return [
        target(
            f"{name}-stretch",
            n=sizes[0],
            encode=lambda c, question: circuit(c, question).stretch(),
            measure=measurements.stretch,
            place=_EDGE,
            theorem=(f"{name}/stretch", hops),
        ),
        target(
            f"{name}-size",
            n=sizes[1],
            encode=lambda c, question: circuit(c, question).size(),
            measure=measurements.size,
            place="",
        ),
        target(
            f"{name}-probes",
            n=sizes[2],
            encode=lambda c, question: circuit(c, question).probes(),
            measure=measurements.probes,
            place=_EDGE,
        ),
    ]


TARGETS: Mapping[str, Target] = {
    target.name: target
    for target in (
        *_star_targets(
            SPANNER3,
            Spanner3,
            3,
            (6, 6, 6),
            {"threshold": 1, "bucket": 3},
            ("centers", "clustered"),
        ),
        *_star_targets(
            SPANNER5,
            Spanner5,
            5,
            (7, 6, 4),
            {"light": 1, "heavy": 3, "bucket": 3, "subset": 2},
            ("centers", "samples", "clustered"),
        ),
        Target(
            "colour-degree",
            K2_DECOMPOSED,
            colour_degree,
            measurements.colour_degree,
            place="vertex {}, colour ({}, {})",
            n=8,
            params={"blocks": 4},
        ),
        Target(
            "cell-clusters",
            K2,
            cell_clusters,
            measurements.cell_clusters,
            place="center {}",
            n=6,
            params={"k": 3, "cluster_size": 3, "ball": 16},
            restrictions=("centers",),
        ),
    )
}


def target_named(name: str) -> Target:
    """The target with this name."""
    if name not in TARGETS:
        raise InputError(f"a target must be one of {', '.join(TARGETS)}, not {name!r}")
    return TARGETS[name]


def ask(
    name: str,
    n: int | None = None,
    params: Mapping[str, int] | None = None,
    *,
    centers: int | None = None,
    samples: int | None = None,
    clustered: bool = False,
) -> Question:
    """The question about a target, with its defaults for whatever is not given."""
    target = target_named(name)
    n = target.n if n is None else n
    require_range("n", n, 2, MAX_VERTICES)
    for key in params or ():
        if key not in target.params:
            raise InputError(f"{name} takes {', '.join(target.params)}, not {key!r}")
    for key, given in (
        ("centers", centers),
        ("samples", samples),
        ("clustered", clustered or None),
    ):
        if given is not None and key not in target.restrictions:
            raise InputError(f"{key} does not apply to {name}")
    if centers is not None:
        require_range("centers", centers, 1, MAX_VERTICES)
    samples = 1 if samples is None else samples
    require_range("samples", samples, 0, MAX_VERTICES)
    kind = target.algorithm.params_type
    values = {field.name: 1 for field in fields(kind)} | {**target.params, **(params or {})}
    require_range("params.blocks", values.get("blocks", 1), 1, MAX_BLOCKS)
    return Question(target, n, kind(**values), centers, samples, clustered)


def default_questions() -> list[Question]:
    """A question for each target. Size is asked of clustered graphs, or all edges would be kept."""
    return [
        ask(name, centers=1, clustered=True) if name.endswith("-size") else ask(name)
        for name in TARGETS
    ]
