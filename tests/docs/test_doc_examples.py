"""The manual is true: its examples run, and its links lead somewhere."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from support import ROOT, slow_except

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def examples(page):
    """The `sh` and `python` blocks. What is slow, or meant to fail, is marked otherwise."""
    return [block for block in BLOCK.findall(page.read_text()) if block[0] in ("sh", "python")]


@pytest.mark.parametrize(
    "page", slow_except([p for p in PAGES if examples(p)], ROOT / "README.md"), ids=lambda p: p.name
)
def test_the_examples_of_a_page_run_in_order(page, tmp_path):
    # One Python process runs them all, so that a later block may use an earlier one's names.
    script = ["import subprocess"]
    for language, code in examples(page):
        shell = f"subprocess.run(['bash', '-euc', {code!r}], check=True)"
        script.append(code if language == "python" else shell)
    (tmp_path / "page_examples.py").write_text("\n".join(script))
    environment = {
        **os.environ,
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
    }
    result = subprocess.run(
        [sys.executable, "page_examples.py"],
        cwd=tmp_path,
        env=environment,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        check=False,
    )
    assert result.returncode == 0, result.stdout[-2000:] + result.stderr[-2000:]


def anchors(page):
    headings = re.findall(r"^#+ (.*)$", BLOCK.sub("", page.read_text()), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"`[^`\n]*`", "", BLOCK.sub("", page.read_text()))
    for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", prose):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text()
    paths = [page.relative_to(ROOT).as_posix() for page in PAGES[1:]]
    assert [path for path in paths if path not in readme] == []
