"""A report as the files of one folder."""

from pathlib import Path

import msgspec

from localspan.atomic import replacing
from localspan.outputs import prepare_folder
from localspan_check.paper.scale.results import Quantity, Report
from localspan_check.paper.scale.tables import markdown


def prepare(folder: Path) -> None:
    """Refuse a folder that will not do before minutes of work, and not after."""
    prepare_folder(folder, ["scale.json", "scale.md", *(f"{q}.png" for q in Quantity)])


def write(report: Report, folder: Path) -> list[str]:
    """Gives the names of the files."""
    # matplotlib is slow to load, and a run that is refused draws nothing.
    from localspan_check.paper.scale.plots import picture

    files = {
        "scale.json": msgspec.json.format(msgspec.json.encode(report)) + b"\n",
        "scale.md": markdown(report).encode(),
    }
    for quantity in Quantity:
        if results := [r for r in report.studies if r.topic.quantity is quantity]:
            files[f"{quantity}.png"] = picture(results)
    for name, content in files.items():
        with replacing(folder / name) as stream:
            stream.write(content)
    return list(files)
