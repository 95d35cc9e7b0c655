"""What the gate is asked for, and the pieces of work into which the engines cut it.

An engine is a module of `localspan_check.engines` with a function `plan(request) -> Plan`.
"""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from math import ceil
from typing import NamedTuple

from localspan_check.algorithms.registry import entry_named
from localspan_check.harness.case_format import to_document
from localspan_check.harness.coverage import CoverageGoal
from localspan_check.harness.implementation import (
    REFERENCE,
    ImplementationUnderTest,
    UntestableError,
)
from localspan_check.harness.level import Level
from localspan_check.harness.selection import ALL_EDGES, Selection, Stratified
from localspan_check.run.outcome import Finding, Outcome
from localspan_check.status import Status
from localspan_spec.model.algorithms import ALGORITHMS, algorithm_named
from localspan_spec.model.errors import InputError
from localspan_spec.model.plugins import PluginError, blaming_plugins
from localspan_spec.model.recipe import Recipe


@dataclass(frozen=True)
class Request:
    """All that a run of the gate depends on."""

    level: Level = Level.STANDARD
    algorithms: tuple[str, ...] = tuple(ALGORITHMS)
    implementation: ImplementationUnderTest = REFERENCE
    recipe: Recipe = field(default_factory=Recipe)
    """The seed, and the choices for cases with a seeded tape. The profile is not used."""
    vertices: int | None = None
    """The size up to which every graph is listed up to isomorphism, if not the level's own."""

    def __post_init__(self) -> None:
        # A k or α that some profile refuses is reported now, not once a real graph is reached.
        for name in self.algorithms:
            algorithm_named(name).plan(0, 0, self.recipe)

    @property
    def seed(self) -> int:
        """The seed of the run. One seed gives one result."""
        return self.recipe.seed

    @property
    def selection(self) -> Selection:
        """The edges of a generated case that are asked: all, unless the implementation is slow."""
        work_limit = self.implementation.work_limit(self.level)
        return ALL_EDGES if work_limit is None else Stratified(work_limit)

    def share(self, algorithm: str, count: int) -> int:
        """How many of a level's `count` batches or draws this algorithm gets: at least one."""
        is_spared = self.implementation is REFERENCE and algorithm in ALGORITHMS
        return ceil(count * entry_named(algorithm).share) if is_spared else count

    def lesser_shares(self, count: int, unit: int = 1) -> str:
        """A note such as " (only 40 for k2)" on the algorithms that get less than `count`."""
        shares = {name: self.share(name, count) for name in self.algorithms}
        fewer = [f"{share * unit:,} for {name}" for name, share in shares.items() if share < count]
        return f" (only {', '.join(fewer)})" if fewer else ""


@dataclass(frozen=True)
class Task:
    """Work whose outcome is the same in any process, on any machine."""

    key: str
    """A name that is unique within a run, and the same in every run of one request."""
    work: Callable[[], Outcome]
    """The function to run. It is pickled, so it must be module-level, or a `partial` of one."""
    cost: float
    """The task's rough time in seconds, for the progress bar. A few seconds is a good size."""


@dataclass(frozen=True)
class Plan:
    """The tasks of one engine in a run, and what they cover."""

    engine: str
    coverage: str
    """Exactly what a pass shows: proved, exhausted or sampled, and over what."""
    tasks: Sequence[Task]
    generated: bool = True
    """Whether its cases count toward the goals on rules, properties and situations."""
    summary: str = ""
    """The coverage in one short line, if it is longer than that."""
    not_covered: Sequence[str] = ()
    """The limits of a pass: things that a reader might assume it shows, but it does not."""
    goals: Sequence[CoverageGoal] = ()
    """What the run must exercise, besides the goals of the generated cases."""
    answers_for: Collection[str] = ()
    """The properties that this plan exercises, so that the generated cases need not."""


def carry_out(task: Task, implementation: ImplementationUnderTest) -> Outcome:
    """Run a task, and then close the implementation that it used."""
    try:
        with blaming_plugins():
            return task.work()
    except PluginError as error:
        return Outcome(findings=[Finding("plug-in", Status.BAD_INPUT, str(error))])
    except UntestableError as error:
        stopped = Finding(implementation.name, error.status, error.message)
        return Outcome(stopped=stopped, stopped_on=to_document(error.case) if error.case else None)
    finally:
        implementation.close()


class Shard(NamedTuple):
    """Every `total`-th task of a run, so that each shard has a like share of every engine."""

    number: int = 1
    total: int = 1

    @classmethod
    def parse(cls, text: str) -> "Shard":
        """The shard that `I/N` names."""
        match = re.fullmatch(r"([0-9]{1,9})/([0-9]{1,9})", text)
        if match is None or not 1 <= int(match[1]) <= int(match[2]):
            raise InputError(f"a shard is I/N with 1 <= I <= N, such as 2/4, not {text!r}")
        return cls(int(match[1]), int(match[2]))

    def numbers(self, tasks: int) -> range:
        """The numbers of this shard's tasks, among so many."""
        return range(self.number - 1, tasks, self.total)

    def __str__(self) -> str:
        return f"{self.number}/{self.total}"


WHOLE_RUN = Shard()
