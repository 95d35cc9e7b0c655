"""No output destroys data, however the input and the output are reached."""

import json
import os
import shlex
import stat
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from itertools import combinations
from pathlib import Path

import pytest

from localspan.files import read_graph, write_graph
from localspan_check.cli.application import COMMANDS
from localspan_spec.model.errors import InputError
from support import names, run_main

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it needs /proc and a shell")
IS_ROOT = sys.platform == "linux" and os.geteuid() == 0
as_root = pytest.mark.skipif(not IS_ROOT, reason="only root can make another user's file")
USER, OTHER = 61001, 61002
GRAPH = "".join(f"{u} {v}\n" for u, v in combinations(range(9), 2))
CASE = {
    "format": 1,
    "algorithm": "spanner3",
    "graph": [[1], [0]],
    "params": {"threshold": 1, "bucket": 1},
    "tape": {"centers": [[0]]},
}


@pytest.fixture(autouse=True)
def in_a_folder_that_any_user_can_reach(monkeypatch):
    with tempfile.TemporaryDirectory() as folder:
        os.chmod(folder, 0o777)
        monkeypatch.chdir(folder)
        Path("g.txt").write_text(GRAPH)
        Path("case.json").write_text(json.dumps(CASE))
        yield


def shell(arguments):
    line = f"{shlex.quote(sys.executable)} -m localspan_check {arguments}"
    return subprocess.run(line, shell=True, capture_output=True, text=True, timeout=120)


@contextmanager
def unprivileged():
    if not IS_ROOT:
        yield
        return
    os.setegid(USER)
    os.seteuid(USER)
    try:
        yield
    finally:
        os.seteuid(0)
        os.setegid(0)


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    "arguments",
    [
        "build - -o g.txt < g.txt",
        "store /dev/stdin -o hard < soft",
        "build /dev/fd/5 -o soft 5< g.txt",
        "store g.txt -o /proc/self/fd/5 5>> hard",
        "build - -o /dev/stdin < g.txt",
        "build g.txt -o - >> g.txt",
        "store - -o /dev/stdout < g.txt >> hard",
        "query g.txt --edges pairs >> pairs",
        "run - --json < case.json >> case.json",
        "check g.txt --level quick -j 1 >> g.txt",
        "check empty --format edgelist --level quick -j 1 --state empty",
    ],
)
def test_an_output_that_is_an_input_is_refused(arguments):
    os.link("g.txt", "hard")
    os.symlink("g.txt", "soft")
    Path("pairs").write_text("0 1\n")
    Path("empty").touch()
    before = contents()
    result = shell(arguments)
    assert (result.returncode, "is the input" in result.stderr) == (2, True), result.stderr
    assert contents() == before


def test_the_refusal_is_not_written_into_the_input():
    assert shell("info g.txt --json >> g.txt 2>&1").returncode == 2
    assert Path("g.txt").read_text() == GRAPH


@pytest.mark.parametrize(
    "arguments",
    [
        "verify missing g.txt -t 3 2>> g.txt",
        "verify missing g.txt -t 3 --json >> g.txt",
        "verify missing - -t 3 < g.txt 2>> g.txt",
        "verify g.txt 2>> g.txt",
        "query missing --edges=g.txt 2>> g.txt",
    ],
)
def test_an_error_is_not_written_into_an_input_that_is_still_unread(arguments):
    assert shell(arguments).returncode == 2
    assert Path("g.txt").read_text() == GRAPH


@pytest.mark.parametrize("redirection", [">> log", "2>> log"])
def test_a_file_that_the_shell_appends_to_is_not_replaced(redirection):
    Path("log").write_text("old\n")
    assert shell(f"build g.txt -o log {redirection}").returncode == 2
    assert Path("log").read_text() == "old\n"
    assert shell("build missing -o out 2>> log").returncode == 2
    assert Path("log").read_text().startswith("old\nerror: ")


def test_a_store_is_an_input_wherever_it_is_opened():
    run_main("store", "g.txt", "-o", "g.store")
    before = contents()
    assert shell("check g.store --level quick -j 1 >> g.store").returncode == 2
    assert contents() == before


def test_the_source_of_a_loaded_module_is_an_input(monkeypatch):
    Path("mine.py").write_text("ANSWER = 1\n")
    monkeypatch.setitem(sys.modules, "mine", type(sys)("mine"))
    sys.modules["mine"].__file__ = os.path.abspath("mine.py")
    assert run_main("build", "g.txt", "-o", "mine.py").returncode == 2
    assert Path("mine.py").read_text() == "ANSWER = 1\n"


def test_a_program_may_write_back_what_it_read():
    run_main("info", "g.txt")
    write_graph(read_graph("g.txt"), "g.txt", format="graphml")
    assert read_graph("g.txt", format="graphml").graph.edge_count == 36


@pytest.mark.parametrize(
    "output", ["/dev/fd/1 >> log", "link >> log", "/proc/self/fd/7 7>> log", "/dev/fd/7 7>> log"]
)
def test_a_descriptor_is_written_through(output):
    os.symlink("/dev/stdout", "link")
    Path("log").write_text("earlier\n")
    run_main("build", "g.txt", "-o", "expected")
    assert shell(f"build g.txt -o {output}").returncode == 0
    assert Path("log").read_text() == "earlier\n" + Path("expected").read_text()


