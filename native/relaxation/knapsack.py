# mypy: disable-error-code="attr-defined,has-type,assignment"
"""An inequality over whole numbers from 0 up, which is what each rule for a cut starts from."""

import cython
from cython.cimports.libc.math import fabs
from cython.cimports.native.kernel.literals import Int, Long
from cython.cimports.native.relaxation.combination import Combination
from cython.cimports.native.relaxation.knapsack import Piece, Tie
from cython.cimports.native.relaxation.pool import ROOM, Pool, Row, Term, is_boolean, size_of

NEAR = cython.declare(cython.double, 1e-5)


class Knapsack:
    """The pieces times their factors add up to at most `bound`.

    A combination of rows equals the same combination of their sums, which are whole numbers
    within the rows' bounds. So these are pieces like the columns.
    """

    def __cinit__(self, pool: Pool) -> None:
        self.pool, self.scratch = pool, Combination(pool)

    def find_ties(self) -> None:
        self.ties.assign(2 * self.pool.lo.size(), Tie(1e300, -1, 0))
        number: Int
        for number in range(1, self.pool.rows.size()):
            if self.pool.terms[number].size() != 2:
                continue
            first: Int = is_boolean(self.pool, self.pool.terms[number][0].column)
            term: Term = self.pool.terms[number][first]
            switch: Term = self.pool.terms[number][1 - first]
            wide: cython.bint = self.pool.hi[term.column] - self.pool.lo[term.column] > 1
            if size_of(term.factor) != 1 or not (wide and is_boolean(self.pool, switch.column)):
                continue
            self.pool.measure(number)
            row: cython.pointer[Row] = self.pool.rows.data() + number
            high: cython.bint = row.hi - row.activity < row.activity - row.lo
            distance: cython.double = row.hi - row.activity if high else row.activity - row.lo
            side: Int = 2 * term.column + (high == (term.factor > 0))
            if distance < self.ties[side].distance:
                self.ties[side] = Tie(distance, number, term.factor)
        self.pool.work += 3 * self.pool.rows.size() + self.ties.size()

    def freedom(self, column: Int) -> cython.double:
        """Return a column's distance from its nearest bound, those by a Boolean among them."""
        value: cython.double = self.pool.values[column]
        plain: cython.double = min(value - self.pool.lo[column], self.pool.hi[column] - value)
        return min(plain, self.ties[2 * column].distance, self.ties[2 * column + 1].distance)

    def load(self, equation: Combination, sign: Int, tying: cython.bint) -> cython.bint:
        """Take one side of an equation. Return False if its numbers are too large."""
        self.scratch.clear()
        self.scratch.magnitude = equation.magnitude
        at: Int
        for at in range(equation.parts.size()):
            part: Term = equation.parts[at]
            self.scratch.parts.push_back(Term(sign * part.factor, part.column))
        for at in range(equation.columns.size()):
            column: Int = equation.columns[at]
            self.scratch.add_term(column, sign * equation.factors[column])
            if tying and equation.factors[column]:
                self.untie(column)
        if self.scratch.magnitude > ROOM / 4:
            return False
        self.pieces.clear()
        self.bound = 0
        for at in range(self.scratch.columns.size()):
            column = self.scratch.columns[at]
            factor: Long = self.scratch.factors[column]
            value: cython.double = self.pool.values[column]
            self.add_piece(column, factor, self.pool.lo[column], self.pool.hi[column], value)
        for at in range(self.scratch.parts.size()):
            part = self.scratch.parts[at]
            row: cython.pointer[Row] = self.pool.rows.data() + part.column
            self.add_piece(~part.column, -part.factor, row.lo, row.hi, row.activity)
        self.pool.work += 20 * (self.scratch.columns.size() + self.scratch.parts.size())
        return True

    def untie(self, column: Int) -> None:
        """Count a column from its bound by a Boolean, if that is the nearest."""
        nearest: cython.double = self.freedom(column) + NEAR
        factor: Long = self.scratch.factors[column]
        tie: Tie = self.ties[2 * column + (factor < 0)]
        if tie.distance > nearest:
            tie = self.ties[2 * column + (factor > 0)]
            value: cython.double = self.pool.values[column]
            if min(value - self.pool.lo[column], self.pool.hi[column] - value) <= nearest:
                return
        if tie.distance <= nearest:
            self.scratch.add_row(tie.row, -factor * tie.factor)

    def add_piece(self, item: Int, factor: Long, lo: Long, hi: Long, value: cython.double) -> None:
        self.bound -= factor * lo
        if factor and lo < hi:
            norm: cython.double = 1 if item >= 0 else self.pool.rows[~item].norm
            self.pieces.push_back(Piece(factor, 0, hi - lo, value - lo, norm, item, False))
            if hi - value < value - lo:
                self.flip(self.pieces.size() - 1)

    def flip(self, at: Int) -> None:
        """Count a piece from its other bound."""
        piece: cython.pointer[Piece] = self.pieces.data() + at
        self.bound -= piece.factor * piece.width
        piece.factor, piece.value = -piece.factor, piece.width - piece.value
        piece.high = not piece.high

    def offer(self, bound: Long, longest: Int) -> cython.bint:
        """Offer the pool the cut that the pieces times their results are at most `bound`."""
        self.scratch.clear()
        at: Int
        for at in range(self.pieces.size()):
            piece: Piece = self.pieces[at]
            factor: Long = -piece.result if piece.high else piece.result
            if not factor:
                continue
            if piece.item < 0:
                if not self.scratch.add_row(~piece.item, factor):
                    return False
                row: cython.pointer[Row] = self.pool.rows.data() + ~piece.item
                bound += factor * (row.hi if piece.high else row.lo)
                continue
            lo: Long = self.pool.lo[piece.item]
            hi: Long = self.pool.hi[piece.item]
            self.scratch.magnitude += fabs(factor) * max(-lo, hi)
            if self.scratch.magnitude > ROOM:
                return False
            self.scratch.add_term(piece.item, factor)
            bound += factor * (hi if piece.high else lo)
        self.pool.draft.clear()
        for at in range(self.scratch.columns.size()):
            column: Int = self.scratch.columns[at]
            self.pool.draft.push_back(Term(self.scratch.factors[column], column))
        self.pool.bound = bound
        return self.pool.offer(longest)
