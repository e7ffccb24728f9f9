"""Grows a flat model: its variables, its primitives and the definitions that rules share."""

from bisect import bisect_left
from collections.abc import Callable, Collection, Hashable, Iterable
from functools import partial
from operator import itemgetter
from typing import Any, Literal, TypeVar

from adapters.errors import Unsupported
from adapters.flat.flat_model import FlatModel
from adapters.flat.forms import Form
from adapters.flat.primitives import Atom, Clause, Linear, Primitive
from adapters.model.domain import BOOLEAN, Domain, moved
from adapters.model.model import Rule

TRUE = 1 << 60
FALSE = ~TRUE
"""The constant literals. They fold away, and never reach a primitive."""


_STEPS_PER_CHECKPOINT = 500
_MOST_LISTED_VALUES = 1024
_FEW_LITERALS = 4  # a list of no more is searched faster than a set is made

_Meaning = TypeVar("_Meaning")


class Builder:
    """A flat model under construction.

    Everything here folds by domains alone, never by what another rule says.
    """

    def __init__(
        self, accepts: Collection[type[Primitive]], checkpoint: Callable[[], object] | None
    ) -> None:
        self.flat = FlatModel()
        self.accepts = frozenset(accepts)
        self.domains = self.flat.domains
        self.lows: list[int] = []
        self.highs: list[int] = []
        self.origin: Rule | None = None
        self.shared: dict[Hashable, Any] = {}
        """What each definition made, by a key over flat variables."""
        self._defining = False
        self._primitives = self.flat.primitives
        self._gates: dict[tuple[int, ...], int] = {}
        self._constants: dict[int, int] = {}
        self._shifts: dict[int, tuple[int, int]] = {}
        self._checkpoint = checkpoint
        self._steps = 0

    def tick(self, steps: int = 1) -> None:
        """Count work, a few microseconds a step, and let the caller stop now and then."""
        self._steps += steps
        if self._steps >= _STEPS_PER_CHECKPOINT:
            self._steps = 0
            if self._checkpoint is not None:
                self._checkpoint()

    def refusal(self, cause: str) -> Unsupported:
        where = "the objective" if self.origin is None else f"constraint {self.origin.name!r}"
        return Unsupported(f"{where} cannot be translated for this solver: {cause}")

    def emit(self, primitive: Primitive) -> None:
        primitive.origin, primitive.defines = self.origin, self._defining
        self._primitives.append(primitive)
        self.tick()

    def clause(self, literals: Iterable[int]) -> None:
        kept = _disjuncts(literals)
        if kept is not None:
            self.emit(Clause(kept))

    def gate(self, literals: list[int], every: bool) -> int:
        """Return a literal that is true exactly when `every` one of some is, or else when any."""
        options = _disjuncts([~literal for literal in literals] if every else literals)
        if options is None:
            some = TRUE
        elif len(options) < 2:
            some = options[0] if options else FALSE
        else:
            key = tuple(sorted(options))
            some = self._gates.get(key, FALSE)
            if some == FALSE:
                some = self._gates[key] = self._any_of(options, every)
        return ~some if every else some

    def _any_of(self, options: list[int], negated: bool) -> int:
        """Define a literal as a disjunction. If `negated`, its Boolean says that all are false."""
        boolean = self.fresh()
        some, none = (~boolean, boolean) if negated else (boolean, ~boolean)
        if not negated:
            self._definition(Clause([none, *options]))
        for option in options:
            self._definition(Clause([some, ~option]))
        if negated:
            self._definition(Clause([none, *options]))
        return some

    def _definition(self, primitive: Primitive) -> None:
        primitive.origin, primitive.defines = self.origin, True
        self._primitives.append(primitive)
        self.tick()

    def fresh(self, domain: Domain = BOOLEAN) -> int:
        """Return a new variable."""
        ranges = domain.ranges
        self.domains.append(domain)
        self.lows.append(ranges[0][0])
        self.highs.append(ranges[-1][1])
        return len(self.lows) - 1

    def constant(self, value: int) -> int:
        """Return the variable whose one value is `value`."""
        if value not in self._constants:
            self._constants[value] = self.fresh(Domain.between(value, value))
        return self._constants[value]

    def share(self, key: Hashable, make: Callable[[], _Meaning]) -> _Meaning:
        """Return what `make` returns, calling it once for each key (and always for None).

        `make` must be total: whatever the older variables are, its new ones can satisfy it.
        """
        meaning: _Meaning | None = self.shared.get(key)
        if meaning is None:
            outer, self._defining = self._defining, True
            try:
                meaning = make()
            finally:
                self._defining = outer
            if key is not None:
                self.shared[key] = meaning
        return meaning

    def define(
        self,
        key: Hashable,
        domain: Domain,
        state: Callable[[int], object],
        result: int | None = None,
    ) -> Form:
        """Return the value of a total function, all of whose values lie in `domain`.

        `state(variable)` constrains a variable to equal it. A caller that requires it to equal a
        variable can offer that as `result`, which then serves in place of a new one.
        """
        if domain.lo == domain.hi:
            return Form({}, domain.lo)
        if result is not None and key not in self.shared:
            state(result)
            return self.view(result)

        def make() -> int:
            variable = self.fresh(domain)
            state(variable)
            return variable

        return Form({self.share(key, make): 1})

    def view(self, variable: int) -> Form:
        """Return a variable as a form."""
        low = self.lows[variable]
        return Form({}, low) if low == self.highs[variable] else Form({variable: 1})

    def indicator(self, literal: int) -> Form:
        """Return the form that is 1 if the literal is true, and 0 if not."""
        if literal in (TRUE, FALSE):
            return Form({}, 1 if literal == TRUE else 0)
        return Form({literal: 1}) if literal >= 0 else Form({~literal: -1}, 1)

    def bounds(self, form: Form) -> tuple[int, int]:
        lo = hi = form.constant
        lows, highs = self.lows, self.highs
        for variable, coefficient in form.terms.items():
            if coefficient > 0:
                lo += coefficient * lows[variable]
                hi += coefficient * highs[variable]
            else:
                lo += coefficient * highs[variable]
                hi += coefficient * lows[variable]
        self.tick(1 + len(form.terms) // 8)
        return lo, hi

    def values(self, form: Form) -> Domain:
        """Return a set that holds every value of a form; for one variable, usually no more."""
        if len(form.terms) == 1:
            ((variable, factor),) = form.terms.items()
            domain, shift = self.domains[variable], form.constant
            self.tick(len(domain.ranges))
            if factor == 1 and not shift:
                return domain
            if factor == 1:
                return moved(domain, shift)
            if factor == -1:
                return Domain(tuple([(shift - hi, shift - lo) for lo, hi in domain.ranges[::-1]]))
            if domain.size <= _MOST_LISTED_VALUES:
                self.tick(domain.size)
                return Domain.of([factor * value + shift for value in domain])
        return Domain.between(*self.bounds(form))

    def union(self, forms: Iterable[Form]) -> Domain:
        """Return a set that holds every value of each form."""
        spans: set[tuple[int, int]] = set()
        for form in forms:
            if form.terms:
                spans.update(self.values(form).ranges)
            else:
                spans.add((form.constant, form.constant))
        return Domain.from_ranges(spans)

    def variable(self, form: Form) -> int:
        """Return a variable that equals a form."""
        if not form.terms:
            return self.constant(form.constant)
        if len(form.terms) == 1 and not form.constant:
            ((variable, coefficient),) = form.terms.items()
            if coefficient == 1:
                return variable
        return self.share(("sum", form.key), partial(self._copy, form))

    def variables(self, forms: Iterable[Form]) -> list[int]:
        return [self.variable(form) for form in forms]

    def distinct(self, variables: Iterable[int]) -> list[int]:
        """Return the variables with each repeat replaced by a new copy."""
        seen: dict[int, None] = {}
        for variable in variables:
            if variable in seen:
                variable = self.share(None, partial(self._copy, self.view(variable)))
            seen[variable] = None
        return list(seen)

    def shifted(self, form: Form) -> tuple[int, int]:
        """Return a variable and an offset whose sum equals a form."""
        if not form.terms:
            return self.constant(form.constant), 0
        return self.variable(Form(form.terms)), form.constant

    def at_least(self, variable: int, value: int) -> int:
        """Return the literal `variable >= value`."""
        if value <= self.lows[variable]:
            return TRUE
        if value > self.highs[variable]:
            return FALSE
        ranges = self.domains[variable].ranges
        if len(ranges) > 1:
            value = max(value, ranges[bisect_left(ranges, value, key=itemgetter(1))][0])
        return self._atom(variable, ">=", value)

    def equals(self, variable: int, value: int) -> int:
        """Return the literal `variable == value`."""
        low, high = self.lows[variable], self.highs[variable]
        if not self.allows(variable, value):
            return FALSE
        if low == high:
            return TRUE
        ranges = self.domains[variable].ranges
        if high == low + 1 or (len(ranges) == 2 and ranges == ((low, low), (high, high))):
            upper = self._atom(variable, ">=", high)
            return upper if value == high else ~upper
        return self._atom(variable, "==", value)

    def allows(self, variable: int, value: int) -> bool:
        """Whether a value is in the domain of a variable."""
        domain = self.domains[variable]
        inside = self.lows[variable] <= value <= self.highs[variable]
        return inside and (len(domain.ranges) == 1 or value in domain)

    def is_boolean(self, variable: int) -> bool:
        return self.lows[variable] == 0 and self.highs[variable] == 1

    def _atom(self, variable: int, op: Literal[">=", "=="], value: int) -> int:
        if self.is_boolean(variable):
            return variable
        if variable in self._shifts:  # speak of x, not of x + c, whose holes may not reach x
            source, shift = self._shifts[variable]
            return self._atom(source, op, value - shift)
        key = (variable, op, value)
        boolean: int | None = self.shared.get(key)
        if boolean is None:
            boolean = self.shared[key] = self.fresh()
            self._definition(Atom(boolean, variable, op, value))
        self.tick()
        return boolean

    def _copy(self, form: Form) -> int:
        copy = self.fresh(self.values(form))
        if form.terms:
            coefficients, variables = list(form.terms.values()), list(form.terms)
            self.emit(Linear([*coefficients, -1], [*variables, copy], "==", -form.constant))
            if coefficients == [1]:
                self._shifts[copy] = variables[0], form.constant
        return copy


def _disjuncts(literals: Iterable[int]) -> list[int] | None:
    """Return each literal that is not false, once. Return None if one of them has to be true."""
    kept: list[int] = []
    seen: set[int] | list[int] = kept
    for literal in literals:
        if literal == TRUE or (kept and ~literal in seen):
            return None
        if literal != FALSE and literal not in seen:
            kept.append(literal)
            if isinstance(seen, set):
                seen.add(literal)
            elif len(kept) > _FEW_LITERALS:
                seen = set(kept)
    return kept
