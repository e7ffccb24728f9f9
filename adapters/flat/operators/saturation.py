"""Powers and products that could be vast, computed only as far as a comparison can tell."""

from bisect import bisect_left

from adapters.flat.builder import Builder
from adapters.flat.forms import Form, number, total
from adapters.flat.operators.arithmetic import raised
from adapters.flat.operators.division import divide
from adapters.flat.operators.element import choose, select
from adapters.flat.operators.extremum import extremum
from adapters.flat.operators.product import multiply
from adapters.flat.relations import at_least, at_most
from adapters.flat.translator import Translator
from adapters.model.expressions import Expr, Power, Product, Sum
from adapters.model.shapes import multiplies

_WORDS = 30, 60  # the bits that solvers have for a number, Choco having the fewest
_DEEPEST = 8  # factors within factors


def saturated_difference(translator: Translator, left: Expr, right: Expr) -> Form | None:
    """Return a form with the sign of `left - right`, or None unless that spares a vast number.

    Once a term outweighs all that the others can offer, its exact value changes nothing.
    """
    terms, constant = [], 0
    for side, sign in ((left, 1), (right, -1)):
        whole = side if type(side) is Sum else Sum([side], [1])
        terms += [(sign * c, node) for c, node in zip(whole.coefficients, whole.args, strict=True)]
        constant += sign * whole.constant
    sizes = [_bits(translator, node, _DEEPEST) for _, node in terms]
    for word in _WORDS if max(sizes) > _WORDS[0] else ():
        vast = [
            size > word and multiplies(node) for size, (_, node) in zip(sizes, terms, strict=True)
        ]
        others = [
            size + c.bit_length()
            for size, (c, _), v in zip(sizes, terms, vast, strict=True)
            if not v
        ]
        if not any(vast) or max(others, default=0) > word:
            continue
        rest = total(
            [translator.form(n) * c for (c, n), v in zip(terms, vast, strict=True) if not v]
        )
        cap = max(1, *map(abs, translator.bounds(rest + constant))) + 1
        large = [term for term, v in zip(terms, vast, strict=True) if v]
        if any(type(node) is Product for _, node in large) and word != _WORDS[-1]:
            continue  # a plain product is best left whole while most solvers can hold it
        parts = [_saturated(translator, node, cap, _DEEPEST) * c for c, node in large]
        spans = [translator.bounds(part) for part in parts]
        if len(parts) == 1 or min(spans)[0] >= 0 or max(hi for _, hi in spans) <= 0:
            return total([rest + constant, *parts])
    return None


def _bits(translator: Translator, node: Expr, depth: int) -> int:
    """Return a number of bits that holds the node's values, without building a power."""
    if type(node) is Product and depth:
        return sum([_bits(translator, factor, depth - 1) for factor in node.args])
    if type(node) is Power:
        base, exponent = translator.forms(node.args)
        size = max(map(abs, translator.bounds(base)))
        return 1 + (size - 1).bit_length() * max(0, translator.bounds(exponent)[1]) * (size > 1)
    return max(map(abs, translator.bounds(translator.form(node)))).bit_length()


def _saturated(translator: Translator, node: Expr, cap: int, depth: int) -> Form:
    """Return the node's value while that is nearer 0 than `cap`, and otherwise one as far out."""
    if type(node) is Product and depth:
        left, right = (_saturated(translator, factor, cap, depth - 1) for factor in node.args)
        return multiply(
            translator, _clamped(translator, left, cap), _clamped(translator, right, cap)
        )
    if type(node) is not Power:
        return translator.form(node)
    base, exponent = translator.forms(node.args)
    translator.need(at_least(translator, exponent, 0))
    if not exponent.terms:
        return _power(translator, base, max(0, exponent.constant), cap)
    enough = cap.bit_length()  # from here on only the exponent's parity matters
    index = extremum(translator, [exponent, number(enough)], -1)
    if translator.bounds(base)[0] < 0:
        beyond = extremum(translator, [exponent - enough, number(0)], 1)
        index += divide(translator, beyond, number(2), floor=True, remainder=True)
    times = range(max(0, translator.bounds(index)[1]) + 1)
    return select(translator, index, [_power(translator, base, each, cap) for each in times])


def _power(builder: Builder, base: Form, exponent: int, cap: int) -> Form:
    if exponent == 0:
        return number(1)
    root = 2  # the least base whose power reaches the cap
    if exponent < cap.bit_length():
        root = bisect_left(range(min(cap, 2**62) + 1), cap, key=lambda each: each**exponent)
    below = raised(builder, _clamped(builder, base, root - 1), exponent)
    below = choose(
        builder, at_most(builder, base, -root), number(-cap if exponent % 2 else cap), below
    )
    return choose(builder, at_least(builder, base, root), number(cap), below)


def _clamped(builder: Builder, form: Form, limit: int) -> Form:
    return extremum(builder, [extremum(builder, [form, number(limit)], -1), number(-limit)], 1)
