# mypy: disable-error-code="attr-defined,has-type,assignment"
"""Mixed-integer rounding cuts, with Marchand and Wolsey's search for a divisor."""

import cython
from cython.cimports.libc.math import floor, sqrt
from cython.cimports.native.kernel.literals import Int, Long, Ranked, floor_divide, sort
from cython.cimports.native.relaxation.knapsack import Knapsack, Piece
from cython.cimports.native.relaxation.pool import size_of

MOST_DIVISORS = cython.declare(cython.size_t, 8)
MOST_FLIPS = cython.declare(Int, 12)
SHALLOW = cython.declare(cython.double, 1e-3)


class MixedRounding:
    """Let the bound leave r over a divisor d. Then q d + s, with 0 <= s < d, maps to
    q (d - r) + max(0, s - r). That map rises and is superadditive, so it keeps the inequality."""

    def __cinit__(self, knapsack: Knapsack) -> None:
        self.knapsack = knapsack

    def cut(self, hint: Long, longest: Int) -> cython.bint:
        """Offer the deepest cut that it finds. A `hint` above 0 is the divisor to start from."""
        pieces: cython.pointer[Piece] = self.knapsack.pieces.data()
        entry = cython.declare(Ranked)
        self.inner.clear()
        at: Int
        for at in range(self.knapsack.pieces.size()):
            if pieces[at].value > 1e-4 and pieces[at].item >= 0:
                entry.key, entry.item = -pieces[at].value / pieces[at].width, at
                self.inner.push_back(entry)
        sort(self.inner.data(), self.inner.data() + self.inner.size())
        self.divisor, self.deepest = 0, SHALLOW
        self.tried.clear()
        self.improves(hint)
        for at in range(0 if hint else self.inner.size()):
            divisor: Long = size_of(pieces[self.inner[at].item].factor)
            known: Int
            for known in range(self.tried.size()):
                divisor *= divisor != self.tried[known]
            if divisor and self.tried.size() < MOST_DIVISORS:
                self.tried.push_back(divisor)
                self.improves(divisor)
        if not self.divisor:
            return False
        divisor = self.divisor
        for at in range(1, 4):
            self.improves(divisor >> at)
        for at in range(min(MOST_FLIPS, cython.cast(Int, self.inner.size()))):
            self.knapsack.flip(self.inner[at].item)
            if not self.improves(self.divisor):
                self.knapsack.flip(self.inner[at].item)
        divisor = self.divisor
        whole: Long = floor_divide(self.knapsack.bound, divisor)
        rest: Long = self.knapsack.bound - whole * divisor
        for at in range(self.knapsack.pieces.size()):
            quotient: Long = floor_divide(pieces[at].factor, divisor)
            over: Long = pieces[at].factor - quotient * divisor - rest
            pieces[at].result = quotient * (divisor - rest) + max(over, 0)
        return self.knapsack.offer(whole * (divisor - rest), longest)

    def improves(self, divisor: Long) -> cython.bint:
        """Estimate the depth of a divisor's cut, and note it if it is the greatest so far."""
        if divisor < 2:
            return False
        whole: Long = floor_divide(self.knapsack.bound, divisor)
        unit: cython.double = 1.0 / divisor
        rest: cython.double = (self.knapsack.bound - whole * divisor) * unit
        excess: cython.double = -whole * (1 - rest)
        squares: cython.double = 1e-18
        pieces: cython.pointer[Piece] = self.knapsack.pieces.data()
        at: Int
        for at in range(self.knapsack.pieces.size()):
            ratio: cython.double = pieces[at].factor * unit
            quotient: cython.double = floor(ratio)
            result: cython.double = quotient * (1 - rest) + max(ratio - quotient - rest, 0)
            excess += result * pieces[at].value
            squares += result * result * pieces[at].norm * pieces[at].norm
        self.knapsack.pool.work += 30 + 4 * self.knapsack.pieces.size()
        if excess <= self.deepest * sqrt(squares) * (1 + 1e-6):
            return False
        self.divisor, self.deepest = divisor, excess / sqrt(squares)
        return True
