# mypy: disable-error-code="attr-defined,has-type,assignment"
"""A sum of whole multiples of rows, in exact integers."""

import cython
from cython.cimports.libc.math import fabs, floor
from cython.cimports.native.kernel.literals import Int, Long, vector
from cython.cimports.native.relaxation.pool import ROOM, Pool, Term
from cython.cimports.native.relaxation.sparse import Entry


class Combination:
    """Refuses any step that would take its magnitude beyond `ROOM`."""

    def __cinit__(self, pool: Pool) -> None:
        self.pool = pool
        self.factors.resize(pool.lo.size())
        self.listed.resize(pool.lo.size())

    def clear(self) -> None:
        at: Int
        for at in range(self.columns.size()):
            self.factors[self.columns[at]], self.listed[self.columns[at]] = 0, False
        self.columns.clear()
        self.parts.clear()
        self.magnitude = 0

    def add_term(self, column: Int, factor: Long) -> None:
        """The caller answers for the magnitude."""
        self.factors[column] += factor
        if not self.listed[column]:
            self.listed[column] = True
            self.columns.push_back(column)

    def add_row(self, row: Int, weight: Long) -> cython.bint:
        magnitude: cython.double = self.magnitude + fabs(weight * self.pool.rows[row].magnitude)
        if magnitude > ROOM:
            return False
        self.magnitude = magnitude
        self.parts.push_back(Term(weight, row))
        terms: cython.pointer[Term] = self.pool.terms[row].data()
        at: Int
        for at in range(self.pool.terms[row].size()):
            self.add_term(terms[at].column, weight * terms[at].factor)
        self.pool.work += 15 + 3 * self.pool.terms[row].size()
        return True

    def multiply(self, factor: Long) -> cython.bint:
        """Multiply by a positive number."""
        if self.magnitude * factor > ROOM:
            return False
        self.magnitude *= factor
        at: Int
        for at in range(self.columns.size()):
            self.factors[self.columns[at]] *= factor
        for at in range(self.parts.size()):
            self.parts[at].factor *= factor
        return True

    def approximate(
        self, multipliers: cython.pointer[vector[Entry]], room: cython.double
    ) -> cython.double:
        """Become the rows times their multipliers, scaled up and rounded. Return the scale."""
        self.clear()
        total: cython.double = 0
        at: Int
        for at in range(multipliers.size()):
            total += (
                fabs(multipliers[0][at].value) * self.pool.rows[multipliers[0][at].at].magnitude
            )
        if not 1e-30 < total < 1e100:
            return 0
        scale: cython.double = 2.0**50
        while 2 * scale * total > room:  # rounding at most doubles a multiplier
            scale /= 2
        for at in range(multipliers.size()):
            weight: Long = cython.cast(Long, floor(multipliers[0][at].value * scale + 0.5))
            if weight:
                self.add_row(multipliers[0][at].at, weight)
        return scale

    def most(self) -> Long:
        """Return the most that the rows let it be."""
        total: Long = 0
        at: Int
        for at in range(self.parts.size()):
            weight: Long = self.parts[at].factor
            row: Int = self.parts[at].column
            total += weight * (self.pool.rows[row].hi if weight > 0 else self.pool.rows[row].lo)
        return total
