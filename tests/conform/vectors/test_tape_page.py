"""docs/reference/profiles.md, transcribed, gives its own worked values and every tape vector."""

import json
import re

import msgspec
import pytest

from localspan_check.conform.tape_vectors import tape_vectors
from localspan_spec.model.algorithms import ALGORITHMS
from localspan_spec.model.case_format import json_values
from localspan_spec.model.randomness import splitmix64
from localspan_spec.model.recipe import Recipe
from support import ROOT

PAGE = (ROOT / "docs" / "reference" / "profiles.md").read_text()
GOLDEN, FIRST, SECOND = (int(digits, 16) for digits in re.findall(r"0x(\w+)", PAGE))


def mix(state, i):
    z = (state + (i + 1) * GOLDEN) % 2**64
    z = (z ^ z >> 30) * FIRST % 2**64
    z = (z ^ z >> 27) * SECOND % 2**64
    return z ^ z >> 31


def source(independence, seed, n):
    p, t = 2**61 - 1, 2 * len(f"{max(n, 2):b}")
    if independence == "full":
        return lambda s, i: mix(mix(seed, s), i)
    return lambda s, i: sum(mix(seed, j) * (s * 2**48 + i) ** (t - 1 - j) for j in range(t)) % p


def tape(vector):
    n, rates = vector["n"], vector["rates"]
    word = source(vector["independence"], int(vector["seed"]), n)

    def draws(s, count):
        return sorted(range(n) if count >= n else {word(s, i) % n for i in range(count)})

    def coins(s, chance):
        return [v for v in range(n) if word(s, v) % 2**32 < chance]

    if vector["algorithm"] in ("spanner3", "hubs3"):
        return {"centers": [draws(j, x) for j, x in enumerate(rates["center_draws"])]}
    if vector["algorithm"] in ("spanner5", "hubs5"):
        chances, count = rates["light_center_chances"], rates["samples"]
        return {
            "heavy_centers": [draws(j, x) for j, x in enumerate(rates["heavy_center_draws"])],
            "light_centers": [coins(256 + j, x) for j, x in enumerate(chances)],
            "samples": [[word(512 + i, v) % 2**53 for i in range(count)] for v in range(n)],
        }
    if vector["algorithm"] == "greedy":
        return {"ranks": [word(1536, v) % 2**53 for v in range(n)]}
    q = [2**32]
    while len(q) < rates["rounds"]:
        q.append(q[-1] * rates["survival_chance"] // 2**32)
    fields = {"levels": [sum(word(768, v) % 2**32 < x for x in q[1:]) for v in range(n)]}
    if "center_chance" in rates:
        fields["centers"] = coins(1024, rates["center_chance"])
        fields["marked"] = [v for v in coins(1280, rates["mark_chance"]) if v in fields["centers"]]
        fields["ranks"] = [word(1536, v) % 2**53 for v in range(n)]
    if "blocks" in rates:
        fields["shifts"] = [word(1792, v) % rates["blocks"] for v in range(n)]
    return fields


@pytest.mark.slow
@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_the_page_gives_the_tape_vectors(algorithm):
    vectors = [json.loads(msgspec.json.encode(vector)) for vector in tape_vectors(algorithm)]
    assert len(vectors) == (24 if algorithm.startswith("hubs") else 20)
    for vector in vectors:
        assert tape(vector) == vector["tape"]


def test_the_method_of_the_page_gives_its_own_worked_values():
    mixes = re.findall(r"^\| (\d+) \| (\d+) \| (\d+) \|$", PAGE, re.M)
    words = re.findall(r"^\| (full|bounded)" + r" \| (\d+)" * 5, PAGE, re.M)
    tapes = [value for _, value in json_values(re.search(r"```json\n(.*?)```", PAGE, re.S)[1])]
    assert (len(mixes), len(words), len(tapes)) == (4, 8, 4)
    for state, i, value in (map(int, row) for row in mixes):
        assert mix(state, i) == splitmix64(state, i) == value
    for independence, *numbers in words:
        seed, n, s, i, value = map(int, numbers)
        own = Recipe.parse(seed=seed, independence=independence).source(n).stream(s).word(i)
        assert source(independence, seed, n)(s, i) == own == value
    for worked in tapes:
        assert tape(worked) == worked["tape"]
