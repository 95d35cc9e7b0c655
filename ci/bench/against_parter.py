"""The paper's LCAs beside the reconstructions of those of Parter et al., on the same graphs.

Run it by `ci/parter compare`, which installs examples/parter first. It also runs the studies of
k2, hubs3 and hubs5 with fixed logarithms.

The method:

- Every contender is asked the same uniform edges of every family, under one seed.
- At each n, a contender's figure is its worst query over all families. The greatest of its
  families' medians is fitted too.
- An exponent is the least-squares slope through every n below, with Student's 95% interval.
- One algorithm uses fewer probes than another at some n if its worst query does.

The sizes and the numbers of queries were chosen from a trial that printed only running times.
"""

import argparse
import sys
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import partial
from pathlib import Path

from msgspec.structs import replace

from localspan_check.algorithms.registry import caveats_of
from localspan_check.paper.scale import setups
from localspan_check.paper.scale.measure import jobs_for, run
from localspan_check.paper.scale.plots import picture
from localspan_check.paper.scale.results import Quantity, Slope, SlopeSource, StudyResult, Topic
from localspan_check.paper.scale.studies import ON_REQUEST, Study, on_each_family, powers_of_two
from localspan_check.paper.scale.tables import markdown, write
from localspan_check.run.workers import LocalWorkers
from localspan_check.status import Status
from localspan_parter.model import BLOCK, RELAYED
from localspan_spec.model.recipe import Profile, Recipe

FOR_PARTER3 = (setups.ring("3/4"), setups.ring("3/4", 2))
"""The longest list that is one block; and heavy vertices, which read as far for centers."""
FOR_PARTER5 = (setups.ring("5/6"), setups.ring("5/6", 2), setups.two_classes("5/6"))
"""The longest lists that the subset rule scans; heavy vertices; and representatives."""

EXPONENTS = {3: ("1/2", "3/4"), 5: ("2/3", "5/6")}


def queries(stretch: int, for_the_paper: int, for_parter: int) -> dict[setups.GraphFamily, int]:
    """For each family, by whom it is aimed at. Those aimed at Parter et al. cost the most."""
    ours = setups.FOR_SPANNER3 if stretch == 3 else setups.FOR_SPANNER5
    theirs = FOR_PARTER3 if stretch == 3 else FOR_PARTER5
    return dict.fromkeys(ours, for_the_paper) | dict.fromkeys(theirs, for_parter)


def with_fixed_logarithms(
    stretch: int, counts: Mapping[setups.GraphFamily, int], sizes: Sequence[int]
) -> Study:
    recipe = setups.FixedLogarithm(profile=Profile.PAPER)
    slopes = tuple(
        Slope(source, f"n^({exponent})", float(Fraction(exponent)))
        for source, exponent in zip(
            (SlopeSource.THEOREM, SlopeSource.EARLIER), EXPONENTS[stretch], strict=True
        )
    )
    title = f"stretch {stretch}, ln n fixed at {setups.LOGARITHM}"
    ours = partial(setups.from_recipe, recipe, f"spanner{stretch}")
    theirs = partial(setups.from_recipe, recipe, f"parter{stretch}")
    return Study(
        Topic(f"stretch{stretch}-fixed", title, Quantity.PROBES, "n", 0, slopes),
        on_each_family(ours, counts, sizes)
        + on_each_family(theirs, counts, sizes, "reconstructed"),
        [BLOCK, RELAYED],
    )


def under_the_profiles(
    stretch: int, counts: Mapping[setups.GraphFamily, int], sizes: Sequence[int]
) -> Study:
    """A reconstruction has the same parameters under both profiles."""
    contenders = [(f"spanner{stretch}", profile, profile.value) for profile in Profile]
    contenders.append((f"parter{stretch}", Profile.PAPER, "reconstructed"))
    sweeps = (
        on_each_family(
            partial(setups.from_recipe, Recipe(profile=profile), name), counts, sizes, label
        )
        for name, profile, label in contenders
    )
    title = f"stretch {stretch}, real profiles"
    topic = Topic(f"stretch{stretch}-profiles", title, Quantity.PROBES, "n", 0, ())
    return Study(topic, sum(sweeps, ()), [BLOCK, RELAYED])


COMPARISONS = (
    with_fixed_logarithms(3, queries(3, 21, 9), powers_of_two(10, 26)),
    with_fixed_logarithms(5, queries(5, 21, 9), powers_of_two(10, 22)),
    under_the_profiles(3, queries(3, 15, 9), powers_of_two(6, 19)),
    under_the_profiles(5, queries(5, 9, 7), powers_of_two(8, 18)),
)
STUDIES = {study.topic.name: study for study in COMPARISONS} | dict(ON_REQUEST)


def study_named(name: str) -> Study:
    return STUDIES[name]


def main() -> int:
    parser = argparse.ArgumentParser("ci/parter compare", description=__doc__.partition("\n")[0])
    parser.add_argument("-o", "--output", type=Path, default=Path("localspan-scale"))
    parser.add_argument("--study", action="append", choices=STUDIES, help="only this; repeatable")
    parser.add_argument("--tiny", action="store_true", help="a trial of seconds")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--jobs", type=int, help="processes; the result does not depend on them")
    given = parser.parse_args()
    given.output.mkdir(parents=True, exist_ok=True)

    results: list[StudyResult] = []
    for name in dict.fromkeys(given.study or STUDIES):
        jobs = jobs_for([name], Recipe(given.seed), tiny=given.tiny, find=study_named)
        workers = LocalWorkers(given.jobs)
        report = run(jobs, workers, tiny=given.tiny, on_done=lambda job: None, find=study_named)
        results += report.studies
        caveats = caveats_of(point.algorithm for result in results for point in result.points)
        # After each study, so that an interrupted run keeps what it has.
        write(report := replace(report, studies=results, caveats=caveats), given.output)
        print(f"measured {name}", file=sys.stderr, flush=True)
    if compared := [result for result in results if result.topic.name not in ON_REQUEST]:
        (given.output / "against-parter.png").write_bytes(picture(compared))
    print(markdown(report))
    if shallow := [result.topic.name for result in results if not result.is_conclusive]:
        print(f"inconclusive: too few expensive queries in {', '.join(shallow)}", file=sys.stderr)
    return Status.INCONCLUSIVE if shallow else Status.PASSED


if __name__ == "__main__":
    sys.exit(main())
