"""Usage: python tests/programs/run.py NAME. Runs a right or a wrong program on standard input."""

import sys
from pathlib import Path

FOLDER = Path(__file__).resolve().parent
sys.path[0] = str(FOLDER.parent)

from programs import RIGHT, WRONG  # noqa: E402


def main(arguments):
    if len(arguments) != 1 or arguments[0] not in RIGHT | WRONG:
        sys.exit(f"usage: run.py NAME, where NAME is one of {', '.join(RIGHT | WRONG)}")
    (name,) = arguments
    source = (FOLDER / "spanners.py").read_text(encoding="utf-8")
    program = RIGHT.get(name) or WRONG[name].right
    for old, new in WRONG[name].edits.items() if name in WRONG else ():
        if source.count(old) != 1:
            sys.exit(f"{name}: spanners.py must hold {old!r} exactly once")
        source = source.replace(old, new)
    module = {}
    exec(compile(source, f"<{name}>", "exec"), module)
    module["serve"](module[program.name.replace("-", "_")])


if __name__ == "__main__":
    main(sys.argv[1:])
