"""The options that name an implementation under test, and say how it is run."""

from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from typing import Annotated

import typer

from localspan.outputs import spare
from localspan_check.cli.options import OptionGroup
from localspan_check.cli.output import note, say_json
from localspan_check.conform import programs
from localspan_check.conform.client import Client
from localspan_check.conform.in_process import implementation_at, object_at
from localspan_check.conform.messages import Mode
from localspan_check.conform.process import Limits
from localspan_check.conform.programs import SizeFormula, stated_domain
from localspan_check.harness.implementation import ImplementationUnderTest, UntestableError
from localspan_check.harness.programs import TOLERANCE, Feature, GlobalProgram, SizeLimits
from localspan_spec.model.algorithms import GREEDY
from localspan_spec.model.errors import InputError
from localspan_spec.model.lengths import exact_stretch

Command = Annotated[
    list[str] | None,
    typer.Argument(metavar="-- COMMAND", help="The program that speaks the protocol."),
]


@dataclass(frozen=True)
class HeldTo(OptionGroup):
    """The options that say which bounds a user's implementation is held to."""

    waived: Annotated[
        list[str] | None,
        typer.Option(
            "--waive", metavar="BOUND", help="Leave size or probes unchecked; repeatable."
        ),
    ] = None
    stretches: Annotated[
        list[float] | None,
        typer.Option(
            "--stretch",
            metavar="T",
            help="In valid mode, the most that it may declare. In global mode, a stretch to try; "
            "repeatable. For greedy on a graph, its stretch.",
        ),
    ] = None

    @property
    def most_declared(self) -> int | None:
        """The greatest stretch that an implementation in valid mode may declare."""
        if not self.stretches:
            return None
        if not self.stretches[-1].is_integer():
            raise InputError(f"a declared stretch counts hops, so it is not {self.stretches[-1]}")
        return int(self.stretches[-1])

    def stretch_of_greedy(
        self, algorithms: Sequence[str] | None, graphs: Sequence[str] | None, weight: str | None
    ) -> Fraction | None:
        """The stretch at which greedy is run, if the run is of greedy on the user's graphs."""
        is_greedy = weight is not None or (graphs and algorithms == [GREEDY.name])
        return exact_stretch(self.stretches[-1]) if is_greedy and self.stretches else None


class Conformance(StrEnum):
    """What an implementation is held to."""

    EXACT = "exact"
    VALID = "valid"
    GLOBAL = "global"


@dataclass(frozen=True)
class ClientOptions(HeldTo):
    """How a client is run, and what it is held to."""

    mode: Annotated[
        Conformance,
        typer.Option(
            "--mode",
            help="An LCA of the specified spanner; an LCA within bounds that it declares; or a "
            "program that reads a whole graph.",
        ),
    ] = Conformance.EXACT
    isolate: Annotated[
        bool,
        typer.Option(
            "--isolate", help="Start a process for every fresh query or graph. It is slow."
        ),
    ] = False
    timeout: Annotated[
        float,
        typer.Option("--timeout", metavar="SECONDS", help="For the handshake, a case or a query."),
    ] = Limits.timeout
    max_line: Annotated[
        int, typer.Option("--max-line", metavar="BYTES", help="The longest line from the client.")
    ] = Limits.max_line
    max_stderr: Annotated[
        int,
        typer.Option(
            "--max-stderr", metavar="BYTES", help="The most standard error for one query."
        ),
    ] = Limits.max_stderr

    @property
    def limits(self) -> Limits:
        """The time and the bytes that the client may use."""
        return Limits(self.timeout, self.max_line, self.max_stderr)


@dataclass(frozen=True)
class ProgramOptions(OptionGroup):
    """What a whole-graph program supports, and how many edges it may keep."""

    weighted: Annotated[
        bool, typer.Option("--weighted", help="In global mode, give the edges lengths.")
    ] = False
    without: Annotated[
        list[str] | None,
        typer.Option(
            "--without",
            metavar="FEATURE",
            help=f"Leave out one of {', '.join(Feature)}; repeatable.",
        ),
    ] = None
    max_n: Annotated[
        int | None, typer.Option("--max-n", metavar="N", help="The most vertices that it is given.")
    ] = None
    max_size: Annotated[
        str | None,
        typer.Option(
            "--max-size", metavar="FORMULA", help="The most edges in any run, from n, m, t and k."
        ),
    ] = None
    max_mean_size: Annotated[
        str | None,
        typer.Option("--max-mean-size", metavar="FORMULA", help="The most edges in expectation."),
    ] = None
    max_ratio: Annotated[
        float | None,
        typer.Option("--max-ratio", metavar="R", help="The most edges, as a multiple of greedy's."),
    ] = None
    tolerance: Annotated[
        float,
        typer.Option(
            "--tolerance",
            metavar="SHARE",
            help="How far rounding may take a detour past its limit.",
        ),
    ] = TOLERANCE


def _program(
    command: Sequence[str] | None, name: str | None, how: ClientOptions, stated: ProgramOptions
) -> GlobalProgram:
    if how.waived:
        raise InputError("there is nothing to waive in global mode, where a size is only declared")
    domain = stated_domain(stated.weighted, how.stretches or (), stated.without or (), stated.max_n)
    each_run, mean = (
        None if text is None else SizeFormula(text)
        for text in (stated.max_size, stated.max_mean_size)
    )
    limits = SizeLimits(each_run, mean, stated.max_ratio)
    if name is not None:
        return programs.Function(object_at(name), domain, limits, stated.tolerance)
    return programs.Command(
        command or (), domain, limits, how.limits, isolate=how.isolate, tolerance=stated.tolerance
    )


def spare_files(command: Sequence[str] | None) -> None:
    """Keep outputs off any file that a word of the client's command, or its `=FILE`, names."""
    for word in command or ():
        spare(word)
        spare(word.partition("=")[2])


@contextmanager
def chosen_implementation(
    command: Sequence[str] | None,
    implementation_name: str | None,
    how: ClientOptions,
    as_json: bool,
    program: ProgramOptions | None = None,
) -> Iterator[ImplementationUnderTest]:
    """The process of `command`, the object of `implementation_name`, or else the reference.

    It is closed when the block ends. A command that passes no `program` has no global mode.
    """
    if command and implementation_name:
        raise InputError("give --implementation or a command after --, not both")
    spare_files(command)
    waived = how.waived or ()
    with _ending_if_untestable(as_json):
        implementation: ImplementationUnderTest
        if how.mode is Conformance.GLOBAL:
            if program is None:
                raise InputError("this command measures probes, so it has no global mode")
            implementation = _program(command, implementation_name, how, program)
        elif program not in (None, ProgramOptions()):
            raise InputError("--weighted, --without and the limits on size need --mode global")
        elif command is not None:
            implementation = Client(
                command,
                Mode(how.mode),
                how.limits,
                waived=waived,
                isolate=how.isolate,
                stretch=how.most_declared,
            )
        elif how != ClientOptions(how.waived, how.stretches):
            raise InputError("--mode, --isolate and the limits are for a client: add -- COMMAND...")
        else:
            implementation = implementation_at(implementation_name, waived, how.most_declared)
        with closing(implementation):
            yield implementation


@contextmanager
def _ending_if_untestable(as_json: bool) -> Iterator[None]:
    try:
        yield
    except UntestableError as error:
        note(f"error: {error.message}")
        if as_json:
            say_json({"error": error.message})
        raise typer.Exit(error.status) from None
