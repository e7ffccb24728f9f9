"""Values that first occur in a given order, which breaks their symmetry."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from adapters.draws.small import Draws
from adapters.draws.wide import WideDraws
from adapters.errors import ModelError
from adapters.model.catalogue import Items, element, maximum
from adapters.model.expressions import Constraint, Expr, IntVar, expression
from adapters.model.globals import Auxiliaries, Global, Values

_MOST_LISTED = 8  # values of an item for each of the chain, up to which its rank is a look-up


class ValuePrecedence(Global):
    """Each of `values` occurs in `items` only after the one before it has. None is 1, 2, 3..."""

    kind = "value_precedence"
    items: tuple[Expr, ...]
    values: tuple[int, ...] | None = None

    def validate(self) -> None:
        if self.values and len(set(self.values)) < len(self.values):
            raise ModelError("the values of value_precedence must all differ")

    def holds(self, value: Values) -> bool:
        met = dict.fromkeys([value[item] for item in self.items])
        if self.values is None:
            return all(each == rank for rank, each in enumerate((v for v in met if v > 0), 1))
        chain = set(self.values)
        firsts = tuple([each for each in met if each in chain])
        return firsts == self.values[: len(firsts)]

    def decompose(self, aux: Auxiliaries) -> Iterator[Constraint]:
        """An item's rank in the chain is at most one more than the highest before it."""
        highest = expression(0)
        for place, item in enumerate(self.items):
            rank = self._rank(item, *aux.bounds(item))
            yield rank <= highest + 1
            if place + 1 < len(self.items):
                before, highest = highest, maximum(highest, rank)
                yield highest <= before + 1  # implied, but it passes lower bounds backwards

    def _rank(self, item: Expr, lo: int, hi: int) -> Expr:
        """Return an item's place in the chain, from 1. For any other value it is 0 or less."""
        chain = self.values
        if chain is None:
            return item
        if chain and hi <= chain[-1] and chain == tuple(range(chain[0], chain[0] + len(chain))):
            return item - (chain[0] - 1)
        ranks = {value: at for at, value in enumerate(chain, 1)}
        if hi - lo > _MOST_LISTED * len(chain):
            return expression(sum(at * (item == value) for value, at in ranks.items()))
        return element([ranks.get(value, 0) for value in range(lo, hi + 1)], item - lo)

    def shown(self) -> Sequence[object]:
        return [self.items] if self.values is None else [self.items, self.values]

    @staticmethod
    def draw(draw: Draws) -> Constraint:
        chain = draw.sample(range(-1, 4), draw.length()) if draw.chance(0.6) else None
        return value_precedence(draw.operands(draw.length(4), -1, 3), chain)

    @staticmethod
    def draw_wide(draw: WideDraws) -> Constraint:
        if draw.chance(0.3):
            return value_precedence([draw.variable(at) for at in draw.near([1, 0, 2, 1, 3])])
        items, values = draw.items()
        chain = list(dict.fromkeys([*values, draw.point()]))
        return value_precedence(items, chain[::-1] if draw.slips() else chain)

    @staticmethod
    def edges(lists: list[list[Any]], x: IntVar, y: IntVar) -> Iterator[Constraint]:
        for chain in (None, [], [1, -2, 0]):
            yield from (value_precedence(items, chain) for items in lists)
        yield value_precedence([x // y], [])


def value_precedence(items: Items, values: Iterable[int] | None = None) -> Constraint:
    """Each of `values` occurs among the items only after the one before it has occurred.

    Other values are free. Without `values`, the chain is 1, 2, 3 and so on.
    """
    return ValuePrecedence(items, values)  # type: ignore[arg-type]
