"""Sums, products and powers."""

from adapters.flat.builder import Builder
from adapters.flat.forms import Form, number
from adapters.flat.operators.division import divide
from adapters.flat.operators.element import choose, select
from adapters.flat.operators.product import multiply
from adapters.flat.relations import at_least, equal
from adapters.flat.translator import Translator, value_of
from adapters.model import expressions as nodes

_MOST_BITS = 1024


@value_of(nodes.Sum)
def _sum(translator: Translator, node: nodes.Sum, result: int | None) -> Form:
    return translator.summed(node)


@value_of(nodes.Product)
def _product(translator: Translator, node: nodes.Product, result: int | None) -> Form:
    left, right = translator.forms(node.args)
    return multiply(translator, left, right, result)


@value_of(nodes.Power)
def _power(translator: Translator, node: nodes.Power, result: int | None) -> Form:
    base, exponent = translator.forms(node.args)
    translator.need(at_least(translator, exponent, 0))
    highest = translator.bounds(exponent)[1]
    if highest <= 0:
        return number(1)
    size = max(map(abs, translator.bounds(base)))
    if size <= 1:
        parity = divide(translator, exponent, number(2), floor=True, remainder=True)
        square = multiply(translator, base, base)
        nonzero = choose(translator, equal(translator, parity, 1), base, square)
        return choose(translator, equal(translator, exponent, 0), number(1), nonzero)
    if highest > 1 and (size.bit_length() - 1) * highest > _MOST_BITS:
        raise translator.refusal(
            f"`{node}` can have more than {_MOST_BITS} bits. Narrow its domains, or make it equal "
            "to a variable whose domain bounds it"
        )
    if not exponent.terms:
        return raised(translator, base, highest)
    powers = [raised(translator, base, times) for times in range(highest + 1)]
    return select(translator, exponent, powers, result)


def raised(builder: Builder, base: Form, exponent: int) -> Form:
    if exponent == 0:
        return number(1)
    root = raised(builder, base, exponent // 2)
    square = multiply(builder, root, root)
    return multiply(builder, square, base) if exponent % 2 else square
