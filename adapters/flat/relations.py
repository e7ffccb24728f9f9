"""Conditions on linear forms: comparisons and membership, simplified by the domains."""

from collections.abc import Hashable
from math import gcd
from typing import Literal, TypeAlias

from adapters.flat.builder import FALSE, TRUE, Builder
from adapters.flat.conditions import Condition, Formula, Guard, conjunction, disjunction, require
from adapters.flat.forms import Form, number, term_key
from adapters.flat.primitives import Linear
from adapters.model.domain import Domain
from adapters.model.expressions import COMPARISONS

_Op: TypeAlias = Literal["<=", "==", "!="]

_WIDEST_LISTED_GAP = 16


def at_most(builder: Builder, left: Form, right: Form | int) -> Condition:
    """Return the condition `left <= right`."""
    form = left.minus(right)
    lo, hi = builder.bounds(form)
    if hi <= 0 or lo > 0:
        return TRUE if hi <= 0 else FALSE
    for variable, coefficient in form.terms.items():
        if abs(coefficient) < hi or not builder.is_boolean(variable):
            return _reduced(form, "<=")
    return disjunction([~variable if c > 0 else variable for variable, c in form.terms.items()])


def at_least(builder: Builder, left: Form, right: Form | int) -> Condition:
    """Return the condition `left >= right`."""
    return at_most(builder, number(right) if isinstance(right, int) else right, left)


def equal(builder: Builder, left: Form, right: Form | int) -> Condition:
    """Return the condition `left == right`."""
    form = left.minus(right)
    if not form.terms:
        return FALSE if form.constant else TRUE
    lo, hi = builder.bounds(form)
    if not lo <= 0 <= hi or form.constant % _divisor(form.terms):
        return FALSE
    if len(form.terms) == 1:
        ((variable, coefficient),) = form.terms.items()
        value = -form.constant // coefficient
        if builder.is_boolean(variable) or not builder.allows(variable, value):
            return builder.equals(variable, value)
    return _reduced(form, "==")


def compared(builder: Builder, variable: int, op: str, value: int) -> Condition:
    """Return the condition `variable op value`, as the functions above would, but with no forms."""
    low, high = builder.lows[variable], builder.highs[variable]
    if op in ("==", "!="):
        if low < high and not builder.is_boolean(variable) and builder.allows(variable, value):
            return _Relation({variable: 1}, "==" if op == "==" else "!=", value)
        same = builder.equals(variable, value)
        return same if op == "==" else ~same
    least = value if op in (">=", "<") else value + 1  # of the upper side
    if low < least <= high and not builder.is_boolean(variable):
        if op in (">=", ">"):
            return _Relation({variable: -1}, "<=", -least)
        return _Relation({variable: 1}, "<=", least - 1)
    upper = builder.at_least(variable, least)
    return upper if op in (">=", ">") else ~upper


def member(builder: Builder, form: Form, values: Domain) -> Condition:
    """Return the condition that a form takes one of `values`."""
    possible = builder.values(form)
    if values.step > 1:
        values &= Domain.between(possible.lo, possible.hi)
    if values.step > 1:
        rest = builder.share(
            ("rest", form.key, values.step), lambda: _rest(builder, form, values.step)
        )
        ends = at_least(builder, form, values.lo), at_most(builder, form, values.hi)
        return conjunction([*ends, equal(builder, rest, values.lo % values.step)])
    inside = possible & values
    builder.tick(len(values.ranges))
    if inside is possible or not inside or not (outside := possible - inside):
        return TRUE if inside else FALSE
    if inside.lo == inside.hi:
        return equal(builder, form, inside.lo)
    if outside.lo == outside.hi:
        return ~equal(builder, form, outside.lo)
    if inside.hi < outside.lo:
        return at_most(builder, form, inside.hi)
    if inside.lo > outside.hi:
        return at_least(builder, form, inside.lo)
    if len(form.terms) > 1:
        form = builder.view(builder.variable(form))
    return _Membership(form, inside, outside)


