"""A class of each mode of `assert_conforms`, as written against c97b4e9. Never edit them."""

from types import SimpleNamespace

from localspan_check import Declared


class Exact:
    """spanner3, with all that a class may offer."""

    max_n = 2**48

    def __init__(self, oracle, params, tape):
        self.oracle, self.params, self.tape = oracle, params, tape

    def class_of(self, degree):
        return ((degree - 1) // self.params.threshold).bit_length()

    def centers(self, v):
        c = self.class_of(self.oracle.degree(v))
        return [x for x in self.tape.centers[c] if self.oracle.index(v, x) is not None] if c else []

    def intermediate_values(self, u, v):
        return {"centers": [self.centers(u), self.centers(v)]}

    def query(self, a, b):
        rule = self.rule(*sorted((self.oracle.degree(x), x) for x in (a, b)))
        return SimpleNamespace(kept=rule is not None, rule=rule)

    def rule(self, lower, higher):
        oracle, (degree_v, v), (degree_u, u) = self.oracle, lower, higher
        if degree_v <= self.params.threshold:
            return "light"
        c = self.class_of(degree_u)
        if v in self.tape.centers[c] or u in self.tape.centers[self.class_of(degree_v)]:
            return "center"
        centers = [x for x in self.tape.centers[c] if oracle.index(u, x) is not None]
        if not centers:
            return "unclustered"
        position = oracle.index(v, u)
        for i in range(position - position % self.params.bucket, position):
            w = oracle.neighbor(v, i)
            degree_w = oracle.degree(w)
            if self.class_of(degree_w) == c and (degree_w, w) > lower:
                centers = [x for x in centers if oracle.index(w, x) is None]
        return "bucket" if centers else None


class Valid:
    """Drops each edge whose ends are both beside one random vertex."""

    max_n = 2**48
    size_in_expectation = True

    def __init__(self, oracle, params, seed):
        self.oracle, self.apex = oracle, seed % oracle.n

    @staticmethod
    def declare(n, max_degree, params, seed):
        return Declared(stretch=2, size=n * max_degree // 2, probes=2)

    def query(self, u, v):
        return any(self.oracle.index(self.apex, end) is None for end in (u, v))
