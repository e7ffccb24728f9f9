# mypy: disable-error-code="assignment,attr-defined,has-type"
"""Branching on the variables of recent conflicts."""

from collections.abc import Iterable

import cython
from cython.cimports.native.kernel.literals import (
    NOTHING,
    Int,
    Lit,
    Long,
    Ranked,
    at_least,
    at_most,
    sort,
)
from cython.cimports.native.kernel.trail import assign_cell, fixed, lower, upper
from cython.cimports.native.rng import uniform
from cython.cimports.native.search.components import Branching, Context

WIDE = cython.declare(Long, 4096)  # a wider domain is halved, not tried value by value
# The first activities are below that of one conflict, which is 1: they only break its ties.
LEADING = cython.declare(cython.double, 1e-3)
NOISE = cython.declare(cython.double, 1e-6)
RESCALING = cython.declare(cython.double, 1e100)  # an increment at which all are scaled down
QUIET = cython.declare(Int, -2)  # the place of a variable that no conflict has involved


class ActivityBranching(Branching):
    """Decides on the most active variable, towards its value in the best solution or its last one.

    An integer variable is split where its latest conflict split it. Before any conflict, the
    `leading` variables come first, in their order. The `deferred` ones wait for all the others:
    they are times, and deciding the orders between them says more than splitting them.

    Only variables that conflicts have involved are in the heap. The quiet ones keep their first
    order in a list, so that a dive through a large model passes each in constant time.

    Given a `period` of conflicts, which grows, every other period without a solution to aim at
    goes towards the values of its longest path, and not the last ones.
    """

    def __cinit__(
        self,
        leading: Iterable[int] = (),
        decay: float = 0.97,
        deferred: Iterable[int] = (),
        period: Long = 0,
    ) -> None:
        self.leading, self.deferred = list(leading), list(deferred)
        self.decay, self.increment = decay, 1
        self.period, self.period_ends, self.longest = period, period, -1

    def bind(self, context: Context) -> None:
        Branching.bind(self, context)
        self.standing, self.passed = self.trail.add_cell(0), self.trail.add_cell(0)
        self.grow()
        for place, var in enumerate(self.leading):
            item: Int = self.trail.variable(var) >> 1
            self.activity[item] = max(
                self.activity[item], LEADING * (2 - place / len(self.leading))
            )
        for var in self.deferred:
            self.waits[self.trail.variable(var) >> 1] = True
        self.heap.clear()
        self.places.assign(self.activity.size(), QUIET)
        rank = cython.declare(Ranked)
        for item in range(self.activity.size()):
            rank.key, rank.item = self.waits[item] - self.activity[item], item
            self.quiet.push_back(rank)
        sort(self.quiet.data(), self.quiet.data() + self.quiet.size())

    def grow(self) -> None:
        item: Int
        for item in range(self.activity.size(), self.trail.low.size() >> 1):
            self.activity.push_back(NOISE * uniform(self.context.random))
            self.waits.push_back(False)
            self.focus.push_back(NOTHING)
            self.furthest.push_back(NOTHING)
            self.places.push_back(-1)
            self.insert(item)

    def select(self) -> Int:
        while cython.cast(Long, self.taken.size()) > self.trail.cells[self.standing]:
            self.insert(self.taken.back())
            self.taken.pop_back()
        before: cython.size_t = self.taken.size()
        while not self.heap.empty():
            item: Int = self.heap[0]
            if self.is_free(item):
                break
            self.taken.push_back(item)
            self.pop()
        if self.taken.size() != before:
            self.trail.ticks += 6 * (self.taken.size() - before)
            assign_cell(self.trail, self.standing, self.taken.size())
        item = self.best_beside(-1 if self.heap.empty() else self.heap[0])
        if item >= 0:
            self.decision = self.split(2 * item)
        return item >= 0

    def best_beside(self, rival: Int) -> Int:
        """Return the first free quiet variable if it is ahead of a rival, else that, or -1."""
        at: cython.size_t = self.trail.cells[self.passed]
        first: cython.size_t = at
        while at < self.quiet.size():
            item: Int = self.quiet[at].item
            if self.places[item] == QUIET:
                if rival >= 0 and not self.is_behind(rival, item):
                    break
                if self.is_free(item):
                    rival = item
                    break
            at += 1
        if at != first:
            self.trail.ticks += at - first
            assign_cell(self.trail, self.passed, at)
        return rival

    def is_free(self, item: Int) -> cython.bint:
        follows: cython.bint = self.context.derived[item] or item == self.context.objective >> 1
        return not (fixed(self.trail, 2 * item) or follows)

    def split(self, var: Int) -> Lit:
        lo: Long = lower(self.trail, var)
        hi: Long = upper(self.trail, var)
        wish: Long = self.context.target[var >> 1]
        if wish == NOTHING and self.longest > 0:
            wish = self.furthest[var >> 1]
        if wish == NOTHING:
            wish = self.trail.saved[var >> 1]
        if self.waits[var >> 1] and self.context.objective >= 0 and not self.context.base:
            wish = lo  # once their orders are decided, tasks start as early as they can
        cut: Long = self.focus[var >> 1]
        if not lo < cut <= hi:
            if cut != NOTHING and hi - lo > WIDE and not lo <= wish <= hi:
                cut = lo + (hi - lo + 1) // 2
            elif lo < wish < hi:
                boolean: Int = self.kernel.values.boolean(var, wish)
                if boolean and not fixed(self.trail, boolean):
                    return at_least(boolean, 1)
                cut = wish
            else:
                cut = hi if wish >= hi else lo + 1
        return at_least(var, cut) if wish >= cut else at_most(var, cut - 1)

    def notice(self) -> Int:
        at: Int
        for at in range(self.analysis.involved.size()):
            lit: Lit = self.analysis.involved[at]
            item: Int = lit.var >> 1
            self.focus[item] = 1 - lit.value if lit.var & 1 else lit.value
            self.activity[item] += self.increment
            if self.places[item] >= 0:
                self.rise(item)
            elif self.places[item] == QUIET:
                self.insert(item)
        self.trail.ticks += self.analysis.involved.size()
        if self.period and self.context.target[0] == NOTHING:
            self.note_progress()
        self.increment /= self.decay
        if self.increment > RESCALING:
            for at in range(self.activity.size()):
                self.activity[at] /= RESCALING
            self.increment /= RESCALING
        return 0

    def note_progress(self) -> None:
        if self.context.conflicts >= self.period_ends:
            self.period += self.period >> 2
            self.period_ends = self.context.conflicts + self.period
            self.longest = 0 if self.longest < 0 else -1
        end: Int = self.trail.levels[self.analysis.level - 1].events
        if 0 <= self.longest < end:
            self.longest = end
            self.trail.ticks += end >> 1
            at: Int
            for at in range(end):
                var: Int = self.trail.events[at].var & ~1
                if fixed(self.trail, var):
                    self.furthest[var >> 1] = lower(self.trail, var)

    def is_behind(self, item: Int, other: Int) -> cython.bint:
        if self.waits[item] != self.waits[other]:
            return self.waits[item]
        return self.activity[item] < self.activity[other]

    def insert(self, item: Int) -> None:
        self.places[item] = self.heap.size()
        self.heap.push_back(item)
        self.rise(item)

    def rise(self, item: Int) -> None:
        at: Int = self.places[item]
        while at and self.is_behind(self.heap[(at - 1) >> 1], item):
            self.heap[at] = self.heap[(at - 1) >> 1]
            self.places[self.heap[at]] = at
            at = (at - 1) >> 1
        self.heap[at] = item
        self.places[item] = at

    def pop(self) -> None:
        self.places[self.heap[0]] = -1
        item: Int = self.heap.back()
        self.heap.pop_back()
        size: Int = self.heap.size()
        if not size:
            return
        at: Int = 0
        while 2 * at + 1 < size:
            child: Int = 2 * at + 1
            if child + 1 < size:
                child += self.is_behind(self.heap[child], self.heap[child + 1])
            if not self.is_behind(item, self.heap[child]):
                break
            self.heap[at] = self.heap[child]
            self.places[self.heap[at]] = at
            at = child
        self.heap[at] = item
        self.places[item] = at
