"""Every kind of broken client gets a verdict that quotes it, and leaves no process behind."""

import json
import os
import signal
import subprocess
import sys
import time
from contextlib import closing, suppress
from pathlib import Path

import pytest

from localspan_check.conform.client import Client
from localspan_check.conform.process import Limits
from localspan_check.harness.implementation import UntestableError
from localspan_check.harness.results import Property
from localspan_check.run.examine import examine
from localspan_check.status import Status
from localspan_spec.model.case_format import dumps, from_json_value

K4 = from_json_value(
    {
        "format": 1,
        "algorithm": "spanner3",
        "graph": [[1, 2, 3], [0, 2, 3], [0, 1, 3], [0, 1, 2]],
        "params": {"threshold": 2, "bucket": 3},
        "tape": {"centers": [[0]]},
    }
)
PATIENT = Limits(timeout=120, max_line=200_000, max_stderr=1_000_000)
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="only Linux hands back orphans")


def offering(**changes):
    offer = {"type": "offer", "protocol": 1, "name": "x", "algorithms": ["k2"]} | changes
    return ["sh", "-c", 'echo oops >&2; echo "$0"; cat >/dev/null', json.dumps(offer)]


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ([], ["name the client"]),
        (["./no-such-client"], ["could not be started: No such file"]),
        (["."], ["could not be started: Permission denied"]),
        (["sh", "-c", "echo oops >&2; exit 5"], ["exited with status 5", "    oops"]),
        (["yes"], ["not JSON", "last line from it: y"]),
        (["cat"], ["does not fit the schema", '"hello"']),
        (["cat", "/dev/zero"], ["more than 1,048,576 bytes", "unfinished line:   \\x00"]),
        (offering(protocol=2, type="greeting"), ["version 2", '"protocol": 2', "    oops"]),
        (offering(algorithms=[]), ["offers no algorithm in exact mode"]),
        (offering(algorithms=["spanner7"]), ["none of spanner3", "spanner7"]),
    ],
)
def test_a_failed_handshake_is_bad_input(cli, command, words):
    status, output = cli("conform", "--timeout", 120, "--", *command)
    assert status == Status.BAD_INPUT
    assert all(word in output for word in words), output


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["-a", "spanner3"], "does not offer spanner3"),
        (["--timeout", "nan"], "--timeout must be above 0"),
        (["--max-line", "0"], "--max-line must be above 0"),
        (["--waive", "stretch"], "only size and probes"),
    ],
)
def test_conform_refuses_a_bad_option_and_names_it(cli, options, words):
    status, output = cli("conform", *options, "--", *offering())
    assert (status, words in output) == (Status.BAD_INPUT, True)


@pytest.mark.parametrize(
    ("limit", "command", "words"),
    [
        ("--timeout=0.2", ["sleep", 100], "within 0.2 s (--timeout)"),
        ("--max-stderr=100", ["sh", "-c", "yes >&2"], "flooded its standard error"),
    ],
)
def test_a_program_that_never_answers_hello_is_bad_input(cli, limit, command, words):
    status, output = cli("conform", "--json", limit, "--", *command)
    assert status == Status.BAD_INPUT
    assert words in json.loads(output.splitlines()[0])["error"]


