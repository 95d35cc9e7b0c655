"""A store answers as its graph does, reads little, and never answers from a damaged byte."""

import gzip
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import localspan
from graph_files import edges_of, labelled, unordered
from localspan import InputError
from localspan.array_graph import ArrayGraph
from localspan.files import LabelledGraph, Store, open_graph, read_graph, write_graph
from localspan.files.labels import NumberLabels
from localspan.files.store import layout, reading, store_pieces
from localspan_spec.model.algorithms import ALGORITHMS

FORMAT_1 = Path(__file__).with_name("format-1.store")


def random_graph(n, m):
    ends = np.random.default_rng(1).integers(n, size=(2, m))
    return LabelledGraph(ArrayGraph.from_pairs(n, *ends), NumberLabels(range(0, 3 * n, 3)), "mtx")


def stored(source):
    return b"".join(store_pieces(source))


@pytest.fixture(scope="module")
def large():
    source = random_graph(40_000, 600_000)
    data = stored(source)
    assert len(data) > reading.CHECKED_AT_ONCE
    return source, data


def test_a_store_of_format_1_still_opens():
    """Never write this file again: it stands for the stores that users already have."""
    opened, whole = open_graph(FORMAT_1), read_graph(FORMAT_1)
    assert list(opened.labels) == ["Ann", "Bob", "Lone", "New York", "Zoë"]
    assert [opened.oracle.neighbor(4, i) for i in range(4)] == [0, 1, 3, None]
    assert (opened.edge_count, opened.oracle.max_degree, opened.vertex("Zoë")) == (4, 3, 4)
    triangle = [("Ann", "Bob"), ("Bob", "Zoë"), ("Zoë", "Ann")]
    assert edges_of(whole) == unordered([*triangle, ("Zoë", "New York")])
    assert "dropped 1 loop" in whole.notes


@pytest.mark.parametrize(
    "source",
    [labelled([]), labelled([], "a"), labelled([("007", 7), (-1, 10)]), random_graph(40, 200)],
)
def test_every_probe_and_label_is_that_of_the_graph(source):
    store, oracle = Store(stored(source), "s"), localspan.ArrayOracle(source.graph)
    assert (store.n, store.max_degree) == (oracle.n, oracle.max_degree)
    for u, label in enumerate(source.labels):
        assert (store.degree(u), store.labels[u]) == (oracle.degree(u), label)
        assert store.labels.find(label) == u
        for i in range(-1, store.n + 1):
            assert store.neighbor(u, i) == oracle.neighbor(u, i)
            assert store.index(u, i) == oracle.index(u, i)
    assert store.labels.find("1") is None
    assert stored(store.loaded()) == stored(source)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_answers_are_those_on_the_graph_in_memory(algorithm):
    source = random_graph(60, 500)
    oracles = Store(stored(source), "s"), localspan.ArrayOracle(source.graph)
    on_disk, in_memory = (localspan.lca(algorithm, oracle, seed=1) for oracle in oracles)
    for u, v in source.graph.edges()[::40]:
        assert on_disk.query(u, v) == in_memory.query(u, v)


def test_opening_reads_no_block_and_a_query_only_a_few(large, tmp_path):
    source, data = large
    (tmp_path / "any name").write_bytes(data)
    opened = open_graph(tmp_path / "any name")
    assert opened.oracle.bytes_read == 0
    edge = opened.edge(*(source.labels[v] for v in source.graph.edges()[300_000]))
    localspan.lca("spanner3", opened.oracle).query(*edge)
    assert 0 < opened.oracle.bytes_read < len(data) / 10


