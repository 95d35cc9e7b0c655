"""parter3 and parter5: reconstructions of the LCAs of Parter, Rubinfeld, Vakilian and Yodpinyanee.

They were written without the text of *Local Computation Algorithms for Spanners*, to have the
bounds that Arviv, Chung, Levi and Pyne cite for it. Their rules and constants may differ from it.
"""

from localspan_check.plugin import Entry, Implementation
from localspan_parter import cases, coverage_goals, model
from localspan_parter.bounds import parter3 as bounds3
from localspan_parter.bounds import parter5 as bounds5
from localspan_parter.local.parter3 import Parter3
from localspan_parter.local.parter5 import Parter5
from localspan_parter.specification import parter3, parter5

_CAVEAT = "a reconstruction, which was not compared with the text of Parter et al."
_WORDS = {
    model.LIGHT: "an end has degree at most `low`",
    model.CENTER: "one end is a center of the other",
    model.REPRESENTATIVE: "one end is a representative of the other",
    model.UNCLUSTERED: "an end should have a center and has none",
    model.BLOCK: "one end is the first to bring some center to its block of the other's list",
    model.RELAYED: "one end is the first in the other's list to bring a representative's center",
    model.SUBSET: "it is the least edge between two subsets of different clusters",
}

PARTER3 = Entry(
    Implementation(model.PARTER3, Parter3),
    structure=parter3.structure,
    kept_edges=parter3.kept_edges,
    bounds=bounds3.bounds,
    rule_words=_WORDS,
    generate_on=cases.parter3_on,
    coverage_goals=coverage_goals.OF_PARTER3,
    caveat=_CAVEAT,
)

PARTER5 = Entry(
    Implementation(model.PARTER5, Parter5),
    structure=parter5.structure,
    kept_edges=parter5.kept_edges,
    bounds=bounds5.bounds,
    rule_words=_WORDS,
    generate_on=cases.parter5_on,
    coverage_goals=coverage_goals.OF_PARTER5,
    caveat=_CAVEAT,
)
