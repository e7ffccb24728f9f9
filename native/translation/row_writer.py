"""Writes linear rows over a kernel's variables and literals, and ties the literals to them."""

from collections.abc import Iterable, Mapping
from itertools import pairwise
from typing import NamedTuple

from native.kernel.kernel import LARGEST
from native.kernel.notation import Literal, negated
from native.translation.translation import Translation

MOST_VALUES = 512  # of a variable that gets a column for each
_MOST_ENTRIES = 300_000  # of all rows, counting a few more for each: about half a second
_OVERHEAD = 5

Sum = list[tuple[int, int | Literal]]
"""Factors with signed variables, or with literals that count 1 when true."""


class Row(NamedTuple):
    """`lo <= sum of factor times variable <= hi`."""

    terms: dict[int, int]
    lo: int
    hi: int


class RowWriter:
    def __init__(self, to: Translation) -> None:
        self._to, self._kernel = to, to.kernel
        self.rows: list[Row] = []
        self.columns: set[int] = set()
        self.room = _MOST_ENTRIES
        self._steps: dict[int, dict[int, Literal]] = {}
        """By variable and value: the Boolean that says it is at least that."""
        self._functions: list[tuple[int, int, Mapping[int, int]]] = []

    def add(
        self, items: Iterable[tuple[int, int | Literal]], lo: int | None, hi: int | None
    ) -> None:
        """Add a row, unless it says nothing or its numbers are too large."""
        terms: dict[int, int] = {}
        constant, bounds = 0, self._kernel.root_bounds
        for factor, item in items:
            var = item if isinstance(item, int) else item[0]
            least, most = bounds(var)
            if not isinstance(item, int):
                if not least < item[1] <= most:
                    constant += factor * (item[1] <= least)
                    continue
                if most - least > 1:
                    var = self._step(item)[0]
                    least, most = bounds(var)
                constant -= factor * least
            if least == most:
                constant += factor * least
            else:
                terms[var & ~1] = terms.get(var & ~1, 0) + (-factor if var & 1 else factor)
        self.room -= _OVERHEAD + len(terms)
        terms = {var: factor for var, factor in terms.items() if factor}
        least, most, magnitude = self.span(terms)
        row = Row(
            terms,
            least if lo is None else max(lo - constant, least),
            most if hi is None else min(hi - constant, most),
        )
        if len(terms) > 1 and magnitude < LARGEST // 2 and 0 <= row.hi - row.lo < most - least:
            self.rows.append(row)
            self.columns.update(terms)

    def span(self, terms: Mapping[int, int]) -> tuple[int, int, int]:
        """Return the least and the most that terms add up to, and the most of any part of them."""
        least = most = magnitude = 0
        for var, factor in terms.items():
            lo, hi = self._kernel.root_bounds(var ^ (factor < 0))
            factor = abs(factor)
            least, most = least + factor * lo, most + factor * hi
            magnitude += factor * (hi if hi > -lo else -lo)
        return least, most, magnitude

    def equate(self, boolean: int, literal: Literal) -> None:
        """Note that a Boolean variable is 1 exactly if a literal holds."""
        least, most = self._kernel.root_bounds(literal[0])
        if least < literal[1] <= most and most - least > 1:
            self._step(literal, (boolean, 1))
        self.add([(1, boolean), (-1, literal)], 0, 0)

    def function(self, key: int, result: int, images: Mapping[int, int]) -> None:
        """Note that `key` takes only values with an image, and that `result` is that image."""
        self._functions.append((key, result, images))

    def finish(self) -> None:
        """Add what the Booleans in the rows mean for their variables, and so for each other."""
        waiting, count = self._functions, -1
        while len(waiting) != count and self.room > 0:
            valued, count = self._valued(), len(waiting)
            waiting = [each for each in waiting if not self._link(*each, valued)]
            self.room -= count + len(self.columns) // _OVERHEAD
        valued = self._valued()
        for var in sorted({*valued, *self._steps}):
            used, steps = valued.get(var, {}), sorted(self._steps.get(var, {}).items())
            most = min(2 * len(used) + 2, MOST_VALUES)
            if used and self._kernel.count_values(var, most + 1) <= most:
                self._all_values(var, steps)
            else:
                self._some_values(var, used, steps)
            self._to.checkpoint()

    def _step(self, literal: Literal, boolean: Literal | None = None) -> Literal:
        if literal[0] & 1:
            return negated(self._step(negated(literal), boolean and negated(boolean)))
        steps = self._steps.setdefault(literal[0], {})
        if literal[1] not in steps:
            if boolean is None:
                boolean = self._to.new_literal()
                self._kernel.add_clause([negated(boolean), literal])
                self._kernel.add_clause([boolean, negated(literal)])
            steps[literal[1]] = boolean
        return steps[literal[1]]

    def _valued(self) -> dict[int, dict[int, Literal]]:
        """Return the variables whose value Booleans are in the rows, with those."""
        valued: dict[int, dict[int, Literal]] = {}
        for boolean in self.columns:
            if meaning := self._kernel.meaning(boolean):
                valued.setdefault(meaning[0], {})[meaning[1]] = boolean, 1
        return valued

    def _link(
        self, key: int, result: int, images: Mapping[int, int], valued: Mapping[int, object]
    ) -> bool:
        if key & ~1 not in valued or result & ~1 not in valued or self.room < 0:
            return False
        keys, results = self._to.encode(key, MOST_VALUES), self._to.encode(result, MOST_VALUES)
        if keys and results:
            sums: dict[int, Sum] = {value: [(-1, lit)] for value, lit in results.items()}
            for value, lit in keys.items():
                if images.get(value) in sums:
                    sums[images[value]].append((1, lit))
            for items in sums.values():
                self.add(items, 0, 0)
        return True

    def _all_values(self, var: int, steps: list[tuple[int, Literal]]) -> None:
        literals = self._to.encode(var, MOST_VALUES) or {}
        if not literals:
            return
        self.add([(1, lit) for lit in literals.values()], 1, 1)
        if var in self.columns:
            least = min(literals)
            self.add(
                [*[(v - least, lit) for v, lit in literals.items()], (-1, var)], -least, -least
            )
        for (start, step), (end, above) in pairwise([*steps, (LARGEST + 1, (0, 1))]):
            between = [(1, lit) for value, lit in literals.items() if start <= value < end]
            self.add([*between, (-1, step), (1, above)], 0, 0)

    def _some_values(
        self, var: int, used: dict[int, Literal], steps: list[tuple[int, Literal]]
    ) -> None:
        lo, hi = self._kernel.root_bounds(var)
        self.add([(1, lit) for lit in used.values()], None, 1)
        for (_, step), (_, above) in pairwise(steps):
            self.add([(1, step), (-1, above)], 0, None)
        if steps and (used or var in self.columns):
            ends = [lo, *[value for value, _ in steps], hi + 1]
            gaps = [end - start for start, end in pairwise(ends)]
            booleans = [step for _, step in steps]
            self.add([*zip(gaps[:-1], booleans, strict=True), (-1, var)], None, -lo)
            self.add([*zip(gaps[1:], booleans, strict=True), (-1, var)], 1 - ends[1], None)
        if used and var in self.columns:
            while lo in used:
                lo += 1
            while hi in used:
                hi -= 1
            self.add([*[(value - lo, lit) for value, lit in used.items()], (-1, var)], None, -lo)
            self.add([*[(value - hi, lit) for value, lit in used.items()], (-1, var)], -hi, None)
