"""A case: all that one run depends on."""

from dataclasses import dataclass
from typing import TypeVar

from localspan_spec.model.algorithms import Algorithm
from localspan_spec.model.errors import InputError
from localspan_spec.model.graph import Graph
from localspan_spec.model.params import Params
from localspan_spec.model.recipe import Recipe
from localspan_spec.model.tapes import Tape

_P = TypeVar("_P", bound=Params)
_T = TypeVar("_T", bound=Tape)


@dataclass(frozen=True)
class Case:
    """One run of an algorithm, whose output is a pure function of these four.

    Parameters
    ----------
    algorithm : Algorithm
    graph : Graph
    params : Params
        Of the type `algorithm.params_type`.
    tape : Tape
        Of the type `algorithm.tape_type`.

    Examples
    --------
    >>> from localspan_spec.model.algorithms import BASWANA_SEN
    >>> Case.seeded(BASWANA_SEN, Graph.from_edges(2, [(0, 1)]), Recipe(k=2)).params
    BaswanaSenParams(k=2)
    """

    algorithm: Algorithm
    graph: Graph
    params: Params
    tape: Tape

    @classmethod
    def seeded(cls, algorithm: Algorithm, graph: Graph, recipe: Recipe) -> "Case":
        """The case whose parameters and tape follow from the recipe."""
        return cls(algorithm, graph, *algorithm.derive(graph.n, graph.max_degree, recipe))

    def unpack(self, params_type: type[_P], tape_type: type[_T]) -> tuple[Graph, _P, _T]:
        """The graph, parameters and tape, under the types that one algorithm expects."""
        if not isinstance(self.params, params_type) or not isinstance(self.tape, tape_type):
            raise InputError(
                f"expected {params_type.__name__} and {tape_type.__name__}, not "
                f"{type(self.params).__name__} and {type(self.tape).__name__}"
            )
        return self.graph, self.params, self.tape
