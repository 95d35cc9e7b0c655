"""The symbols that symbolic execution declares, and the facts that give them their meaning.

A term has no quantifier. Whatever needs one gets a symbol, whose arguments are the free variables
of what it stands for. The same thing under other variables gets the same symbol. The triggers at
the end of this file tell z3 when to use a fact, and have no bearing on what the fact says.
"""

import re
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from itertools import permutations, product
from typing import TypeAlias

import z3

Truth: TypeAlias = z3.BoolRef | bool

WITNESS = 4
"""z3's quantifier weight for a fact that introduces a new element, so that it is used late."""
PAIRS = 11
"""z3's quantifier weight for a fact about every pair of terms, so that it is used last."""

_VARIABLE = re.compile(r"\?\d+")


class UnsupportedCodeError(Exception):
    """The source does something to which symbolic execution gives no meaning."""


class Logic:
    """The sorts, symbols and facts of one symbolic execution."""

    def __init__(self) -> None:
        self.context = z3.Context()
        self.vertex = z3.DeclareSort("Vertex", self.context)
        self.vertices = z3.DeclareSort("Vertices", self.context)
        """The sort of frozen sets of vertices."""
        self.integer, self.boolean = z3.IntSort(self.context), z3.BoolSort(self.context)
        self.real = z3.RealSort(self.context)
        """The sort of a `Fraction`, whose arithmetic is exact."""
        self.double = z3.DeclareSort("Double", self.context)
        """The sort of a `float`. It has an exact value but no arithmetic, which would round."""
        self.depth = 0
        """The number of loops around the code that is being executed."""
        self.derived: dict[str, int] = {}
        """The names of the symbol families for computed values, numbered in order of creation."""
        self._variables: dict[str, z3.ExprRef] = {}
        self._names: dict[tuple[str, ...], str] = {}
        self._facts: dict[str, list[tuple[int, z3.BoolRef, bool | None]]] = {}
        self._uses: dict[int, list[tuple[str, bool | None]]] = {}

    @contextmanager
    def in_use(self) -> Iterator["Logic"]:
        """Make this the `Logic` that `logic()` returns, within a `with` block."""
        token = _CURRENT.set(self)
        try:
            yield self
        finally:
            _CURRENT.reset(token)

    def variable(self, sort: z3.SortRef) -> z3.ExprRef:
        """Declare a fresh variable of a sort."""
        name = f"?{len(self._variables)}"
        return self._variables.setdefault(name, z3.Const(name, sort))

    def family(self, kind: str, text: str = "", bound: Iterable[z3.ExprRef] = ()) -> "SymbolFamily":
        """The symbols for the term `text`, as functions of its variables that are not `bound`."""
        numbers = {name: i for i, name in enumerate(dict.fromkeys(_VARIABLE.findall(text)))}
        hidden = {variable.decl().name() for variable in bound}
        sorts = (f"{self._variables[name].sort()} {name in hidden}" for name in numbers)
        key = (kind, " ".join(_VARIABLE.sub(lambda m: f"?{numbers[m[0]]}", text).split()), *sorts)
        is_new = key not in self._names
        name = self._names.setdefault(key, f"{kind}@{len(self._names)}")
        if text:
            self.derived.setdefault(name, len(self.derived))
        free = [self._variables[label] for label in numbers if label not in hidden]
        return SymbolFamily(name, free, is_new)

    def know(self, family: str, fact: z3.BoolRef, side: bool | None) -> None:
        """Record a fact about a symbol family. `side` limits its use to atoms of that polarity."""
        self._facts.setdefault(family, []).append((fact.get_id(), fact, side))

    def facts_for(self, goal: z3.BoolRef, closed: Container[str] = ()) -> list[z3.BoolRef]:
        """The facts that bear on the goal's symbols, on the symbols in those facts, and so on.

        Facts about the `closed` families are left out.
        """
        wanted = list(_uses(goal, True))
        facts: dict[int, z3.BoolRef] = {}
        for family, side in wanted:
            for number, fact, needed_side in (
                () if family in closed else self._facts.get(family, ())
            ):
                if number not in facts and (needed_side is None or side in (needed_side, None)):
                    facts[number] = fact
                    if number not in self._uses:
                        self._uses[number] = list(_uses(fact, True))
                    wanted += [use for use in self._uses[number] if use[0] != family]
        return list(facts.values())


