"""Products, absolute values, maxima, minima and elements."""

from adapters.flat import primitives as flat
from adapters.model.domain import Domain
from native.kernel.notation import FALSE, TRUE, Literal
from native.propagators.product import Product
from native.propagators.support import Support
from native.translation.linear import at_most, equal
from native.translation.translation import LINKED_VALUES, Translation, require_fit

_MOST_CHOICES = 256  # of a look-up whose result gets Booleans; each costs a clause a choice


def post_product(to: Translation, product: flat.Product) -> None:
    result, left, right = to.var(product.result), to.var(product.left), to.var(product.right)
    require_fit(to.magnitude(left) * to.magnitude(right))
    Product(to.kernel, result, left, right)


def post_absolute(to: Translation, absolute: flat.Absolute) -> None:
    result, var = to.var(absolute.result), to.var(absolute.variable)
    to.clause([(result, 0)])
    for side in (var, var ^ 1):
        _below(to, side, 0, result)
        _same(to, result, side, (side, 0))


def post_extremum(to: Translation, extremum: flat.Extremum) -> None:
    flip = extremum.sign < 0
    result = to.var(extremum.result) ^ flip
    candidates = []
    for at, offset in zip(extremum.variables, extremum.offsets, strict=True):
        var, shift = to.var(at) ^ flip, extremum.sign * offset
        require_fit(abs(shift))
        _below(to, var, shift, result)
        candidates.append((var, shift, TRUE))
    if extremum.result not in to.relaxed:
        Support(to.kernel, result, candidates)


def post_element(to: Translation, element: flat.Element) -> None:
    result, index = to.var(element.result), to.var(element.index)
    choices = [
        (to.var(at), chosen)
        for place, at in enumerate(element.variables)
        if (chosen := to.kernel.equals(index, place)) != FALSE
    ]
    bounds = [to.kernel.root_bounds(var) for var, _ in choices]
    if choices and all(lo == hi for lo, hi in bounds):
        _look_up(to, result, [(lo, c) for (lo, _), (_, c) in zip(bounds, choices, strict=True)])
        return
    if len(choices) <= _MOST_CHOICES:
        to.encode(result, LINKED_VALUES)
    for var, chosen in choices:
        _same(to, result, var, chosen)
    for flip in (0, 1):
        Support(to.kernel, result ^ flip, [(var ^ flip, 0, chosen) for var, chosen in choices])


def _look_up(to: Translation, result: int, choices: list[tuple[int, Literal]]) -> None:
    """An element over constants: each value of the result holds exactly with one of its places."""
    places: dict[int, list[Literal]] = {}
    for value, chosen in choices:
        places.setdefault(value, []).append(chosen)
    to.restrict(result, Domain.of(list(places)).ranges)
    to.look_ups.append((result, places, to.guard))


def _below(to: Translation, var: int, offset: int, result: int) -> None:
    """`var + offset <= result`."""
    if var >> 1 != result >> 1:
        at_most(to, [(1, var), (1, result ^ 1)], -offset, [])
    elif var != result:
        at_most(to, [(2, var)], -offset, [])
    elif offset > 0:
        to.clause([])


def _same(to: Translation, result: int, var: int, condition: Literal) -> None:
    if var >> 1 != result >> 1:
        equal(to, [(1, result), (1, var ^ 1)], 0, [condition])
    elif var != result:
        equal(to, [(1, var)], 0, [condition])
