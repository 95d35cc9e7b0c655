"""An entry is loaded only when it is needed, and finds the parts that lie beside it."""

import subprocess
import sys

import pytest

from localspan_check import miniatures, mutants
from localspan_check.algorithms.registry import ENTRIES
from localspan_spec.model.algorithms import ALGORITHMS

LOADED = """
import sys
from localspan_check.cli.application import run
run(["check", "-a", "spanner3", "--level=quick", "--engine=real", "-j1"])
print(*(name for name in sys.modules if name.startswith("localspan_check.algorithms.")))
"""


def test_a_command_on_one_algorithm_loads_no_other(tmp_path):
    result = subprocess.run(
        [sys.executable, "-c", LOADED], cwd=tmp_path, capture_output=True, text=True, check=True
    )
    loaded = [name.split(".")[2:] for name in result.stdout.splitlines()[-1].split()]
    assert {parts[0] for parts in loaded if len(parts) > 1} == {"spanner3", "stars"}
    assert not {"theorems", "claims", "mutants"} & {parts[-1] for parts in loaded}


@pytest.mark.parametrize("name", ALGORITHMS)
def test_each_built_in_algorithm_has_all_its_parts(name):
    entry = ENTRIES[name]
    assert entry is ENTRIES[name]
    assert entry.algorithm.name == name
    assert entry.vectors.is_file()
    assert all(map(len, (entry.large_families(), entry.proofs())))
    # The bounds of greedy hold on every tape, so it claims nothing of a random one.
    assert bool(entry.claims()) == (name != "greedy")
    assert {algorithm for mutant in entry.mutants() for algorithm in mutant.algorithms} == {name}


def test_the_released_names_of_the_mutants_are_aliases():
    assert miniatures.MINIATURES is mutants.MUTANTS
    assert miniatures.keeps_everything is mutants.keeps_everything
