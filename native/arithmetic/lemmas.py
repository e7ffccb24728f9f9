"""Solves the linear part of a kernel around a few variables exactly, case by case."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from math import floor
from typing import NamedTuple

from native.arithmetic.elimination import (
    Budget,
    Contradiction,
    Elimination,
    Number,
    OutOfWork,
    Row,
    Terms,
)
from native.arithmetic.linear_content import LinearContent
from native.kernel.kernel import Kernel
from native.kernel.notation import FALSE, Inequality, Literal, Statement

_MOST_VARIABLES = 40  # elimination can square the rows with each
_DEEPEST = 60  # cases within cases
_TICKS_A_STEP = 100  # of elimination, which is plain Python


class Finding(NamedTuple):
    """What `consult` found out."""

    premises: list[Literal]
    """Literals that hold now."""
    point: dict[int, int] | None
    """Values that meet the linear part under the premises. None if the premises cannot all hold."""


def leap(kernel: Kernel, suspects: list[int], steps: int) -> bool:
    """Raise the first of some creeping signed variables to its final bound, or find a conflict."""
    # One that has come to rest is a constant of the rows, so they say nothing of its bound.
    suspects = [var for var in suspects if len(set(kernel.bounds(var))) > 1]
    if not 0 < len({var >> 1 for var in suspects}) <= _MOST_VARIABLES:
        return False
    # The variables that stand still can matter too, as remainders do, but they cost more.
    return any(_leap(kernel, suspects, steps, widen) for widen in (False, True))


def _leap(kernel: Kernel, suspects: list[int], steps: int, widen: bool) -> bool:
    var = suspects[0]
    system = _System(kernel, lambda each: kernel.bounds(each)[0], steps)
    try:
        system.gather(suspects, widen)
        solved = system.eliminate([], var)
        if solved.least <= kernel.bounds(var)[0]:
            return False
        system.source.post(system.premises(solved.support), (var, solved.least))
    except Contradiction as contradiction:
        system.source.post(system.premises(contradiction.support), FALSE)
    except OutOfWork:
        return False
    finally:
        system.charge()
    return True


def consult(
    kernel: Kernel, seeds: Iterable[int], objective: int, base: int, steps: int
) -> Finding | None:
    """Solve around some variables, as if no wide domain had been split. None if that takes long.

    The point is low in `objective`, a signed variable. The assumptions are on level `base`.
    """
    system = _System(kernel, lambda each: system.source.given(each, base), steps)
    try:
        with suppress(OutOfWork):
            system.gather(seeds, widen=True)
            point = system.solve([], objective)
            return Finding(system.premises(-1), point)
    except Contradiction as contradiction:
        return Finding(system.premises(contradiction.support), None)
    finally:
        system.charge()
    return None


class _System:
    """Rows over some variables. Any other counts at the bound that `lowest` gives it."""

    def __init__(self, kernel: Kernel, lowest: Callable[[int], int], steps: int) -> None:
        self.source = LinearContent(kernel)
        self._lowest, self._steps, self._budget = lowest, steps, Budget(steps)
        self._variables: dict[int, None] = {}
        self._bits: dict[Literal, int] = {}
        self._rows: list[Row] = []
        self._choices: list[tuple[int, list[Row]]] = []

    def gather(self, seeds: Iterable[int], widen: bool) -> None:
        """Take the statements about the seeds and, if `widen`, about their neighbours in turn."""
        waiting = list(dict.fromkeys([var & ~1 for var in seeds]))
        statements: list[Statement] = []
        for var in waiting:
            if var in self._variables or self._lowest(var) + self._lowest(var ^ 1) == 0:
                continue
            if len(self._variables) == _MOST_VARIABLES:
                break
            self._variables[var] = None
            for side in (var, var ^ 1):
                for statement in self.source.about(side):
                    others = [other & ~1 for terms, _ in statement[1] for _, other in terms]
                    self._budget.spend(4 + len(others))
                    waiting += others if widen else ()
                    statements.append(statement)
        for var in self._variables:
            for side in (var, var ^ 1):
                bound = side, self._lowest(side)
                self._rows.append(self._row(([(1, side ^ 1)], -bound[1]), self._support([bound])))
        for statement in statements:
            support, rows = self._cases(statement)
            if len(rows) == 1:
                self._rows.append(rows[0])
            else:
                self._choices.append((support, rows))
        for var, value in self.premises(-1):  # a bound that switches a row on is a row too
            if var & ~1 in self._variables:
                bound = var, value
                self._rows.append(self._row(([(1, var ^ 1)], -value), self._support([bound])))

    def eliminate(self, chosen: list[Row], goal: int) -> Elimination:
        terms = {goal & ~1: -1 if goal & 1 else 1} if goal & ~1 in self._variables else {}
        return Elimination([*self._rows, *chosen], terms, self._budget)

    def solve(self, chosen: list[Row], goal: int) -> dict[int, int]:
        """Return a solution, splitting on whatever a point misses, or raise `Contradiction`."""
        if len(chosen) > _DEEPEST:
            raise OutOfWork
        point = self.eliminate(chosen, goal).point()
        choice = self._missed(point)
        if choice is None:
            return {var: int(point[var]) for var in self._variables}
        support, rows = choice
        branch = self._support([(-1, len(chosen))])
        for row in rows:
            try:
                return self.solve([*chosen, row._replace(support=row.support | branch)], goal)
            except Contradiction as contradiction:
                if not contradiction.support & branch:
                    raise
                support |= contradiction.support & ~branch
        raise Contradiction(support)

    def premises(self, support: int) -> list[Literal]:
        literals = [lit for lit, bit in self._bits.items() if support & bit and lit[0] >= 0]
        return list(self.source.open_premises(literals))

    def charge(self) -> None:
        self.source.charge(_TICKS_A_STEP * (self._steps - self._budget.left))

    def _missed(self, point: dict[int, Number]) -> tuple[int, list[Row]] | None:
        """Return cases of which a solution meets one and the point none, the nearest first."""

        def excess(row: Row) -> Number:
            return sum([factor * point[var] for var, factor in row.terms.items()]) - row.bound

        for support, rows in self._choices:
            self._budget.spend(2 * len(rows))
            if all(excess(row) > 0 for row in rows):
                return support, sorted(rows, key=excess)
        for var in self._variables:
            if (below := floor(point[var])) != point[var]:
                return 0, sorted(
                    [Row({var: 1}, below, 0), Row({var: -1}, -below - 1, 0)], key=excess
                )
        found = self.source.objection(_Point(point, self._lowest))
        if found is None:
            return None
        support, rows = self._cases(found)
        self._budget.spend(10 * len(rows))
        return (support, sorted(rows, key=excess)) if all(excess(r) > 0 for r in rows) else None

    def _cases(self, statement: Statement) -> tuple[int, list[Row]]:
        support = self._support(statement[0])
        return support, [self._row(inequality, support) for inequality in statement[1]]

    def _row(self, inequality: Inequality, support: int) -> Row:
        summands, bound = inequality
        terms: Terms = {}
        for factor, var in summands:
            if var & ~1 in self._variables:
                terms[var & ~1] = terms.get(var & ~1, 0) + (-factor if var & 1 else factor)
            else:
                bound -= factor * (least := self._lowest(var))
                support |= self._support([(var, least)])
        return Row({var: factor for var, factor in terms.items() if factor}, bound, support)

    def _support(self, literals: Iterable[Literal]) -> int:
        support = 0
        for literal in literals:
            support |= self._bits.setdefault(literal, 1 << len(self._bits))
        return support


class _Point(dict[int, int]):
    """Values of signed variables. Those that can only have one value have it too."""

    def __init__(self, point: dict[int, Number], lowest: Callable[[int], int]) -> None:
        for var, value in point.items():
            self[var], self[var ^ 1] = int(value), -int(value)
        self._lowest = lowest

    def __contains__(self, var: object) -> bool:
        return super().__contains__(var) or (
            isinstance(var, int) and self._lowest(var) + self._lowest(var ^ 1) == 0
        )

    def __missing__(self, var: int) -> int:
        return self._lowest(var)