def test_a_small_store_is_refused_with_any_byte_changed_added_or_cut_off(tmp_path):
    data = FORMAT_1.read_bytes()
    for at in range(len(data)):
        with pytest.raises(InputError, match="damaged"):
            Store(data[:at] + bytes([data[at] ^ 1 << at % 8]) + data[at + 1 :], "s")
        (tmp_path / "cut.store").write_bytes(data[:at])
        with pytest.raises(InputError, match=r"cut\.store: the store is cut off"):
            open_graph(tmp_path / "cut.store")
    for changed in data + b"\n", data.replace(b"\r\n", b"\n"):
        with pytest.raises(InputError, match="damaged"):
            Store(changed, "s")


@pytest.mark.parametrize("section", ["offsets", "label_offsets", "targets", "labels", "checksums"])
def test_damage_in_a_large_store_is_refused_when_it_is_touched(large, section):
    source, data = large
    starts = layout.Header.unpacked(data, len(data)).starts
    changed = bytearray(data)
    changed[getattr(starts, section)] ^= 1
    store = Store(bytes(changed), "s")
    assert store.degree(20_000) == source.graph.degrees[20_000]
    for touch in lambda: (store.neighbor(0, 0), store.labels[0]), store.check, store.loaded:
        with pytest.raises(InputError, match="fail their checksum"):
            touch()


def test_sound_blocks_in_the_wrong_place_or_store_are_refused():
    source = random_graph(2000, 20_000)
    data, other = (stored(replace(source, notes=(note,))) for note in "ab")
    with pytest.raises(InputError, match="checksum"):
        Store(data[: layout.HEADER_SIZE] + other[layout.HEADER_SIZE :], "s")
    swapped = bytearray(data)
    table = layout.Header.unpacked(data, len(data)).starts.checksums
    for at, size in (layout.HEADER_SIZE, layout.BLOCK), (table, layout.CHECKSUM.size):
        swapped[at : at + 2 * size] = data[at + size : at + 2 * size] + data[at : at + size]
    with pytest.raises(InputError, match="checksum"):
        Store(bytes(swapped), "s")


@pytest.mark.parametrize(("offsets", "targets"), [([0, 1, 2], [5, 0]), ([0, 3, 2], [1, 0])])
def test_nonsense_under_good_checksums_is_refused(offsets, targets):
    graph = ArrayGraph(np.array(offsets, np.int64), np.array(targets, np.int32))
    store = Store(stored(LabelledGraph(graph, NumberLabels(range(2)), "mtx")), "s")
    for touch in lambda: store.neighbor(0, 0), store.loaded:
        with pytest.raises(InputError, match="damaged"):
            touch()


def test_a_newer_format_is_named():
    data = FORMAT_1.read_bytes()
    with pytest.raises(InputError, match=r"has format 3.*newer localspan"):
        Store(data[:8] + b"\3" + data[9:], "s")


def test_a_compressed_store_is_read_whole(tmp_path):
    (tmp_path / "s.gz").write_bytes(gzip.compress(FORMAT_1.read_bytes()))
    assert open_graph(tmp_path / "s.gz").edge("Zoë", "Ann") == (4, 0)


DIES_WHILE_WRITING = """
import os, sys
from localspan.files import read_graph, writing

whole = writing.store_pieces
def half(source):
    yield next(whole(source)) + bytes(100_000)
    os._exit(9)
writing.store_pieces = half
writing.write_graph(read_graph(sys.argv[1]), sys.argv[1])
"""


def test_a_process_that_dies_while_writing_leaves_the_old_store(tmp_path):
    path = tmp_path / "graph.store"
    path.write_bytes(FORMAT_1.read_bytes())
    died = subprocess.run([sys.executable, "-c", DIES_WHILE_WRITING, path], check=False)
    assert died.returncode == 9
    assert path.read_bytes() == FORMAT_1.read_bytes()


def test_an_open_store_outlives_its_replacement(tmp_path):
    path = tmp_path / "graph.store"
    write_graph(labelled([("a", "b")]), path)
    old = Store.open(path)
    write_graph(random_graph(50, 100), path)
    assert (old.labels[1], old.neighbor(0, 0)) == ("b", 1)
    assert Store.open(path).digest != old.digest
