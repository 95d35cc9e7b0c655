"""Installing packages for one test, as pip does: the code, and metadata with its entry points."""

import os
import shutil
import subprocess
import sys
import tomllib

from support import ROOT
from warm_process import run_warm

EXAMPLE = ROOT / "examples" / "plugin"
PARTER = ROOT / "examples" / "parter"


class Site:
    """A folder of installed packages, and the command line of a user who has it."""

    def __init__(self, folder):
        self.home, self.folder = folder, folder / "site"
        self.folder.mkdir()
        paths = [str(self.folder), *filter(None, [os.environ.get("PYTHONPATH")])]
        self.environment = os.environ | {
            "PYTHONPATH": os.pathsep.join(paths),
            "PYTHONDONTWRITEBYTECODE": "1",
        }

    def register(self, package, entry_points):
        metadata = self.folder / f"{package.replace('-', '_')}-1.0.dist-info"
        metadata.mkdir(exist_ok=True)
        (metadata / "METADATA").write_text(
            f"Metadata-Version: 2.1\nName: {package}\nVersion: 1.0\n"
        )
        lines = [f"{name} = {target}" for name, target in entry_points.items()]
        (metadata / "entry_points.txt").write_text("\n".join(["[localspan.algorithms]", *lines]))

    def install_example(self, example=EXAMPLE):
        project = tomllib.loads((example / "pyproject.toml").read_text())["project"]
        package = project["name"].replace("-", "_")
        shutil.copytree(example / package, self.folder / package)
        self.register(project["name"], project["entry-points"]["localspan.algorithms"])

    def edit(self, module, old, new):
        path = self.folder / "localspan_triangles" / f"{module}.py"
        assert old in path.read_text()
        path.write_text(path.read_text().replace(old, new))

    def run(self, *arguments, **options):
        result = run_warm(*arguments, cwd=self.home, env=self.environment, **options)
        assert "Traceback" not in result.stderr, result.stderr
        return result

    def python(self, *arguments):
        """The standard output of a script that must succeed."""
        command = [sys.executable, *map(str, arguments)]
        result = subprocess.run(
            command, cwd=self.home, env=self.environment, capture_output=True, text=True
        )
        assert result.returncode == 0, result.stderr
        return result.stdout
