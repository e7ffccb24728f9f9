"""FlatZinc's standard predicates over integers and Booleans."""

from collections.abc import Callable
from functools import partial
from math import inf

from adapters.formats.assembly import same_length
from adapters.formats.flatzinc.program import Linear, Predicate, Span, Term, exprs
from adapters.model import expressions as nodes
from adapters.model.domain import Domain
from adapters.model.expressions import And, Comparison, Const, Constraint, Expr, Not, Or, Xor
from adapters.model.shapes import weighted_sum


def truth(term: Term) -> Constraint:
    item = term.expr
    return item if isinstance(item, Constraint) else nodes.constraint(item)


def truths(terms: list[Term]) -> list[Constraint]:
    return [truth(term) for term in terms]


def _compare(op: str, left: Term, right: Term) -> Constraint:
    return Comparison(op, left.expr, right.expr)


def _difference(bound: int, exact: bool) -> Callable[[Term, Term], Linear]:
    return lambda left, right: Linear((1, -1), (left, right), bound, exact)


def _linear(op: str, weights: list[int], terms: list[Term], bound: Term) -> Constraint:
    return Comparison(op, weighted_sum(exprs(terms), weights), bound.expr)


def _linear_view(exact: bool, weights: list[int], terms: list[Term], bound: Term) -> Linear:
    if bound.name:
        return Linear([*weights, -1], [*terms, bound], 0, exact)
    return Linear(weights, terms, int(bound.lo), exact)


def _paired(weights: list[int], terms: list[Term], bound: Term) -> int:
    if len(weights) != len(terms):
        same_length("the coefficients and the variables", weights, terms)
    return 0


def _clause(positive: list[Term], negative: list[Term]) -> Constraint:
    return Or(truths(positive) + [Not(truth(term)) for term in negative])


def _none(*_: object) -> list[Term]:
    return []


def _left(left: Term, _: Term) -> list[Term]:
    return [left]


def _added(weights: list[int], terms: list[Term], _: Term) -> list[Term]:
    return [term for weight, term in zip(weights, terms, strict=True) if weight > 0]


def _magnitude(term: Term) -> float:
    return max(-term.lo, term.hi)


def _product_span(left: Term, right: Term) -> Span:
    corners = [a * b if a and b else 0 for a in (left.lo, left.hi) for b in (right.lo, right.hi)]
    return 0 if left is right and min(corners) < 0 else min(corners), max(corners)


def _quotient_span(left: Term, right: Term) -> Span:
    if left.lo >= 0 and right.lo >= 1 and max(left.hi, right.hi) < inf:
        return left.lo // right.hi, left.hi // right.lo
    return 0 if left.lo >= 0 and right.lo >= 0 else -_magnitude(left), _magnitude(left)


def _remainder_span(left: Term, right: Term) -> Span:
    most = max(_magnitude(right) - 1, 0)
    return max(min(left.lo, 0), -most), min(max(left.hi, 0), most)


def _nonzero_divisor(left: Term, right: Term) -> bool:
    return right.domain is not None and 0 not in right.domain


def _power(base: Term, exponent: Term) -> Expr:
    """FlatZinc takes a negative power to be `1 div pow(base, -exponent)`."""
    x, y = base.expr, exponent.expr
    if exponent.lo >= 0:
        return nodes.Power(x, y)
    whole = nodes.Power(x, nodes.Abs(y))
    return nodes.IfThenElse(y >= 0, whole, nodes.TruncDiv(Const(1), whole))


def _power_span(base: Term, exponent: Term) -> Span:
    most = inf if exponent.hi > 64 else max(_magnitude(base), 1) ** max(exponent.hi, 0)
    return 0 if base.lo >= 0 else -most, most


def _extremum(pick: Callable[..., float], kind: type[Expr]) -> tuple[Predicate, Predicate]:
    """Return the predicates for the least or greatest of two terms, and of an array."""

    def span(terms: list[Term]) -> Span:
        return pick([t.lo for t in terms] or [0]), pick([t.hi for t in terms] or [0])

    def confines(result: Term, terms: list[Term]) -> list[tuple[Term, float, float]]:
        lo, hi = (-inf, result.hi) if pick is max else (result.lo, inf)
        return [(term, lo, hi) for term in terms]

    return (
        Predicate(
            "iii",
            lambda a, b: kind(*exprs((a, b))),
            2,
            lambda a, b: span([a, b]),
            confines=lambda a, b, result: confines(result, [a, b]),
        ),
        Predicate("iI", lambda terms: kind(*exprs(terms)), 0, span, bool, confines=confines),
    )


