# mypy: disable-error-code="attr-defined,has-type,assignment"
"""The rows of a relaxation in exact integers: those of the model, and cuts."""

import cython
from cython.cimports.libc.math import fabs, sqrt
from cython.cimports.native.kernel.literals import Int, Long, floor_divide
from cython.cimports.native.relaxation.pool import ROOM, Row, Term, size_of

LARGEST_FACTOR = cython.declare(Long, 1 << 17)  # of a cut, so that cuts of cuts fit too
SHALLOW = cython.declare(cython.double, 1e-3)  # the distance by which a cut must miss the values


class Pool:
    """A draft says that its terms add up to at most `bound`.

    Its magnitude must be within `ROOM`. Each step on it keeps every integer point within the
    bounds that met it.
    """

    def store(self, lo: Long, hi: Long, cut: cython.bint) -> Int:
        """Make the draft's terms a row, and return its number."""
        if self.free.empty():
            self.free.push_back(self.rows.size())
            self.rows.resize(self.rows.size() + 1)
            self.terms.resize(self.rows.size())
        row: Int = self.free.back()
        self.free.pop_back()
        self.terms[row] = self.draft
        self.rows[row] = Row(lo, hi, 0, 0, 0, 0, False, cut)
        self.describe(row)
        return row

    def describe(self, row: Int) -> None:
        magnitude: cython.double = max(size_of(self.rows[row].lo), size_of(self.rows[row].hi))
        squares: cython.double = 0
        at: Int
        for at in range(self.terms[row].size()):
            term: Term = self.terms[row][at]
            factor: cython.double = size_of(term.factor)
            magnitude += factor * max(1, -self.lo[term.column], self.hi[term.column])
            squares += factor * factor
        self.rows[row].magnitude, self.rows[row].norm = magnitude, sqrt(squares)
        self.measure(row)

    def discard(self, row: Int) -> None:
        self.terms[row].clear()
        if self.rows[row].cut:
            self.free.push_back(row)

    def measure(self, row: Int) -> cython.double:
        """Set a row's activity. Return by how much that is out of its bounds, or minus within."""
        terms: cython.pointer[Term] = self.terms[row].data()
        values: cython.p_double = self.values.data()
        total: cython.double = 0
        at: Int
        for at in range(self.terms[row].size()):
            total += terms[at].factor * values[terms[at].column]
        self.work += 8 + self.terms[row].size()
        self.rows[row].activity = total
        return max(total - self.rows[row].hi, self.rows[row].lo - total)

    def offer(self, longest: Int) -> cython.bint:
        """Keep the draft as a cut if it is short enough, and cuts off the values."""
        self.tighten()
        self.reduce()
        largest: Long = 0
        at: Int
        for at in range(self.draft.size()):
            largest = max(largest, size_of(self.draft[at].factor))
        if largest > LARGEST_FACTOR:
            self.divide(largest // LARGEST_FACTOR + 1)
            self.reduce()
        self.work += 40 * self.draft.size()
        if not 0 < cython.cast(Int, self.draft.size()) <= longest or self.depth() < SHALLOW:
            return False
        self.store(min(self.extreme(-1), self.bound), self.bound, True)
        return True

    def extreme(self, sign: Int) -> Long:
        """Return the most (1) or the least (-1) that the draft's terms can add up to."""
        total: Long = 0
        at: Int
        for at in range(self.draft.size()):
            term: Term = self.draft[at]
            high: cython.bint = (term.factor > 0) == (sign > 0)
            total += term.factor * (self.hi[term.column] if high else self.lo[term.column])
        return total

    def tighten(self) -> None:
        """Drop fixed terms, and shrink each factor of which one step would meet the draft."""
        excess: Long = self.extreme(1) - self.bound
        kept: Int = 0
        at: Int
        for at in range(self.draft.size()):
            term: Term = self.draft[at]
            factor: Long = term.factor
            if self.lo[term.column] == self.hi[term.column]:
                factor = 0
            elif excess > 0:
                factor = max(-excess, min(factor, excess))
            worst: Long = self.hi[term.column] if term.factor > 0 else self.lo[term.column]
            self.bound -= (term.factor - factor) * worst
            self.draft[kept] = Term(factor, term.column)
            kept += factor != 0
        self.draft.resize(kept)

    def divide(self, divisor: Long) -> None:
        """Round each factor's quotient, the way that loses least at the values."""
        kept: Int = 0
        at: Int
        for at in range(self.draft.size()):
            column: Int = self.draft[at].column
            quotient: Long = floor_divide(self.draft[at].factor, divisor)
            rest: Long = self.draft[at].factor - quotient * divisor
            down: cython.double = rest * (self.values[column] - self.lo[column])
            up: cython.double = (divisor - rest) * (self.hi[column] - self.values[column])
            if up < down if fabs(up - down) > 0.05 * divisor else 2 * rest > divisor:
                quotient, rest = quotient + 1, rest - divisor
            reach: cython.double = max(-self.lo[column], self.hi[column])
            vast: cython.bint = reach * divisor * self.draft.size() > ROOM
            if vast and size_of(rest) > size_of(self.draft[at].factor):
                quotient, rest = 0, self.draft[at].factor  # a term must not outgrow the room
            self.bound -= rest * (self.lo[column] if rest > 0 else self.hi[column])
            self.draft[kept] = Term(quotient, column)
            kept += quotient != 0
        self.draft.resize(kept)
        self.bound = floor_divide(self.bound, divisor)

    def reduce(self) -> None:
        """Divide by what all factors have in common."""
        common: Long = 0
        at: Int
        for at in range(self.draft.size()):
            other: Long = size_of(self.draft[at].factor)
            while other:
                common, other = other, common % other
            if common == 1:
                return
        if common:
            self.divide(common)

    def depth(self) -> cython.double:
        """Return the distance by which the values miss the draft."""
        excess: cython.double = -self.bound
        squares: cython.double = 0
        at: Int
        for at in range(self.draft.size()):
            factor: cython.double = self.draft[at].factor
            excess += factor * self.values[self.draft[at].column]
            squares += factor * factor
        return excess / sqrt(squares)
