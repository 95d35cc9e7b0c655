"""Whole-graph programs under the gate: a command that reads plain text, or a Python function."""

import ast
import math
import operator
import shlex
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction

from localspan_check.conform.client import require_posix
from localspan_check.conform.in_process import importable_name
from localspan_check.conform.process import (
    FaultError,
    LimitError,
    Limits,
    Process,
    with_evidence,
)
from localspan_check.harness.implementation import UntestableError
from localspan_check.harness.programs import (
    TOLERANCE,
    Domain,
    Feature,
    GlobalProgram,
    ProgramInput,
    SizeLimits,
)
from localspan_check.harness.results import Halted, Property, Violation
from localspan_check.status import Status
from localspan_check.words import decimal
from localspan_spec.model.errors import InputError
from localspan_spec.model.lengths import exact_stretch

_SECONDS_PER_EDGE = 0.002
"""What each edge adds to the time limit."""
_MOST_OUTPUT_AHEAD = 2**26
"""The bytes that a program may write before it has read all of a graph."""
_ADVICE_TO_ISOLATE = " If it reads to the end of its input and answers once, give --isolate."


class Command(GlobalProgram):
    """A program that reads graphs on its standard input. Making one tries it on a single edge."""

    def __init__(
        self,
        command: Sequence[str],
        domain: Domain,
        size_limits: SizeLimits,
        limits: Limits,
        *,
        isolate: bool = False,
        tolerance: float = TOLERANCE,
    ) -> None:
        if not command or not command[0]:
            raise InputError("name the program after two dashes: -- COMMAND [ARGUMENT]...")
        require_posix()
        super().__init__(shlex.join(command), domain, size_limits, tolerance)
        self.command, self.limits, self.isolate = tuple(command), limits, isolate
        self._process: Process | None = None
        if isolate:
            self.effort, self.probes_per_second = 1, 10_000
        self._try_out()

    def _try_out(self) -> None:
        """A command that cannot answer the plainest graph, twice, is not known to be a program."""
        one_edge = ProgramInput(2, [(0, 1, 1.0)], self.domain.stretch_for(Fraction(3)), 1)
        for which in ("a graph of one edge", "a second graph"):
            try:
                self._exchange(one_edge)
            except FaultError as fault:
                what = f"`{shlex.join(self.command)}`, given {which}, {fault}"
                if not self.isolate and (
                    which == "a second graph" or isinstance(fault, LimitError)
                ):
                    what += ("" if what.endswith("?") else ".") + _ADVICE_TO_ISOLATE
                raise UntestableError(
                    with_evidence(what, self._abandon()), Status.BAD_INPUT
                ) from None
        self.close()

    def run(self, given: ProgramInput) -> list[tuple[int, int]]:
        try:
            return self._exchange(given)
        except FaultError as fault:
            message, evidence = f"the program {fault}", self._abandon()
            if isinstance(fault, LimitError):
                raise UntestableError(
                    with_evidence(message, evidence), Status.INCONCLUSIVE
                ) from None
            raise Halted(Violation(Property.ANSWERS, message, quoted=evidence)) from None
        except BaseException:
            self._abandon()
            raise

    def _exchange(self, given: ProgramInput) -> list[tuple[int, int]]:
        if self._process is None:
            most = max(self.limits.max_line, _MOST_OUTPUT_AHEAD)
            # A fault in parallel code shows only if the program has several cores.
            limits = replace(self.limits, max_line=most)
            self._process = Process(self.command, limits, one_core=False)
        process = self._process
        process.begin_exchange()
        process.allow(_SECONDS_PER_EDGE * len(given.edges))
        process.send(given.text().removesuffix("\n").encode())
        if self.isolate:
            process.close_input()
        (count,) = _numbers(process, 1, "the number of kept edges")
        if not 0 <= count <= 2 * len(given.edges) + given.n:
            raise FaultError(f"said that it keeps {count:,} of {len(given.edges):,} edges")
        pairs: list[list[int]] = []
        try:
            while len(pairs) < count:
                pairs.append(_numbers(process, 2, "the two ends of an edge"))
        except FaultError as fault:
            progress = f"gave {len(pairs):,} of the {count:,} edges that it had announced"
            raise type(fault)(f"{progress}, and then {fault}") from None
        if self.isolate:
            process.await_end()
        if process.has_unread_output:
            raise FaultError(f"wrote more than the {count:,} edges that it had announced")
        if self.isolate:
            self.close()
        return [(u, v) for u, v in pairs]

    def _abandon(self) -> tuple[str, ...]:
        process, self._process = self._process, None
        if process is None:
            return ()
        process.kill()
        return process.evidence()

    def close(self) -> None:
        process, self._process = self._process, None
        if process is not None:
            process.finish()

    def replay_arguments(self) -> tuple[str, ...]:
        isolated = ["--isolate"] if self.isolate else []
        return (*self.options(), *isolated, *self.limits.arguments(), "--", *self.command)

    def __getstate__(self) -> dict[str, object]:
        return vars(self) | {"_process": None}


