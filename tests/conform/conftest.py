import sys
from pathlib import Path

import pytest

from localspan_check.cli.main import main


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Runs the command line in this process, in an empty folder. Gives its status and output."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        with pytest.raises(SystemExit) as ended:
            main(list(map(str, arguments)))
        return ended.value.code, "".join(capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def bridge():
    return [sys.executable, str(Path(__file__).with_name("bridge.py"))]


@pytest.fixture(scope="session")
def greedy():
    return [sys.executable, "-S", str(Path(__file__).with_name("valid_client.py"))]
