# mypy: disable-error-code="attr-defined,has-type"
"""Holes in domains, and Booleans for `x == v`, made only where a constraint needs them."""

import cython
from cython.cimports.native.kernel.literals import Int, Lit, Long, at_least, at_most, vector
from cython.cimports.native.kernel.trail import (
    ASSIGNED,
    BY_MEANING,
    BY_VALUES,
    EXCLUDED,
    GAP,
    PINNED,
    SKIPPED,
    Trail,
    blame,
    lower,
    post,
    upper,
)
from cython.cimports.native.kernel.values import Gap, Mark, Meaning


class Values:
    """Keeps each Boolean `x == v` in step with the bounds of x, and the bounds out of gaps."""

    def __cinit__(self, trail: Trail) -> None:
        self.trail = trail
        self.grow()

    def grow(self) -> None:
        self.slots.resize(self.trail.low.size(), -1)
        self.meanings.resize(self.trail.low.size() >> 1, Meaning(value=0, var=0))

    def slot(self, var: Int) -> Int:
        if self.slots[var] < 0:
            self.slots[var] = self.marks.size()
            self.trail.heeded[var] = self.trail.heeded[var] | BY_VALUES
            self.marks.resize(self.marks.size() + 1)
            self.gaps.resize(self.gaps.size() + 1)
        return self.slots[var]

    def mark_from(self, slot: Int, value: Long) -> Int:
        """Return the place of the first mark that is at least `value`."""
        marks: cython.pointer[Mark] = self.marks[slot].data()
        lo: Int = 0
        hi: Int = self.marks[slot].size()
        if not hi or value <= marks[0].value:
            return 0
        if value - marks[0].value < hi and marks[value - marks[0].value].value == value:
            return value - marks[0].value
        while lo < hi:
            middle: Int = (lo + hi) >> 1
            if marks[middle].value < value:
                lo = middle + 1
            else:
                hi = middle
        return lo

    def gap_at(self, var: Int, value: Long) -> Int:
        """Return the place of the gap that holds `value`, or -1."""
        slot: Int = self.slots[var]
        if slot < 0:
            return -1
        lo: Int = 0
        hi: Int = self.gaps[slot].size()
        while lo < hi:
            middle: Int = (lo + hi) >> 1
            if self.gaps[slot][middle].hi < value:
                lo = middle + 1
            elif self.gaps[slot][middle].lo > value:
                hi = middle
            else:
                return middle
        return -1

    def boolean(self, var: Int, value: Long) -> Int:
        """Return the Boolean for `var == value`, or 0 if there is none."""
        slot: Int = self.slots[var & ~1]
        if slot < 0:
            return 0
        value = -value if var & 1 else value
        at: cython.size_t = self.mark_from(slot, value)
        if at < self.marks[slot].size() and self.marks[slot][at].value == value:
            return self.marks[slot][at].boolean
        return 0

    def contains(self, var: Int, value: Long) -> cython.bint:
        """Whether `var` can still take `value`."""
        if not lower(self.trail, var) <= value <= upper(self.trail, var):
            return False
        boolean: Int = self.boolean(var, value)
        return upper(self.trail, boolean) if boolean else self.gap_at(var, value) < 0

    def list_into(self, var: Int, values: cython.pointer[vector[Long]], most: Long) -> cython.bint:
        """Append the values that `var` can still take. Give up on finding more than `most`."""
        value: Long = lower(self.trail, var)
        while value <= upper(self.trail, var) and most >= 0:
            gap: Int = self.gap_at(var, value)
            if gap >= 0:
                value = self.gaps[self.slots[var]][gap].hi
            elif self.contains(var, value):
                values.push_back(value)
                most -= 1
            value += 1
        return most >= 0

    def add_gap(self, var: Int, lo: Long, hi: Long) -> None:
        """Add a gap above the earlier ones of a new signed variable."""
        slot: Int = self.slot(var)
        self.gaps[slot].push_back(Gap(lo, hi))

    def add_mark(self, var: Int, value: Long, boolean: Int) -> None:
        """At the root, let a new Boolean stand for a value of a variable that is not fixed."""
        mark: Mark = Mark(value, boolean)
        self.meanings[boolean >> 1] = Meaning(value, var)
        self.trail.heeded[boolean] = self.trail.heeded[boolean] | BY_MEANING
        self.trail.heeded[boolean ^ 1] = self.trail.heeded[boolean ^ 1] | BY_MEANING
        self.slot(var ^ 1)
        slot: Int = self.slot(var)
        at: Int = self.marks[slot].size()
        self.marks[slot].push_back(mark)
        while at and self.marks[slot][at - 1].value > value:
            self.marks[slot][at] = self.marks[slot][at - 1]
            at -= 1
        self.marks[slot][at] = mark

    def bound_moved(self, var: Int, old: Long, now: Long) -> cython.bint:
        slot: Int = self.slots[var & ~1]
        marks: cython.pointer[Mark] = self.marks[slot].data()
        sign: Int = -1 if var & 1 else 1  # a negated variable meets the marks from the top down
        end: Int = -1 if var & 1 else self.marks[slot].size()
        at: Int = self.mark_from(slot, 1 - old) - 1 if var & 1 else self.mark_from(slot, old)
        while at != end and sign * marks[at].value < now:
            if not post(self.trail, at_most(marks[at].boolean, 0), EXCLUDED, var):
                return False
            at += sign
        slot = self.slots[var]
        if at != end and sign * marks[at].value == now:
            boolean: Int = marks[at].boolean
            if not upper(self.trail, boolean):
                return post(self.trail, at_least(var, now + 1), SKIPPED, boolean)
            if upper(self.trail, var) == now:
                return post(self.trail, at_least(boolean, 1), ASSIGNED, boolean)
        elif not self.gaps[slot].empty():
            at = self.gap_at(var, now)
            if at >= 0:
                return post(self.trail, at_least(var, self.gaps[slot][at].hi + 1), GAP, at)
        return True

    def boolean_fixed(self, boolean: Int) -> cython.bint:
        """React to the event on a Boolean (true) or on its negation (false)."""
        var: Int = self.meanings[boolean >> 1].var
        value: Long = self.meanings[boolean >> 1].value
        if not boolean & 1:
            return post(self.trail, at_least(var, value), PINNED, boolean) and post(
                self.trail, at_most(var, value), PINNED, boolean
            )
        if lower(self.trail, var) == value:
            return post(self.trail, at_least(var, value + 1), SKIPPED, boolean ^ 1)
        if upper(self.trail, var) == value:
            return post(self.trail, at_most(var, value - 1), SKIPPED, boolean ^ 1)
        return True

    def explain(self, owner: Int, data: Long, lit: Lit) -> None:
        if owner == GAP:
            blame(self.trail, at_least(lit.var, self.gaps[self.slots[lit.var]][data].lo))
            return
        if owner == PINNED:
            blame(self.trail, at_least(data, 1))
            return
        meaning: Meaning = self.meanings[(lit.var if owner == EXCLUDED else data) >> 1]
        if owner == ASSIGNED:
            blame(self.trail, at_least(meaning.var, meaning.value))
            blame(self.trail, at_most(meaning.var, meaning.value))
            return
        var: Int = data if owner == EXCLUDED else lit.var
        value: Long = meaning.value if var == meaning.var else -meaning.value
        if owner == EXCLUDED:
            blame(self.trail, at_least(var, value + 1))
        else:
            blame(self.trail, at_least(var, value))
            blame(self.trail, at_most(data, 0))