def family_of(term: z3.ExprRef) -> str:
    """The name of the family of a term's outermost symbol."""
    return str(term.decl().name().partition(".")[0])


def families_in(term: z3.ExprRef) -> set[str]:
    """The names of the families whose symbols a term mentions."""
    return {family for family, _ in _uses(term, None)}


def _uses(root: z3.ExprRef, side: bool | None) -> dict[tuple[str, bool | None], None]:
    """The symbol families in a term, each with its polarity: True, False, or None for both."""
    uses: dict[tuple[str, bool | None], None] = {}
    seen, waiting = set(), [(root, side)]
    for node, wanted in waiting:
        if (node.get_id(), wanted) in seen or z3.is_var(node):
            continue
        seen.add((node.get_id(), wanted))
        kind = z3.Z3_OP_AND if z3.is_quantifier(node) else node.decl().kind()
        if kind == z3.Z3_OP_UNINTERPRETED:
            uses[family_of(node), wanted] = None
        flipped = None if wanted is None else not wanted
        below = {z3.Z3_OP_AND: wanted, z3.Z3_OP_OR: wanted, z3.Z3_OP_NOT: flipped}.get(kind)
        waiting += [(child, below) for child in node.children()]
    return uses


_CURRENT: ContextVar[Logic] = ContextVar("logic")
logic: Callable[[], Logic] = _CURRENT.get


@dataclass(frozen=True)
class SymbolFamily:
    """Symbols that stand for one computed thing, and are explained by the same facts."""

    name: str
    parameters: Sequence[z3.ExprRef]
    is_new: bool
    """False if the family was declared before, so that its facts are recorded already."""

    def __call__(self, part: str, sort: z3.SortRef, *arguments: z3.ExprRef) -> z3.ExprRef:
        """Apply the symbol named `part` to the family's parameters and then to the arguments."""
        given = (*self.parameters, *arguments)
        return z3.Function(f"{self.name}.{part}", *(x.sort() for x in given), sort)(*given)

    def know(self, variables: Sequence[z3.ExprRef], fact: Truth, weight: int = 1) -> None:
        """Record that a fact holds for all values of the parameters and these variables."""
        if self.is_new and fact is not True:
            logic().know(self.name, for_all([*self.parameters, *variables], fact, weight), None)

    def derive(
        self,
        variables: Sequence[z3.ExprRef],
        premise: Truth,
        subject: z3.ExprRef,
        then: Truth,
        side: bool | None = None,
        weight: int = 1,
    ) -> None:
        """Record that the premise implies `then`, which is a fact about the term `subject`."""
        if not self.is_new or implies(premise, then) is True:
            return
        for case in alternatives(formula(premise)):
            free, (given, about, result) = solved(
                [*self.parameters, *variables], case, subject, formula(then)
            )
            fact = result if z3.is_true(given) else formula(implies(given, result))
            if free := [x for x in free if mentions(fact, x)]:
                fact = z3.ForAll(free, fact, weight, patterns=triggers(free, given, about))
            logic().know(self.name, fact, side)


def solved(
    variables: Sequence[z3.ExprRef], condition: z3.BoolRef, *others: z3.ExprRef
) -> tuple[list[z3.ExprRef], list[z3.ExprRef]]:
    """Eliminate each variable that the condition equates to a term, so z3 need not guess it.

    Return the variables that are left, and the condition and the other terms without the rest.
    """
    operands = joined(condition, z3.Z3_OP_AND)
    for equation in filter(z3.is_eq, operands):
        for x, other in permutations(equation.children()):
            if any(map(x.eq, variables)) and not mentions(other, x):
                rest = formula(all_of(*(part for part in operands if part is not equation)))
                terms = (z3.substitute(part, (x, other)) for part in (rest, *others))
                return solved([y for y in variables if not y.eq(x)], *terms)
    return list(variables), [condition, *others]


def formula(truth: Truth) -> z3.BoolRef:
    """A truth value as a z3 term, even if it is a Python constant."""
    return z3.BoolVal(truth, logic().context) if isinstance(truth, bool) else truth


