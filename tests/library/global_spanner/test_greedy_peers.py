"""On distinct lengths the greedy spanner is unique, so JGraphT and OGDF must keep our edges."""

import random
import subprocess
from itertools import combinations, islice

import pytest

from localspan import kept_mask
from spanner_adapters import adapter


def rows_with_distinct_lengths(dice):
    """The lengths are eighths, whose sums no tool rounds, and which often tie with a budget."""
    n = dice.randint(2, 60)
    pairs = list(combinations(range(n), 2))
    edges = dice.sample(pairs, dice.randint(1, min(len(pairs), 8 * n)))
    least = dice.choice((0, 1, len(edges)))
    eighths = dice.sample(range(least, least + dice.choice((1, 50)) * len(edges)), len(edges))
    return n, [(u, v, count / 8) for (u, v), count in zip(edges, eighths, strict=True)]


@pytest.mark.parametrize(
    ("peer", "stretches"), [("jgrapht", (1, 3, 5, 9)), ("ogdf", (1, 1.25, 1.5, 2, 3, 7))]
)
def test_the_peer_keeps_the_same_edges(peer, stretches, tmp_path):
    command = adapter(peer, tmp_path)
    dice, lines, ours = random.Random(peer), [], []
    for stretch in stretches * 25:
        n, rows = rows_with_distinct_lengths(dice)
        lines += [f"{n} {len(rows)} {stretch} 0", *(f"{u} {v} {length}" for u, v, length in rows)]
        sources, targets, lengths = zip(*rows, strict=True)
        mask = kept_mask(sources, targets, stretch, lengths=lengths)
        ours.append([[u, v] for (u, v, _), kept in zip(rows, mask, strict=True) if kept])
    text = subprocess.check_output(command, input="\n".join(lines) + "\n", text=True)
    answers = (sorted(map(int, line.split())) for line in text.splitlines())
    theirs = [sorted(islice(answers, count)) for (count,) in answers]
    assert theirs == list(map(sorted, ours))
