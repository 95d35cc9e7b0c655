"""Builds the adapters of examples/spanners for the tests that run other libraries."""

import os
import shutil
import subprocess
import sys
from importlib import metadata, util
from pathlib import Path

import pytest

from support import ROOT

ADAPTERS = ROOT / "examples/spanners"


def need(present, what):
    """Skip the test if something is missing. CI sets REQUIRE_LIBRARIES, so there it fails."""
    if not present:
        (pytest.fail if os.environ.get("REQUIRE_LIBRARIES") else pytest.skip)(f"needs {what}")


def adapter(library, folder):
    """The command that starts a library's adapter, which is built in the folder."""
    settings = {}
    if library == "networkx":
        return [sys.executable, ADAPTERS / "networkx/spanner.py"]
    if library == "igraph":
        need(shutil.which("cc") and shutil.which("pkg-config"), "a C compiler and pkg-config")
        need(
            subprocess.call(["pkg-config", "--exact-version=0.10.2", "igraph"]) == 0,
            "igraph 0.10.2",
        )
    elif library == "jgrapht":
        jar = Path("/usr/share/java/jgrapht-core.jar")
        need(shutil.which("javac") and jar.exists(), "a JDK and libjgrapht-java")
    else:
        need(shutil.which("c++") and util.find_spec("ogdf_wheel"), "a C++ compiler and ogdf-wheel")
        binary = next(file for file in metadata.files("ogdf-wheel") if "libOGDF" in file.name)
        settings = {"OGDF": str(binary.locate().resolve().parents[1])}
    subprocess.run([ADAPTERS / library / "build", folder], env=os.environ | settings, check=True)
    return [folder / "spanner"]