@pytest.mark.parametrize(
    ("fault", "words", "quoted"),
    [
        ("crashes", "exited with status 1", "ZeroDivisionError"),
        ("is-killed", "killed by signal 9", '"type":"query"'),
        ("closes-output", "closed its output", '"type":"query"'),
        ("logs", "not JSON", "from it: thinking"),
        ("not-utf8", "not JSON in UTF-8", "\\xff"),
        ("nests", "sent a line that", "[[[…"),
        ("misspells", "unknown field `rul`", '"rul": "x"'),
        ("kept-is-1", "Expected `bool`", '"kept": 1'),
        ("answers-twice", "the query with id 1, not 2", '"id": 1'),
        ("out-of-turn", "type 'ready' where 'answer' was due", '"ready"'),
        ("huge-line", "more than 200,000 bytes", "xxx…"),
        ("floods", "flooded its output", '"probes": []'),
        ("probes-too-far", "ids run from 0 to 3", str(10**30)),
        ("probes-before-0", "position -1", '["neighbor", 0, -1]'),
    ],
)
def test_a_fault_in_a_query_is_a_violation(bridge, fault, words, quoted):
    with closing(Client([*bridge, fault], limits=PATIENT)) as client:
        (violation,) = examine(K4, client).violations
    assert violation.property is Property.ANSWERS
    assert words in violation.message
    assert quoted in "\n".join(violation.quoted)
    assert "  about to go wrong" in violation.quoted


def test_endless_probing_is_stopped(bridge):
    with closing(Client([*bridge, "probes-forever"], limits=PATIENT)) as client:
        (violation,) = examine(K4, client).violations
    assert (violation.property, "was stopped" in violation.message) == (Property.PROBES, True)


@pytest.mark.parametrize(
    ("fault", "timeout", "words"),
    [
        ("hangs", 0.3, "did not finish within 0.3 s"),
        ("no-newline", 2, 'unfinished line:   {"type":"ans'),
        ("floods-stderr", 120, "flooded its standard error"),
    ],
)
def test_a_limit_ends_the_run(bridge, fault, timeout, words):
    with closing(Client([*bridge, fault], limits=PATIENT)) as client:
        examine(K4, client, properties=set())
        # The process is running by now, so a slow start cannot be taken for the fault.
        client._conversation.process._limits = Limits(timeout, max_stderr=1_000_000)
        with pytest.raises(UntestableError) as stopped:
            examine(K4, client)
    assert stopped.value.status is Status.INCONCLUSIVE
    assert words in stopped.value.message
    assert stopped.value.case.explicit == K4


def test_a_verdict_shows_what_the_client_said_as_text(cli, bridge):
    Path("k4.json").write_text(dumps(K4))
    status, output = cli("replay", "k4.json", "--timeout", 120, "--", *bridge, "logs")
    assert status == Status.VIOLATED
    assert "     last line from it: thinking \\x1b[2J\n" in output
    assert "       about to go wrong\n" in output


def noted(notes):
    return [int(pid) for pid in notes.read_text().split()] if notes.exists() else []


def running(pids):
    found = []
    for pid in pids:
        with suppress(ProcessLookupError):
            os.kill(pid, 0)
            found.append(pid)
    return found


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@on_linux
@pytest.mark.parametrize("fault", ["forks", "forks-and-crashes"])
def test_no_descendant_outlives_the_client(bridge, tmp_path, fault):
    notes = tmp_path / "pids"
    with closing(Client([*bridge, fault, str(notes)], limits=PATIENT)) as client:
        violations = examine(K4, client).violations
        assert bool(violations) == (fault == "forks-and-crashes")
    assert noted(notes)
    assert not running(noted(notes))


@on_linux
@pytest.mark.parametrize(
    ("ending", "jobs"), [(signal.SIGINT, 1), (signal.SIGTERM, 2), (signal.SIGKILL, 1)]
)
def test_no_descendant_outlives_the_harness(bridge, tmp_path, ending, jobs):
    notes = tmp_path / "pids"
    options = ["--engine", "sampled", "-a", "spanner3", "--timeout", "300", "--jobs", str(jobs)]
    command = [sys.executable, "-m", "localspan_check", "conform", *options, "--"]
    with subprocess.Popen(
        [*command, *bridge, "forks-and-hangs", notes],
        cwd=tmp_path,
        stderr=subprocess.DEVNULL,
    ) as harness:
        try:
            wait_until(lambda: len(running(noted(notes))) == 3 * jobs)
            harness.send_signal(ending)
            harness.wait(120)
        finally:
            harness.kill()
    wait_until(lambda: not running(noted(notes)))
