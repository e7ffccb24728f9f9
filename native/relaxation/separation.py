# mypy: disable-error-code="attr-defined,has-type,assignment"
"""Finds combinations of rows that give cuts: from the simplex's tableau, and along paths."""

import cython
from cython.cimports.libc.math import fabs, floor
from cython.cimports.native.kernel.literals import Int, Long, Ranked, sort
from cython.cimports.native.relaxation.cliques import Cliques
from cython.cimports.native.relaxation.combination import Combination
from cython.cimports.native.relaxation.covers import Covers
from cython.cimports.native.relaxation.knapsack import Knapsack
from cython.cimports.native.relaxation.mixed_rounding import MixedRounding
from cython.cimports.native.relaxation.pool import ROOM, Row, is_boolean, size_of
from cython.cimports.native.relaxation.program import Program
from cython.cimports.native.rng import Random, uniform

WORK = cython.declare(Long, 3_000_000)  # of each kind of cut in one round
LONGEST_PATH = cython.declare(Int, 6)  # rows
MOST_TABLEAU_ROWS = cython.declare(Int, 100)
SHORT = cython.declare(Int, 50)  # terms that a cut from the tableau may always have
DENSITY = cython.declare(cython.double, 0.1)  # and this part of the columns more
TIGHT = cython.declare(cython.double, 0.05)  # the distance from a row at which it can start a path


class Separation:
    """Each combination is read as a knapsack, which is rounded or covered."""

    def __cinit__(self, program: Program) -> None:
        self.program, self.pool, self.simplex = program, program.pool, program.simplex
        self.equation, self.knapsack = Combination(self.pool), Knapsack(self.pool)
        self.rounding, self.covers = MixedRounding(self.knapsack), Covers(self.knapsack)
        self.cliques, self.random = Cliques(self.pool), Random(0)
        self.longest = SHORT + cython.cast(Int, DENSITY * self.simplex.width)

    def separate(self, dense: cython.bint) -> None:
        """After a solve, offer the pool cuts that its values break, the tableau's if `dense`."""
        at: Int
        for at in range(self.program.held.size()):
            self.pool.measure(self.program.held[at])
        self.knapsack.find_ties()
        self.from_paths(WORK)
        if dense:
            self.from_tableau(WORK)

    def from_tableau(self, work: Long) -> None:
        """Gomory's cuts: round the combination of rows that states a fractional column."""
        limit: Long = self.pool.work + self.simplex.basis.work + work
        entry = cython.declare(Ranked)
        self.ranked.clear()
        at: Int
        for at in range(self.simplex.basis.size):
            column: Int = self.simplex.basis.items[at]
            if column < self.simplex.width:
                part: cython.double = self.pool.values[column] - floor(self.pool.values[column])
                entry.key = -part * (1 - part) * (1 + uniform(self.random))
                entry.key /= self.simplex.weights[column] * self.program.units[column] ** 2
                entry.item = at
                if 0.01 < part < 0.99:
                    self.ranked.push_back(entry)
        sort(self.ranked.data(), self.ranked.data() + self.ranked.size())
        for at in range(min(MOST_TABLEAU_ROWS, cython.cast(Int, self.ranked.size()))):
            if self.pool.work + self.simplex.basis.work > limit:
                return
            column = self.simplex.basis.items[self.ranked[at].item]
            self.simplex.invert(self.ranked[at].item)
            self.program.read_multipliers(self.simplex.inverse.data(), 1)
            if not self.equation.approximate(cython.address(self.program.entries), ROOM / 16):
                continue
            divisor: Long = size_of(self.equation.factors[column])
            sign: Int
            for sign in range(-1, 2, 2):
                loaded: cython.bint = self.knapsack.load(self.equation, sign, True)
                if loaded and self.rounding.cut(divisor, self.longest):
                    break

    def from_paths(self, work: Long) -> None:
        """Start from each tight row, and add rows that cancel wide columns far from a bound."""
        limit: Long = self.pool.work + work
        size: Int = self.program.held.size()
        for _ in range(size):
            if self.pool.work > limit:
                return
            self.start = (self.start + 1) % size
            number: Int = self.program.held[self.start]
            row: Row = self.pool.rows[number]
            self.equation.clear()
            slack: cython.double = min(row.hi - row.activity, row.activity - row.lo)
            if row.cut or slack > TIGHT * row.norm or not self.equation.add_row(number, 1):
                continue
            length: Int
            sign: Int
            for length in range(LONGEST_PATH):
                for sign in range(-1, 2, 2):
                    away: cython.double = (
                        row.hi - row.activity if sign > 0 else row.activity - row.lo
                    )
                    if not length and away > slack + 1e-6:
                        continue
                    if self.knapsack.load(self.equation, sign, True):
                        self.rounding.cut(0, self.simplex.width)
                        self.covers.cut(self.simplex.width)
                if not self.extend_path():
                    break

    def extend_path(self) -> cython.bint:
        furthest: cython.double = 1e-4
        found: Int = -1
        chosen: Int = -1
        at: Int
        for at in range(self.equation.columns.size()):
            column: Int = self.equation.columns[at]
            if not self.equation.factors[column] or is_boolean(self.pool, column):
                continue
            distance: cython.double = self.knapsack.freedom(column) * (1 + uniform(self.random))
            row: Int = self.partner(column) if distance > furthest else -1
            if row >= 0:
                furthest, found, chosen = distance, row, column
        if found < 0:
            return False
        at = 0
        while self.pool.terms[found][at].column != chosen:
            at += 1
        theirs: Long = self.pool.terms[found][at].factor
        ours: Long = self.equation.factors[chosen]
        if ours % theirs and not self.equation.multiply(size_of(theirs)):
            return False
        return self.equation.add_row(found, -(self.equation.factors[chosen] // theirs))

    def partner(self, column: Int) -> Int:
        """Return a short, tight row of the model that has a column and is not in the path."""
        found: Int = -1
        least: cython.double = 1e300
        at: Int
        part: Int
        for at in range(self.simplex.columns[column].size()):
            number: Int = self.program.held[self.simplex.columns[column][at].at]
            row: cython.pointer[Row] = self.pool.rows.data() + number
            slack: cython.double = fabs(min(row.hi - row.activity, row.activity - row.lo))
            usable: cython.bint = not row.cut and slack < 1e-4 * row.norm
            for part in range(self.equation.parts.size() if usable else 0):
                usable &= self.equation.parts[part].column != number
            length: cython.double = self.pool.terms[number].size() * (1 + uniform(self.random))
            if usable and length < least:
                found, least = number, length
        self.pool.work += 15 * self.simplex.columns[column].size()
        return found
