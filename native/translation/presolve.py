"""Makes one variable of those that differ by a constant, and domains of the rules on one variable.

A look-up or a circuit that counts from 1 makes a shifted copy of a variable. Both would get a
Boolean for each value, with clauses between them, and a nogood about one would miss the other.
"""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from adapters import ANY
from adapters.flat import Cost, FlatModel
from adapters.flat import primitives as flat
from adapters.model.domain import Domain, moved

_LARGEST_SHIFT = 1 << 30  # so that a shifted row of a table stays within 64 bits
_PADDING = 8  # places that a look-up may gain, to be indexed by another variable
_DIFFERENCES = [1, -1], [-1, 1]
_SHIFTABLE = flat.Clause, flat.Linear, flat.Atom, flat.AllDifferent, flat.Extremum, flat.Table

_View = tuple[int, int]
"""A variable plus a constant."""


def presolved(model: FlatModel, checkpoint: Callable[[], None]) -> FlatModel:
    """Return a model with the same solutions, in which user's variables can share a number."""
    domains = model.domains
    simple = [
        each
        for each in model.primitives
        if type(each) is flat.Linear and len(each.variables) < 3 and not each.when
        if len(each.variables) == 1 or _is_shift(each)
        if all(domains[at].lo < 0 or domains[at].hi > 1 for at in each.variables)  # no literals
    ]
    if not simple or model.units:
        return model
    checkpoint()
    views = _views(simple, _unshiftable(model.primitives, checkpoint))
    narrowed = _narrowed(domains, simple, views, checkpoint)
    if narrowed is None:
        return model
    rewriting = _Rewriting(narrowed, views, {at for each in simple for at in each.variables})
    settled = {each for each in simple if _is_met(each, views)}
    kept: list[flat.Primitive] = []
    for count, each in enumerate(model.primitives):
        if each not in settled:
            kept += rewriting.primitive(each)
        if not count & 255:
            checkpoint()
    index = {variable: rewriting.view(at) for variable, at in model.index.items()}
    return FlatModel(
        narrowed,
        [*rewriting.links(), *kept],
        {variable: at for variable, (at, _) in index.items()},
        model.cost and rewriting.cost(model.cost),
        shifts={variable: shift for variable, (_, shift) in index.items() if shift},
    )


def _is_shift(linear: flat.Linear) -> bool:
    small = abs(linear.bound) < _LARGEST_SHIFT
    return small and linear.op == "==" and linear.coefficients in _DIFFERENCES


def _ends(equation: flat.Linear) -> list[int]:
    """Return x and y of `x == y + bound`."""
    return equation.variables[:: equation.coefficients[0]]


def _is_met(simple: flat.Linear, views: dict[int, _View]) -> bool:
    """Only an equation that closes a cycle can disagree with the views."""
    if len(simple.variables) == 1:
        return True
    (_, ahead), (_, behind) = [views.get(at, (at, 0)) for at in _ends(simple)]
    return ahead == behind + simple.bound


def _unshiftable(primitives: list[flat.Primitive], checkpoint: Callable[[], None]) -> set[int]:
    found: set[int] = set()
    for each in primitives:
        if type(each) not in _SHIFTABLE:
            is_look_up = isinstance(each, flat.Element)
            found.update([each.result, *each.variables] if is_look_up else flat.scope(each))  # type: ignore[attr-defined]
            checkpoint()
    return found


def _views(simple: list[flat.Linear], unshiftable: set[int]) -> dict[int, _View]:
    """Return what stands for each variable that goes. One that cannot be shifted stays first."""
    around: dict[int, list[_View]] = {}
    for equation in simple:
        if len(equation.variables) == 2:
            x, y = _ends(equation)
            around.setdefault(y, []).append((x, equation.bound))
            around.setdefault(x, []).append((y, -equation.bound))
    views: dict[int, _View] = {}
    for leader in sorted(around, key=lambda at: (at not in unshiftable, at)):
        waiting = [(leader, 0)]
        while waiting:
            at, shift = waiting.pop()
            if at not in views:
                views[at] = leader, shift
                waiting += [(other, shift + step) for other, step in around[at]]
    return {at: view for at, view in views.items() if at != view[0]}


def _narrowed(
    domains: list[Domain],
    simple: list[flat.Linear],
    views: dict[int, _View],
    checkpoint: Callable[[], None],
) -> list[Domain] | None:
    """Return the domains that the simple rules leave, or None if one of them is empty."""
    narrowed = domains.copy()
    for rule in simple:
        if len(rule.variables) == 1 and narrowed[at := rule.variables[0]]:
            narrowed[at] = _allowed(rule, narrowed[at])
            checkpoint()
    for at, (leader, shift) in views.items():
        narrowed[leader] &= moved(narrowed[at], -shift)
        checkpoint()
    for at, (leader, shift) in views.items():
        narrowed[at] = moved(narrowed[leader], shift)
    return narrowed if all(narrowed[at] for rule in simple for at in rule.variables) else None


