"""Batches of local queries, on workers that are told only the graph's name and the recipe."""

import hashlib
import os
import time
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import lru_cache, partial
from math import ceil
from typing import NamedTuple, TypeAlias

from localspan import LCA, Answer, Oracle, Undecided
from localspan.adapters import ArrayOracle
from localspan.files import OpenGraph, open_graph
from localspan.files.store import Store
from localspan_check.cli.reading import Reading
from localspan_check.run.workers import LocalWorkers, Workers
from localspan_spec.model.algorithms import algorithm_named
from localspan_spec.model.errors import InputError
from localspan_spec.model.recipe import Recipe

_Edges: TypeAlias = Sequence[tuple[int, int]]
Outcome: TypeAlias = Answer | Undecided

_PIECES = 256
_LONGEST_PIECE = 1000
_START_SECONDS = 1.0
"""Roughly what starting worker processes takes."""
_EDGES_READ_PER_SECOND = 1_000_000


class GraphName(NamedTuple):
    """What a worker needs in order to open the graph."""

    name: str
    hints: Reading = Reading()


@dataclass(frozen=True)
class Batch:
    """All that a worker is sent, beside its edges."""

    source: GraphName
    fingerprint: str
    algorithm: str
    recipe: Recipe
    limit: int | None


def outcome(local: LCA, edge: tuple[int, int]) -> Outcome:
    """The answer for one edge, or the lack of one as a value, so that a batch can go on."""
    try:
        return local.query(*edge)
    except Undecided as undecided:
        # The exception that was raised holds on to all that the query read.
        return Undecided(undecided.probes, undecided.limit)


def answers(
    graph: OpenGraph,
    source: GraphName,
    algorithm: str,
    recipe: Recipe,
    edges: _Edges,
    workers: Workers,
    limit: int | None = None,
) -> Iterator[Outcome]:
    """The answer for each edge, in order. None depends on another, so any worker may give it."""
    is_formula = graph.format == "formula"
    can_reopen = is_formula or _is_named_file(source.name)
    local = _lca(graph.oracle, algorithm, recipe, limit)
    answered = 0
    if workers == LocalWorkers(1) or (workers == LocalWorkers() and not can_reopen):
        yield from (outcome(local, e) for e in edges)
        return
    if not can_reopen:
        raise InputError(
            f"workers open the graph by its name, and {source.name} can be read only once; "
            "give a file, a store or a formula"
        )
    if workers == LocalWorkers():
        for answer in _while_not_worth_sharing(graph, local, edges):
            answered += 1
            yield answer
        if answered == len(edges):
            return
    named = source if is_formula else source._replace(name=os.path.realpath(source.name))
    batch = Batch(named, _fingerprint(graph.oracle), algorithm, recipe, limit)
    yield from _shared(batch, edges[answered:], workers)


def _is_named_file(name: str) -> bool:
    """Whether the name leads to a regular file, as `/dev/stdin` does when redirected from one."""
    return name != "-" and os.path.isfile(os.path.realpath(name))


def _while_not_worth_sharing(graph: OpenGraph, local: LCA, edges: _Edges) -> Iterator[Outcome]:
    """Answer edges in this process, until those left would repay the cost of starting workers."""
    is_read_whole = isinstance(graph.oracle, ArrayOracle)
    overhead = _START_SECONDS + is_read_whole * graph.edge_count / _EDGES_READ_PER_SECOND
    spent = 0.0
    for done, e in enumerate(edges, 1):
        start = time.perf_counter()
        answer = outcome(local, e)
        spent += time.perf_counter() - start
        yield answer
        if spent > overhead / 2 and spent / done * (len(edges) - done) > 3 * overhead:
            return


def _shared(batch: Batch, edges: _Edges, workers: Workers) -> Iterator[Outcome]:
    length = min(_LONGEST_PIECE, ceil(len(edges) / _PIECES)) or 1
    pieces = [edges[start : start + length] for start in range(0, len(edges), length)]
    early: dict[int, list[Outcome]] = {}
    due = 0
    with closing(workers.results(partial(_answer, batch), pieces)) as results:
        for number, answered in results:
            early[number] = answered
            while due in early:
                yield from early.pop(due)
                due += 1


def _answer(batch: Batch, edges: _Edges) -> list[Outcome]:
    local = _lca_of(batch)
    return [outcome(local, e) for e in edges]


@lru_cache(maxsize=1)
def _lca_of(batch: Batch) -> LCA:
    try:
        oracle = open_graph(batch.source.name, **vars(batch.source.hints)).oracle
    except InputError as error:
        raise InputError(f"on a worker: {error}") from None
    if _fingerprint(oracle) != batch.fingerprint:
        raise InputError(f"on a worker, {batch.source.name} holds another graph than here")
    return _lca(oracle, batch.algorithm, batch.recipe, batch.limit)


def _lca(oracle: Oracle, algorithm: str, recipe: Recipe, limit: int | None) -> LCA:
    params, tape = algorithm_named(algorithm).derive(oracle.n, oracle.max_degree, recipe)
    return LCA(algorithm, oracle, params, tape, limit=limit)


def _fingerprint(oracle: Oracle) -> str:
    """A formula needs none: its name is the graph."""
    if isinstance(oracle, Store):
        return oracle.digest
    if isinstance(oracle, ArrayOracle):
        graph = oracle.graph
        arrays = (graph.offsets, graph.targets, graph.lengths)
        return hashlib.sha256(b"".join(a.tobytes() for a in arrays if a is not None)).hexdigest()
    return ""
