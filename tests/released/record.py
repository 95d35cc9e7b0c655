"""Pin a release: `python -m released.record FOLDER [RUN...]`, in `tests`, with it installed.

The runs are those of the earlier recordings, and any that are given.
"""

import json
import re
import sys
from pathlib import Path

from released import surface
from support import ROOT


def write(folder, name, recording):
    lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in recording.items())
    with Path(folder, f"{name}.json").open("x") as file:
        file.write("{\n" + ",\n".join(lines) + "\n}\n")


def keys(name):
    return list(dict.fromkeys(key for _, key, _ in surface.recorded(name)))


def offered(command):
    """The values that the command lists when it refuses another."""
    return re.search(r"one of (.*), not", surface.refusal(command, "unknown"))[1].split(", ")


def record(folder, *runs):
    names = surface.listed_names(ROOT / "docs" / "reference" / "compatibility.md")
    write(folder, "names", {n: surface.described(n) for n in [*names, "miniatures", "obligations"]})
    write(folder, "options", {name: surface.options(name) for name in surface.COMMANDS.split()})
    write(folder, "values", {command: offered(command) for command in keys("values")})
    write(folder, "seeds", {name: digests() for name, digests in surface.SEEDED.items()})
    write(folder, "json", {run: surface.outcome(run) for run in [*keys("json"), *runs]})
    write(folder, "gate", {run: surface.outcome(run) for run in keys("gate")})
    write(folder, "plugin", surface.call_with_plugin(surface.plugin_outcomes, keys("plugin"))[0])


if __name__ == "__main__":
    record(*sys.argv[1:])