def _numbers(process: Process, count: int, what: str) -> list[int]:
    """The integers of the next line that is not blank. An edge's length may follow its ends."""
    while not (words := process.receive(may_end_output=True).split()):
        pass
    with suppress(ValueError):
        if len(words) == count or (count, len(words)) == (2, 3):
            return [int(word) for word in words[:count]]
    raise FaultError(f"sent a line that is not {what}; anything else belongs on standard error")


class Function(GlobalProgram):
    """A Python function that is called as `networkx.spanner` is."""

    probes_per_second = 200_000

    def __init__(
        self,
        function: object,
        domain: Domain,
        size_limits: SizeLimits,
        tolerance: float = TOLERANCE,
    ) -> None:
        if not callable(function):
            raise InputError(f"a spanner function is callable, not a {type(function).__name__}")
        name = getattr(function, "__name__", type(function).__name__)
        super().__init__(name, domain, size_limits, tolerance)
        self._function = function

    def run(self, given: ProgramInput) -> list[tuple[int, int]]:
        import networkx as nx

        G: nx.Graph[int] = nx.empty_graph(given.n)
        weight = "weight" if self.domain.weighted else None
        if weight:
            G.add_weighted_edges_from((u, v, _whole_if_possible(x)) for u, v, x in given.edges)
        else:
            G.add_edges_from((u, v) for u, v, _ in given.edges)
        stretch = _whole_if_possible(float(given.stretch))
        spanner = self._function(G, stretch, weight=weight, seed=given.seed)
        if isinstance(spanner, Iterator):
            spanner = list(spanner)  # An error in a generator is the function's own.
        with suppress(TypeError, ValueError):
            edges = spanner.edges() if isinstance(spanner, nx.Graph) else spanner
            return [(operator.index(u), operator.index(v)) for u, v, *_ in edges]
        message = f"it gave {spanner!r:.80}, which is no graph on these vertices, nor pairs of them"
        raise Halted(Violation(Property.ANSWERS, message))

    def replay_arguments(self) -> tuple[str, ...]:
        name = importable_name(self._function) or "FILE.py:FUNCTION"
        return (*self.options(), "--implementation", name)


def _whole_if_possible(number: float) -> float:
    """A whole number as an integer, as the text has it, unless a double would round its sums."""
    return int(number) if number.is_integer() and number < 2**40 else number


_OPERATORS: Mapping[type, Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.FloorDiv: operator.floordiv,
    ast.Pow: math.pow,
    ast.USub: operator.neg,
}
_FUNCTIONS: Mapping[str, Callable[..., float]] = {
    function.__name__: function
    for function in (math.log, math.log2, math.sqrt, math.floor, math.ceil, min, max)
}


@dataclass(frozen=True)
class SizeFormula:
    """A size bound in n, m, the stretch t and k = ⌊(t + 1) / 2⌋. It is parsed, and never run.

    Examples
    --------
    >>> SizeFormula("k * n^(1 + 1/k)")(100, 4950, 3)
    2000.0
    """

    text: str

    def __post_init__(self) -> None:
        try:
            self(100, 1000, 3)
        except (SyntaxError, RecursionError, MemoryError, KeyError, TypeError, ValueError):
            raise InputError(
                f"{self.text!r:.80} is no size bound; write a formula in n, m, t and k with "
                f"+ - * / ^ and {', '.join(_FUNCTIONS)}, such as 'k * n^(1 + 1/k)'"
            ) from None
        except ArithmeticError:
            pass  # It may still have a value on other graphs.

    def __call__(self, n: int, m: int, stretch: float) -> float:
        """The bound for a graph of this size."""
        names = {"n": n, "m": m, "t": stretch, "k": (stretch + 1) // 2}

        def value(node: ast.expr) -> float:
            match node:
                case ast.Constant(value=int() | float() as number):
                    return float(number)
                case ast.Name(id=name):
                    return names[name]
                case ast.BinOp(left=left, op=op, right=right):
                    return _OPERATORS[type(op)](value(left), value(right))
                case ast.UnaryOp(op=sign, operand=operand):
                    return _OPERATORS[type(sign)](value(operand))
                case ast.Call(func=ast.Name(id=name), args=arguments, keywords=[]):
                    return _FUNCTIONS[name](*map(value, arguments))
            raise SyntaxError

        return value(ast.parse(self.text.strip().replace("^", "**"), mode="eval").body)


def stated_domain(
    weighted: bool, stretches: Iterable[object], without: Collection[str], max_n: int | None
) -> Domain:
    """The domain that a user has stated. A stretch becomes the decimal that a program is given."""
    for name in without:
        if name not in tuple(Feature):
            raise InputError(f"a feature must be one of {', '.join(Feature)}, not {name!r}")
    decimals = (exact_stretch(float(exact_stretch(stretch))) for stretch in stretches)
    unlisted = Domain(weighted, (), frozenset(map(Feature, without)), max_n)
    listed = tuple(dict.fromkeys(decimals))
    for stretch in listed:
        if unlisted.stretch_for(stretch) not in (stretch, round(stretch, 2)):
            raise InputError(f"the stretch {decimal(stretch)} is both asked for and left out")
    return replace(unlisted, stretches=listed)
