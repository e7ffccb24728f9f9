# mypy: disable-error-code="assignment,attr-defined,has-type"
"""Branching on the solution of a linear relaxation."""

import cython
from cython.cimports.libc.math import fabs, floor
from cython.cimports.native.kernel.literals import (
    Int,
    Long,
    Ranked,
    at_least,
    at_most,
    sort,
)
from cython.cimports.native.kernel.trail import is_open, lower, upper
from cython.cimports.native.relaxation.propagator import Relaxation
from cython.cimports.native.search.branching.opening import Opening
from cython.cimports.native.search.components import Branching, Context

WHOLE = cython.declare(cython.double, 1e-4)  # a value this near to a whole number is taken for it
RELIABLE = cython.declare(cython.double, 2.0)  # costs seen, from which none is tried
TRIAL_PIVOTS = cython.declare(Long, 20)
BATCHES = cython.declare(Int, 20)  # a dive rounds one in so many fractional variables at once
WIDE = cython.declare(Long, 1024)  # values; roundings could creep through a wider domain
LOOKAHEAD = cython.declare(Int, 4)  # trials in a row that find no better candidate
TRIAL_SHARE = cython.declare(cython.double, 0.2)  # of the ticks


class RoundingBranching(Opening):
    """Rounds a fractional variable, then takes the whole values, then asks `rest`.

    It picks the one whose roundings, down and up, have so far cost the relaxation most. Where it
    knows too little of that, it tries them for a few pivots. While `diving`, which ends at a
    conflict, it looks for a good solution instead of a short proof.
    """

    def __cinit__(self, relaxation: Relaxation, rest: Branching) -> None:
        self.relaxation, self.rest = relaxation, rest
        self.gains.resize(2 * relaxation.variables.size())
        self.counts.resize(2 * relaxation.variables.size())
        self.patience = 50 + 4 * relaxation.variables.size()
        self.all_gains, self.all_counts, self.tried, self.whole = 1e-3, 1, -1, -1

    def bind(self, context: Context) -> None:
        if self.relaxation.trail is not context.trail:
            raise ValueError("the relaxation belongs to another search")
        Opening.bind(self, context)

    def notice(self) -> Int:
        if self.context.objective >= 0:
            self.learn(self.relaxation.ceiling() + 1)
        self.diving = self.relaxation.resting = False
        return self.rest.notice()

    def select(self) -> Int:
        if self.solutions < self.context.solutions:
            self.solutions, self.creeping = self.context.solutions, 0
        if self.relaxation.resting and self.continue_batch():
            return True
        if not self.relaxation.is_current():
            self.tried = -1
            return Opening.select(self)
        self.learn(self.relaxation.program.cost())
        if self.whole != self.relaxation.solves:
            if self.list_candidates():
                if self.diving:
                    self.start_batch()
                else:
                    self.choose_rounding()
                return True
            self.whole, self.filled = self.relaxation.solves, 0
        if self.fill():
            return True
        return Opening.select(self)

    def follows(self, column: Int) -> cython.bint:
        var: Int = self.relaxation.variables[column]
        if self.creeping > self.patience and upper(self.trail, var) - lower(self.trail, var) > WIDE:
            return True
        return self.context.derived[var >> 1] or column == self.relaxation.goal

    def list_candidates(self) -> cython.bint:
        entry = cython.declare(Ranked)
        self.candidates.clear()
        at: Int
        for at in range(self.relaxation.variables.size()):
            value: cython.double = self.relaxation.pool.values[at]
            if fabs(value - floor(value + 0.5)) < WHOLE or self.follows(at):
                continue
            lo: Long = lower(self.trail, self.relaxation.variables[at])
            hi: Long = upper(self.trail, self.relaxation.variables[at])
            if lo < value < hi:
                entry.key, entry.item = -self.estimate(2 * at) * self.estimate(2 * at + 1), at
                entry.key /= hi - lo  # wide variables mostly follow from narrow ones
                self.candidates.push_back(entry)
        sort(self.candidates.data(), self.candidates.data() + self.candidates.size())
        self.trail.ticks += (self.relaxation.variables.size() >> 2) + 6 * self.candidates.size()
        return not self.candidates.empty()

    def start_batch(self) -> None:
        """Round up the variables that are nearest to that, several at once if there are many."""
        at: Int
        for at in range(self.candidates.size()):
            column: Int = self.candidates[at].item
            var: Int = self.relaxation.variables[column]
            wide: cython.bint = upper(self.trail, var) - lower(self.trail, var) > 1
            self.candidates[at].key = self.distance(2 * column + 1) + wide
        sort(self.candidates.data(), self.candidates.data() + self.candidates.size())
        self.batch.clear()
        for at in range(self.candidates.size() // BATCHES, -1, -1):
            if not at or self.candidates[at].key < 0.5:
                self.round(2 * self.candidates[at].item + 1)
                self.batch.push_back(self.decision)
        self.tried = -1
        self.continue_batch()

    def continue_batch(self) -> cython.bint:
        found: cython.bint = False
        while not found and not self.batch.empty():
            self.decision = self.batch.back()
            self.batch.pop_back()
            found = is_open(self.trail, self.decision)
        self.relaxation.resting = not self.batch.empty()
        return found

    def choose_rounding(self) -> None:
        began: Long = self.trail.ticks
        chosen: Int = self.candidates[0].item
        saved: cython.bint = False
        most: cython.double = -1
        idle: Int = 0
        at: Int
        for at in range(self.candidates.size() if self.context.objective >= 0 else 0):
            column: Int = self.candidates[at].item
            score: cython.double = -self.candidates[at].key
            known: cython.double = min(self.counts[2 * column], self.counts[2 * column + 1])
            affordable: cython.bint = self.trying < TRIAL_SHARE * self.trail.ticks
            if known < RELIABLE and affordable and self.trail.ticks - began < 300_000:
                if not saved:
                    self.relaxation.program.saved.copy(self.relaxation.program.simplex)
                    saved = True
                down: cython.double = self.try_rounding(2 * column)
                up: cython.double = 0 if down > 1e200 else self.try_rounding(2 * column + 1)
                if max(down, up) > 1e200:  # the failure will fix the variable, with its reason
                    self.round(2 * column + (up > down))
                    self.tried = -1
                    return
                var: Int = self.relaxation.variables[column]
                score = max(down, 1e-6) * max(up, 1e-6)
                score /= upper(self.trail, var) - lower(self.trail, var)
            idle += 1
            if score > most:
                most, chosen, idle = score, column, 0
            if idle >= LOOKAHEAD:
                break
        var = self.relaxation.variables[chosen]
        rising: cython.bint = upper(self.trail, var) - lower(self.trail, var) == 1  # decides more
        self.round(2 * chosen + (rising or self.distance(2 * chosen + 1) < 0.5))

    def try_rounding(self, rounding: Int) -> cython.double:
        """Return by how much a rounding raises the cost at least, which is vast if it fails."""
        column: Int = rounding >> 1
        lo: Long = lower(self.trail, self.relaxation.variables[column])
        hi: Long = upper(self.trail, self.relaxation.variables[column])
        below: Long = cython.cast(Long, floor(self.relaxation.pool.values[column]))
        lo, hi = (below + 1 if rounding & 1 else lo), (hi if rounding & 1 else below)
        ceiling: cython.double = self.relaxation.ceiling()
        cost: cython.double = self.relaxation.program.cost()
        after: cython.double = self.relaxation.program.try_bounds(
            column, lo, hi, ceiling, TRIAL_PIVOTS
        )
        self.trying -= self.trail.ticks
        self.relaxation.charge()
        self.trying += self.trail.ticks
        if after < 1e200 or self.context.solutions:
            self.note(rounding, (min(after, ceiling + 1) - cost) / self.distance(rounding))
        return after - cost

    def round(self, rounding: Int) -> None:
        var: Int = self.relaxation.variables[rounding >> 1]
        below: Long = cython.cast(Long, floor(self.relaxation.pool.values[rounding >> 1]))
        self.decision = at_least(var, below + 1) if rounding & 1 else at_most(var, below)
        self.creeping += upper(self.trail, var) - lower(self.trail, var) > WIDE
        self.tried, self.tried_level = rounding, self.trail.level + 1
        self.tried_distance = self.distance(rounding)
        self.tried_from = self.relaxation.program.cost()

    def fill(self) -> cython.bint:
        """Give the narrowest open column its value."""
        while self.filled < cython.cast(Int, self.relaxation.variables.size()):
            var: Int = self.relaxation.variables[self.filled]
            lo: Long = lower(self.trail, var)
            hi: Long = upper(self.trail, var)
            if lo < hi and not self.follows(self.filled):
                value: Long = cython.cast(
                    Long, floor(self.relaxation.pool.values[self.filled] + 0.5)
                )
                value = min(max(value, lo), hi)
                self.creeping += hi - lo > WIDE
                self.decision = at_least(var, value) if value > lo else at_most(var, value)
                return True
            self.filled += 1
        return False

    def distance(self, rounding: Int) -> cython.double:
        value: cython.double = self.relaxation.pool.values[rounding >> 1]
        return floor(value) + 1 - value if rounding & 1 else value - floor(value)

    def estimate(self, rounding: Int) -> cython.double:
        usual: cython.double = self.all_gains / self.all_counts
        rate: cython.double = (self.gains[rounding] + 0.1 * usual) / (self.counts[rounding] + 0.1)
        return self.distance(rounding) * rate

    def note(self, rounding: Int, gain: cython.double) -> None:
        if gain < 1e30:
            self.gains[rounding] += max(gain, 0)
            self.counts[rounding] += 1
            self.all_gains += max(gain, 0)
            self.all_counts += 1

    def learn(self, cost: cython.double) -> None:
        """Note the cost to which the latest rounding has led."""
        if self.tried >= 0 and self.trail.level == self.tried_level:
            self.note(self.tried, (cost - self.tried_from) / self.tried_distance)
        self.tried = -1
