"""Tries the commands under the oldest dependencies that are declared, and under the newest Python.

Usage: python ci/versions.py [floors] [newest]. Each is installed afresh, and both run side by side.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import tomllib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
HUNG = 600
"""Seconds. An old z3 may spend very long on one proof."""
TESTS = (
    "tests/cli/test_every_command.py",
    "tests/cli/test_trouble.py::test_a_reader_that_has_gone_ends_the_command_quietly",
    "tests/cli/test_trouble.py::test_an_error_is_one_line_and_one_json_object",
    "tests/engines/test_hypothesis_engine.py",
    "tests/run/test_dask_workers.py::test_workers_open_a_store_by_its_name",
    "tests/run/test_dask_workers.py::test_a_run_ends_if_it_has_no_workers_or_loses_the_scheduler",
    "tests/library/test_arguments.py",
    "tests/library/test_verify_lengths.py::test_every_field_agrees_with_exact_distances[nudged]",
    "tests/prover/test_proofs_on_source.py::test_each_contract_has_the_digest_of_its_source",
    "tests/released/test_released_interface.py::test_a_seed_keeps_its_tape_and_edges[spanner]",
)


def floors() -> dict[str, str]:
    """The least version of each package that a user installs, from pyproject.toml."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    found = {}
    for requirement in project["dependencies"] + project["optional-dependencies"]["dask"]:
        if not (parts := re.fullmatch(r"([\w-]+)(?:\[\w+\])?>=([\d.]+)(?:,.*)?", requirement)):
            sys.exit(f"error: pyproject.toml gives no floor for {requirement}")
        found[parts[1]] = parts[2]
    return found | {"distributed": found["dask"]}


def pins() -> dict[str, str]:
    """The versions that the rest of CI uses."""
    return dict(re.findall(r"^([\w-]+)==(\S+)", (ROOT / "ci/constraints.txt").read_text(), re.M))


def newest_python() -> str:
    """Among those on the PATH and those of pyenv, with pre-releases left out."""
    folders = list(map(Path, os.get_exec_path()))
    if shutil.which("pyenv"):
        root = subprocess.check_output(["pyenv", "root"], text=True).strip()
        folders += Path(root).glob("versions/*/bin")
    named = [
        (int(minor[1]), str(path))
        for folder in folders
        for path in folder.glob("python3.*")
        if (minor := re.fullmatch(r"python3\.(\d+)", path.name))
    ]
    # A shim of pyenv is there even for a version that it will not start.
    usable = "import ensurepip, sys; sys.exit(sys.version_info.releaselevel != 'final')"
    for minor, python in sorted(named, reverse=True):
        is_newer = minor > sys.version_info.minor
        if is_newer and not subprocess.run([python, "-c", usable], capture_output=True).returncode:
            return python
    return sys.executable


def passes(name: str) -> bool:
    """Install and test. The floors meet the newest versions of what they depend on in turn."""
    python = newest_python() if name == "newest" else sys.executable
    versions = pins() | (floors() if name == "floors" else {})
    if name == "floors":
        del versions["llvmlite"]  # Each numba needs its own.
    with tempfile.TemporaryDirectory() as folder:
        # Only what is imported is compiled, once, and not into the checkout.
        cached = {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": f"{folder}/bytecode"}
        environment = {**os.environ, **cached, "PYTHONPATH": ""}
        constraints, own = Path(folder, "constraints.txt"), Path(folder, "venv/bin/python")
        constraints.write_text("".join(f"{p}=={version}\n" for p, version in versions.items()))
        install = ("install", "--quiet", "--no-compile", "--constraint", constraints)
        for command in (
            (python, "-m", "venv", Path(folder, "venv")),
            (own, "-m", "pip", *install, ".[dask]", "pytest"),
            (own, "-m", "pytest", "-q", "-p", "no:cacheprovider", "-m", "not release", *TESTS),
        ):
            done = subprocess.run(
                command, cwd=ROOT, env=environment, capture_output=True, text=True, timeout=HUNG
            )
            if done.returncode:
                print(f"{name}: failed under {python}\n{done.stdout}{done.stderr}")
                return False
    release = subprocess.check_output([python, "--version"], text=True).strip()
    print(f"{name}, {release}: {done.stdout.splitlines()[-1]}")
    return True


if __name__ == "__main__":
    names = sys.argv[1:] or ["floors", "newest"]
    if not set(names) <= {"floors", "newest"}:
        sys.exit(__doc__)
    with ThreadPoolExecutor() as pool:
        sys.exit(not all(list(pool.map(passes, names))))