def test_the_library_writes_through_a_descriptor_and_leaves_it_open():
    with open("log", "wb", buffering=0) as log:
        log.write(b"before\n")
        write_graph(read_graph("g.txt"), f"/dev/fd/{log.fileno()}")
        log.write(b"after\n")
    assert Path("log").read_text() == f"before\n{GRAPH}after\n"


@pytest.mark.parametrize(
    "arguments", ["build g.txt -o /dev/fd/5 5< case.json", "worst -o /dev/fd/3"]
)
def test_a_descriptor_that_is_not_open_for_writing_is_refused(arguments):
    before = contents()
    result = shell(arguments)
    assert (result.returncode, result.stderr.startswith("error: cannot write")) == (2, True)
    assert contents() == before


WRITERS = [
    ("build missing.txt -o out/file", "file"),
    ("store missing.txt -o out/file", "file"),
    ("worst -o out/file", "file"),
    ("scale --tiny -j 1 -o out", "scale.md"),
    ("errata center-edge --cases out", "center-edge.paper.json"),
    ("errata center-edge --pictures out", "center-edge.svg"),
    ("replay case.json --reports out", "junit.xml"),
]


@pytest.mark.parametrize(("command", "name"), WRITERS)
def test_a_link_to_itself_and_a_read_only_file_are_refused_before_the_work(command, name):
    path = Path("out", name)
    path.parent.mkdir()
    path.parent.chmod(0o777)
    path.symlink_to(name)
    looped = run_main(*command.split())
    path.unlink()
    with unprivileged():
        path.write_text("mine")
        path.chmod(0o444)
        protected = run_main(*command.split())
    for result, cause in ((looped, "symbolic links"), (protected, "no permission")):
        assert (result.returncode, result.stdout) == (2, "")
        assert names(result.stderr, path, cause)
    assert (os.listdir("out"), path.read_text()) == ([name], "mine")


def test_the_library_refuses_a_read_only_file():
    graph = read_graph("g.txt")
    os.chmod("case.json", 0o444)
    with unprivileged(), pytest.raises(InputError, match="no permission"):
        write_graph(graph, "case.json", format="edgelist")
    assert json.loads(Path("case.json").read_text()) == CASE


def standing(name):
    status = os.stat(name)
    return status.st_uid, status.st_gid, stat.S_IMODE(status.st_mode)


def test_a_replaced_file_keeps_its_standing_and_its_hard_links_keep_the_old_content():
    Path("out").write_text("old")
    os.link("out", "backup")
    os.symlink("out", "link")
    if IS_ROOT:
        os.chown("out", USER, OTHER)
    os.chmod("out", 0o640)
    os.utime("out", (0, 0))
    write_graph(read_graph("g.txt"), "link")
    assert standing("out") == standing("backup")
    assert (Path("out").read_text(), Path("backup").read_text()) == (GRAPH, "old")
    assert os.path.getmtime("out") > 0


@as_root
@pytest.mark.parametrize("old", ["short", "long" * 999], ids=len)
def test_a_file_whose_owner_cannot_be_given_to_another_is_written_in_place(old):
    graph = read_graph("g.txt")
    write_graph(graph, "out")
    Path("out").write_text(old)
    os.chown("out", OTHER, OTHER)
    os.chmod("out", 0o666)
    with unprivileged():
        write_graph(graph, "out")
    assert (standing("out"), Path("out").read_text()) == ((OTHER, OTHER, 0o666), GRAPH)
    assert sorted(os.listdir()) == ["case.json", "g.txt", "out"]


@pytest.mark.parametrize("command", COMMANDS)
def test_a_closed_standard_output_is_an_error(command):
    result = shell(f"{command} g.txt >&-")
    assert result.returncode == 2
    assert len(result.stderr.splitlines()) == 1
    assert names(result.stderr, "standard output", "closed")


def test_the_library_refuses_a_closed_standard_output(monkeypatch):
    monkeypatch.setattr(sys, "stdout", None)
    with pytest.raises(InputError, match="standard output: it is closed"):
        write_graph(read_graph("g.txt"), "-")


@pytest.mark.parametrize("output", ["-", "/dev/fd/1"])
def test_a_graph_that_does_not_fit_on_standard_output_is_an_error(output):
    result = shell(f"build g.txt -o {output} > /dev/full")
    assert (result.returncode, "No space left" in result.stderr) == (2, True)


def test_an_unbuffered_standard_output_that_takes_only_a_part_is_an_error():
    import resource

    command = [sys.executable, "-uB", "-m", "localspan_check", "build", "g.txt", "-o", "-"]
    with open("out", "wb") as out:
        result = subprocess.run(
            command,
            stdout=out,
            stderr=subprocess.PIPE,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (9, 9)),
        )
    assert (result.returncode, b"too large" in result.stderr) == (2, True)
