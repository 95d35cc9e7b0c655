"""The 3-spanner (Algorithm 1), one edge at a time."""

from localspan.local.buckets import BucketProcedure
from localspan.oracle import Oracle
from localspan_spec.model.graph import Vertex
from localspan_spec.model.params import Spanner3Params
from localspan_spec.model.rules import Rule
from localspan_spec.model.tapes import Spanner3Tape


class Spanner3(BucketProcedure):
    """One query of spanner3. In every rule, `u` outranks `v`."""

    def __init__(self, oracle: Oracle, params: Spanner3Params, tape: Spanner3Tape) -> None:
        super().__init__(oracle, params.threshold, params.bucket, tape.centers)
        self.params = params
        self.tape = tape

    def anchor(self, v: Vertex) -> Vertex | None:
        return v if self.is_heavy(v) else None

    def standing(self, v: Vertex) -> tuple[int, ...]:
        return self.degree(v), v

    def is_center_of(self, x: Vertex, v: Vertex) -> bool:
        """Whether the neighbour `x` of a heavy vertex `v` is one of its centers."""
        return x in self.heavy_candidates(v)

    def keeps_light(self, u: Vertex, v: Vertex) -> bool:
        """`v` is not heavy."""
        return not self.is_heavy(v)

    def keeps_center(self, u: Vertex, v: Vertex) -> bool:
        """Either end is a center of the other, even the one of higher degree (center-edge)."""
        return self.is_center_of(v, u) or self.is_center_of(u, v)

    def keeps_unclustered(self, u: Vertex, v: Vertex) -> bool:
        """`u` has no center."""
        return not self.heavy_centers(u)

    def decide(self, u: Vertex, v: Vertex) -> Rule | None:
        u, v = self.orient(u, v)
        if self.keeps_light(u, v):
            return Rule.LIGHT
        if self.keeps_center(u, v):
            return Rule.CENTER
        if self.keeps_unclustered(u, v):
            return Rule.UNCLUSTERED
        if self.keeps_bucket(u, v):
            return Rule.BUCKET
        return None
