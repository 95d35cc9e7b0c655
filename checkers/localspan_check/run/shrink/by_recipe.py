"""Shrinking a large case: the same recipe at a lower size."""

from collections.abc import Callable
from contextlib import suppress

import msgspec

from localspan_check.generate.families import Built
from localspan_check.harness.case import LargeCase
from localspan_check.harness.case_format import to_document
from localspan_check.harness.expectation import examine_large
from localspan_check.harness.implementation import ImplementationUnderTest, UntestableError
from localspan_check.harness.trial import Fuel, OutOfFuelError
from localspan_check.run.large_cases import family_named, is_as_generated, made
from localspan_check.run.outcome import Counterexample, Unshrunk


def by_recipe(
    found: Counterexample,
    case: LargeCase,
    implementation: ImplementationUnderTest,
    fuel: Fuel,
    on_smaller: Callable[[Counterexample], None],
) -> Counterexample:
    """The least size that fails, by doubling and then halving the gap to one that passes."""
    provenance, algorithm = case.provenance, case.algorithm.name
    family = family_named(algorithm, provenance.family) if provenance else None
    if provenance is None or family is None or not is_as_generated(case):
        return found
    first = found.unshrunk or Unshrunk(case.graph.n, case.graph.edge_count, found.violation)
    passes, fails = family.least - 1, provenance.size
    passing: Built | None = None
    failing = made(algorithm, family, provenance.seed, provenance.number, provenance.size)

    def take_if_it_fails(candidate: LargeCase) -> bool:
        nonlocal found
        examined = examine_large(candidate, implementation, once=family.is_slow, fuel=fuel)
        for violation in examined.violations[:1]:
            found = Counterexample(to_document(candidate), violation, found.origin, unshrunk=first)
            on_smaller(found)
        return bool(examined.violations)

    with suppress(OutOfFuelError, UntestableError):
        while fails - passes > 1:
            doubled = max(family.least, (1 << max(passes - 1, 1).bit_length()) + 1)
            size = doubled if passes < doubled < fails else (passes + fails) // 2
            size = family.least if passing is None else size
            # The time that the specification takes is paid for too.
            seconds = family.seconds * min(1, size / max(family.sizes, default=size))
            fuel.spend(int(seconds * implementation.probes_per_second))
            built = made(algorithm, family, provenance.seed, provenance.number, size)
            if take_if_it_fails(built.case):
                fails, failing = size, built
            else:
                passes, passing = size, built
    fuel.most += implementation.probes_per_second
    with suppress(OutOfFuelError, UntestableError):
        any(map(take_if_it_fails, failing.parts))
    if passing is None:
        return found
    return msgspec.structs.replace(found, border=_border(passing, failing))


def _border(passing: Built, failing: Built) -> str:
    def sizes(built: Built) -> dict[str, int]:
        graph = built.case.graph
        own = {quantity.words: value for quantity, value in built.values.items()}
        return own or {"n": graph.n, "the greatest degree": graph.max_degree}

    below, above = sizes(passing), sizes(failing)
    if not (grown := [words for words in above if below.get(words, 0) < above[words]]):
        return ""
    if all(above[words] == below.get(words, 0) + 1 for words in grown):
        return f"It fails once {' and '.join(f'{w} passes {below[w]:,}' for w in grown)}."
    steps = (f"{words} goes from {below.get(words, 0):,} to {above[words]:,}" for words in grown)
    return f"It starts to fail as {' and '.join(steps)}."
