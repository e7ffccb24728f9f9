# mypy: disable-error-code="attr-defined,has-type,assignment"
"""A linear program: the rows of a pool that matter now, scaled, in a simplex."""

from collections.abc import Sequence

import cython
from cython.cimports.libc.math import exp, fabs, floor, log, log2
from cython.cimports.native.kernel.literals import LIMIT, Int, Long, Ranked, sort
from cython.cimports.native.relaxation.pool import Pool, Row, Term
from cython.cimports.native.relaxation.program import Status
from cython.cimports.native.relaxation.simplex import OPTIMAL, TOO_COSTLY, Simplex
from cython.cimports.native.relaxation.sparse import Entry

LARGEST_UNIT = cython.declare(cython.double, 1024.0)  # a column counts in its width, up to this
NUDGE = cython.declare(cython.double, 1e-5)  # of the cost, over the width of a column
LEAST_NUDGE = cython.declare(cython.double, 1e-7)  # of a usual cost
RELATIVE_NUDGE = cython.declare(cython.double, 1e-7)
BROKEN = cython.declare(cython.double, 1e-4)  # the distance from which a row joins
PARALLEL = cython.declare(cython.double, 0.9)  # the cosine from which two cuts are too alike
BULK = cython.declare(cython.double, 0.02)  # what each term takes from the worth of a row
LOYALTY = cython.declare(Int, 8)  # how many times as long as a cut an idle row of the model stays
FORGOTTEN = cython.declare(Int, 60)  # searches of the pool that a cut survives unbroken
TRIAL_WORK = cython.declare(Long, 1_000_000)


