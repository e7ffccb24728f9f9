"""Recognises the shapes of expressions: conjunctions, affine forms, views and worst cases."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from adapters.model.expressions import (
    And,
    Comparison,
    Const,
    Constraint,
    Expr,
    IntVar,
    Maximum,
    Minimum,
    Not,
    Or,
    Power,
    Product,
    Sum,
)

View = tuple[IntVar | None, int]
"""A variable, or none, plus a constant."""

_OPPOSITE = {"==": "!=", "!=": "==", "<=": ">", ">": "<=", ">=": "<", "<": ">="}


class LinearForm(NamedTuple):
    """The sum of each variable times its factor is `<=`, `==` or `!=` the bound."""

    factors: dict[IntVar, int]
    comparison: str
    bound: int


def conjuncts(constraint: Constraint) -> Iterator[Constraint]:
    """Yield each of the parts that nested conjunctions join, once and in order."""
    pending, seen = [constraint], set()
    while pending:
        part = pending.pop()
        if part not in seen:
            seen.add(part)
            if type(part) is And:
                pending.extend(reversed(part.args))
            else:
                yield part


def weighted_sum(items: Iterable[Expr], weights: Iterable[int], constant: int = 0) -> Sum:
    """Return one flat sum, with constants and inner sums merged into it."""
    terms: list[Expr] = []
    factors: list[int] = []
    for item, weight in zip(items, weights):  # noqa: B905 (a keyword doubles the cost)
        if type(item) is Const:
            constant += weight * item.value
        elif type(item) is Sum:
            terms += item.args
            factors += [weight * factor for factor in item.coefficients]
            constant += weight * item.constant
        else:
            terms.append(item)
            factors.append(weight)
    return Sum(terms, factors, constant)


def multiplies(item: Expr) -> bool:
    """Whether an expression is a product or a power, or a sum that has one among its terms."""
    for term in item.args if type(item) is Sum else (item,):
        if type(term) is Product or type(term) is Power:
            return True
    return False


def affine(items: Iterable[Expr], weights: Iterable[int]) -> tuple[dict[IntVar, int], int] | None:
    """Return the factors other than 0 and the constant of a weighted sum, if it is linear."""
    whole = weighted_sum(items, weights)
    if Sum in map(type, terms := whole.args):  # as in a cost, where the objective is one term
        whole = weighted_sum(terms, whole.coefficients, whole.constant)
        terms = whole.args
    factors: dict[IntVar, int] = {}
    for term, factor in zip(terms, whole.coefficients):  # noqa: B905
        if not isinstance(term, IntVar):
            return None
        factors[term] = factors.get(term, 0) + factor
    if 0 in factors.values():
        factors = {variable: factor for variable, factor in factors.items() if factor}
    return factors, whole.constant


def views(items: Iterable[Expr]) -> list[View] | None:
    """Return the items as views, unless one is neither a constant nor `x + c`."""
    found: list[View] = []
    for item in items:
        if isinstance(item, IntVar):
            found.append((item, 0))
        elif type(item) is Const:
            found.append((None, item.value))
        elif type(item) is Sum and item.coefficients == [1] and isinstance(item.args[0], IntVar):
            found.append((item.args[0], item.constant))  # the usual case of the next, but quicker
        elif (form := affine([item], [1])) and list(form[0].values()) in ([], [1]):
            found.append((next(iter(form[0]), None), form[1]))
        else:
            return None
    return found


def linear_form(constraint: Constraint) -> LinearForm | None:
    """Return a linear comparison, its negation, a literal or a clause in one form."""
    negated = type(constraint) is Not
    inner = constraint.args[0] if negated else constraint
    if type(inner) is Comparison:
        comparison = _OPPOSITE[inner.op] if negated else inner.op
        sign = -1 if comparison[0] == ">" else 1
        form = affine(inner.args, (sign, -sign))
        slack = -1 if comparison in ("<", ">") else 0
    else:
        literals = constraint.args if type(constraint) is Or else (constraint,)
        signs = [1 if type(part) is Not else -1 for part in literals]
        form = affine([part.args[0] if type(part) is Not else part for part in literals], signs)
        comparison, slack = "<=", signs.count(1) - 1
    if form is None:
        return None
    return LinearForm(form[0], comparison if comparison in ("==", "!=") else "<=", slack - form[1])


def worst_cases(item: Expr, sign: int = 1) -> tuple[Expr, ...]:
    """Return expressions such that `sign * item` is the greatest of `sign` times each.

    A makespan gives the end of each job. Whatever is no such extreme gives itself alone.
    """
    return item.args if type(item) is (Maximum if sign > 0 else Minimum) and item.args else (item,)
