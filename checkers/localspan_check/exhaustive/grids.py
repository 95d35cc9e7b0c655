"""What each level searches. The parameters are so small that every search drops edges."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from localspan_check.exhaustive.scopes import LOCAL, EveryClass, EveryTape
from localspan_check.gate.tasks import Level
from localspan_check.properties.results import Property


class Scope(NamedTuple):
    """The searches of one level."""

    tapes: Sequence[EveryTape]
    classes: EveryClass


def _grid(**values: int | tuple[int, ...]) -> Mapping[str, Sequence[int]]:
    return {name: (own,) if isinstance(own, int) else own for name, own in values.items()}


_SMALLEST = (
    EveryTape("spanner3", 4, _grid(threshold=2, bucket=3), 0.1),
    EveryTape("spanner5", 3, _grid(light=1, heavy=2, bucket=2, subset=2), 0.1),
    EveryTape("baswana-sen", 3, _grid(k=2), 0.1),
    EveryTape("k2", 3, _grid(k=1, cluster_size=2, ball=4, lowest=1), 0.1),
    EveryTape("k2-decomposed", 3, _grid(k=1, cluster_size=2, ball=4, lowest=1, blocks=(1, 2)), 0.5),
)

_FOUR_VERTICES = (
    EveryTape("spanner3", 4, _grid(threshold=(1, 2), bucket=(2, 3)), 4),
    EveryTape("spanner5", 4, _grid(light=1, heavy=(2, 3), bucket=(2, 3), subset=(1, 2)), 13),
    EveryTape("spanner5", 4, _grid(light=2, heavy=3, bucket=3, subset=(1, 2, 3)), 0.5),
    EveryTape("baswana-sen", 4, _grid(k=(1, 2, 3)), 2),
    EveryTape("k2", 4, _grid(k=(1, 2), cluster_size=2, ball=4, lowest=1), 17),
    EveryTape("k2-decomposed", 4, _grid(k=1, cluster_size=2, ball=5, lowest=1, blocks=2), 35),
)

_STANDARD = (
    *_FOUR_VERTICES,
    EveryTape("spanner3", 5, _grid(threshold=2, bucket=(2, 3, 4)), 20),
    EveryTape("spanner5", 5, _grid(light=2, heavy=4, bucket=4, subset=2), 7),
)

_DEEP = (
    *_STANDARD,
    EveryTape("spanner3", 5, _grid(threshold=(1, 3), bucket=(2, 4)), 600),
    EveryTape("spanner5", 5, _grid(light=1, heavy=(2, 4), bucket=3, subset=2), 430),
    EveryTape("spanner5", 5, _grid(light=2, heavy=3, bucket=2, subset=2), 300),
    EveryTape("baswana-sen", 5, _grid(k=(2, 3)), 170),
    EveryTape("spanner3", 4, _grid(threshold=(1, 2), bucket=(2, 3)), 220, every_order=True),
    EveryTape(
        "spanner5", 4, _grid(light=1, heavy=(2, 3), bucket=2, subset=2), 300, every_order=True
    ),
    EveryTape("spanner5", 4, _grid(light=2, heavy=3, bucket=2, subset=2), 20, every_order=True),
    EveryTape(
        "k2",
        4,
        _grid(k=(1, 2), cluster_size=(1, 2), ball=(3, 5), lowest=(1, 2)),
        240,
        properties=LOCAL,
    ),
    EveryTape("k2-decomposed", 4, _grid(k=2, cluster_size=(1, 2), ball=5, lowest=1, blocks=2), 200),
)

_ALL = frozenset(Property)

REFERENCE_SCOPES: Mapping[Level, Scope] = {
    Level.QUICK: Scope(_SMALLEST, EveryClass(5, 2)),
    Level.STANDARD: Scope(_STANDARD, EveryClass(7, 2)),
    Level.DEEP: Scope(_DEEP, EveryClass(8, 3, _ALL)),
}

OTHER_SCOPES: Mapping[Level, Scope] = {
    Level.QUICK: Scope(_SMALLEST[:-1], EveryClass(4, 1)),
    Level.STANDARD: Scope(_SMALLEST, EveryClass(6, 1, _ALL)),
    Level.DEEP: Scope(_FOUR_VERTICES, EveryClass(7, 2, _ALL)),
}
"""For another implementation, each of whose probes may be a message to another process."""
