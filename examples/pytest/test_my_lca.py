"""Two LCAs under localspan's gate: one by differential conformance, and one by property-based."""

from localspan import Oracle
from localspan_check import Declared, assert_conforms
from localspan_spec.model.params import Spanner3Params
from localspan_spec.model.tapes import Spanner3Tape


class MySpanner3:
    """spanner3, as docs/reference/definitions.md has it."""

    def __init__(self, oracle: Oracle, params: Spanner3Params, tape: Spanner3Tape) -> None:
        self.oracle, self.params, self.tape = oracle, params, tape

    def degree_class(self, degree: int) -> int:
        return ((degree - 1) // self.params.threshold).bit_length()

    def query(self, a: int, b: int) -> bool:
        oracle, sets = self.oracle, self.tape.centers
        (degree_v, v), (degree_u, u) = sorted((oracle.degree(x), x) for x in (a, b))
        if degree_v <= self.params.threshold:
            return True
        c = self.degree_class(degree_u)
        if v in sets[c] or u in sets[self.degree_class(degree_v)]:
            return True
        centers = [x for x in sets[c] if oracle.index(u, x) is not None]
        if not centers:
            return True
        position = oracle.index(v, u)
        assert position is not None
        for i in range(position - position % self.params.bucket, position):
            w = oracle.neighbor(v, i)
            assert w is not None
            degree_w = oracle.degree(w)
            if self.degree_class(degree_w) == c and (degree_w, w) > (degree_v, v):
                centers = [x for x in centers if oracle.index(w, x) is None]
        return bool(centers)


class Hub:
    """Drops each edge whose ends are both adjacent to one random vertex."""

    def __init__(self, oracle: Oracle, params: Spanner3Params, seed: int) -> None:
        self.oracle, self.hub = oracle, seed % oracle.n

    @staticmethod
    def declare(n: int, max_degree: int, params: Spanner3Params, seed: int) -> Declared:
        return Declared(stretch=2, size=n * max_degree // 2, probes=2)

    def query(self, u: int, v: int) -> bool:
        return any(self.oracle.index(self.hub, end) is None for end in (u, v))


def test_spanner3() -> None:
    assert_conforms(MySpanner3, "spanner3")


def test_hub() -> None:
    assert_conforms(Hub, "spanner3", waive=["size"])
