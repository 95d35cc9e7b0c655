"""The gate examines as many cases as the release c97b4e9 did, and finds the same in them."""

import json
import re

import pytest

from support import ROOT, localspan

RECORDED = ROOT / "tests" / "released" / "verdicts"


def counts(verdict):
    """A verdict without its prose, as one flat mapping."""
    figures = {"status": verdict["status"]}
    for engine in verdict["engines"]:
        name = engine["name"]
        figures |= {f"{name} cases {a}": number for a, number in engine["cases"].items()}
        for finding in engine["findings"]:
            measured = finding["detail"] if name == "statistical" else ""
            numbers = re.findall(r"\d+(?:[.,]\d+)*", measured)
            figures[f"{name} finding {finding['name']}"] = [finding["status"], *numbers]
    for run in verdict["runs"]:
        name = f"run {run['graph']} {run['algorithm']} {run['profile']}"
        figures[name] = {key: run[key] for key in run.keys() - {"graph", "algorithm", "profile"}}
    for algorithm, tally in verdict["tallies"].items():
        figures |= {f"tally {algorithm} {key}": value for key, value in tally.items()}
    return figures | {f"floors {a}": floors for a, floors in verdict["floors"].items()}


@pytest.mark.release
@pytest.mark.parametrize(("level", "seed"), [("quick", 0), ("quick", 1), ("standard", 0)])
def test_a_seed_keeps_its_verdict(level, seed, tmp_path):
    recorded = json.loads((RECORDED / f"{level}-{seed}.json").read_text())
    result = localspan("check", "--level", level, "--seed", seed, "--json", cwd=tmp_path)
    # An algorithm or a proof that came after the release adds figures, and changes none.
    figures = counts(json.loads(result.stdout))
    assert {name: figures.get(name) for name in recorded} == recorded
