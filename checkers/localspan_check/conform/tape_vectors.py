"""Seeded tapes written out as test vectors, and the check that a client draws the same tapes."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, is_dataclass
from fractions import Fraction
from functools import partial
from itertools import zip_longest

import msgspec

from localspan_check.conform.client import Client
from localspan_check.conform.messages import Draw, WrittenTape
from localspan_check.conform.process import with_evidence
from localspan_check.harness.results import Halted
from localspan_check.run.outcome import Finding, Outcome
from localspan_check.run.tasks import Plan, Task
from localspan_check.status import Status
from localspan_spec.model.algorithms import algorithm_named
from localspan_spec.model.case import Case
from localspan_spec.model.case_format import to_document
from localspan_spec.model.graph import Graph
from localspan_spec.model.params import HubParams
from localspan_spec.model.recipe import Independence, Profile, Recipe

FORMAT = 1

_SETTINGS = (
    # n, max_degree, seed, k, α. Among them are exact roots, and seeds that need all 64 bits.
    (1, 0, 0, 1, Fraction(1, 2)),
    (10, 9, 1, 2, Fraction(1, 2)),
    (64, 20, 2**64 - 1, 3, Fraction(1, 2)),
    (100, 99, 2**63 + 12345, 4, Fraction(1, 4)),
    (729, 400, 7, 3, Fraction(1, 10)),
)
_WITH_HEAVY_VERTICES = 1400
"""A size at which hubs3 and hubs5 have classes of centers, which the others hardly give them."""
_STRETCHES = (6, 12)
"""A stretch that the profiles use as it is, and one that they cut down."""


class TapeVector(msgspec.Struct, frozen=True, omit_defaults=True):
    """One seeded tape. Its `params`, `rates` and `tape` follow from the other fields."""

    format: int
    algorithm: str
    n: int
    max_degree: int
    seed: str
    """The seed in decimal, since not every JSON reader keeps 64 bits."""
    independence: Independence
    profile: Profile
    k: int
    alpha: str
    params: dict[str, int]
    rates: dict[str, int | list[int]]
    tape: dict[str, list[int | list[int]]]
    stretch: int | None = None


def tape_vector(algorithm: str, n: int, max_degree: int, recipe: Recipe) -> TapeVector:
    """What the recipe gives on any graph of this size."""
    named = algorithm_named(algorithm)
    params, rates = named.plan(n, max_degree, recipe)
    written = to_document(
        Case(named, Graph.from_edges(n, ()), params, named.seeded_tape(rates, n, recipe))
    )
    return TapeVector(
        FORMAT,
        algorithm,
        n,
        max_degree,
        str(recipe.seed % 2**64),
        recipe.independence,
        recipe.profile,
        recipe.k,
        str(recipe.alpha),
        written.params,
        _flat(asdict(rates) if is_dataclass(rates) else {}),
        written.tape,
        None if recipe.stretch is None else int(recipe.stretch),
    )


def tape_vectors(algorithm: str) -> Iterator[TapeVector]:
    """The tape vectors of an algorithm: both sources under both profiles, at several sizes."""
    for n, max_degree, seed, k, alpha in _SETTINGS:
        for independence in Independence:
            for profile in Profile:
                recipe = Recipe(seed, profile, k, alpha, independence)
                yield tape_vector(algorithm, n, max_degree, recipe)
    if issubclass(algorithm_named(algorithm).params_type, HubParams):
        n = _WITH_HEAVY_VERTICES
        for independence in Independence:
            for profile, stretch in zip(Profile, _STRETCHES, strict=True):
                recipe = Recipe(11, profile, independence=independence, stretch=stretch)
                yield tape_vector(algorithm, n, n - 1, recipe)


def _flat(rates: Mapping[str, object]) -> dict[str, int | list[int]]:
    flat: dict[str, int | list[int]] = {}
    for name, rate in rates.items():
        if isinstance(rate, dict):
            flat |= _flat(rate)
        else:
            flat[name] = rate if isinstance(rate, int) else msgspec.convert(rate, list[int])
    return flat


def plan(client: Client, algorithms: Sequence[str]) -> Plan:
    """Plan to compare the client's tapes with the vectors, for each source that it offers."""
    tasks = [Task("tapes", partial(_compare, client, algorithms), 0.5)] if client.tapes else []
    coverage = f"sampled: the tape vectors with {' and '.join(client.tapes)} independence"
    return Plan("tapes", coverage, tasks, generated=False)


def _compare(client: Client, algorithms: Sequence[str]) -> Outcome:
    findings = []
    for algorithm in algorithms:
        for source in client.tapes:
            vectors = [v for v in tape_vectors(algorithm) if v.independence == source]
            faults = (
                _fault(client, Draw(algorithm, v.n, v.seed, source, v.rates), v.tape)
                for v in vectors
            )
            fault = next(filter(None, faults), None)
            status = Status.VIOLATED if fault else Status.PASSED
            detail = fault or f"{len(vectors)} tapes agree"
            findings.append(Finding(f"{algorithm}, {source} tape", status, detail))
    return Outcome(findings=findings)


def _fault(client: Client, request: Draw, expected: WrittenTape) -> str | None:
    try:
        drawn = client.draw(request)
    except Halted as halt:
        return with_evidence(halt.violation.message, halt.violation.quoted)
    given = f"with n = {request.n}, seed {request.seed} and the rates {request.rates}"
    if drawn.keys() != expected.keys():
        return f"{given}, the tape's fields are not {', '.join(expected)}"
    for name in expected:
        pairs = zip_longest(drawn[name], expected[name], fillvalue="absent")
        for position, (entry, right) in enumerate(pairs):
            if entry != right:
                return f"{given}, {name}[{position}] is {entry!s:.400}, but should be {right}"
    return None
