"""The product of two forms."""

from adapters.flat.builder import Builder
from adapters.flat.conditions import require
from adapters.flat.forms import Form, number, total
from adapters.flat.operators.element import choose
from adapters.flat.primitives import Product
from adapters.flat.relations import equal
from adapters.model.domain import Domain

_MOST_CASES = 64
_MOST_LISTED_PRODUCTS = 256


def multiply(builder: Builder, left: Form, right: Form, result: int | None = None) -> Form:
    for factor, other in ((left, right), (right, left)):
        if not factor.terms:
            return other * factor.constant
    (first, scale), (second, other_scale) = _unscaled(builder, left), _unscaled(builder, right)
    scale *= other_scale
    switches = _as_literal(builder, first), _as_literal(builder, second)
    if switches[0] is not None and switches[1] is not None:
        return builder.indicator(builder.gate([switches[0], switches[1]], True)) * scale
    if result is None and scale != 1:  # the multiples then share one product, and need no copies
        return multiply(builder, first, second) * scale
    few, many = sorted(builder.variables([left, right]), key=lambda v: (builder.domains[v].size, v))

    def state(product: int) -> None:
        if Product in builder.accepts:
            builder.emit(Product(product, few, many))
        elif builder.domains[few].size <= _MOST_CASES:
            for value in builder.domains[few]:
                other = number(value) if few == many else builder.view(many)
                case = equal(builder, builder.view(product), other * value)
                require(builder, case, (builder.equals(few, value),))
        else:
            require(builder, equal(builder, builder.view(product), _long(builder, few, many)))

    return builder.define(("product", few, many), _products(builder, few, many), state, result)


def _unscaled(builder: Builder, form: Form) -> tuple[Form, int]:
    """Split a multiple of a variable, or of a negated Boolean, into that and its factor."""
    if len(form.terms) == 1:
        ((variable, factor),) = form.terms.items()
        if not form.constant:
            return Form({variable: 1}), factor
        if form.constant == -factor and builder.is_boolean(variable):
            return builder.indicator(~variable), -factor
    return form, 1


def _as_literal(builder: Builder, form: Form) -> int | None:
    variable = next(iter(form.terms))
    if len(form.terms) == 1 and builder.is_boolean(variable) and builder.bounds(form) == (0, 1):
        return ~variable if form.constant else variable
    return None


def _products(builder: Builder, left: int, right: int) -> Domain:
    first, second = builder.domains[left], builder.domains[right]
    corners = [a * b for a in (first.lo, first.hi) for b in (second.lo, second.hi)]
    if left == right:
        if first.size <= _MOST_LISTED_PRODUCTS:
            builder.tick(first.size)
            return Domain.of(value * value for value in first)
        return Domain.between(max(0, min(corners)), max(corners))
    return Domain.between(min(corners), max(corners))


def _long(builder: Builder, left: int, right: int) -> Form:
    """Return `left * right` by long multiplication over the binary digits of `left`."""
    lo, hi, other = builder.lows[left], builder.highs[left], builder.view(right)

    def make() -> list[int]:
        bits = [builder.fresh() for _ in range((hi - lo).bit_length())]
        spelt = Form({bit: 1 << place for place, bit in enumerate(bits)}, lo)
        require(builder, equal(builder, builder.view(left), spelt))
        return bits

    rows = [choose(builder, bit, other, number(0)) for bit in builder.share(("bits", left), make)]
    return total([other * lo, *(row * (1 << place) for place, row in enumerate(rows))])
