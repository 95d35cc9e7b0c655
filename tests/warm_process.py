"""Running the command line in a process of its own, without waiting for its imports.

Each process is forked from a server that has imported localspan and has run nothing. So it sees the
plug-ins that are installed at that moment, and leaves nothing behind for the next.
"""

import multiprocessing
import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

_PRELOADED = [
    *(f"localspan_check.cli.commands.{name}" for name in ("build", "check", "query", "replay")),
    *("localspan_check.cli.application", "localspan_check.plugin", "localspan.adapters"),
    *("hypothesis.strategies", "networkx", "pydantic.type_adapter", "scipy.sparse.csgraph"),
]
"""Any that is missing is passed over."""
_STREAMS = ("stdin", "stdout", "stderr")


def run_warm(*arguments, cwd, env, input=""):
    """Like `support.localspan`. Of the variables that Python reads, only PYTHONPATH counts."""
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(_PRELOADED)
    with TemporaryDirectory() as folder:
        paths = [Path(folder, name) for name in _STREAMS]
        for path, text in zip(paths, (input, "", ""), strict=True):
            path.write_text(text, "utf-8")
        process = context.Process(target=_main, args=(list(map(str, arguments)), cwd, env, paths))
        process.start()
        process.join()
        out, err = (path.read_text("utf-8") for path in paths[1:])
    return subprocess.CompletedProcess(arguments, process.exitcode, out, err)


def _main(arguments, cwd, environment, paths):
    from localspan_check.cli.main import main
    from localspan_spec.model.plugins import installed

    for number, (name, path) in enumerate(zip(_STREAMS, paths, strict=True)):
        os.dup2(os.open(path, os.O_RDWR), number)
        setattr(sys, name, os.fdopen(number, "w" if number else "r", closefd=False))
    assert not installed.cache_info().currsize, "importing a command has looked for plug-ins"
    os.chdir(cwd)
    os.environ.clear()
    os.environ.update(environment)
    sys.path[:0] = [str(cwd), *filter(None, environment.get("PYTHONPATH", "").split(os.pathsep))]
    # A test may edit a module twice within the second by which Python dates its bytecode.
    sys.dont_write_bytecode = True
    main(arguments)
