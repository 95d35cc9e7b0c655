"""How hubs3 and hubs5 stand to the algorithms that they extend."""

from collections.abc import Callable
from dataclasses import dataclass

from localspan.local.hubs import Hubs3, Hubs5, WithHubs
from localspan_check.algorithms.entry import Entry
from localspan_check.algorithms.spanner3 import cases as cases3
from localspan_check.algorithms.spanner3.entry import ENTRY as SPANNER3
from localspan_check.algorithms.spanner5 import cases as cases5
from localspan_check.algorithms.spanner5.entry import ENTRY as SPANNER5
from localspan_check.choices import Choices
from localspan_spec.bounds.hubs import Structure
from localspan_spec.model import algorithms
from localspan_spec.model.case import Case
from localspan_spec.model.params import HubParams, Hubs3Params, Params


@dataclass(frozen=True)
class Variant:
    """One of the two."""

    algorithm: algorithms.Algorithm
    procedure: type[WithHubs]
    base: Entry
    light: str
    """The parameter that bounds the degree of a light vertex."""
    dense: Callable[[Choices], Case]
    """Cases of the base whose size bound is below the number of edges."""
    telling: Callable[[Choices], Case]
    """Cases of the base in which its rarer rules keep an edge alone."""

    def params(self, base: Params, rule: HubParams) -> Params:
        """Those of the base algorithm, with those of the hub rule."""
        make: Callable[..., Params] = self.algorithm.params_type
        return make(**vars(base), **vars(rule))

    def case(self, base: Case, rule: HubParams) -> Case:
        """A case of the base algorithm, under the hub rule."""
        return Case(self.algorithm, base.graph, self.params(base.params, rule), base.tape)


HUBS3 = Variant(algorithms.HUBS3, Hubs3, SPANNER3, "threshold", cases3.dense, cases3.fringed)
HUBS5 = Variant(algorithms.HUBS5, Hubs5, SPANNER5, "light", cases5.dense, cases5.mixed)


def light_degree(s: Structure) -> int:
    """The greatest degree of a light vertex."""
    return s.params.threshold if isinstance(s.params, Hubs3Params) else s.params.light
