"""What exhaustive search enumerates for spanner3."""

from localspan_check.generate.grids import EveryTape, Grids, grid

GRIDS = Grids(
    smallest=(EveryTape("spanner3", 4, grid(threshold=2, bucket=3), 0.1),),
    small=(EveryTape("spanner3", 4, grid(threshold=(1, 2), bucket=(2, 3)), 4),),
    standard=(EveryTape("spanner3", 5, grid(threshold=2, bucket=(2, 3, 4)), 20),),
    deep=(
        EveryTape("spanner3", 5, grid(threshold=(1, 3), bucket=(2, 4)), 600),
        EveryTape("spanner3", 4, grid(threshold=(1, 2), bucket=(2, 3)), 220, every_order=True),
    ),
)
