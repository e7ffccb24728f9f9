"""Choosing a value: by an index, or by a condition."""

from itertools import pairwise, product
from math import prod
from operator import mul

from adapters.flat.builder import FALSE, TRUE, Builder
from adapters.flat.conditions import Condition, disjunction, reify, require
from adapters.flat.forms import Form, number
from adapters.flat.operators.rows import require_rows
from adapters.flat.primitives import Element, Table
from adapters.flat.relations import at_least, at_most, equal, member
from adapters.flat.translator import Translator, value_of
from adapters.model import expressions as nodes
from adapters.model.domain import Domain


@value_of(nodes.IfThenElse)
def _if_then_else(translator: Translator, node: nodes.IfThenElse, result: int | None) -> Form:
    test = reify(translator, translator.condition(node.args[0]))
    then, then_defined = translator.partial(node.args[1])
    otherwise, otherwise_defined = translator.partial(node.args[2])
    translator.need(disjunction([~test, then_defined]))
    translator.need(disjunction([test, otherwise_defined]))
    return choose(translator, test, then, otherwise, result)


def choose(
    builder: Builder, condition: Condition, then: Form, otherwise: Form, result: int | None = None
) -> Form:
    """Return `then` where a condition holds, and `otherwise` elsewhere."""
    test = reify(builder, condition)
    if test in (TRUE, FALSE):
        return then if test == TRUE else otherwise
    step = then - otherwise
    if not step.terms:
        return otherwise + builder.indicator(test) * step.constant

    def state(chosen: int) -> None:
        value = builder.view(chosen)
        require(builder, equal(builder, value, then), (test,))
        require(builder, equal(builder, value, otherwise), (~test,))
        lo, hi = builder.bounds(step)
        if (
            lo >= 0 or hi <= 0
        ):  # the branches are ordered, so they bound it before the test is known
            require(builder, at_least(builder, value, otherwise if lo >= 0 else then))
            require(builder, at_most(builder, value, then if lo >= 0 else otherwise))

    key = "choice", test, then.key, otherwise.key
    return builder.define(key, builder.union([then, otherwise]), state, result)


@value_of(nodes.Element)
def _element(translator: Translator, node: nodes.Element, result: int | None) -> Form:
    index, *items = translator.forms(node.args)
    translator.need(member(translator, index, Domain.between(0, len(items) - 1)))
    return select(translator, index, items, result)


def select(builder: Builder, index: Form, items: list[Form], result: int | None = None) -> Form:
    """Return `items[index]`, or some value that the index determines if it is out of range."""
    possible = builder.values(index)
    places = possible & Domain.between(0, len(items) - 1)
    if places.size <= 1:
        return items[places.lo] if places else number(0)
    if places == possible and not any(items[at].terms for at in places):
        if (line := _line(index, places, items)) is not None:
            return line
        cells = prod(builder.domains[axis].size for axis in index.terms)
        if Table in builder.accepts and len(index.terms) > 1 and cells <= len(items):
            return _look_up(builder, index, items, result)
    position, shift = _position(builder, index, places)
    inside = builder.domains[position].size == places.size
    options = {
        at: items[at + shift if inside or at + shift in places else places.lo]
        for at in builder.domains[position]
    }
    domain = builder.union(list(options.values()))

    def state(chosen: int) -> None:
        if Element in builder.accepts:
            spare = items[places.lo]
            listed = [options.get(at, spare) for at in range(max(options) + 1)]
            builder.emit(Element(chosen, position, builder.variables(listed)))
        else:
            _decompose(builder, chosen, position, options, domain)

    key = "element", position, tuple([option.key for option in options.values()])
    return builder.define(key, domain, state, result)


def _line(index: Form, places: Domain, items: list[Form]) -> Form | None:
    """Return the form that constant items follow, if they rise by equal steps."""
    slope = (items[places.hi].constant - items[places.lo].constant) // (places.hi - places.lo)
    if any(items[b].constant - items[a].constant != slope * (b - a) for a, b in pairwise(places)):
        return None
    return (index - places.lo) * slope + items[places.lo]


def _look_up(builder: Builder, index: Form, items: list[Form], result: int | None) -> Form:
    """Return an entry of a constant matrix by a table, which also prunes the row and the column."""
    axes, strides = list(index.terms), index.terms.values()
    rows = []
    for cell in product(*(builder.domains[axis] for axis in axes)):
        rows.append((*cell, items[sum(map(mul, cell, strides), index.constant)].constant))
        builder.tick()
    return builder.define(
        ("matrix", tuple(axes), tuple(rows)),
        Domain.of({row[-1] for row in rows}),
        lambda entry: require_rows(builder, [*axes, entry], rows),
        result,
    )


def _position(builder: Builder, index: Form, places: Domain) -> tuple[int, int]:
    """Return a small, non-negative variable and a shift whose sum is any index in `places`.

    The index's own variable serves where it can, since a copy would not pass on its holes.
    """
    if list(index.terms.values()) == [1]:
        variable, shift = builder.shifted(index)
        if builder.lows[variable] >= 0 and builder.highs[variable] <= 2 * places.hi + 8:
            return variable, shift
    inside = reify(builder, member(builder, index, places))
    if inside == TRUE:
        return builder.variable(index), 0

    def state(position: int) -> None:
        require(builder, equal(builder, builder.view(position), index), (inside,))
        require(builder, equal(builder, builder.view(position), places.lo), (~inside,))

    return builder.variable(builder.define(("position", index.key, places), places, state)), 0


def _decompose(
    builder: Builder, chosen: int, position: int, options: dict[int, Form], domain: Domain
) -> None:
    value = builder.view(chosen)
    require(builder, member(builder, value, domain))
    supports: dict[int, list[int]] = {}
    for at, option in options.items():
        here = builder.equals(position, at)
        require(builder, equal(builder, value, option), (here,))
        supports.setdefault(option.constant, []).append(here)
    if not any(option.terms for option in options.values()):
        for constant, literals in supports.items():
            builder.clause([~builder.equals(chosen, constant), *literals])
