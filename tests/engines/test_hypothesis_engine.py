"""The engine patches a private name of Hypothesis, so it must notice when that stops working."""

import json
import sys
import tomllib
from importlib import import_module

import hypothesis
import pytest
from hypothesis.internal.conjecture import providers

from localspan_check.engines.hypothesis import KNOWN_VERSIONS
from support import ROOT, run_main

RUN = ("check", "--level=quick", "--engine=hypothesis", "-a", "baswana-sen", "-j1", "--json")


def test_the_cases_do_not_depend_on_the_modules_that_are_loaded(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    before = json.loads(run_main(*RUN).stdout)
    (tmp_path / "many_literals.py").write_text(f"NUMBERS = {list(range(100, 2**32, 2**22))}")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setitem(sys.modules, "many_literals", import_module("many_literals"))
    assert before["engines"][0]["cases"] == {"baswana-sen": 40}
    assert json.loads(run_main(*RUN).stdout) == before


@pytest.mark.parametrize("name", ["_get_local_constants", "GLOBAL_CONSTANTS", "CONSTANTS_CACHE"])
def test_a_missing_private_name_is_an_error(monkeypatch, name):
    monkeypatch.delattr(providers, name)
    result = run_main(*RUN)
    assert (result.returncode, "it needs hypothesis>=" in result.stderr) == (4, True)


@pytest.mark.parametrize("version", [(6, 131, 1), (*KNOWN_VERSIONS[1], 0)])
def test_an_unknown_version_is_an_error(monkeypatch, version):
    monkeypatch.setattr(hypothesis, "__version_info__", version)
    result = run_main(*RUN)
    assert (result.returncode, "it needs hypothesis>=" in result.stderr) == (4, True)


def test_only_the_known_versions_can_be_installed():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    first, beyond = (".".join(map(str, version)) for version in KNOWN_VERSIONS)
    assert f"hypothesis>={first},<{beyond}" in project["dependencies"]
