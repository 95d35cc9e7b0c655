"""The errata: where each lies, which claim it breaks, its repair and its stored cases."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from importlib.resources import files
from typing import NamedTuple

from localspan_check.paper.errata.defects import Defect, PrintedRun, UndefinedError, Unrepaired
from localspan_check.paper.errata.printed import k2, spanner3, spanner5
from localspan_spec.model.case import Case
from localspan_spec.model.case_format import loads


class Effect(StrEnum):
    """The kind of claim that an erratum breaks."""

    STRETCH = "stretch"
    PROBES = "probes"
    UNDEFINED = "undefined"
    MISMATCH = "mismatch"


class Grade(StrEnum):
    """How serious an erratum is. docs/evidence/errata.md defines each grade."""

    GAP = "gap"
    SLIP = "slip"
    CONVENTION = "convention"
    SETTLED_ELSEWHERE = "settled elsewhere"


@dataclass(frozen=True)
class Erratum:
    """One place where the paper's text fails."""

    id: Defect
    grade: Grade
    algorithm: str
    place: str
    effect: Effect
    repair: str
    claim: Callable[[Case, Unrepaired], PrintedRun]
    """Runs the text on a case, and tests the claim that this defect breaks."""

    def run(self, case: Case, unrepaired: Unrepaired) -> PrintedRun:
        """Test the claim. Reaching something that the text leaves undefined is a failure."""
        try:
            return self.claim(case, unrepaired)
        except UndefinedError as error:
            return PrintedRun(error.failure)


_ALL = (
    Erratum(
        Defect.CENTER_EDGE,
        Grade.SLIP,
        "spanner3",
        "Algorithm 1, step 3",
        Effect.STRETCH,
        "keep the edge if either end is a center of the other",
        spanner3.stretch,
    ),
    Erratum(
        Defect.BUCKET_WITNESS,
        Grade.GAP,
        "spanner3",
        "Algorithm 1, step 6a",
        Effect.STRETCH,
        "count only the earlier members that outrank v",
        spanner3.stretch,
    ),
    Erratum(
        Defect.DEGREE_TIE,
        Grade.CONVENTION,
        "spanner3",
        "Algorithm 1, input",
        Effect.UNDEFINED,
        "break ties of degree by id",
        spanner3.one_answer,
    ),
    Erratum(
        Defect.CLASS_GAP,
        Grade.CONVENTION,
        "spanner5",
        "Algorithm 2, step 2a",
        Effect.UNDEFINED,
        "call a vertex heavy only above the threshold",
        spanner5.stretch,
    ),
    Erratum(
        Defect.MIXED_EDGE,
        Grade.GAP,
        "spanner5",
        "Algorithm 2, steps 4 and 5",
        Effect.STRETCH,
        "let a vertex in a heavy cluster outrank one in a light cluster",
        spanner5.stretch,
    ),
    Erratum(
        Defect.BUCKET_TRIGGER,
        Grade.SLIP,
        "spanner5",
        "Algorithm 2, step 4",
        Effect.MISMATCH,
        "take the first member that outranks v, globally and locally",
        spanner5.local_agrees,
    ),
    Erratum(
        Defect.HEAVY_LIGHT_CENTER,
        Grade.SETTLED_ELSEWHERE,
        "spanner5",
        "Algorithm 2, step 3",
        Effect.PROBES,
        "let no heavy vertex be the center of a light cluster",
        spanner5.short_scans,
    ),
    Erratum(
        Defect.SUBSET_MEMBERS,
        Grade.SLIP,
        "spanner5",
        "Algorithm 2, step 5",
        Effect.STRETCH,
        "cut into subsets only the vertices that joined the cluster",
        spanner5.stretch,
    ),
    Erratum(
        Defect.LOCAL_JOIN,
        Grade.SLIP,
        "spanner5",
        "Algorithm 2, local version",
        Effect.MISMATCH,
        "first say YES to every edge to a center or a representative",
        spanner5.local_agrees,
    ),
    Erratum(
        Defect.AUX_LEAVES,
        Grade.SLIP,
        "k2",
        "auxiliary tree, leaves",
        Effect.UNDEFINED,
        "give weight only to the children of r",
        k2.has_clusters,
    ),
    Erratum(
        Defect.AUX_ROOT,
        Grade.CONVENTION,
        "k2",
        "auxiliary tree, z(u)",
        Effect.UNDEFINED,
        "let z(u) be the root if that weighs at most L",
        k2.has_clusters,
    ),
    Erratum(
        Defect.REMOTE_PROMISE,
        Grade.GAP,
        "k2",
        "general graphs, first step",
        Effect.UNDEFINED,
        "search for centers in the whole graph",
        k2.has_centers,
    ),
    Erratum(
        Defect.SAME_CELL_MARKED,
        Grade.SETTLED_ELSEWHERE,
        "k2",
        "edges between clusters, rule 1",
        Effect.MISMATCH,
        "connect only clusters of different cells",
        k2.local_agrees,
    ),
    Erratum(
        Defect.CENTER_RANK,
        Grade.CONVENTION,
        "k2",
        "edges between clusters, rule 3",
        Effect.MISMATCH,
        "order by the random ranks of the cells, not by the ids of their centers",
        k2.local_agrees,
    ),
)

ERRATA: Mapping[str, Erratum] = {erratum.id.value: erratum for erratum in _ALL}
"""Every erratum by its id, in the order of the paper."""


class ErratumCases(NamedTuple):
    """The two counterexamples of one erratum."""

    smallest: Case
    paper: Case
    """A case whose thresholds are the paper's for its number of vertices."""


def file_names(erratum: Erratum) -> tuple[str, str]:
    """The names of an erratum's case files, in the order of the fields of `ErratumCases`."""
    return f"{erratum.id}.json", f"{erratum.id}.paper.json"


def stored_cases(erratum: Erratum) -> ErratumCases:
    """The counterexamples that ship with the package. The search gave them under seed 0."""
    folder = files("localspan_check.paper.errata") / "cases"
    return ErratumCases(
        *(loads((folder / name).read_text("utf-8"))[0] for name in file_names(erratum))
    )
