"""Status 1 means a violation. The machine's trouble and localspan's own errors have another."""

import errno
import json
import os
import signal
import subprocess
import sys
from itertools import combinations
from pathlib import Path

import pytest

from localspan import atomic, global_spanner
from localspan_check.cli.application import COMMANDS
from localspan_check.cli.commands import info
from support import run_main, slow_except

linux = pytest.mark.skipif(sys.platform != "linux", reason="it needs /dev/full and rlimits")
CASE = {
    "format": 1,
    "algorithm": "spanner3",
    "graph": [[1], [0]],
    "params": {"threshold": 1, "bucket": 1},
    "tape": {"centers": [[0]]},
}
VERIFY = "verify g.txt g.txt --stretch 3"


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    Path("g.txt").write_text("".join(f"{u} {v}\n" for u, v in combinations(range(9), 2)))
    Path("case.json").write_text(json.dumps(CASE))


def run(command, before="", **streams):
    """In a new process, after some Python that spoils the machine."""
    program = f"import os, sys\n{before}\nfrom localspan_check.cli.main import main\nmain()"
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
    return subprocess.run([sys.executable, "-c", program, *command.split()], text=True, **streams)


def assert_trouble(result, words):
    assert result.returncode == 4, result.stderr
    (line,) = result.stderr.splitlines()
    assert line.startswith("error: ")
    assert words in line


PRINTING = ["info g.txt", "info g.txt --json", "run case.json --by spec", "vectors", "info --help"]


@linux
@pytest.mark.parametrize("command", PRINTING)
def test_a_full_standard_output_is_reported_in_one_line(command):
    with open("/dev/full", "w") as full:
        assert_trouble(run(command, stdout=full), "cannot write standard output: No space left")


@linux
def test_a_full_standard_error_leaves_the_status_as_it_was():
    Path("loop.txt").write_text("1 2\n2 2\n")
    with open("/dev/full", "w") as full:
        assert run("info missing.txt", stderr=full).returncode == 2
        noted = run("info loop.txt --json", stderr=full)
    assert (noted.returncode, json.loads(noted.stdout)["edges"]) == (0, 1)


@pytest.mark.parametrize("command", [*PRINTING, "prove --list", "build g.txt -o -"])
def test_a_reader_that_has_gone_ends_the_command_quietly(command):
    reading, writing = os.pipe()
    os.close(reading)
    result = run(command, stdout=writing)
    os.close(writing)
    assert (result.returncode, result.stderr) == (141, "")


def test_a_closed_standard_error_drops_what_is_sent_to_it():
    assert run("info missing.txt", "sys.stderr = None").stdout == ""


@pytest.mark.parametrize(
    ("module", "command"),
    [
        ("typer", "--version"),
        ("msgspec", "info g.txt --json"),
        ("typing_extensions", "query g.txt 0 1"),
        ("numpy", "build g.txt -o h.txt"),
        ("scipy", VERIFY),
        ("z3", "prove --list"),
    ],
)
def test_a_missing_package_is_named_in_one_line(module, command):
    assert_trouble(run(command, f"sys.modules[{module!r}] = None"), f"cannot load {module}")


@linux
@pytest.mark.parametrize("megabytes", slow_except([45, 80, 120, 160, 200, 250, 300], 80, 200))
def test_too_little_memory_to_load_the_libraries_is_no_violation(megabytes):
    import resource

    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (megabytes * 10**6,) * 2)

    result = run(VERIFY, preexec_fn=limit, timeout=120)
    if result.returncode:
        assert result.returncode in (2, 4)
        (line,) = result.stderr.splitlines()
        assert "not enough memory" in line
    else:
        assert "PASS" in result.stdout


def raising(error):
    def fail(*arguments, **options):
        raise error

    return fail


TROUBLES = [
    (MemoryError(), "not enough memory"),
    (OSError(errno.EMFILE, "Too many open files"), "Too many open files"),
    (ModuleNotFoundError("No module named 'scipy'", name="scipy"), "cannot load scipy"),
]


@pytest.mark.parametrize(
    ("error", "words"),
    [
        *TROUBLES,
        (KeyError("key"), "internal error: KeyError: 'key' (in fail, "),
        (RuntimeError("two\nlines" * 999), "internal error: RuntimeError: two lines"),
        (EOFError(), "internal error: EOFError"),
        (SystemExit(1), "internal error: SystemExit: 1"),
        (SystemExit(0), "internal error: SystemExit: 0"),
    ],
)
def test_an_error_is_one_line_and_one_json_object(error, words, monkeypatch):
    monkeypatch.setattr(info, "say_json", raising(error))
    result = run_main("info", "g.txt", "--json")
    result.stderr = result.stderr.removeprefix("\nAborted!\n")  # typer's, on an EOFError
    assert_trouble(result, words)
    assert len(result.stderr) < 500
    assert words in json.loads(result.stdout)["error"]


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_is_guarded(command, monkeypatch):
    module = __import__(f"localspan_check.cli.commands.{command}", fromlist=["command"])
    monkeypatch.setattr(module, "command", lambda: [][0])
    assert_trouble(run_main(command), "internal error: IndexError")


