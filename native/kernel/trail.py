# mypy: disable-error-code="assignment,attr-defined,has-type"
"""Bounds and their history. The innermost operations are inline, in `trail.pxd`."""

from typing import Any

import cython
from cython.cimports.native.kernel.literals import LIMIT, NOTHING, Int, Lit, Long, always, at_least
from cython.cimports.native.kernel.trail import SEARCH, Change, Event, Level


class Trail:
    """The bounds of all variables, and each event that tightened one, with its reason."""

    def __cinit__(self) -> None:
        self.add_variable(0, 0)
        self.source = SEARCH
        self.guard = always()

    def add_variable(self, lo: Long, hi: Long) -> Int:
        var: Int = self.low.size()
        self.low.push_back(lo)
        self.low.push_back(-hi)
        self.root.push_back(lo)
        self.root.push_back(-hi)
        self.last.resize(var + 2, -1)
        self.heeded.resize(var + 2, 0)
        self.saved.push_back(NOTHING)
        return var

    def add_cell(self, value: Long) -> Int:
        self.cells.push_back(value)
        return self.cells.size() - 1

    def open_level(self, decision: Lit) -> None:
        level: Level = Level(self.events.size(), self.reasons.size(), self.changes.size(), decision)
        self.levels.push_back(level)
        self.level += 1

    def undo(self, level: Int) -> None:
        """Return to the end of `level`, whose events have all been propagated."""
        if self.level <= level:
            return
        mark: Level = self.levels[level]
        low: cython.pointer[Long] = self.low.data()
        at: Int = self.events.size()
        while at > mark.events:
            at -= 1
            event: cython.pointer[Event] = cython.address(self.events[at])
            var: Int = event.var
            if low[var] + low[var ^ 1] == 0:
                self.saved[var >> 1] = low[var & ~1]
            low[var] = event.old
            self.last[var] = event.previous
        at = self.changes.size()
        while at > mark.changes:
            at -= 1
            change: Change = self.changes[at]
            self.cells[change.cell] = change.old
        self.events.resize(mark.events)
        self.changes.resize(mark.changes)
        self.reasons.resize(mark.reasons)
        self.levels.resize(level)
        self.head, self.sealed, self.level = mark.events, mark.reasons, level
        self.failing = False

    def compact(self) -> None:
        """At the root, drop the events that have been propagated: facts need no reasons."""
        left: Int = self.events.size() - self.head
        at: Int
        for at in range(left):
            self.events[at] = self.events[self.head + at]
        self.events.resize(left)
        self.reasons.clear()
        self.head = self.sealed = 0

    def variable(self, var: object) -> Int:
        """Return a signed variable that Python gave, once it is known to exist."""
        number: Int = var
        if not 0 <= number < cython.cast(Int, self.low.size()):
            raise ValueError(f"the kernel has no variable {var}")
        return number

    def literal(self, pair: Any) -> Lit:
        """Return the literal for a (signed variable, value) pair that Python gave."""
        var, value = pair
        return at_least(self.variable(var), max(-LIMIT, min(value, LIMIT + 1)))
