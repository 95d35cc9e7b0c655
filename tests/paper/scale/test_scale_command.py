"""`localspan scale`, at its tiny setting."""

import json
import sys

import msgspec
import pytest
from matplotlib.image import imread

from localspan_check.cli.main import main
from localspan_check.paper.scale import measure
from localspan_check.paper.scale.results import FORMAT, ScaleReport
from support import ROOT


def scale(capsys, *arguments):
    with pytest.raises(SystemExit) as stop:
        main(["scale", "--tiny", *map(str, arguments)])
    return stop.value.code, *capsys.readouterr()


def test_scale_writes_a_table_json_and_plots(capsys, tmp_path):
    studies = ("spanner3-probes", "decomposition-degree", "spanner5-size")
    folder = tmp_path / "new" / "folder"
    status, out, err = scale(capsys, "-o", folder, "-j", 1, *(f"--study={s}" for s in studies))
    assert status == 0, err
    report = msgspec.json.decode((folder / "scale.json").read_bytes(), type=ScaleReport)
    assert (report.format, report.tiny) == (FORMAT, True)
    assert tuple(result.topic.name for result in report.studies) == studies
    page = (folder / "scale.md").read_text()
    for text in (out, page):
        assert f"{report.studies[0].points[-1].worst_probes:,}" in text
        assert f"{report.studies[0].fits[0].exponent.value:.2f} ±" in text
        assert report.studies[1].remark in text
        assert "not measurements" in text
    for name in ("probes.png", "size.png"):
        assert imread(folder / name).std() > 0.05


@pytest.mark.slow
def test_the_result_depends_on_the_seed_and_tape_but_not_on_the_workers(
    capsys, tmp_path, monkeypatch
):
    monkeypatch.setattr("localspan_check.paper.scale.plots.picture", lambda results: b"")
    common = ("--study", "spanner3-size", "--json", "-o", tmp_path)
    one, two, reseeded, bounded = (
        json.loads(scale(capsys, *common, *more)[1])
        for more in (["-j1"], ["-j2"], ["-j1", "--seed=1"], ["-j1", "--independence=bounded"])
    )
    assert one == two
    assert reseeded["studies"] != one["studies"] != bounded["studies"]
    assert bounded == json.loads((tmp_path / "scale.json").read_text())


def test_early_exits_alone_are_inconclusive(capsys, tmp_path, monkeypatch):
    monkeypatch.setattr(measure, "EXPENSIVE", ())
    status, _, err = scale(capsys, "--study", "spanner3-size", "-j1", "-o", tmp_path)
    assert status == 3
    assert "expensive branch in spanner3-size" in err


def test_bad_input_is_refused_before_any_work(capsys, tmp_path, monkeypatch):
    monkeypatch.setattr(measure, "run", None)
    status, _, err = scale(capsys, "--study", "k3", "-o", tmp_path / "out")
    assert status == 2
    assert "k2-degree" in err
    assert not (tmp_path / "out").exists()
    (tmp_path / "file").touch()
    status, _, err = scale(capsys, "-o", tmp_path / "file")
    assert status == 2
    assert "cannot make the folder" in err


def beside(capsys, tmp_path, *implementation):
    options = ("-o", tmp_path, "-j", 1, "--study=spanner3-probes", "--json")
    return scale(capsys, *options, *implementation)


def test_a_class_and_a_client_are_measured_beside_the_reference(capsys, tmp_path):
    client = ("--", sys.executable, ROOT / "tests/conform/bridge.py")
    status, out, _ = beside(capsys, tmp_path, *client)
    (study,) = json.loads(out)["studies"]
    assert (status, study["beside"]["points"]) == (0, study["points"])

    wasteful = f"--implementation={ROOT}/tests/ports/faults_spanner3.py:ReadsListForCenters"
    status, out, _ = beside(capsys, tmp_path, wasteful)
    (study,) = json.loads(out)["studies"]
    assert (status, len(study["beside"]["points"])) == (0, 3)
    assert study["beside"]["points"] != study["points"]
    assert "for ReadsListForCenters" in (tmp_path / "scale.md").read_text()


def test_wrong_answers_are_not_plotted(capsys, tmp_path):
    client = ("--", sys.executable, ROOT / "tests/conform/bridge.py", "drops-bucket-edges")
    status, _, err = beside(capsys, tmp_path, *client)
    assert status == 1
    assert "is not that of the reference" in err
    assert not (tmp_path / "probes.png").exists()