def test_the_traceback_can_be_had(monkeypatch):
    monkeypatch.setattr(info, "say_json", raising(KeyError()))
    monkeypatch.setenv("LOCALSPAN_TRACEBACK", "1")
    result = run_main("info", "g.txt", "--json")
    assert (result.returncode, "Traceback" in result.stderr) == (4, True)


@pytest.mark.parametrize("error", [error for error, _ in TROUBLES], ids=repr)
@pytest.mark.parametrize("place", ["query", "whole graph"])
def test_the_gate_does_not_take_the_machines_trouble_for_a_violation(place, error, monkeypatch):
    owner = (global_spanner, "kept_edges") if place == "whole graph" else ("localspan.LCA.query",)
    monkeypatch.setattr(*owner, raising(error))
    assert run_main("replay", "case.json").returncode in (3, 4)
    monkeypatch.setattr(*owner, raising(KeyError()))
    assert run_main("replay", "case.json").returncode == 1


@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
@pytest.mark.parametrize("command", ["build g.txt -o h.txt", "store g.txt -o h.txt"])
def test_a_signal_during_a_write_leaves_the_old_file_and_no_other(command, name):
    Path("h.txt").write_text("old")
    before, number = set(os.listdir()), getattr(signal, name)
    default = f"import signal; signal.signal({number}, signal.SIG_DFL)\n"
    result = run(command, f"{default}os.fsync = lambda _: os.kill(os.getpid(), {number})")
    assert (result.returncode, result.stderr) == (-number, "")
    assert (set(os.listdir()), Path("h.txt").read_text()) == (before, "old")


@pytest.mark.parametrize("handler", [signal.SIG_DFL, signal.SIG_IGN, print])
def test_a_write_borrows_only_a_signal_that_would_kill_and_gives_it_back(handler):
    earlier = signal.signal(signal.SIGTERM, handler)
    try:
        with atomic.replacing(Path("h.txt")):
            assert (signal.getsignal(signal.SIGTERM) == handler) == (handler != signal.SIG_DFL)
        assert signal.getsignal(signal.SIGTERM) == handler
    finally:
        signal.signal(signal.SIGTERM, earlier)


@pytest.mark.parametrize("command", ["conform --reports reports", "replay case.json"])
def test_a_client_on_windows_is_refused_before_anything_is_touched(command, monkeypatch):
    run_main(command.split()[0], "--help")
    with monkeypatch.context() as windows:
        windows.setattr(sys, "platform", "win32")
        result = run_main(*command.split(), "--", sys.executable, "-c", "")
    assert (result.returncode, "not supported on Windows" in result.stderr) == (2, True)
    assert not Path("reports").exists()


INTERRUPTING = """
import signal
signal.signal(signal.SIGINT, signal.default_int_handler)
def plainly():
    signal.raise_signal(signal.SIGINT)
def in_a_destructor():
    type("Doomed", (), dict(__del__=lambda _: plainly()))()
def as_another_error():
    try:
        plainly()
    except KeyboardInterrupt:
        raise ImportError("cut short")
class Finder:
    def find_spec(self, name, *rest):
        if name == {module!r}:
            sys.meta_path.remove(self)
            {way}()
sys.meta_path.insert(0, Finder())
"""


@pytest.mark.parametrize("way", ["plainly", "in_a_destructor", "as_another_error"])
@pytest.mark.parametrize("module", ["localspan_check.cli.output", "typer"])
def test_an_interrupt_while_loading_leaves_no_traceback(module, way):
    result = run("prove --list", INTERRUPTING.format(module=module, way=way))
    assert (result.returncode, result.stdout) == (130, "")
    assert "Traceback" not in result.stderr


@linux
def test_an_interrupt_while_workers_load_leaves_no_traceback():
    # A worker loads the main script again, under another name, before it is prepared.
    Path("start.py").write_text(
        "import os, signal\n"
        "if __name__ == '__main__':\n"
        "    signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "    from localspan_check.cli.main import main\n"
        "    main(['prove', '--jobs', '2'])\n"
        "os.killpg(0, signal.SIGINT)\n"
    )
    result = subprocess.run(
        [sys.executable, "start.py"], capture_output=True, text=True, start_new_session=True
    )
    assert (result.returncode, len(result.stderr.splitlines())) == (130, 1)
    assert "interrupted" in result.stderr