def _allowed(rule: flat.Linear, domain: Domain) -> Domain:
    (factor,), bound = rule.coefficients, rule.bound
    if rule.op == "<=":
        ends = (domain.lo, bound // factor) if factor > 0 else (-(bound // -factor), domain.hi)
        return domain & Domain.between(*ends)
    value = Domain.of([] if bound % factor else [bound // factor])
    return domain & value if rule.op == "==" else domain - value


class _Rewriting:
    """Puts the views in the place of their variables. Where it cannot, an equation stays."""

    def __init__(self, domains: list[Domain], views: dict[int, _View], touched: set[int]) -> None:
        self._domains, self._views, self._touched = domains, views, touched
        self._staying: dict[int, None] = {}

    def view(self, at: int) -> _View:
        return self._views.get(at) or (at, 0)

    def links(self) -> list[flat.Linear]:
        pairs = [(at, *self._views[at]) for at in self._staying if at in self._views]
        return [flat.Linear([1, -1], [at, leader], "==", shift) for at, leader, shift in pairs]

    def cost(self, cost: Cost) -> Cost:
        terms, constant = self._sum(cost.coefficients, cost.variables)
        return Cost(list(terms.values()), list(terms), cost.constant + constant)

    def primitive(self, p: Any) -> list[flat.Primitive]:
        if type(p) is flat.Clause:
            return [p]
        scope = [p.variable] if type(p) is flat.Atom else flat.scope(p)
        if self._touched.isdisjoint(scope):
            return [p]
        # What it defined may now be an older variable, or have lost values.
        p = replace(p, defines=False)
        if self._views.keys().isdisjoint(scope):
            return [p]
        if type(p) is flat.Linear:
            return self._linear(p)
        p = self._rewritten(p)
        self._staying.update(dict.fromkeys(flat.scope(p)))
        return [p]

    def _sum(self, factors: Iterable[int], variables: Iterable[int]) -> tuple[dict[int, int], int]:
        terms: dict[int, int] = {}
        constant = 0
        for factor, (at, shift) in zip(factors, map(self.view, variables), strict=True):
            terms[at], constant = terms.get(at, 0) + factor, constant + factor * shift
        return {at: factor for at, factor in terms.items() if factor}, constant

    def _linear(self, p: flat.Linear) -> list[flat.Primitive]:
        terms, constant = self._sum(p.coefficients, p.variables)
        p.coefficients, p.variables, p.bound = list(terms.values()), list(terms), p.bound - constant
        if terms:
            return [p]
        holds = {"<=": p.bound >= 0, "==": p.bound == 0, "!=": p.bound != 0}[p.op]
        return [] if holds else [flat.Clause([~literal for literal in p.when], origin=p.origin)]

    def _rewritten(self, p: Any) -> flat.Primitive:
        if type(p) is flat.Atom:
            at, shift = self.view(p.variable)
            return replace(p, variable=at, value=p.value - shift)
        if type(p) is flat.Element:
            return self._look_up(p)
        if type(p) not in _SHIFTABLE:
            return p  # type: ignore[no-any-return]
        variables, shifts = map(list, zip(*map(self.view, p.variables), strict=True))
        if type(p) is flat.Extremum:
            result, own = self.view(p.result)
            offsets = [a + b - own for a, b in zip(p.offsets, shifts, strict=True)]
            return replace(p, result=result, variables=variables, offsets=offsets)
        if len(set(variables)) < len(variables):
            return p  # type: ignore[no-any-return]
        if type(p) is flat.AllDifferent:
            offsets = [a + b for a, b in zip(p.offsets, shifts, strict=True)]
            return replace(p, variables=variables, offsets=offsets)
        return _table(p, variables, shifts)

    def _look_up(self, p: flat.Element) -> flat.Element:
        def same(at: int) -> int:
            leader, shift = self.view(at)
            return at if shift else leader

        p = replace(p, result=same(p.result), variables=list(map(same, p.variables)))
        index, shift = self.view(p.index)
        domain, last = self._domains[index], len(p.variables) - 1
        if domain.lo < 0 or domain.hi > last + _PADDING:
            return p
        places = [max(0, value + shift) for value in range(domain.hi + 1)]
        return replace(p, index=index, variables=[p.variables[place] for place in places])


def _table(p: flat.Table, variables: list[int], shifts: list[int]) -> flat.Table:
    import numpy as np

    if not any(shifts):
        return replace(p, variables=variables)
    wild = p.rows == ANY
    if max(map(abs, shifts)) > _LARGEST_SHIFT or (abs(p.rows[~wild]) >> 62).any():
        return p
    return replace(p, variables=variables, rows=np.where(wild, ANY, p.rows - np.array(shifts)))
