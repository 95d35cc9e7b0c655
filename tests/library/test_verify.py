"""`localspan.verify`, against networkx's own shortest paths."""

import io
import json
import math
import random
import re
import subprocess
import sys
from collections import Counter
from dataclasses import asdict
from decimal import Decimal
from fractions import Fraction
from itertools import product
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import localspan
from localspan import InputError, read_graph, verify
from localspan.files import write_graph
from support import run_main

CYCLE, PATH = nx.cycle_graph(5), nx.path_graph(5)


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def saved(G, name):
    nx.write_edgelist(G, name, data=False)
    return name


def random_pair(seed):
    """A graph on nodes of mixed types, and a spanner that may lack edges or have foreign ones."""
    choices = random.Random(seed)
    G = nx.gnp_random_graph(choices.randint(8, 40), choices.uniform(0.2, 0.7), seed=seed)
    H = nx.Graph(nx.spanner(G, 3, seed=seed).edges)
    if seed % 3 == 1:
        H.remove_edges_from([e for e in H.edges if choices.random() < 0.6])
    if seed % 3 == 2:
        H.add_edges_from([*choices.sample(sorted(nx.non_edges(G)), 2), (0, len(G))])
    names = {v: (v // 4, str(v // 4), (v, "x"), frozenset({v}))[v % 4] for v in range(len(G) + 1)}
    return nx.relabel_nodes(G, names), nx.relabel_nodes(H, names)


@pytest.mark.parametrize("seed", range(30))
def test_every_field_agrees_with_networkx(seed):
    G, H = random_pair(seed)
    usable = nx.Graph(e for e in H.edges if G.has_edge(*e))
    usable.add_nodes_from(G)
    apart = dict(nx.all_pairs_shortest_path_length(usable))
    hops = [apart[u].get(v, math.inf) for u, v in G.edges]
    foreign = {frozenset(e) for e in H.edges if not G.has_edge(*e)}
    for stretch in 1, 2, 3, 5:
        found = verify(G, H, stretch)
        assert bool(found) is found.valid is (not foreign and max(hops) <= stretch)
        assert found.violations == sum(h > stretch for h in hops)
    assert found.valid or seed % 3
    assert (found.edges, found.spanner_edges) == (len(G.edges), len(H.edges))
    assert (found.foreign, set(map(frozenset, found.first_foreign))) == (len(foreign), foreign)
    assert found.disconnected == hops.count(math.inf)
    assert found.hops == Counter(h for h in hops if h < math.inf)
    (u, v), detour = found.worst.edge, found.worst.detour
    assert G.has_edge(u, v)
    assert apart[u].get(v, math.inf) == (found.worst.hops or math.inf) == max(hops)
    if found.disconnected:
        assert detour is None
    else:
        assert (detour[0], detour[-1], len(detour)) == (u, v, max(hops) + 1)
        assert nx.is_path(usable, detour)


class Located:
    def __init__(self, name):
        self.name = name

    def __fspath__(self):
        return self.name


def forms(G, name):
    read = read_graph(saved(G, name))
    write_graph(read, f"{name}.store")
    return G, name, Path(name), Located(name), f"{name}.store", read


def test_every_mix_of_forms_gives_one_result_in_the_graphs_own_nodes():
    H = nx.Graph([*PATH.edges, (1, 3)])
    for graph, spanner in product(forms(CYCLE, "g"), forms(H, "h")):
        found = verify(graph, spanner, 3)
        assert (found.valid, found.violations, found.hops) == (False, 1, {1: 4, 4: 1})
        node = int if graph is CYCLE else str
        assert found.worst.detour == list(map(node, range(5)))
        node = int if spanner is H else node
        assert found.first_foreign == [(node(1), node(3))]


def test_a_number_and_its_text_are_two_nodes():
    found = verify(nx.Graph([(1, 2)]), nx.Graph([("1", 2)]), 3)
    assert (found.first_foreign, found.disconnected) == ([(2, "1")], 1)
    assert found.notes == ["the graph lacks 1 vertex, such as '1'"]


def test_a_label_that_fits_two_nodes_is_refused():
    G, file = nx.Graph([(1, 2), ("1", 2), (2, 3)]), saved(nx.Graph([(1, 2)]), "h")
    with pytest.raises(InputError, match=r"^graph: .* ambiguous.* 1 or '1'"):
        verify(G, file, 3)
    with pytest.raises(InputError, match=r"^spanner: .* ambiguous"):
        verify(file, G, 3)
    assert verify(G, saved(nx.Graph([(2, 3)]), "h"), 3).disconnected == 2


def test_a_format_without_labels_is_matched_in_label_order():
    nx.write_graph6(PATH, "h.g6")
    found = verify(nx.cycle_graph("abcde"), "h.g6", 4)
    assert (found.valid, found.worst.edge) == (True, ("a", "e"))
    assert "graph6 has no labels" in found.notes[0]


def test_the_library_returns_the_readers_notes_and_the_command_prints_them_once():
    Path("g").write_text("a b\nb c\nc a\nc c\n")
    Path("h").write_text("a b\nb c\nc b\nc z\n")
    found = verify("g", read_graph("h"), 2)
    loop, repeat, lacking = found.notes
    assert (loop, repeat[:17]) == ("graph: dropped 1 loop", "spanner: merged 1")
    done = run_main("verify", "g", "h", "--stretch", 2, "--json")
    assert [done.stderr.count(word) for word in ("dropped", "merged", "lacks")] == [1, 1, 1]
    assert done.stdout == json.dumps(asdict(found) | {"notes": [lacking]}) + "\n"


def test_loops_are_dropped_and_weights_ignored():
    G, H = nx.Graph([*CYCLE.edges, (0, 0)]), nx.Graph([*PATH.edges, (1, 1), (2, 2)])
    nx.set_edge_attributes(H, 100, "weight")
    found = verify(G, H, 4)
    assert (found.valid, found.edges, found.spanner_edges) == (True, 5, 4)
    assert found.notes == [
        "graph: dropped 1 loop",
        "spanner: ignored the weights or other data of 6 edges; stretch is in hops",
        "spanner: dropped 2 loops",
    ]


def test_parallel_edges_count_once():
    G, H = (nx.MultiGraph([*graph.edges, (1, 0)]) for graph in (CYCLE, PATH))
    result = verify(G, H, 4)
    assert (result.valid, result.edges, result.spanner_edges) == (True, 5, 4)
    assert not verify(G, H, 3)


def test_empty_graphs():
    assert verify(nx.Graph(), nx.Graph(), math.inf).stretch == 1
    assert verify(nx.empty_graph(3), nx.Graph(), 1).worst is None
    assert verify(PATH, nx.Graph(), math.inf).disconnected == 4
    assert verify(nx.Graph(), PATH, 1).foreign == 4


@pytest.mark.parametrize(
    ("stretch", "hops"),
    [
        (3.99, 3),
        (np.int64(4), 4),
        (np.float32(4.5), 4),
        (Fraction(7, 2), 3),
        (Decimal("4.2"), 4),
        (10**400, 10**400),
        (math.inf, 4),
    ],
    ids=lambda value: str(value)[:5],
)
def test_the_stretch_is_rounded_down(stretch, hops):
    found = verify(CYCLE, PATH, stretch)
    assert (found.stretch, type(found.stretch), found.valid) == (hops, int, hops >= 4)


@pytest.mark.parametrize("stretch", [True, math.nan, 0.99, 0, -math.inf, "3", None, 3j])
def test_a_bad_stretch_is_refused_as_by_spanner(stretch):
    with pytest.raises(InputError) as refused:
        localspan.spanner(CYCLE, stretch)
    with pytest.raises(InputError, match=re.escape(str(refused.value))):
        verify(CYCLE, PATH, stretch)


@pytest.mark.parametrize("name", ["graph", "spanner"])
@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        (nx.DiGraph(PATH), "directed"),
        ([(0, 1)], "not list"),
        (None, "not NoneType"),
        (0, "not int"),
        ("missing.txt", "cannot read missing.txt"),
        ("regular:n=100,degree=4", "is a formula"),
    ],
)
def test_a_bad_argument_is_named_with_the_cause(name, bad, cause):
    with pytest.raises(InputError, match=f"^{name}: .*{cause}"):
        verify(**{"graph": CYCLE, "spanner": PATH, name: bad}, stretch=3)


