# mypy: disable-error-code="attr-defined,has-type,assignment"
"""The dual simplex method, with steepest edges and a ratio test that flips bounds."""

from __future__ import annotations

from collections.abc import Sequence

import cython
from cython.cimports.libc.math import fabs
from cython.cimports.native.kernel.literals import Int, Long, Ranked, vector
from cython.cimports.native.relaxation.basis import Basis
from cython.cimports.native.relaxation.factoriser import Factoriser
from cython.cimports.native.relaxation.simplex import INFEASIBLE, OPTIMAL, TOO_COSTLY, UNFINISHED
from cython.cimports.native.relaxation.sparse import (
    Entry,
    copy_into,
    gather,
    make_heap,
    pop_heap,
    scatter,
)

FEASIBLE = cython.declare(cython.double, 1e-7)  # how far out of its bounds a value may be
ZERO = cython.declare(cython.double, 1e-10)  # and a reduced cost on the wrong side
PIVOT = cython.declare(cython.double, 1e-7)  # the smallest
STEADY = cython.declare(cython.double, 1e-3)  # of a pivot that was passed over, for a later one
LEAST_WEIGHT = cython.declare(cython.double, 1e-4)
MOST_UPDATES = cython.declare(Int, 150)  # of the factors
FEWEST_UPDATES = cython.declare(Int, 40)
SOLVING = cython.declare(Int, 12)  # times the work of factorising, before it is done again