def _element(signature: str) -> Predicate:
    return Predicate(
        signature,
        lambda index, items: nodes.Element(weighted_sum([index.expr], [1], -1), *exprs(items)),
        2,
        lambda _, items: (min([t.lo for t in items] or [0]), max([t.hi for t in items] or [0])),
        lambda index, items: index.lo >= 1 and index.hi <= len(items),
        confines=lambda index, items, _: [(index, 1, len(items))],
    )


def _set_bounds(term: Term, values: Domain) -> list[tuple[Term, float, float]]:
    return [(term, values.lo, values.hi) if values else (term, 1, 0)]


CONNECTIVES = {
    "bool_and": Predicate("bb", lambda *terms: And(truths(list(terms))), opposed=_none),
    "bool_or": Predicate("bb", lambda *terms: Or(truths(list(terms))), opposed=_none),
    "bool_xor": Predicate("bb", lambda *terms: Xor(truths(list(terms)))),
    "array_bool_and": Predicate("B", lambda terms: And(truths(terms)), opposed=_none),
    "array_bool_or": Predicate("B", lambda terms: Or(truths(terms)), opposed=_none),
    "array_bool_xor": Predicate("B", lambda terms: Xor(truths(terms))),
}
"""These are reified by one more argument, with or without the suffix `_reif`."""

BUILTINS = {
    **CONNECTIVES,
    "bool_clause": Predicate("BB", _clause, opposed=lambda _, negative: negative),
    "bool_not": Predicate("bb", lambda a: Not(truth(a)), 1, lambda a: (0, 1)),
    "bool2int": Predicate("bi", lambda a: a.expr, 1, lambda a: (a.lo, a.hi)),
    "bool_eq": Predicate("bb", partial(_compare, "=="), linear=_difference(0, True)),
    "bool_ne": CONNECTIVES["bool_xor"],
    "bool_le": Predicate("bb", lambda a, b: _clause([b], [a]), opposed=_left),
    "bool_lt": Predicate("bb", lambda a, b: And([Not(truth(a)), truth(b)])),
    "bool_ge": Predicate("bb", lambda a, b: _clause([a], [b])),
    "bool_gt": Predicate("bb", lambda a, b: And([truth(a), Not(truth(b))])),
    "int_eq": Predicate("ii", partial(_compare, "=="), linear=_difference(0, True)),
    "int_ne": Predicate("ii", partial(_compare, "!=")),
    "int_le": Predicate("ii", partial(_compare, "<="), linear=_difference(0, False), opposed=_left),
    "int_lt": Predicate("ii", partial(_compare, "<"), linear=_difference(-1, False), opposed=_left),
    "int_ge": Predicate("ii", partial(_compare, ">=")),
    "int_gt": Predicate("ii", partial(_compare, ">")),
    "int_plus": Predicate(
        "iii",
        lambda a, b, c: _linear("==", [1, 1], [a, b], c),
        linear=lambda *terms: Linear((1, 1, -1), terms, 0, True),
    ),
    "int_abs": Predicate(
        "ii",
        lambda a: nodes.Abs(a.expr),
        1,
        lambda a: (max(a.lo, -a.hi, 0), _magnitude(a)),
        confines=lambda a, result: [(a, -result.hi, result.hi)],
    ),
    "int_times": Predicate("iii", lambda a, b: a.expr * b.expr, 2, _product_span),
    "int_div": Predicate(
        "iii", lambda a, b: nodes.TruncDiv(a.expr, b.expr), 2, _quotient_span, _nonzero_divisor
    ),
    "int_mod": Predicate(
        "iii", lambda a, b: nodes.TruncMod(a.expr, b.expr), 2, _remainder_span, _nonzero_divisor
    ),
    "int_pow": Predicate("iii", _power, 2, _power_span, lambda _, exponent: exponent.lo >= 0),
    "set_in": Predicate("iS", lambda a, values: nodes.Member(a.expr, values), confines=_set_bounds),
    "array_int_element": _element("iIi"),
    "array_var_int_element": _element("iIi"),
    "array_bool_element": _element("iBb"),
    "array_var_bool_element": _element("iBb"),
}
BUILTINS["int_pow_fixed"] = BUILTINS["int_pow"]
BUILTINS["int_min"], BUILTINS["array_int_minimum"] = _extremum(min, nodes.Minimum)
BUILTINS["int_max"], BUILTINS["array_int_maximum"] = _extremum(max, nodes.Maximum)
BUILTINS |= {
    f"{kind}_lin_{name}": Predicate(
        signature,
        partial(_linear, op),
        linear=partial(_linear_view, op == "==") if op in ("==", "<=") else None,
        vet=_paired,
        opposed=_added if op == "<=" else None,
    )
    for kind, signature in (("int", "NIi"), ("bool", "NBi"))
    for name, op in {"eq": "==", "ne": "!=", "le": "<=", "lt": "<", "ge": ">=", "gt": ">"}.items()
}
