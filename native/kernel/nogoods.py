# mypy: disable-error-code="assignment,attr-defined,has-type"
"""The store of clauses over bound literals: the model's own, and negated nogoods."""

import cython
from cython.cimports.native.kernel.literals import (
    Int,
    Lit,
    Long,
    Ranked,
    at_least,
    negated,
    never,
    sort,
    vector,
)
from cython.cimports.native.kernel.nogoods import Learnt, Shelf, Watch, size_of
from cython.cimports.native.kernel.trail import (
    BY_CLAUSES,
    CLAUSE,
    DECISION,
    Trail,
    blame,
    fails,
    holds,
    post,
)

LISTS_A_VARIABLE = cython.declare(Int, 32)  # of watches, so a small step visits few clauses
GOOD_GLUE = cython.declare(Int, 6)  # the most levels that a nogood of the middle tier spans
RECENT = cython.declare(cython.double, 0.007)  # of a fresh activity: one use, 5,000 conflicts ago


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def list_for(shelf: Shelf, value: Long) -> Int:
    place: Long = max(value - shelf.base, 0) >> shelf.shift
    return shelf.first + min(place, shelf.count - 1)


class Nogoods:
    """Clauses with two watched literals each. No clause has a signed variable twice.

    An integer variable's watches are spread over lists by value, so that a small step of a bound
    looks at few of them.
    """

    def __cinit__(self, trail: Trail) -> None:
        self.trail = trail
        self.increment = 1
        self.grow()

    def grow(self) -> None:
        """Make room for new variables."""
        self.shelves.resize(self.trail.low.size(), Shelf(0, 0, 0, 0))
        self.places.resize(self.trail.low.size(), -1)

    def add_draft(self, glue: Int, activity: cython.double) -> cython.bint:
        """At the root, simplify `draft` and store it. Return False if it cannot hold."""
        size: Int = 0
        satisfied: cython.bint = False
        at: Int
        for at in range(self.draft.size()):
            lit: Lit = self.draft[at]
            satisfied |= holds(self.trail, lit)
            place: Int = self.places[lit.var]
            if place >= 0:
                self.draft[place].value = min(self.draft[place].value, lit.value)
            elif not fails(self.trail, lit):
                self.places[lit.var] = size
                self.draft[size] = lit
                size += 1
        self.draft.resize(size)
        for at in range(size):
            self.places[self.draft[at].var] = -1
        if satisfied:
            return True
        if size < 2:
            return post(self.trail, self.draft[0] if size else never(), DECISION, 0)
        self.store_draft(glue, activity)
        return True

    def store_draft(self, glue: Int, activity: cython.double) -> Int:
        """Store `draft`, watching its first two literals. With a `glue` of 0 it stays for good."""
        clause: Int = self.arena.size()
        size: Int = self.draft.size()
        if glue:
            self.arena.push_back(at_least(self.learnts.size(), size))
            self.learnts.push_back(Learnt(activity, clause, glue))
        else:
            self.arena.push_back(at_least(-1, size))
            self.permanent += 1
        at: Int
        for at in range(size):
            self.arena.push_back(self.draft[at])
        tagged: Int = ~clause if size == 2 else clause
        self.watch(self.draft[0], self.draft[1], tagged)
        self.watch(self.draft[1], self.draft[0], tagged)
        return clause

    def watch(self, lit: Lit, blocker: Lit, clause: Int) -> None:
        trigger: Lit = negated(lit)
        shelf: cython.pointer[Shelf] = cython.address(self.shelves[trigger.var])
        if not shelf.count:
            self.trail.heeded[trigger.var] = self.trail.heeded[trigger.var] | BY_CLAUSES
            shelf.base = self.trail.root[trigger.var] + 1
            span: Long = max(-self.trail.root[trigger.var ^ 1] - shelf.base, 0)
            shelf.shift = 0
            while span >> shelf.shift >= LISTS_A_VARIABLE:
                shelf.shift += 1
            shelf.count = (span >> shelf.shift) + 1
            shelf.first = self.lists.size()
            self.lists.resize(shelf.first + shelf.count)
        watch: Watch = Watch(trigger.value, blocker, clause)
        self.lists[list_for(shelf[0], trigger.value)].push_back(watch)

    def propagate(self, var: Int, old: Long, now: Long) -> cython.bint:
        """Visit the clauses that watch a literal made false by `var` rising from `old` to `now`."""
        shelf: Shelf = self.shelves[var]
        if shelf.count == 1:
            return self.lists[shelf.first].empty() or self.visit(shelf.first, var, old, now)
        number: Int
        for number in range(list_for(shelf, old + 1), list_for(shelf, now) + 1):
            if not self.lists[number].empty() and not self.visit(number, var, old, now):
                return False
        return True

    def visit(self, number: Int, var: Int, old: Long, now: Long) -> cython.bint:
        # A watch only ever moves to another variable's list, so `watches` stays where it is.
        watches: cython.pointer[Watch] = self.lists[number].data()
        low: cython.pointer[Long] = self.trail.low.data()
        count: Int = self.lists[number].size()
        consistent: cython.bint = True
        at: Int = 0
        self.trail.ticks += count >> 1
        while at < count and consistent:
            watch: cython.pointer[Watch] = watches + at
            at += 1
            if (
                (watch.value > now)
                | (watch.value <= old)
                | (low[watch.blocker.var] >= watch.blocker.value)
            ):
                continue
            clause: Int = watch.clause
            if clause < 0:
                consistent = post(self.trail, watch.blocker, CLAUSE, ~clause)
                continue
            lits: cython.pointer[Lit] = self.arena.data() + clause + 1
            if lits[0].var == var ^ 1:
                lits[0], lits[1] = lits[1], lits[0]
            first: Lit = lits[0]
            watch.blocker = first
            if low[first.var] >= first.value:
                continue
            # The search for another watch goes round from where the last one was found.
            size: Int = size_of(self, clause)
            start: Int = 2 + (self.arena[clause].value >> 32)
            other: Int = start
            while other < size and -low[lits[other].var ^ 1] < lits[other].value:
                other += 1
            self.trail.ticks += 2 + ((other - start) >> 3)
            if other == size:
                other = 2
                while other < start and -low[lits[other].var ^ 1] < lits[other].value:
                    other += 1
                self.trail.ticks += other >> 3
                if other == start:
                    consistent = post(self.trail, first, CLAUSE, clause)
                    continue
            self.arena[clause].value = cython.cast(Long, other - 2) << 32 | size
            lits[1], lits[other] = lits[other], lits[1]
            self.watch(lits[1], first, clause)
            at -= 1
            count -= 1
            watches[at] = watches[count]
        self.lists[number].resize(count)
        return consistent

    def explain(self, clause: Int, var: Int) -> None:
        """The clause's literal on `var` holds because all its others are false."""
        lits: cython.pointer[Lit] = self.arena.data() + clause + 1
        at: Int
        for at in range(size_of(self, clause)):
            if lits[at].var != var:
                blame(self.trail, negated(lits[at]))

    def bump(self, clause: Int) -> None:
        if self.arena[clause].var >= 0:
            self.learnts[self.arena[clause].var].activity += self.increment

    def decay(self, factor: cython.double) -> None:
        self.increment /= factor
        if self.increment > 1e100:  # rescale long before a double overflows
            at: Int
            for at in range(self.learnts.size()):
                self.learnts[at].activity *= 1e-100
            self.increment *= 1e-100

    def reduce(self, keep: Int, glue: Int) -> None:
        """At the root, forget learnt clauses, and simplify the rest by the facts.

        Three tiers stay: all within `glue`, those of good glue that are still in use, and the
        `keep` others with most activity for their size.
        """
        ranks = cython.declare(vector[Ranked])
        rank = cython.declare(Ranked)
        at: Int
        for at in range(self.learnts.size()):
            spanned: Int = self.learnts[at].glue
            in_use: cython.bint = self.learnts[at].activity > RECENT * self.increment
            if spanned > glue and not (spanned <= GOOD_GLUE and in_use):
                size: Int = size_of(self, self.learnts[at].clause)
                rank.key, rank.item = -self.learnts[at].activity / size, at
                ranks.push_back(rank)
        sort(ranks.data(), ranks.data() + ranks.size())
        for at in range(keep, ranks.size()):
            self.learnts[ranks[at].item].glue = -1

        arena = cython.declare(vector[Lit])
        learnts = cython.declare(vector[Learnt])
        arena.swap(self.arena)
        learnts.swap(self.learnts)
        for at in range(self.lists.size()):
            self.lists[at].clear()
        self.permanent = self.conflicts = 0
        self.reductions += 1
        self.trail.ticks += arena.size() + self.lists.size()
        clause: Int = 0
        while clause < cython.cast(Int, arena.size()):
            header: Lit = arena[clause]
            size = cython.cast(Int, header.value)
            clause += 1 + size
            if header.var >= 0 and learnts[header.var].glue < 0:
                continue
            self.draft.clear()
            for at in range(clause - size, clause):
                self.draft.push_back(arena[at])
            if header.var < 0:
                self.add_draft(0, 0)
            else:
                self.add_draft(learnts[header.var].glue, learnts[header.var].activity)
