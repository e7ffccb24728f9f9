# mypy: disable-error-code="attr-defined,has-type,valid-type"
"""The rows of a table as value literals, and the ways to state them as clauses."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

import cython
from cython.cimports.libc.stdint import INT64_MIN, int64_t
from cython.cimports.native.kernel.kernel import Kernel
from cython.cimports.native.kernel.literals import (
    Int,
    Lit,
    Long,
    at_least,
    at_most,
    negated,
    sort,
    vector,
)
from cython.cimports.native.kernel.trail import lower, upper

STEPS_A_CHECKPOINT = cython.declare(Long, 1 << 13)  # rows, values or clauses: a few milliseconds


class Rows:
    """The rows that the domains still allow. An entry is one value in one column.

    Clauses are posted under the kernel's guard.
    """

    if TYPE_CHECKING:  # what the .pxd and __cinit__ show to Python
        width: int
        height: int

        def __init__(self, *arguments: object) -> None: ...

    def __cinit__(
        self,
        kernel: Kernel,
        variables: Sequence[int],
        rows: cython.const[int64_t][:, ::1],
        checkpoint: Callable[[], None],
    ) -> None:
        kernel.undo(0)
        self.kernel, self.width, self.checkpoint = kernel, len(variables), checkpoint
        if rows is None or rows.shape[1] != self.width:
            raise ValueError("the rows do not fit the variables")
        for var in variables:
            self.variables.push_back(kernel.trail.variable(var))
        raw = cython.declare(vector[Long])
        row: Long
        for row in range(rows.shape[0]):
            self.step()
            column: Int = 0
            while column < self.width and (
                rows[row, column] == INT64_MIN
                or kernel.values.contains(self.variables[column], rows[row, column])
            ):
                column += 1
            if column == self.width:
                self.height += 1
                for column in range(self.width):
                    raw.push_back(rows[row, column])
        self.number(raw.data())

    def number(self, raw: cython.pointer[Long]) -> None:
        """Make the entries and cells from `height` rows of values."""
        self.cells.assign(self.height * self.width, -1)
        self.values.clear()
        self.literals.clear()
        self.firsts.assign(1, 0)
        self.wild.assign(self.width, False)
        seen = cython.declare(vector[Long])
        places = cython.declare(vector[Int])
        column: Int
        row: Long
        for column in range(self.width):
            var: Int = self.variables[column]
            lo: Long = lower(self.kernel.trail, var)
            span: Long = upper(self.kernel.trail, var) - lo + 1
            places.assign(span if span <= 4 * self.height + 64 else 0, -1)  # only if it is dense
            seen.clear()
            for row in range(self.height):
                value: Long = raw[row * self.width + column]
                if value == INT64_MIN:
                    self.wild[column] = True
                elif places.empty() or places[value - lo] < 0:
                    seen.push_back(value)
                    if not places.empty():
                        places[value - lo] = 0
            sort(seen.data(), seen.data() + seen.size())
            for row in range(seen.size()):
                self.step()
                if not row or seen[row] != seen[row - 1]:
                    if not places.empty():
                        places[seen[row] - lo] = self.values.size()
                    self.values.push_back(seen[row])
                    self.literals.push_back(self.kernel.equality(var, seen[row]))
            self.firsts.push_back(self.values.size())
            for row in range(self.height):
                self.step()
                value = raw[row * self.width + column]
                if value == INT64_MIN:
                    continue
                entry: Int = self.firsts[column] if places.empty() else places[value - lo]
                beyond: Int = self.firsts[column + 1]
                while self.values[entry] != value:
                    middle: Int = (entry + beyond) >> 1
                    entry, beyond = (
                        (middle, beyond) if self.values[middle] <= value else (entry, middle)
                    )
                self.cells[row * self.width + column] = entry

    @property
    def entries(self) -> int:
        return int(self.values.size())

    @property
    def wildcards(self) -> bool:
        return any([self.wild[column] for column in range(self.width)])

    def complement(self, most: Long) -> bool:
        """Become all the other rows, unless there is a wildcard or more than `most` in all."""
        domains = cython.declare(vector[vector[Long]])
        domains.resize(self.width)
        total: Long = 1
        column: Int
        for column in range(self.width):
            if self.wild[column] or not self.kernel.values.list_into(
                self.variables[column], cython.address(domains[column]), most // total
            ):
                return False
            total *= max(domains[column].size(), 1)
        places = cython.declare(vector[Long])  # by entry: its place in its variable's domain
        at: Long
        for column in range(self.width):
            if domains[column].empty():
                return False
            at = 0
            entry: Int
            for entry in range(self.firsts[column], self.firsts[column + 1]):
                while domains[column][at] != self.values[entry]:
                    at += 1
                places.push_back(at)
        listed = cython.declare(vector[cython.char])
        listed.assign(total, False)
        row: Long
        for row in range(self.height):
            at = 0
            for column in range(self.width - 1, -1, -1):
                at = at * domains[column].size() + places[self.cells[row * self.width + column]]
            listed[at] = True
        raw = cython.declare(vector[Long])
        self.height = 0
        for row in range(total):
            at = row
            self.height += not listed[row]
            for column in range(0 if listed[row] else self.width):
                raw.push_back(domains[column][at % domains[column].size()])
                at //= domains[column].size()
        self.number(raw.data())
        return True

    def forbid(self) -> None:
        """Post that no row holds."""
        row: Long
        at: Long
        for row in range(self.height):
            self.begin()
            for at in range(row * self.width, (row + 1) * self.width):
                if self.cells[at] >= 0:
                    self.kernel.nogoods.draft.push_back(negated(self.literals[self.cells[at]]))
            self.end()

    def restrict(self) -> None:
        """Post that each variable takes a value from its column. There must be a row."""
        column: Int
        entry: Int
        for column in range(self.width if self.height else 0):
            var: Int = self.variables[column]
            first: Int = self.firsts[column]
            beyond: Int = self.firsts[column + 1]
            for entry in range(first, 0 if self.wild[column] else beyond + 1):
                if first < entry < beyond and self.values[entry] == self.values[entry - 1] + 1:
                    continue
                self.begin()
                if entry > first:
                    self.kernel.nogoods.draft.push_back(at_most(var, self.values[entry - 1]))
                if entry < beyond:
                    self.kernel.nogoods.draft.push_back(at_least(var, self.values[entry]))
                self.end()

    def support(self) -> None:
        """Post that each entry needs one of its rows.

        With two columns and no wildcard the other cell stands for a row, and so does a cell of a
        column whose values all differ. Otherwise each row gets a Boolean.
        """
        direct: cython.bint = self.width == 2 and not self.wildcards
        key: Int = self.width - 1
        while key >= 0 and self.firsts[key + 1] - self.firsts[key] != self.height:
            key -= 1
        supports = cython.declare(vector[vector[Lit]])
        supports.resize(self.values.size() + 1)
        row: Long
        at: Long
        for row in range(self.height):
            chosen: Lit = at_least(0, 0)
            if key >= 0:
                chosen = self.literals[self.cells[row * self.width + key]]
            elif not direct:
                chosen = at_least(self.kernel.add_variable(0, 1), 1)
            self.step()
            supports.back().push_back(chosen if key < 0 else at_least(0, 0))
            for at in range(row * self.width, (row + 1) * self.width):
                if direct:
                    supports[self.cells[at]].push_back(self.literals[self.cells[at ^ 1]])
                elif self.cells[at] >= 0:
                    supports[self.cells[at]].push_back(chosen)
                    if at - row * self.width == key:
                        continue
                    self.begin()
                    self.kernel.nogoods.draft.push_back(negated(chosen))
                    self.kernel.nogoods.draft.push_back(self.literals[self.cells[at]])
                    self.end()
        column: Int = 0
        entry: Int
        for entry in range(supports.size()):
            while column < self.width and entry >= self.firsts[column + 1]:
                column += 1
            if column < self.width and (self.wild[column] or (column == key and not direct)):
                continue
            self.kernel.nogoods.draft = supports[entry]
            if column < self.width:
                self.kernel.nogoods.draft.push_back(negated(self.literals[entry]))
            self.end()

    def step(self) -> None:
        self.steps += 1
        if not self.steps % STEPS_A_CHECKPOINT:
            self.checkpoint()

    def begin(self) -> None:
        self.kernel.nogoods.draft.clear()

    def end(self) -> None:
        self.kernel.nogoods.draft.push_back(negated(self.kernel.guard))
        self.kernel.nogoods.add_draft(0, 0)
        self.step()
