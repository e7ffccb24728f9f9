# mypy: disable-error-code="attr-defined,has-type,assignment"
"""Clique cuts: of literals that exclude each other in pairs, at most one holds."""

import cython
from cython.cimports.native.kernel.literals import Int, Long, Ranked, keyed, sort
from cython.cimports.native.relaxation.pool import Pool, Term, is_boolean, size_of

VIOLATION = cython.declare(cython.double, 0.02)
FAR = cython.declare(Long, 1 << 28)  # the bounds of a clique's columns must add up within a Long


class Cliques:
    """Two literals exclude each other if one of the model's rows has no room for both."""

    def __cinit__(self, pool: Pool) -> None:
        self.pool = pool
        self.memberships.resize(2 * pool.lo.size())
        self.stamps.resize(2 * pool.lo.size())
        row: Int
        for row in range(1, pool.given):
            self.read(row, 1)
            self.read(row, -1)

    def read(self, row: Int, sign: Int) -> None:
        room: Long = self.pool.rows[row].hi if sign > 0 else -self.pool.rows[row].lo
        self.weights.clear()
        at: Int
        for at in range(self.pool.terms[row].size()):
            term: Term = self.pool.terms[row][at]
            factor: Long = sign * term.factor
            room -= factor * (
                self.pool.lo[term.column] if factor > 0 else self.pool.hi[term.column]
            )
            if is_boolean(self.pool, term.column) and size_of(self.pool.lo[term.column]) < FAR:
                self.weights.push_back(keyed(-size_of(factor), 2 * term.column + (factor < 0)))
        sort(self.weights.data(), self.weights.data() + self.weights.size())
        size: Int = 1
        while size < cython.cast(Int, self.weights.size()):
            if -self.weights[size - 1].key - self.weights[size].key <= room:
                break
            size += 1
        if size > 1:
            self.groups.resize(self.groups.size() + 1)
            for at in range(size):
                self.groups.back().push_back(self.weights[at].item)
                self.memberships[self.weights[at].item].push_back(self.groups.size() - 1)

    def separate(self, work: Long) -> None:
        """Offer the pool cuts, going on from where the work last ran out."""
        limit: Long = self.pool.work + work
        size: Int = 0 if self.groups.empty() else self.memberships.size()
        self.covered.assign(size, False)
        at: Int
        for _ in range(size):
            if self.pool.work > limit:
                return
            self.start = (self.start + 1) % size
            self.pool.work += 4
            if self.covered[self.start] or self.memberships[self.start].size() < 2:
                continue
            if not (self.value(self.start) > VIOLATION and self.grow(self.start)):
                continue
            self.pool.draft.clear()
            self.pool.bound = 1
            for at in range(self.clique.size()):
                column: Int = self.clique[at] >> 1
                low: cython.bint = self.clique[at] & 1
                self.covered[self.clique[at]] = True
                self.pool.draft.push_back(Term(-1 if low else 1, column))
                self.pool.bound += -self.pool.hi[column] if low else self.pool.lo[column]
            self.pool.offer(self.clique.size())

    def grow(self, seed: Int) -> cython.bint:
        """Set `clique`, taking literals of high value first. Return whether it is violated."""
        self.candidates.clear()
        self.mark(seed, True)
        sort(self.candidates.data(), self.candidates.data() + self.candidates.size())
        self.pool.work += 40 * self.candidates.size()
        self.clique.assign(1, seed)
        total: cython.double = self.value(seed)
        while not self.candidates.empty():
            possible: cython.double = total
            at: Int
            for at in range(self.candidates.size()):
                possible -= self.candidates[at].key
            if possible < 1 + VIOLATION:
                return False
            literal: Int = self.candidates[0].item
            total += self.value(literal)
            self.clique.push_back(literal)
            self.mark(literal, False)
            kept: Int = 0
            for at in range(1, self.candidates.size()):
                self.candidates[kept] = self.candidates[at]
                kept += self.stamps[self.candidates[at].item] == self.stamp
            self.candidates.resize(kept)
        return total > 1 + VIOLATION and self.clique.size() > 2

    def mark(self, literal: Int, listing: cython.bint) -> None:
        """Stamp the open literals of other columns that a literal excludes."""
        entry = cython.declare(Ranked)
        self.stamp += 1
        group: Int
        at: Int
        for group in range(self.memberships[literal].size()):
            members: cython.p_int = self.groups[self.memberships[literal][group]].data()
            size: Int = self.groups[self.memberships[literal][group]].size()
            for at in range(size):
                other: Int = members[at]
                if other >> 1 == literal >> 1 or self.stamps[other] == self.stamp:
                    continue
                self.stamps[other] = self.stamp
                if listing and is_boolean(self.pool, other >> 1):
                    entry.key, entry.item = -self.value(other), other
                    self.candidates.push_back(entry)
            self.pool.work += 8 + 3 * size

    def value(self, literal: Int) -> cython.double:
        column: Int = literal >> 1
        if not is_boolean(self.pool, column):
            return 0
        value: cython.double = self.pool.values[column] - self.pool.lo[column]
        return 1 - value if literal & 1 else value
