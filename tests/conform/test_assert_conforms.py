"""The call for a user's own tests."""

import re
import runpy
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from localspan import LCA, InputError
from localspan_check import Declared, assert_conforms
from localspan_check.conform.in_process import InProcess
from localspan_check.engines.sampled import generated
from localspan_check.harness.results import Property
from localspan_check.run.examine import examine
from localspan_check.status import Status
from localspan_spec.model.case_format import dumps
from support import ROOT

EXAMPLE = ROOT / "examples" / "pytest" / "test_my_lca.py"
USER = runpy.run_path(str(EXAMPLE))


def violations(factory, algorithm="spanner3"):
    implementation = InProcess(factory)
    return [
        v for n in range(10) for v in examine(generated(algorithm, 0, n), implementation).violations
    ]


@pytest.mark.slow
def test_the_example_passes():
    USER["test_spanner3"]()
    assert {v.property for v in violations(USER["Hub"])} == set()


def test_a_failure_is_explained_and_replays(cli, tmp_path, monkeypatch):
    wrong = EXAMPLE.read_text().replace(" or u in sets[self.degree_class(degree_v)]", "")
    Path("wrong_lca.py").write_text(wrong)
    monkeypatch.syspath_prepend(tmp_path)
    from wrong_lca import MySpanner3

    with pytest.raises(AssertionError, match="VIOLATED: MySpanner3") as failure:
        assert_conforms(MySpanner3, "spanner3", reports="reports")
    command = shlex.split(re.search(r"localspan (replay .*)", str(failure.value))[1])
    assert cli(*command)[0] == Status.VIOLATED
    with pytest.raises(AssertionError, match="center rule"):
        assert_conforms(MySpanner3, "spanner3", replay=command[1])
    assert_conforms(USER["MySpanner3"], "spanner3", replay=command[1])


def test_a_cache_that_instances_share_is_caught():
    answers = {}

    class Remembers:
        def __init__(self, oracle, params, tape):
            self.lca, self.key = LCA("spanner5", oracle, params, tape), tape

        def query(self, u, v):
            if (self.key, u, v) not in answers:
                answers[self.key, u, v] = self.lca.query(u, v).kept
            return answers[self.key, u, v]

    assert {v.property for v in violations(Remembers, "spanner5")} == {Property.PROBES}


def test_an_answer_that_changes_later_is_caught():
    class Fickle(USER["Hub"]):
        asked = 0

        def query(self, u, v):
            Fickle.asked += 1
            return Fickle.asked > 1

    assert any("is answered NO, but YES when" in v.message for v in violations(Fickle))


def test_declared_bounds_must_be_integers():
    class Vague(USER["Hub"]):
        declare = staticmethod(lambda *given: Declared(2, float("nan"), 2))

    assert "non-negative integers" in violations(Vague)[0].message


def test_assert_conforms_refuses_bad_arguments(tmp_path):
    (tmp_path / "k2.json").write_text(dumps(generated("k2", 0, 0)))
    for implementation, algorithm, options in [
        (3, "spanner3", {}),
        (USER["MySpanner3"], "spanner7", {}),
        (USER["Hub"], "spanner3", {"level": "fast"}),
        (USER["Hub"], "spanner3", {"replay": tmp_path / "k2.json"}),
    ]:
        with pytest.raises(InputError):
            assert_conforms(implementation, algorithm, **options)


def test_importing_the_package_loads_no_gate():
    code = "import sys, localspan_check; print([m for m in sys.modules if 'localspan' in m])"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert loaded == "['localspan_check']\n"


@pytest.mark.slow
def test_a_users_file_passes_strict_mypy_and_a_misuse_does_not(tmp_path):
    misuses = ['(MySpanner3, "spanner5")', '(Hub, "k2")', '(int, "spanner3")']
    source = EXAMPLE.read_text()
    (tmp_path / "user.py").write_text(source + "".join(f"assert_conforms{m}\n" for m in misuses))
    # No public signature mentions these, and reading them would take most of the time.
    libraries = "numpy scipy networkx matplotlib hypothesis rich typer jinja2 z3 dask distributed"
    unread = ",".join(f"{name}.*" for name in libraries.split())
    skip = "follow_imports = skip\nfollow_imports_for_stubs = True"
    (tmp_path / "mypy.ini").write_text(f"[mypy]\n[mypy-{unread}]\n{skip}\n")
    command = [sys.executable, "-m", "mypy", "--strict", "--cache-dir=/dev/null", "user.py"]
    output = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    lines = {int(line) for line in re.findall(r"^user.py:(\d+): error", output, re.M)}
    assert lines == {source.count("\n") + i for i in (1, 2, 3)}, output