class Simplex:
    """Minimises costs over columns and rows that all have two bounds.

    So any basis is a valid start, once each other item rests at the bound that its reduced cost
    prefers. Nothing that it finds is trusted: see `Relaxation`.
    """

    def __cinit__(self, costs: Sequence[float] = ()) -> None:
        for cost in costs:
            self.costs.push_back(cost)
        self.width = self.costs.size()
        self.basis = Basis()
        self.factoriser = Factoriser(self.basis)
        self.columns.resize(self.width)
        self.reduced = self.costs
        self.lo.resize(self.width)
        self.hi.resize(self.width)
        self.value.resize(self.width)
        self.basic.resize(self.width)
        self.ways.resize(self.width)
        self.weights.resize(self.width, 1)
        self.stale = True

    def add_row(
        self, entries: cython.pointer[vector[Entry]], lo: cython.double, hi: cython.double
    ) -> None:
        at: Int
        for at in range(entries.size()):
            self.columns[entries[0][at].at].push_back(Entry(entries[0][at].value, self.rows.size()))
        self.rows.push_back(entries[0])
        self.lo.push_back(lo)
        self.hi.push_back(hi)
        self.value.push_back(0)
        self.reduced.push_back(0)
        self.weights.push_back(1)
        self.basic.push_back(True)
        self.ways.push_back(0)
        self.stale = True

    def drop_row(self, row: Int) -> None:
        """Remove a basic row. The last one takes its number."""
        item: Int = self.width + row
        last: Int = self.value.size() - 1
        self.rows[row].swap(self.rows.back())
        self.lo[item], self.hi[item] = self.lo[last], self.hi[last]
        self.value[item], self.reduced[item] = self.value[last], self.reduced[last]
        self.weights[item], self.basic[item] = self.weights[last], self.basic[last]
        self.ways[item] = self.ways[last]
        self.rows.pop_back()
        self.lo.pop_back()
        self.hi.pop_back()
        self.value.pop_back()
        self.reduced.pop_back()
        self.weights.pop_back()
        self.basic.pop_back()
        self.ways.pop_back()
        self.stale = self.reshaped = True

    def set_bounds(self, item: Int, lo: cython.double, hi: cython.double) -> None:
        self.lo[item], self.hi[item] = lo, hi
        self.rest(item)

    def solve(self, cutoff: cython.double, work: Long, pivots: Long) -> Int:
        """Pivot within two budgets, and no further than to a `cost` above `cutoff`.

        Set `multipliers` to rows' weights that show there is no solution, or else bound the cost.
        """
        outcome: Int = self.iterate(cutoff, self.basis.work + work, self.pivots + pivots)
        if outcome != INFEASIBLE:
            self.multipliers.resize(self.rows.size())
            row: Int
            for row in range(self.rows.size()):
                self.multipliers[row] = -self.reduced[self.width + row]
        return outcome

    def iterate(self, cutoff: cython.double, work: Long, pivots: Long) -> Int:
        row: Int
        if not self.stale:
            self.follow()
            for row in range(self.rows.size()):
                self.measure(row)
            self.basis.work += 4 * self.rows.size()
        while True:
            updates: Int = self.basis.order.size() - self.basis.size
            worn: cython.bint = updates >= FEWEST_UPDATES and self.basis.work > self.due
            if self.stale or worn or updates >= MOST_UPDATES:
                self.refresh()
                updates = 0
            if self.cost > cutoff:
                return TOO_COSTLY
            row = self.leaving()
            if row < 0:
                return OPTIMAL
            if self.basis.work >= work or self.pivots >= pivots:
                return UNFINISHED
            self.invert(row)
            self.express()
            item: Int = self.entering(self.excess[row])
            if item < 0:
                self.multipliers.resize(self.rows.size())
                sign: cython.double = -1 if self.excess[row] > 0 else 1
                for row in range(self.rows.size()):
                    self.multipliers[row] = sign * self.inverse[row]
                return INFEASIBLE
            self.change.assign(self.rows.size() + 1, 0)
            self.add_column(self.change.data(), item, 1)
            self.basis.solve(self.change.data(), cython.address(self.change_rows), True)
            if fabs(self.change[row] / self.line[item] - 1) < (1e-6 if updates else 1e-2):
                self.pivot(row, item)
            elif updates:
                self.stale = True
            else:
                self.excess[row] = 0  # no pivot in this row can be relied on

    def refresh(self) -> None:
        """Factorise the basis, and compute afresh all that pivots only update."""
        began: Long = self.basis.work
        height: Int = self.rows.size()
        at: Int
        row: Int
        for at in range(self.width if self.reshaped else 0):
            self.columns[at].clear()
        for row in range(height if self.reshaped else 0):
            for at in range(self.rows[row].size()):
                self.columns[self.rows[row][at].at].push_back(Entry(self.rows[row][at].value, row))
            self.basis.work += 5 * self.rows[row].size()
        self.basis.size = height
        self.factoriser.factorise(cython.address(self.columns), self.basic.data())
        self.inverse.assign(height + 1, 0)
        for row in range(height):
            at = self.basis.items[row]
            if at < self.width:
                self.inverse[row] = self.costs[at]
        self.basis.solve_row(self.inverse.data(), 0)
        self.stale, self.cost = True, 0
        self.pending.assign(height + 1, 0)
        for at in range(self.width + height):
            if self.basic[at]:
                self.reduced[at], self.value[at], self.ways[at] = 0, 0, 0
                continue
            if at < self.width:
                size: Int = self.columns[at].size()
                self.reduced[at] = self.costs[at]
                self.reduced[at] -= gather(self.inverse.data(), self.columns[at].data(), size)
                self.basis.work += size
            else:
                self.reduced[at] = self.inverse[at - self.width]
            self.rest(at)
            if self.value[at]:
                self.add_column(self.pending.data(), at, self.value[at])
                self.cost += self.reduced[at] * self.value[at]
        self.stale = self.reshaped = False
        self.excess.resize(height)
        self.line.assign(self.width + height, 0)
        self.line_items.clear()
        self.follow()
        for row in range(height):
            self.measure(row)
        self.basis.work += 12 * (self.width + height)
        self.factorising = self.basis.work - began
        self.due = self.basis.work + SOLVING * self.factorising

    def rest(self, item: Int) -> None:
        """Put an item that is not basic at the bound that its reduced cost prefers."""
        if self.basic[item]:
            return
        high: cython.bint = self.reduced[item] < 0
        if fabs(self.reduced[item]) < 10 * ZERO:
            high = 2 * self.value[item] > self.lo[item] + self.hi[item]
        self.ways[item] = (self.lo[item] < self.hi[item]) * (1 - 2 * high)
        self.move(item, self.hi[item] if high else self.lo[item])

    def move(self, item: Int, value: cython.double) -> None:
        step: cython.double = value - self.value[item]
        self.value[item] = value
        if step and not self.stale:
            self.cost += step * self.reduced[item]
            self.add_column(self.pending.data(), item, step)

    def add_column(self, target: cython.p_double, item: Int, factor: cython.double) -> None:
        if item < self.width:
            scatter(target, factor, self.columns[item].data(), self.columns[item].size())
            self.basis.work += 5 + self.columns[item].size()
        else:
            target[item - self.width] -= factor

    def follow(self) -> None:
        """Move the basic items so that the rows hold again."""
        self.basis.solve(self.pending.data(), cython.address(self.inverse_rows), False)
        at: Int
        for at in range(self.inverse_rows.size()):
            row: Int = self.inverse_rows[at]
            self.value[self.basis.items[row]] -= self.pending[row]
            self.pending[row] = 0
            self.measure(row)

    def measure(self, row: Int) -> None:
        item: Int = self.basis.items[row]
        value: cython.double = self.value[item]
        excess: cython.double = value - min(max(value, self.lo[item]), self.hi[item])
        self.excess[row] = excess * (fabs(excess) > FEASIBLE)

    def leaving(self) -> Int:
        """Return the row whose item is furthest out of its bounds for its weight, or -1."""
        steepest: cython.double = 0
        found: Int = -1
        excess: cython.p_double = self.excess.data()
        row: Int
        for row in range(self.basis.size):
            if excess[row]:
                weight: cython.double = self.weights[self.basis.items[row]]
                if excess[row] * excess[row] > steepest * weight:
                    steepest, found = excess[row] * excess[row] / weight, row
        self.basis.work += 100 + 2 * self.basis.size
        return found

    def invert(self, row: Int) -> None:
        """Set `inverse` to one of the rows of the basis's inverse."""
        self.inverse.assign(self.basis.size + 1, 0)
        inverse: cython.p_double = self.inverse.data()
        inverse[row] = 1
        self.basis.solve_row(inverse, self.basis.ranks[row])
        self.inverse_rows.clear()
        at: Int
        for at in range(self.basis.size):
            if fabs(inverse[at]) > 1e-12:
                self.inverse_rows.push_back(at)
            else:
                inverse[at] = 0
        self.basis.work += 2 * self.basis.size

    def express(self) -> None:
        """Set `line` from `inverse`, and list the items in it."""
        line: cython.p_double = self.line.data()
        at: Int
        for at in range(self.line_items.size()):
            line[self.line_items[at]] = 0
        entries: Long = 0
        for at in range(self.inverse_rows.size()):
            row: Int = self.inverse_rows[at]
            scatter(line, self.inverse[row], self.rows[row].data(), self.rows[row].size())
            entries += self.rows[row].size()
        self.line_items.resize(self.width + self.inverse_rows.size())
        items: cython.p_int = self.line_items.data()
        count: Int = 0
        for at in range(self.width):
            items[count] = at
            count += line[at] != 0
        for at in range(self.inverse_rows.size()):
            items[count + at] = self.width + self.inverse_rows[at]
            line[items[count + at]] = -self.inverse[self.inverse_rows[at]]
        self.line_items.resize(count + self.inverse_rows.size())
        self.basis.work += entries + self.width + 8 * self.line_items.size()

    def entering(self, excess: cython.double) -> Int:
        """The ratio test. The cheapest items go to their other bound while that is not enough."""
        sign: cython.double = 1 if excess > 0 else -1
        self.breakpoints.resize(self.line_items.size())
        heap: cython.pointer[Ranked] = self.breakpoints.data()
        line: cython.p_double = self.line.data()
        size: Int = 0
        at: Int
        for at in range(self.line_items.size()):
            item: Int = self.line_items[at]
            heap[size].item = item
            size += sign * self.ways[item] * line[item] > PIVOT
        for at in range(size):
            heap[at].key = -sign * self.reduced[heap[at].item] / line[heap[at].item]
        self.basis.work += 15 * size
        make_heap(heap, heap + size)
        self.flips.clear()
        excess = fabs(excess)
        found: Int = -1
        largest: cython.double = 0
        tied: cython.double = -1e300
        while size and heap[0].key >= tied:
            pop_heap(heap, heap + size)
            size -= 1
            self.basis.work += 60
            item = heap[size].item
            if found < 0:
                excess -= fabs(line[item]) * (self.hi[item] - self.lo[item])
                if excess > FEASIBLE:
                    self.flips.push_back(item)
                    largest = max(largest, fabs(line[item]))
                    continue
            if found < 0 or fabs(line[item]) > fabs(line[found]):
                found = item
            tied = max(tied, min(heap[size].key, 0) - ZERO / fabs(line[item]))
        while found >= 0 and fabs(line[found]) < STEADY * min(largest, 1):
            found = self.flips.back()
            self.flips.pop_back()
        return found

    def pivot(self, row: Int, item: Int) -> None:
        """Call with `inverse`, `line`, `flips` and `change` set."""
        leaving: Int = self.basis.items[row]
        high: cython.bint = self.excess[row] > 0
        bound: cython.double = self.hi[leaving] if high else self.lo[leaving]
        self.reweigh(row, item)
        at: Int
        for at in range(self.flips.size()):
            other: Int = self.flips[at]
            self.move(other, self.hi[other] if self.ways[other] > 0 else self.lo[other])
            self.ways[other] = -self.ways[other]
        if not self.flips.empty():
            self.follow()
        if self.reduced[item] * self.ways[item] < 0:
            self.reduced[item] = 0
        step: cython.double = (self.value[leaving] - bound) / self.change[row]
        self.cost += step * self.reduced[item]
        self.value[item] += step
        price: cython.double = self.reduced[item] / self.line[item]
        for at in range(self.line_items.size()):
            other = self.line_items[at]
            self.reduced[other] -= price * self.line[other] * (1 - self.basic[other])
        for at in range(self.change_rows.size()):
            other = self.change_rows[at]
            self.value[self.basis.items[other]] -= step * self.change[other]
            self.measure(other)
        self.value[leaving], self.reduced[leaving], self.reduced[item] = bound, -price, 0
        self.basic[leaving], self.basic[item], self.ways[item] = False, True, 0
        self.ways[leaving] = (self.lo[leaving] < self.hi[leaving]) * (1 - 2 * high)
        self.basis.exchange(row, item, self.change[row])
        self.measure(row)
        self.basis.work += 12 * self.change_rows.size()
        self.pivots += 1

    def reweigh(self, row: Int, item: Int) -> None:
        """Update the weights for a pivot. This uses up `inverse`."""
        weight: cython.double = 0
        at: Int
        for at in range(self.inverse_rows.size()):
            weight += self.inverse[self.inverse_rows[at]] * self.inverse[self.inverse_rows[at]]
        self.basis.solve(self.inverse.data(), cython.address(self.inverse_rows), False)
        unit: cython.double = 1 / self.change[row]
        for at in range(self.change_rows.size()):
            other: Int = self.change_rows[at]
            ratio: cython.double = self.change[other] * unit
            growth: cython.double = ratio * (ratio * weight - 2 * self.inverse[other])
            other = self.basis.items[other]
            self.weights[other] = max(LEAST_WEIGHT, self.weights[other] + growth)
        self.weights[item] = max(LEAST_WEIGHT, weight * unit * unit)

    def copy(self, other: Simplex) -> None:
        """Take on the basis and values of another, to come back to after a trial."""
        self.basis.copy(other.basis)
        copy_into(self.value, other.value)
        copy_into(self.reduced, other.reduced)
        copy_into(self.weights, other.weights)
        copy_into(self.basic, other.basic)
        copy_into(self.ways, other.ways)
        copy_into(self.pending, other.pending)
        self.cost, self.stale = other.cost, other.stale
        self.due = self.basis.work + other.due - other.basis.work
        self.basis.work += 2 * self.value.size() + 25 * self.basis.size + self.basis.steps.size()
