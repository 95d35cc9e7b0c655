"""Helpers that many tests share."""

import io
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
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


def run_main(*arguments):
    """Run the command line in this process, which is quicker. The result has the same fields."""
    from localspan_check.cli.main import main

    out, err = io.StringIO(), io.StringIO()
    with redirect_stdout(out), redirect_stderr(err), pytest.raises(SystemExit) as exited:
        main(list(map(str, arguments)))
    return subprocess.CompletedProcess(arguments, exited.value.code, out.getvalue(), err.getvalue())


def names(text, *parts):
    """Whether a message has each of these causes and places, whatever the words between them."""
    return all(str(part) in " ".join(text.split()) for part in parts)


def slow_except(values, *quick):
    """Values for `parametrize`, of which only the quick ones run outside the slow tier."""
    assert all(value in values for value in quick)
    return [v if v in quick else pytest.param(v, marks=pytest.mark.slow) for v in values]
