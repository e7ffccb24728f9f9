# mypy: disable-error-code="attr-defined,has-type"
"""The PLM loop: filter, then record, repair and forget at a dead end, or else extend."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from enum import IntEnum
from typing import TYPE_CHECKING

import cython
from cython.cimports.native.kernel.kernel import CONFLICT, CONSISTENT, PAUSED, as_pairs
from cython.cimports.native.kernel.literals import (
    LIMIT,
    NOTHING,
    Int,
    Lit,
    Long,
    always,
    at_most,
)
from cython.cimports.native.kernel.trail import (
    DECISION,
    decide,
    fixed,
    is_open,
    lower,
    post,
    upper,
)
from cython.cimports.native.search.components import Context, Filter, Learning, Moving
from cython.cimports.native.search.plm import catching

from native.kernel.notation import Literal


class Outcome(IntEnum):
    """How a slice of search ended."""

    RUNNING = 0
    SOLVED = 1
    """It stands at a solution of a problem without an objective."""
    EXHAUSTED = 2
    """Under the assumptions there is no solution, or none better than the latest."""
    GAVE_UP = 3


RUNNING = cython.declare(Int, 0)
SOLVED = cython.declare(Int, 1)
EXHAUSTED = cython.declare(Int, 2)
GAVE_UP = cython.declare(Int, 3)
# Only bounds that creep make a longer trail than this. An event takes 40 bytes.
LONGEST_TRAIL = cython.declare(cython.size_t, 1_000_000)
EVENTS_A_VARIABLE = cython.declare(cython.size_t, 64)


class Search:
    """One search over a kernel, run in slices. Between slices the kernel may be added to."""

    if TYPE_CHECKING:  # what the .pxd and __cinit__ show to Python

        def __init__(self, *arguments: object) -> None: ...

    def __cinit__(
        self, context: Context, propagation: Filter, learning: Learning, moving: Moving
    ) -> None:
        self.context, self.kernel = context, context.kernel
        self.trail, self.analysis = context.trail, context.analysis
        self.propagation, self.learning, self.moving = propagation, learning, moving
        self.ceiling = LIMIT
        propagation.bind(context)
        learning.bind(context)
        moving.bind(context)
        moving.learning = learning

    def loop(self) -> Int:
        while self.trail.ticks <= self.tick_limit and self.context.conflicts < self.conflict_limit:
            outcome: Int = self.propagation.filter(self.tick_limit)
            if outcome == PAUSED:
                break
            if outcome == CONFLICT:
                if not self.record():
                    return EXHAUSTED
                self.moving.repair()
                self.learning.prune()
                if self.context.gave_up:
                    return GAVE_UP
            elif self.trail.level < self.context.base:
                self.assume_all()
            elif not self.moving.extend():
                self.keep_solution()
                if self.context.objective < 0:
                    return SOLVED
                self.tighten(lower(self.trail, self.context.objective) - 1)
        longest: cython.size_t = LONGEST_TRAIL + EVENTS_A_VARIABLE * self.trail.low.size()
        return GAVE_UP if self.trail.events.size() > longest else RUNNING

    def record(self) -> Int:
        """Learn from the conflict. Return False if no decision is to blame."""
        self.context.conflicts += 1
        self.context.clause = -1
        if self.analysis.locate() <= self.context.base:
            self.analysis.to_decisions()
        else:
            self.learning.learn()
            self.moving.branching.notice()
        if not self.analysis.nogood.empty() and self.analysis.levels[0] > self.context.base:
            return True
        self.clash = self.analysis.nogood
        self.exhausted = True
        return False

    def assume_all(self) -> None:
        """Post the assumptions together on level 1."""
        self.trail.open_level(always())
        self.trail.ticks += self.assumptions.size()
        at: Int
        for at in range(self.assumptions.size()):
            if not post(self.trail, self.assumptions[at], DECISION, 0):
                return
        if self.retractable and self.context.objective >= 0:
            post(self.trail, at_most(self.context.objective, self.ceiling), DECISION, 0)

    def keep_solution(self) -> None:
        self.context.solutions += 1
        self.best.resize(self.context.target.size())
        self.trail.ticks += self.best.size()
        at: Int
        for at in range(self.best.size()):
            mirrored: cython.bint = self.context.derived[at] == 2
            self.best[at] = upper(self.trail, 2 * at) if mirrored else lower(self.trail, 2 * at)
        if self.context.objective >= 0:
            self.context.target = self.best

    def tighten(self, ceiling: Long) -> None:
        self.ceiling = ceiling
        self.kernel.undo(0)
        if not self.retractable:
            post(self.trail, at_most(self.context.objective, ceiling), DECISION, 0)
        self.moving.resume(False)

    def rewind(self, afresh: cython.bint) -> None:
        """Return to the root, and let the components see what the kernel has gained."""
        if self.busy:
            raise RuntimeError("a search cannot be changed or run while it is running")
        self.kernel.undo(0)
        self.known = self.trail.low.size()
        self.context.grow()
        self.propagation.grow()
        self.learning.grow()
        self.moving.grow()
        self.moving.resume(afresh)

    def advance(self, ticks: Long, conflicts: Long = LIMIT) -> Outcome:
        """Search without the GIL for about `ticks`, or until there are `conflicts` in all."""
        if self.busy or self.known != self.trail.low.size():
            self.rewind(False)
        if self.exhausted:
            return Outcome.EXHAUSTED
        self.tick_limit, self.conflict_limit = self.trail.ticks + ticks, conflicts
        self.context.gave_up = False
        self.context.absent += self.trail.ticks - self.left_at
        self.busy = True
        try:
            with cython.nogil:
                outcome: Int = catching(step, cython.cast(cython.p_void, self))
        finally:
            self.busy, self.left_at = False, self.trail.ticks
        if outcome < 0:
            raise_pending()
        return Outcome(outcome)

    def refresh(self) -> None:
        """Call after adding constraints to the kernel."""
        self.rewind(False)

    def assume(self, literals: Iterable[Literal]) -> None:
        """Search under these literals from now on, with no ceiling on the objective.

        Nogoods name the assumptions and the ceiling they rest on, so they all stay valid.
        """
        listed = list(literals)
        self.rewind(True)
        self.assumptions.clear()
        for pair in listed:
            self.assumptions.push_back(self.trail.literal(pair))
        self.context.base, self.retractable = 1, True
        self.ceiling, self.exhausted = LIMIT, False

    def minimise(self, var: int | None) -> None:
        """Make a signed variable the objective, or have none."""
        self.rewind(False)
        self.context.objective = -1 if var is None else self.trail.variable(var)

    def derive(self, var: Int) -> None:
        """Never branch on a signed variable that others only push up: its bound is its value."""
        self.trail.variable(var)
        self.context.grow()
        self.context.derived[var >> 1] = 1 + (var & 1)

    def limit_objective(self, ceiling: int) -> None:
        """Look only for solutions whose objective is at most `ceiling`."""
        if self.context.objective >= 0 and ceiling < self.ceiling:
            self.rewind(False)
            self.tighten(max(ceiling, -LIMIT))

    def steer(
        self, literals: Iterable[Literal], values: Iterable[tuple[int, int]], ticks: Long
    ) -> None:
        """Aim at (variable, value) pairs, and at all that follows from them and from `literals`.

        Those that propagation refutes are still aimed at, but nothing follows from them.
        """
        wishes, pairs = list(literals), list(values)
        self.rewind(True)
        limit: Long = self.trail.ticks + ticks
        consistent: cython.bint = self.kernel.propagate(limit) == CONSISTENT
        for var, value in pairs:
            wishes += [(var, value), (var ^ 1, -value)]
        if consistent:  # a solution can be taken in one step
            self.trail.open_level(always())
            for pair in wishes:
                post(self.trail, self.trail.literal(pair), DECISION, 0)
            if self.kernel.propagate(limit) != CONSISTENT:
                self.kernel.undo(0)
        for pair in wishes if consistent and not self.trail.level else ():
            lit: Lit = self.trail.literal(pair)
            if is_open(self.trail, lit):
                decide(self.trail, lit)
                if self.kernel.propagate(limit) != CONSISTENT:
                    self.kernel.undo(self.trail.level - 1)
        at: Int
        for at in range(self.context.target.size()):
            known: cython.bint = fixed(self.trail, 2 * at)
            self.context.target[at] = lower(self.trail, 2 * at) if known else NOTHING
        self.kernel.undo(0)
        self.aim(pairs)

    def aim_like(self, other: Search) -> None:
        """Aim at the same values as another search in the same kernel."""
        self.rewind(True)
        self.context.target = other.context.target
        self.context.grow()

    def aim(self, values: Iterable[tuple[int, int]]) -> None:
        """Aim at (variable, value) pairs, leaving the other targets as they are."""
        self.context.grow()
        for var, value in values:
            lit: Lit = self.trail.literal((var, value))
            self.context.target[lit.var >> 1] = -lit.value if lit.var & 1 else lit.value

    def lean(self, literals: Iterable[Literal]) -> None:
        """Try each literal's bound first as its variable's value, until the search learns more."""
        for pair in literals:
            lit: Lit = self.trail.literal(pair)
            self.trail.saved[lit.var >> 1] = -lit.value if lit.var & 1 else lit.value

    def exclude(self, counted: Sequence[int]) -> None:
        """Forbid the values that the latest solution gives to some variables."""
        clause = []
        for var, value in zip(counted, self.solution(counted), strict=True):
            clause += [(var, value + 1), (var ^ 1, 1 - value)]
        self.rewind(False)
        self.kernel.add_clause(clause)

    def solution(self, variables: Iterable[int]) -> list[int]:
        """Return the values of signed variables in the latest solution."""
        values = []
        var: Int
        for var in variables:
            if not 0 <= var < 2 * cython.cast(Int, self.best.size()):
                raise ValueError(f"no solution gives variable {var} a value")
            values.append(-self.best[var >> 1] if var & 1 else self.best[var >> 1])
        return values

    @property
    def core(self) -> list[Literal]:
        """Once exhausted: assumptions that cannot all hold, the objective's ceiling being one."""
        return as_pairs(self.clash.data(), self.clash.size())

    def floor(self) -> int:
        """Return a value that no solution's objective is below, under the assumptions."""
        objective: Int = self.trail.variable(self.context.objective)
        bound: Long = lower(self.trail, objective)
        at: Int = self.trail.last[objective]
        while at >= 0 and self.trail.events[at].level > self.context.base:
            bound, at = self.trail.events[at].old, self.trail.events[at].previous
        return int(min(bound, self.ceiling + 1))


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def step(search: cython.p_void) -> Int:
    return cython.cast(Search, search).loop()


@cython.cfunc
@cython.exceptval(-1, check=False)
def raise_pending() -> Int:
    """Let the exception that a component raised inside `catching` go on its way."""
    return -1
