"""What knows nothing of hubs3 and hubs5 is not held to them, and a stretch is never lost."""

import json
from pathlib import Path

import pytest

from released.surface import ALGORITHMS, HUBS, INPUTS, among_inputs, run_json


def lines(run):
    return [json.loads(line) for line in run_json(run).stdout.splitlines()]


def checked(options):
    """The algorithms that `check` chooses."""
    with among_inputs():
        Path("edge.txt").write_text("0 1\n")
        (verdict,) = lines(f"check edge.txt --jobs 1 --no-shrink {options}")
    return tuple(verdict["tallies"])


def test_a_class_is_held_to_hubs_only_by_name():
    cls = "--implementation released.frozen.classes:Valid"
    assert checked(cls) == ALGORITHMS
    assert checked(f"{cls} --algorithm hubs5") == ("hubs5",)
    assert checked("") == (*ALGORITHMS, *HUBS)


class Raises:
    max_n = 2**48

    def __init__(self, oracle, params, tape):
        pass

    def query(self, u, v):
        raise RuntimeError("no answer")


def saved_again(name):
    """A stored case, once it has been opened and saved as a counterexample."""
    with among_inputs():
        run_json(f"replay {name} --reports out --implementation {__name__}:Raises")
        (path,) = Path("out").glob("*-answers.json")
        return json.loads(path.read_text())


def test_a_saved_large_case_keeps_its_stretch():
    hubs = saved_again("stretch-12.json")
    assert hubs["seeded"] == json.loads((INPUTS / "stretch-12.json").read_text())["seeded"]
    assert (hubs["seeded"]["stretch"], hubs["params"]["stretch"]) == (12, 9)
    plain = saved_again("formula.json")
    assert "stretch" not in plain["seeded"]
    plain["seeded"]["stretch"] = 7
    with among_inputs():
        Path("plain.json").write_text(json.dumps(plain))
        refused = run_json("replay plain.json")
    assert refused.returncode == 2
    assert "only for hubs3 and hubs5" in json.loads(refused.stdout)["error"]


@pytest.mark.parametrize("name", HUBS)
def test_a_tape_vector_has_a_stretch_only_if_its_recipe_has(name):
    assert not any("stretch" in vector for vector in lines("vectors --tapes -a spanner3"))
    vectors = lines(f"vectors --tapes -a {name}")
    stated = {(vector.get("stretch"), vector["params"]["stretch"]) for vector in vectors}
    assert stated == {(None, int(name[-1])), (6, 6), (12, 9)}
    assert any(all(vector["tape"].values()) for vector in vectors)
