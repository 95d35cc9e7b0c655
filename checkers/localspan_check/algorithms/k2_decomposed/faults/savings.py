"""Versions of k2-decomposed that give the right answers, but have lost one of the savings of k2."""

from localspan.local.k2 import K2
from localspan.local.k2_decomposed import K2Decomposed
from localspan.local.procedure import Procedure
from localspan_check.algorithms.k2.faults import cells, rules, savings
from localspan_check.harness.mutants import Mutants
from localspan_check.harness.results import Property

MUTANTS = Mutants("k2-decomposed")


def _on_each_colour(wasteful: type[K2]) -> type[Procedure]:
    name = f"Decomposed{wasteful.__name__}"
    about = {"__doc__": wasteful.__doc__, "__module__": __name__, "k2_type": wasteful}
    # It must be a name of this module, so that it pickles.
    made = globals()[name] = type(name, (K2Decomposed,), about)
    return MUTANTS.breaking(Property.PROBES)(made)


ON_EACH_COLOUR: dict[type[Procedure], type[Procedure]] = {
    wasteful: _on_each_colour(wasteful)
    for wasteful in (
        cells.CountsWholeSubtrees,
        rules.ReadsComponent,
        savings.FindsAllRemoteEdges,
        savings.NoBallCutOff,
        savings.ReadsWholeCell,
        savings.RebuildsEveryNeighbor,
        savings.SearchesFromCenter,
        savings.WeighsWholeList,
    )
}
