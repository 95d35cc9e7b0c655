"""Large cases of spanner3."""

from dataclasses import replace

from localspan_check.algorithms.spanner3 import mutants
from localspan_check.algorithms.stars import large as stars
from localspan_check.choices import Choices
from localspan_check.generate.families import BuiltCase, EntryLike, hard_case
from localspan_check.generate.large_cases import PROFILED, SPREAD
from localspan_check.harness.case import OracleCase, SourceCase
from localspan_spec.model.algorithms import SPANNER3
from localspan_spec.model.case import Case
from localspan_spec.model.params import Spanner3Params
from localspan_spec.model.tapes import PerClass, Spanner3Tape


def _with_short_buckets(case: Case) -> Case:
    _, params, _ = case.unpack(Spanner3Params, Spanner3Tape)
    return replace(case, params=replace(params, bucket=min(params.bucket, stars.MOST_BUCKET)))


def _long_lists(entry: EntryLike, choices: Choices, size: int) -> BuiltCase:
    """A source case with its lists padded, so that classes, ranks and buckets stay as they were."""
    source, asked = hard_case(entry, choices, 10, adapted=_with_short_buckets)
    graph, params, tape = source.unpack(Spanner3Params, Spanner3Tape)
    long = stars.inflated(choices, graph, size, [params.threshold], params.bucket)
    params = replace(params, threshold=params.threshold * long.factor)
    tape = Spanner3Tape(PerClass(long.no_centers + tape.centers.sets))
    return BuiltCase(
        OracleCase(SPANNER3, long.graph, params, tape, asked, SourceCase(source, graph.vertices))
    )


_GADGETS = stars.Gadgets(
    "centers", lambda heavy, bucket, centers: (Spanner3Params(heavy, bucket), Spanner3Tape(centers))
)

FAMILIES = (*_GADGETS.families(mutants.BY_FAMILY), SPREAD, stars.inflating(_long_lists), PROFILED)
