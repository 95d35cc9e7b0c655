"""The probe budgets of the decomposition."""

from localspan_spec.bounds import ceil_div

COLOUR_PROBES = 4
"""The degree of each end, and the position of each in the other's list."""


def neighbor_list_probes(degree: int, blocks: int) -> int:
    """The degree, then three probes for each position of two blocks."""
    return 1 + 6 * ceil_div(degree, blocks)
