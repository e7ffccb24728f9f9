# mypy: disable-error-code="attr-defined,has-type,assignment"
"""Gaussian elimination of a sparse basis, with pivots chosen by Markowitz's count."""

import cython
from cython.cimports.libc.math import fabs
from cython.cimports.native.kernel.literals import LIMIT, Int, Long, vector
from cython.cimports.native.relaxation.basis import Basis
from cython.cimports.native.relaxation.sparse import Entry, take_out

THRESHOLD = cython.declare(cython.double, 0.1)  # of its column's largest entry, for a pivot
SINGULAR = cython.declare(cython.double, 1e-9)
CANDIDATES = cython.declare(Int, 3)  # columns searched for one pivot


class Factoriser:
    """Items are the columns, then one for each row: its value, whose column is -1 in that row."""

    def __cinit__(self, basis: Basis) -> None:
        self.basis = basis

    def factorise(
        self, columns: cython.pointer[vector[vector[Entry]]], basic: cython.p_char
    ) -> None:
        """Factorise the `basic` items. Those that depend on the others give way to rows."""
        self.load(columns, basic)
        while self.choose():
            self.eliminate()
        at: Int
        for at in range(self.chosen.size()):
            basic[self.chosen[at]] = False
        for at in range(self.basis.size):
            if self.basis.items[at] < 0:
                self.place(at, columns.size() + at, -1)
            basic[self.basis.items[at]] = True
        self.basis.lower = self.basis.pivots.size()

    def load(self, columns: cython.pointer[vector[vector[Entry]]], basic: cython.p_char) -> None:
        size: Int = self.basis.size
        width: Int = columns.size()
        self.basis.items.assign(size, -1)
        self.basis.diagonal.resize(size)
        self.basis.ranks.resize(size)
        self.basis.above.resize(size)
        self.basis.beside.resize(size)
        self.basis.order.clear()
        self.basis.pivots.clear()
        self.basis.steps.clear()
        self.basis.starts.assign(1, 0)
        self.patterns.resize(size)
        self.buckets.resize(size + 1)
        self.buckets[size].clear()
        self.ratios.assign(size, 0)
        self.seen.assign(size, -1)
        self.chosen.clear()
        self.singles.clear()
        at: Int
        for at in range(size):
            self.basis.above[at].clear()
            self.basis.beside[at].clear()
            self.patterns[at].clear()
            self.buckets[at].clear()
            if basic[width + at]:
                self.place(at, width + at, -1)
        for at in range(width):
            if basic[at]:
                self.chosen.push_back(at)
        self.active.resize(max(self.active.size(), self.chosen.size()))
        self.finished.resize(self.active.size())
        self.done.assign(self.chosen.size(), False)
        self.shortest = 0
        column: Int
        for column in range(self.chosen.size()):
            self.active[column].clear()
            self.finished[column].clear()
            entries: cython.pointer[vector[Entry]] = columns.data() + self.chosen[column]
            for at in range(entries.size()):
                entry: Entry = entries[0][at]
                if basic[width + entry.at]:
                    self.finished[column].push_back(entry)
                else:
                    self.active[column].push_back(entry)
                    self.patterns[entry.at].push_back(column)
            self.file(column)
            self.basis.work += 60 + 12 * entries.size()
        self.counts.resize(size)
        for at in range(size):
            self.counts[at] = self.patterns[at].size()
            if self.counts[at] == 1:
                self.singles.push_back(at)
        self.basis.work += 20 * size + width

    def file(self, column: Int) -> None:
        length: Int = self.active[column].size()
        self.buckets[length].push_back(column)
        self.shortest = min(self.shortest, length)

    def choose(self) -> cython.bint:
        """Set the next pivot's `row` and `column`. Return False if there is none."""
        least: Long = LIMIT
        tried: Int = 0
        at: Int
        length: Int = self.shortest
        while length <= self.basis.size and tried < CANDIDATES and least:
            while length > 1 and not tried and not self.singles.empty():
                self.row = self.singles.back()
                self.singles.pop_back()
                for at in range(self.patterns[self.row].size() * (self.counts[self.row] == 1)):
                    self.column = self.patterns[self.row][at]
                    if not self.done[self.column]:
                        value: cython.double = take_out(self.active.data() + self.column, self.row)
                        self.active[self.column].push_back(Entry(value, self.row))
                        if fabs(value) > 1e-3:
                            return True
            bucket: cython.pointer[vector[Int]] = self.buckets.data() + length
            place: Int = bucket.size()
            while place and tried < CANDIDATES and least:
                place -= 1
                column: Int = bucket[0][place]
                if self.done[column] or cython.cast(Int, self.active[column].size()) != length:
                    bucket[0][place] = bucket.back()
                    bucket.pop_back()
                    continue
                entries: cython.pointer[Entry] = self.active[column].data()
                largest: cython.double = 0
                for at in range(length):
                    largest = max(largest, fabs(entries[at].value))
                if not largest > SINGULAR:
                    self.retire(column)
                    continue
                tried += 1
                for at in range(length):
                    fill: Long = (length - 1) * cython.cast(Long, self.counts[entries[at].at] - 1)
                    if fill < least and fabs(entries[at].value) >= THRESHOLD * largest:
                        least, self.row, self.column = fill, entries[at].at, column
                self.basis.work += 10 + 4 * length
            length += 1
            self.basis.work += 2
            if not tried:
                self.shortest = length
        return tried > 0

    def retire(self, column: Int) -> None:
        self.done[column] = True
        at: Int
        for at in range(self.active[column].size()):
            row: Int = self.active[column][at].at
            self.counts[row] -= 1
            if self.counts[row] == 1:
                self.singles.push_back(row)

    def eliminate(self) -> None:
        row: Int = self.row
        column: Int = self.column
        pivot: cython.double = take_out(self.active.data() + column, row)
        self.counts[row] = 0
        self.retire(column)
        self.place(row, self.chosen[column], pivot)
        self.basis.above[row].swap(self.finished[column])
        at: Int
        for at in range(self.basis.above[row].size()):
            entry: Entry = self.basis.above[row][at]
            self.basis.beside[entry.at].push_back(Entry(entry.value, row))
        for at in range(self.active[column].size()):
            entry = self.active[column][at]
            self.ratios[entry.at] = entry.value / pivot
            self.basis.steps.push_back(Entry(entry.value / pivot, entry.at))
        for at in range(self.patterns[row].size()):
            other: Int = self.patterns[row][at]
            if not self.done[other]:
                value: cython.double = take_out(self.active.data() + other, row)
                if fabs(value) > 1e-14:
                    self.finished[other].push_back(Entry(value, row))
                    self.subtract(other, value)
                self.file(other)
                self.basis.work += 30 + self.active[other].size()
        for at in range(self.active[column].size()):
            self.ratios[self.active[column][at].at] = 0
        if not self.active[column].empty():
            self.basis.pivots.push_back(row)
            self.basis.starts.push_back(self.basis.steps.size())

    def subtract(self, column: Int, value: cython.double) -> None:
        """Apply the step of L being made to a column that has `value` in the pivot's row."""
        first: Int = self.basis.starts.back()
        if first == cython.cast(Int, self.basis.steps.size()):
            return
        entries: cython.pointer[Entry] = self.active[column].data()
        at: Int
        for at in range(self.active[column].size()):
            entries[at].value -= value * self.ratios[entries[at].at]
            self.seen[entries[at].at] = column
        for at in range(first, self.basis.steps.size()):
            step: Entry = self.basis.steps[at]
            if self.seen[step.at] != column:  # entries stay until their row is done
                self.active[column].push_back(Entry(-value * step.value, step.at))
                self.patterns[step.at].push_back(column)
                self.counts[step.at] += 1
        self.basis.work += 2 * self.active[column].size() + 3 * (self.basis.steps.size() - first)

    def place(self, row: Int, item: Int, pivot: cython.double) -> None:
        self.basis.items[row], self.basis.diagonal[row] = item, pivot
        self.basis.ranks[row] = self.basis.order.size()
        self.basis.order.push_back(row)