class Program:
    """Rows join when the solution breaks them, and leave when they have long been slack."""

    def __cinit__(self, pool: Pool, costs: Sequence[int]) -> None:
        self.pool = pool
        at: Int
        for at in range(pool.lo.size()):
            width: cython.double = max(pool.hi[at] - pool.lo[at], 1)
            self.units.push_back(min(2 ** floor(log2(width)), LARGEST_UNIT))
        logs = [log(abs(cost) * self.units[at]) for at, cost in enumerate(costs) if cost]
        self.cost_unit = exp(sum(logs) / len(logs)) if logs else NUDGE
        scaled = []
        for at, cost in enumerate(costs):
            # Small, uneven costs keep the simplex from stalling on ties.
            width = max(pool.hi[at] - pool.lo[at], 1)
            nudge: cython.double = max(NUDGE, LEAST_NUDGE * self.cost_unit) / width
            nudge = max(nudge, RELATIVE_NUDGE * abs(cost))
            nudge *= 1 + at * 0.3819660113 % 1
            self.nudged += nudge * pool.hi[at]
            self.nudged_least += nudge * pool.lo[at]
            scaled.append((cost + nudge) * self.units[at] / self.cost_unit)
        self.simplex, self.saved = Simplex(scaled), Simplex()
        for at in range(pool.lo.size()):
            self.simplex.set_bounds(at, pool.lo[at] / self.units[at], pool.hi[at] / self.units[at])
        self.dense.resize(pool.lo.size())

    def cost(self) -> cython.double:
        return self.simplex.cost * self.cost_unit - self.nudged_least

    def cutoff(self, ceiling: cython.double) -> cython.double:
        return (ceiling + self.nudged + 0.01 + 1e-9 * fabs(ceiling)) / self.cost_unit

    def solve(self, ceiling: cython.double, work: Long) -> Int:
        """Stop if the cost passes `ceiling`. An optimal solution becomes the pool's `values`."""
        outcome: Int = self.simplex.solve(self.cutoff(ceiling), work, LIMIT)
        at: Int
        for at in range(self.units.size() if outcome == OPTIMAL else 0):
            value: cython.double = self.simplex.value[at]
            value = (
                min(value, self.simplex.hi[at])
                if value > self.simplex.lo[at]
                else self.simplex.lo[at]
            )
            self.pool.values[at] = value * self.units[at]
        self.pool.work += 2 * self.units.size()
        return outcome

    def try_bounds(
        self, column: Int, lo: Long, hi: Long, ceiling: cython.double, pivots: Long
    ) -> cython.double:
        """Return the cost after a few pivots under other bounds, and go back to `saved`."""
        old_lo: cython.double = self.simplex.lo[column]
        old_hi: cython.double = self.simplex.hi[column]
        self.simplex.set_bounds(column, lo / self.units[column], hi / self.units[column])
        outcome: Int = self.simplex.solve(self.cutoff(ceiling), TRIAL_WORK, pivots)
        cost: cython.double = 1e300 if outcome >= TOO_COSTLY else self.cost()
        self.simplex.lo[column], self.simplex.hi[column] = old_lo, old_hi
        self.simplex.copy(self.saved)
        return cost

    def reach(self) -> cython.double:
        """Return the most that one column adds to the cost by going to its other bound."""
        most: cython.double = 0
        at: Int
        for at in range(self.simplex.width):
            width: cython.double = self.simplex.hi[at] - self.simplex.lo[at]
            most = max(most, fabs(self.simplex.reduced[at]) * width)
        self.pool.work += self.simplex.width
        return most * self.cost_unit

    def remember(self) -> None:
        """Note the basis, by the rows' numbers in the pool."""
        width: Int = self.simplex.width
        self.remembered.assign(width + self.pool.rows.size(), Status(1, True))
        at: Int
        for at in range(width + self.held.size()):
            item: Int = at if at < width else width + self.held[at - width]
            self.remembered[item] = Status(self.simplex.weights[at], self.simplex.basic[at])
        self.pool.work += 2 * self.remembered.size()

    def recall(self) -> None:
        """Go back to that basis. Where rows have gone since, the next solve mends it."""
        width: Int = self.simplex.width
        self.remembered.resize(width + self.pool.rows.size(), Status(1, True))
        at: Int
        for at in range(1, self.pool.rows.size()):
            absent: cython.bint = not (self.pool.rows[at].held or self.pool.terms[at].empty())
            if absent and not self.remembered[width + at].basic:
                self.hold(at)
        for at in range(width + self.held.size()):
            item: Int = at if at < width else width + self.held[at - width]
            self.simplex.weights[at] = self.remembered[item].weight
            self.simplex.basic[at] = self.remembered[item].basic
        self.simplex.stale = True
        self.pool.work += 3 * self.remembered.size()

    def read_multipliers(self, multipliers: cython.p_double, factor: cython.double) -> None:
        """Set `entries` to multipliers of the simplex's rows, as those of the pool's."""
        self.entries.clear()
        at: Int
        for at in range(self.held.size()):
            if 1e-11 < fabs(multipliers[at]) < 1e30:
                weight: cython.double = multipliers[at] * self.scales[at] * factor
                self.entries.push_back(Entry(weight, self.held[at]))
        self.pool.work += 2 * self.held.size()

    def hold(self, row: Int) -> None:
        largest: cython.double = 0
        at: Int
        for at in range(self.pool.terms[row].size()):
            term: Term = self.pool.terms[row][at]
            largest = max(largest, fabs(term.factor * self.units[term.column]))
        self.scale(row, 1 / largest)
        self.pool.rows[row].held, self.pool.rows[row].age = True, 0
        lo: cython.double = self.pool.rows[row].lo / largest
        self.simplex.add_row(cython.address(self.entries), lo, self.pool.rows[row].hi / largest)
        self.held.push_back(row)
        self.scales.push_back(1 / largest)

    def scale(self, row: Int, factor: cython.double) -> None:
        self.entries.clear()
        at: Int
        for at in range(self.pool.terms[row].size()):
            term: Term = self.pool.terms[row][at]
            self.entries.push_back(
                Entry(term.factor * self.units[term.column] * factor, term.column)
            )
        self.pool.work += 100 + 15 * self.entries.size()

    def hold_broken(self, most: Int, most_cuts: Int) -> Int:
        """Add the rows that the values miss by most. Return how many."""
        entry = cython.declare(Ranked)
        self.broken.clear()
        width: Int = self.simplex.width
        self.remembered.resize(width + self.pool.rows.size(), Status(1, True))
        at: Int
        for at in range(1, self.pool.rows.size()):
            row: cython.pointer[Row] = self.pool.rows.data() + at
            if row.held or self.pool.terms[at].empty():
                continue
            excess: cython.double = self.pool.measure(at)
            row.age += 1
            if excess > BROKEN * row.norm + 1e-9 * row.magnitude:
                entry.key, entry.item = -excess / row.norm, at
                entry.key /= 1 + BULK * self.pool.terms[at].size()
                self.broken.push_back(entry)
            elif row.cut and row.age > FORGOTTEN and self.remembered[width + at].basic:
                self.pool.discard(at)
        sort(self.broken.data(), self.broken.data() + self.broken.size())
        self.pool.work += 2 * self.pool.rows.size() + 60 * self.broken.size()
        first: Int = self.held.size()
        for at in range(self.broken.size()):
            number: Int = self.broken[at].item
            if cython.cast(Int, self.held.size()) - first >= most:
                break
            if not self.pool.rows[number].cut:
                self.hold(number)
            elif most_cuts and not self.is_parallel(number, first):
                self.hold(number)
                most_cuts -= 1
        return self.held.size() - first

    def is_parallel(self, row: Int, first: Int) -> cython.bint:
        """Whether a row is nearly one of the cuts that the simplex has from `first` on."""
        at: Int
        for at in range(self.pool.terms[row].size()):
            self.dense[self.pool.terms[row][at].column] = self.pool.terms[row][at].factor
        found: cython.bint = False
        while first < cython.cast(Int, self.held.size()) and not found:
            other: Int = self.held[first]
            terms: cython.pointer[Term] = self.pool.terms[other].data()
            product: cython.double = 0
            for at in range(self.pool.terms[other].size() if self.pool.rows[other].cut else 0):
                product += self.dense[terms[at].column] * terms[at].factor
            found = product > PARALLEL * self.pool.rows[row].norm * self.pool.rows[other].norm
            self.pool.work += 5 + self.pool.terms[other].size()
            first += 1
        for at in range(self.pool.terms[row].size()):
            self.dense[self.pool.terms[row][at].column] = 0
        return found

    def grow_older(self, step: Int) -> None:
        at: Int
        for at in range(self.held.size()):
            row: cython.pointer[Row] = self.pool.rows.data() + self.held[at]
            row.age = min(row.age + step, 1 << 30) * self.simplex.basic[self.simplex.width + at]
        self.pool.work += 2 * self.held.size()

    def release(self, age: Int) -> None:
        """Take out of the simplex the cuts that have been slack for so long, and older rows."""
        at: Int
        for at in range(self.held.size() - 1, -1, -1):
            row: cython.pointer[Row] = self.pool.rows.data() + self.held[at]
            old: cython.bint = row.age >= (age if row.cut else LOYALTY * age) and row.lo != row.hi
            empty: cython.bint = self.pool.terms[self.held[at]].empty()
            if (old or empty) and self.simplex.basic[self.simplex.width + at]:
                if empty:
                    self.pool.discard(self.held[at])
                row.held, row.age = False, 0
                self.simplex.drop_row(at)
                self.held[at], self.scales[at] = self.held.back(), self.scales.back()
                self.held.pop_back()
                self.scales.pop_back()

    def drop_fixed(self) -> None:
        """At the root, take the fixed columns out of the rows, but for those in the basis."""
        at: Int
        number: Int
        for number in range(1, self.pool.rows.size()):
            row: cython.pointer[Row] = self.pool.rows.data() + number
            terms: cython.pointer[Term] = self.pool.terms[number].data()
            kept: Int = 0
            least: Long = 0
            most: Long = 0
            for at in range(self.pool.terms[number].size()):
                term: Term = terms[at]
                one: Long = term.factor * self.pool.lo[term.column]
                other: Long = term.factor * self.pool.hi[term.column]
                given: cython.bint = self.simplex.lo[term.column] == self.simplex.hi[term.column]
                if one == other and given and not self.simplex.basic[term.column]:
                    row.lo, row.hi = row.lo - one, row.hi - one
                else:
                    least, most = least + min(one, other), most + max(one, other)
                    terms[kept] = term
                    kept += 1
            self.pool.work += 20 + 8 * self.pool.terms[number].size()
            if self.pool.terms[number].empty():
                continue
            self.pool.terms[number].resize(kept)
            self.pool.describe(number)
            if not row.held and (not kept or (row.lo <= least and most <= row.hi)):
                self.pool.discard(number)
        for at in range(self.held.size()):
            self.scale(self.held[at], self.scales[at])
            self.simplex.rows[at].swap(self.entries)
            self.simplex.lo[self.simplex.width + at] = (
                self.pool.rows[self.held[at]].lo * self.scales[at]
            )
            self.simplex.hi[self.simplex.width + at] = (
                self.pool.rows[self.held[at]].hi * self.scales[at]
            )
        self.simplex.stale = self.simplex.reshaped = True