def is_open(term: z3.ExprRef) -> bool:
    """Whether a term has a free variable."""
    return bool(_VARIABLE.search(term.sexpr()))


def mentions(term: z3.ExprRef, variable: z3.ExprRef) -> bool:
    """Whether the variable occurs in the term."""
    return variable.decl().name() in _VARIABLE.findall(term.sexpr())


def for_all(variables: Sequence[z3.ExprRef], body: Truth, weight: int = 1) -> z3.BoolRef:
    """Quantify the body over those of the variables that it mentions."""
    used = set(_VARIABLE.findall(formula(body).sexpr()))
    mentioned = [variable for variable in variables if variable.decl().name() in used]
    return z3.ForAll(mentioned, body, weight) if mentioned else formula(body)


def all_of(*parts: Truth) -> Truth:
    """The conjunction of the parts, with constants folded."""
    terms = [part for part in parts if part is not True]
    if any(part is False for part in terms):
        return False
    return z3.And(terms) if len(terms) > 1 else terms[0] if terms else True


def any_of(*parts: Truth) -> Truth:
    """The disjunction of the parts, with constants folded."""
    terms = [part for part in parts if part is not False]
    if any(part is True for part in terms):
        return True
    return z3.Or(terms) if len(terms) > 1 else terms[0] if terms else False


def negated(truth: Truth) -> Truth:
    """The negation of a truth value, with constants and double negations folded."""
    if isinstance(truth, bool):
        return not truth
    return truth.arg(0) if z3.is_not(truth) else z3.Not(truth)


def implies(premise: Truth, conclusion: Truth) -> Truth:
    """The implication from premise to conclusion, with constants folded."""
    return any_of(negated(premise), conclusion)


def joined(truth: z3.ExprRef, kind: int) -> list[z3.ExprRef]:
    """The operands of a conjunction, or of a disjunction, however it is bracketed."""
    if not z3.is_app_of(truth, kind):
        return [truth]
    return [x for child in truth.children() for x in joined(child, kind)]


def alternatives(truth: z3.BoolRef) -> list[z3.BoolRef]:
    """Split a formula into formulas whose disjunction it is."""
    if z3.is_or(truth):
        return [case for child in truth.children() for case in alternatives(child)]
    if z3.is_and(truth):
        return [z3.And(case) for case in product(*map(alternatives, truth.children()))]
    return [truth]


def subterms(term: z3.ExprRef) -> Iterator[z3.ExprRef]:
    """Each distinct subterm of a term, beginning with the term itself."""
    seen = {term.get_id(): term}
    waiting = [term]
    for subterm in waiting:
        yield subterm
        waiting += [x for x in subterm.children() if seen.setdefault(x.get_id(), x) is x]


def is_plain(term: z3.ExprRef) -> bool:
    """Whether a term is made of uninterpreted symbols alone, so that z3 can match it."""
    return all(x.decl().kind() == z3.Z3_OP_UNINTERPRETED for x in subterms(term))


def triggers(
    variables: Sequence[z3.ExprRef], premise: z3.BoolRef, subject: z3.ExprRef
) -> list[z3.PatternRef]:
    """The patterns on which z3 uses a fact: atoms of its premise, without and with `subject`."""
    wanted = {x.get_id() for x in variables}

    def held(term: z3.ExprRef) -> set[int]:
        return wanted & {x.get_id() for x in subterms(term)}

    def completed(chosen: list[z3.ExprRef]) -> list[z3.PatternRef]:
        left = wanted.difference(*map(held, chosen))
        for terms in joined(premise, z3.Z3_OP_AND), subterms(premise):
            pool = [(held(x), x) for x in terms if x.num_args() and is_plain(x)]
            while any(covered & left for covered, _ in pool):
                covered, best = max(pool, key=lambda pair: len(pair[0] & left))
                chosen, left = [*chosen, best], left - covered
            if not chosen:
                return []
        return [] if left else [z3.MultiPattern(*chosen) if len(chosen) > 1 else chosen[0]]

    is_new = (
        subject.num_args()
        and is_plain(subject)
        and not any(map(subject.eq, joined(premise, z3.Z3_OP_AND)))
    )
    return completed([]) + (completed([subject]) if is_new else [])
