"""Helpers that many tests share."""

import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
REAL_GRAPHS = ROOT.parent / "shared" / "graphs"

needs_real_graphs = pytest.mark.skipif(
    not REAL_GRAPHS.is_dir(), reason="the collection of real graphs is not beside this checkout"
)


def localspan(*arguments, **options):
    """Run the command line in a new process, as a user would."""
    return subprocess.run(
        [sys.executable, "-m", "localspan_check", *map(str, arguments)],
        capture_output=True,
        text=True,
        check=False,
        **options,
    )