def test_only_one_argument_may_be_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"0 1\n")))
    with pytest.raises(InputError, match="cannot both"):
        verify("-", "-", 3)
    assert verify(nx.path_graph(2), "-", 1)


def test_two_files_need_no_networkx():
    program = "import sys, localspan; assert localspan.verify('g', 'g', 1); print(*sys.modules)"
    saved(PATH, "g")
    assert "networkx" not in subprocess.check_output([sys.executable, "-c", program], text=True)


USER = """
from pathlib import Path
from typing import assert_type

import networkx as nx

from localspan import Verification, read_graph, verify


def use(G: "nx.Graph[int]", either: "nx.Graph[int] | Path") -> None:
    assert_type(verify(G, G, 3), Verification[int])
    assert_type(verify(Path("g"), read_graph("h"), 2.5), Verification[str])
    assert_type(verify(G, "h", 3), Verification[int | str])
    assert_type(verify("g", G, 3), Verification[int | str])
    mixed: Verification[int | str] = verify(either, either, 3)
    plain: Verification = verify("g", "h", 3)
    assert_type(plain.first_foreign, list[tuple[str, str]])
    if worst := verify(G, G, 3).worst:
        assert_type(worst.edge, tuple[int, int])
    verify(G, [(0, 1)], 3)  # type: ignore[call-overload]
    verify(G, G, "3")  # type: ignore[call-overload]
"""


@pytest.mark.slow
def test_a_users_file_passes_strict_mypy():
    Path("user.py").write_text(USER)
    # No public signature mentions scipy, and reading it would take most of the time.
    skip = "follow_imports = skip\nfollow_imports_for_stubs = True"
    Path("mypy.ini").write_text(f"[mypy]\nfollow_imports = silent\n[mypy-scipy.*]\n{skip}\n")
    command = [sys.executable, "-m", "mypy", "--strict", "--cache-dir=/dev/null", "user.py"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
