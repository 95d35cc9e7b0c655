"""The options that several commands share, and the choice of algorithms that they make."""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from functools import wraps
from typing import TYPE_CHECKING, Annotated, NamedTuple, cast

import typer

from localspan.local.arguments import recipe_stretch, require_lengths_heeded
from localspan_check.cli.output import note
from localspan_spec.model.algorithms import ALGORITHMS, Algorithm, algorithm_named, shadowed_plugins
from localspan_spec.model.plugins import PluginError, blaming_plugins
from localspan_spec.model.recipe import Independence, Profile, Recipe

if TYPE_CHECKING:
    from _typeshed import DataclassInstance


class OptionGroup:
    """The base of a dataclass whose fields are options that several commands take together."""


def expanded(command: Callable[..., None]) -> Callable[..., None]:
    """The command as typer needs it, with each `OptionGroup` spread into single parameters."""
    groups: dict[str, type[DataclassInstance]] = {}
    flat = []
    for parameter in inspect.signature(command).parameters.values():
        kind = parameter.annotation
        if not (isinstance(kind, type) and issubclass(kind, OptionGroup)):
            flat.append(parameter.replace(kind=parameter.KEYWORD_ONLY))
            continue
        groups[parameter.name] = cast("type[DataclassInstance]", kind)
        flat += [
            inspect.Parameter(
                f"{parameter.name}_{field.name}",
                parameter.KEYWORD_ONLY,
                default=field.default,
                annotation=field.type,
            )
            for field in fields(groups[parameter.name])
        ]

    @wraps(command)
    def call(**given: object) -> None:
        made = {
            name: group(
                **{field.name: given.pop(f"{name}_{field.name}") for field in fields(group)}
            )
            for name, group in groups.items()
        }
        command(**given, **made)

    vars(call)["__signature__"] = inspect.Signature(flat)
    call.__annotations__ = {parameter.name: parameter.annotation for parameter in flat}
    return call


_NAMES = f"{', '.join(ALGORITHMS)}, or a plug-in's"

Json = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]
AlgorithmName = Annotated[
    str, typer.Option("--algorithm", "-a", metavar="A", help=f"One of {_NAMES}.")
]
AlgorithmNames = Annotated[
    list[str] | None,
    typer.Option("--algorithm", "-a", metavar="A", help=f"Only this one of {_NAMES}; repeatable."),
]
Seed = Annotated[int, typer.Option("--seed", metavar="N", help="One seed gives one result.")]
ProfileChoice = Annotated[
    Profile, typer.Option("--profile", help="The paper's constants, or ones for small output.")
]
K = Annotated[
    int, typer.Option("--k", "-k", metavar="K", help="For baswana-sen, k2 and k2-decomposed.")
]
Stretch = Annotated[
    float | None,
    typer.Option(
        "--stretch",
        metavar="T",
        help="For greedy: any number from 1, and 3 if unset. "
        "For hubs3 and hubs5: allow more than 3 or 5.",
    ),
]
Alpha = Annotated[
    str, typer.Option("--alpha", metavar="ALPHA", help="For k2-decomposed; in (0, 1/2].")
]
IndependenceChoice = Annotated[
    Independence,
    typer.Option("--independence", help="bounded makes a seeded tape Θ(log n)-wise independent."),
]
Jobs = Annotated[
    int | None,
    typer.Option("--jobs", "-j", min=1, metavar="N", help="Processes to use; all cores if unset."),
]


@dataclass(frozen=True)
class SpannerOptions(OptionGroup):
    """The options that choose one spanner: an algorithm, and what fixes its parameters and tape."""

    algorithm: Annotated[
        str | None,
        typer.Option(
            "--algorithm",
            "-a",
            metavar="A",
            help=f"One of {_NAMES}.  [default: spanner3; greedy with --weight or --stretch]",
        ),
    ] = None
    seed: Seed = 0
    profile: ProfileChoice = Profile.COMPACT
    k: K = 3
    alpha: Alpha = "1/2"
    independence: IndependenceChoice = Independence.FULL
    stretch: Stretch = None

    def settled(self, *, weighted: bool) -> tuple[Algorithm, Recipe]:
        """The algorithm, named or by default, and its recipe, for a graph with lengths or none."""
        name = self.algorithm
        if name is None:
            name = "greedy" if weighted or self.stretch is not None else "spanner3"
        algorithm = named_algorithm(name)
        if weighted:
            require_lengths_heeded(name)
        settings = {key: x for key, x in vars(self).items() if key not in ("algorithm", "stretch")}
        return algorithm, Recipe.parse(**settings, stretch=recipe_stretch(name, self.stretch))


class ChosenAlgorithms(NamedTuple):
    """The algorithms that a command works on."""

    names: tuple[str, ...]
    errors: list[PluginError]
    """An error for each unusable plug-in that was left out. With one, the command cannot pass."""


def named_algorithm(name: str) -> Algorithm:
    """The algorithm that the user named. A note says so if a plug-in wanted that name."""
    for error in shadowed_plugins([name]):
        note(f"note: {error}")
    return algorithm_named(name)


def chosen(
    named: Sequence[str] | None, offered: Sequence[str], load: Callable[[str], object]
) -> ChosenAlgorithms:
    """The algorithms named, each of which must `load`; or else all those offered that do load."""
    if named:
        for name in named:
            load(named_algorithm(name).name)
        return ChosenAlgorithms(
            tuple(dict.fromkeys([*(n for n in offered if n in named), *named])), []
        )
    usable, errors = [], shadowed_plugins(offered)
    for name in offered:
        try:
            with blaming_plugins():
                load(name)
            usable.append(name)
        except PluginError as error:
            errors.append(error)
    for fault in errors:
        note(f"error: {fault}")
    return ChosenAlgorithms(tuple(usable), errors)