def _rest(builder: Builder, form: Form, step: int) -> Form:
    """Return what is left of a form above the nearest multiple of `step`."""
    lo, hi = builder.bounds(form)
    steps = builder.view(builder.fresh(Domain.between(lo // step, hi // step)))
    rest = builder.view(builder.fresh(Domain.between(0, step - 1)))
    require(builder, equal(builder, form, steps * step + rest))
    return rest


def _divisor(terms: dict[int, int]) -> int:
    """Return the greatest common divisor of the coefficients."""
    divisor = 0
    for coefficient in terms.values():
        if coefficient in (1, -1) or (divisor := gcd(divisor, coefficient)) == 1:
            return 1
    return divisor


def _reduced(form: Form, op: _Op) -> Formula:
    terms, bound = form.terms, -form.constant
    if (divisor := _divisor(terms)) > 1:
        terms, bound = {variable: c // divisor for variable, c in terms.items()}, bound // divisor
    return _Relation(terms, op, bound)


class _Relation(Formula):
    """The weighted sum `op` `bound`. The coefficients have no common divisor."""

    __slots__ = ("bound", "op", "terms")

    def __init__(self, terms: dict[int, int], op: _Op, bound: int) -> None:
        self.terms, self.bound, self.atomic, self.depth = terms, bound, len(terms) == 1, 0
        self.op: _Op = op

    def __invert__(self) -> Formula:
        if self.op == "<=":
            return _Relation({v: -c for v, c in self.terms.items()}, "<=", -self.bound - 1)
        return _Relation(self.terms, "!=" if self.op == "==" else "==", self.bound)

    def key(self, builder: Builder) -> Hashable:
        terms = self.terms
        if self.op != "<=" and terms[min(terms)] < 0:
            return term_key({v: -c for v, c in terms.items()}), self.op, -self.bound
        return term_key(terms), self.op, self.bound

    def enforce(self, builder: Builder, when: Guard) -> None:
        terms = self.terms
        variables, coefficients = list(terms), list(terms.values())
        pair = len(terms) == 2 and builder.is_boolean(variables[0])
        if pair and builder.is_boolean(variables[1]) and (when or self.op == "!="):
            self._as_clauses(builder, when)
        else:
            builder.emit(Linear(coefficients, variables, self.op, self.bound, when))

    def _as_clauses(self, builder: Builder, when: Guard) -> None:
        """Rule out the values of two Booleans that break it, and a lone value where both do."""
        (x, a), (y, b) = self.terms.items()
        holds, unless = COMPARISONS[self.op], [~literal for literal in when]
        # Each literal is the one that a value makes false.
        cases = [(p, q, s + t) for p, s in ((x, 0), (~x, a)) for q, t in ((y, 0), (~y, b))]
        broken = [(p, q) for p, q, total in cases if not holds(total, self.bound)]
        lone = [p for p, q in broken if (p, ~q) in broken]
        lone += [q for p, q in broken if (~p, q) in broken]
        for literal in dict.fromkeys(lone):
            builder.clause([*unless, literal])
        for p, q in broken:
            if p not in lone and q not in lone:
                builder.clause([*unless, p, q])

    def reified(self, builder: Builder) -> int:
        if not self.atomic:
            return Formula.reified(self, builder)
        ((variable, sign),) = self.terms.items()
        value = sign * self.bound
        if self.op != "<=":
            literal = builder.equals(variable, value)
            return literal if self.op == "==" else ~literal
        if sign < 0:
            return builder.at_least(variable, value)
        return ~builder.at_least(variable, value + 1)


class _Membership(Formula):
    """A form of one variable is in `inside`, and so not in `outside`. Neither is empty."""

    __slots__ = ("form", "inside", "outside")

    def __init__(self, form: Form, inside: Domain, outside: Domain) -> None:
        Formula.__init__(self, 0)
        self.form, self.inside, self.outside = form, inside, outside

    def __invert__(self) -> Formula:
        return _Membership(self.form, self.outside, self.inside)

    def key(self, builder: Builder) -> Hashable:
        return self.form.key, self.inside

    def enforce(self, builder: Builder, when: Guard) -> None:
        form, first, last = self.form, self.inside.lo, self.inside.hi
        require(builder, at_least(builder, form, first), when)
        require(builder, at_most(builder, form, last), when)
        for lo, hi in (self.outside & Domain.between(first, last)).ranges:
            if hi - lo < _WIDEST_LISTED_GAP:
                for value in range(lo, hi + 1):
                    require(builder, ~equal(builder, form, value), when)
            else:
                sides = at_most(builder, form, lo - 1), at_least(builder, form, hi + 1)
                require(builder, disjunction(sides), when)
