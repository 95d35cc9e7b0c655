import gc
import signal
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

UNIT = (
    "spec",
    "library",
    "harness",
    "statistical",
    "algorithms",
    "docs/test_docstring_examples.py",
)
"""The tests of the parts, which neither run the whole gate nor talk to a client."""

# As in the gate's workers: cases are many small objects and hardly a cycle.
gc.set_threshold(100_000)

# A runner that was started in the background ignores SIGINT, and would hand that down to the
# commands that tests interrupt.
signal.signal(signal.SIGINT, signal.default_int_handler)

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Mark the tiers that follow from a test's place or from another mark."""
    places = {Path(__file__).parent / name for name in UNIT}
    is_unit = {path: bool(places & {path, *path.parents}) for path in {item.path for item in items}}
    for item in items:
        if item.get_closest_marker("release"):
            item.add_marker("slow")
        elif is_unit[item.path] and not item.get_closest_marker("slow"):
            item.add_marker("unit")
