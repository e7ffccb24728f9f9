# mypy: disable-error-code="attr-defined,has-type,assignment,operator"
"""The basis of a linear program as sparse triangular factors, with Forrest and Tomlin's update."""

from __future__ import annotations

import cython
from cython.cimports.libc.math import fabs
from cython.cimports.native.kernel.literals import Int, Long, vector
from cython.cimports.native.relaxation.sparse import Entry, copy_into, gather, scatter, take_out

NEGLIGIBLE = cython.declare(cython.double, 1e-13)  # a smaller entry is rounding error


class Basis:
    """`Factoriser` fills it in. The dense vectors that it is given end with one spare 0."""

    def solve(
        self, column: cython.p_double, found: cython.pointer[vector[Int]], entering: cython.bint
    ) -> None:
        """Multiply a column by the inverse, and list the rows in which it is then not 0."""
        steps: cython.pointer[Entry] = self.steps.data()
        starts: cython.p_int = self.starts.data()
        work: Long = 2 * self.order.size() + 2 * self.pivots.size()
        at: Int
        for at in range(self.lower):
            value: cython.double = column[self.pivots[at]]
            if fabs(value) > NEGLIGIBLE:
                scatter(column, -value, steps + starts[at], starts[at + 1] - starts[at])
                work += 8 + starts[at + 1] - starts[at]
        for at in range(self.lower, self.pivots.size()):
            value = gather(column, steps + starts[at], starts[at + 1] - starts[at])
            column[self.pivots[at]] -= value
        work += self.steps.size() - starts[self.lower]
        if entering:
            self.spike.clear()
            for at in range(self.size):
                if fabs(column[at]) > NEGLIGIBLE:
                    self.spike.push_back(Entry(column[at], at))
        found.clear()
        order: cython.p_int = self.order.data()
        for at in range(self.order.size() - 1, -1, -1):
            row: Int = order[at]
            if column[row] == 0:
                continue
            if fabs(column[row]) > NEGLIGIBLE:
                column[row] /= self.diagonal[row]
                found.push_back(row)
                scatter(column, -column[row], self.above[row].data(), self.above[row].size())
                work += 12 + self.above[row].size()
            else:
                column[row] = 0
        self.work += work

    def solve_row(self, row: cython.p_double, first: Int) -> None:
        """Multiply a row by the inverse. It is 0 before the place `first` in `order`."""
        order: cython.p_int = self.order.data()
        work: Long = self.order.size() + 4 * self.pivots.size() + self.starts[self.lower]
        self.trace.clear()
        at: Int
        for at in range(first, self.order.size()):
            place: Int = order[at]
            if fabs(row[place]) > NEGLIGIBLE:
                row[place] /= self.diagonal[place]
                self.trace.push_back(Entry(row[place], place))
                scatter(row, -row[place], self.beside[place].data(), self.beside[place].size())
                work += 12 + self.beside[place].size()
        steps: cython.pointer[Entry] = self.steps.data()
        starts: cython.p_int = self.starts.data()
        for at in range(self.pivots.size() - 1, self.lower - 1, -1):
            value: cython.double = row[self.pivots[at]]
            if fabs(value) > NEGLIGIBLE:
                scatter(row, -value, steps + starts[at], starts[at + 1] - starts[at])
                work += starts[at + 1] - starts[at]
        for at in range(self.lower - 1, -1, -1):
            row[self.pivots[at]] -= gather(row, steps + starts[at], starts[at + 1] - starts[at])
        self.work += work

    def exchange(self, row: Int, item: Int, pivot: cython.double) -> None:
        """Call after `solve_row` of the row's unit vector and `solve` of the entering column."""
        at: Int
        for at in range(self.above[row].size()):
            take_out(self.beside.data() + self.above[row][at].at, row)
        for at in range(self.beside[row].size()):
            take_out(self.above.data() + self.beside[row][at].at, row)
        self.work += 20 * (self.above[row].size() + self.beside[row].size())
        self.above[row].clear()
        self.beside[row].clear()
        for at in range(self.spike.size()):
            entry: Entry = self.spike[at]
            if entry.at != row:
                self.above[row].push_back(entry)
                self.beside[entry.at].push_back(Entry(entry.value, row))
        for at in range(self.trace.size()):
            entry = self.trace[at]
            if entry.at != row:
                self.steps.push_back(Entry(-entry.value * self.diagonal[row], entry.at))
        if cython.cast(Int, self.steps.size()) > self.starts.back():
            self.pivots.push_back(row)
            self.starts.push_back(self.steps.size())
        self.work += 8 * self.spike.size() + 3 * self.trace.size()
        self.diagonal[row] *= pivot
        self.items[row] = item
        self.order[self.ranks[row]] = self.size
        self.ranks[row] = self.order.size()
        self.order.push_back(row)

    def copy(self, other: Basis) -> None:
        self.size, self.lower = other.size, other.lower
        copy_into(self.items, other.items)
        copy_into(self.pivots, other.pivots)
        copy_into(self.starts, other.starts)
        copy_into(self.steps, other.steps)
        copy_into(self.diagonal, other.diagonal)
        copy_into(self.above, other.above)
        copy_into(self.beside, other.beside)
        copy_into(self.order, other.order)
        copy_into(self.ranks, other.ranks)
