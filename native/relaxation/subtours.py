# mypy: disable-error-code="attr-defined,has-type"
"""Cuts for a circuit in a relaxation: among k of its nodes, but not all, lie at most k - 1 arcs."""

from collections.abc import Mapping

import cython
from cython.cimports.native.kernel.literals import Int
from cython.cimports.native.relaxation.pool import Term
from cython.cimports.native.relaxation.subtours import Step

VIOLATION = cython.declare(cython.double, 0.02)  # a shallower cut is not worth a row


class Subtours:
    """Grows a set from each node in turn, always by the node most strongly tied to it.

    `arcs` gives the column of each (tail, head), or -1 if it is certain. Arcs may be left out.
    """

    def __cinit__(self, size: Int, arcs: Mapping[tuple[int, int], int]) -> None:
        self.steps.resize(size)
        for (tail, head), column in arcs.items():
            if not (0 <= tail < size and 0 <= head < size and tail != head):
                raise ValueError(f"there is no arc from {tail} to {head}")
            self.steps[tail].push_back(Step(head, column))
            self.steps[head].push_back(Step(tail, column))

    def begin(self) -> None:
        """Start a round of `find` on new values."""
        self.covered.assign(self.steps.size(), False)
        self.start = 0

    def find(self, value: cython.pointer[cython.double]) -> cython.bint:
        """Set `cut` and `most` to the round's next violated cut. Return False if there is none."""
        while self.start < cython.cast(Int, self.steps.size()):
            found: cython.bint = not self.covered[self.start] and self.grow(value)
            self.start += 1
            if found:
                return True
        return False

    def grow(self, value: cython.pointer[cython.double]) -> cython.bint:
        size: Int = self.steps.size()
        self.inside.assign(size, False)
        self.pull.assign(size, 0)
        within: cython.double = 0
        node: Int = self.start
        whole: cython.bint = True
        count: Int
        at: Int
        for count in range(1, size):
            self.inside[node] = True
            within += self.pull[node]
            if within > count - 1 + VIOLATION:
                self.state_cut(count)
                return True
            # The nodes of a path of whole arcs would all grow the same set.
            whole &= count == 1 or self.pull[node] > 1 - VIOLATION
            self.covered[node] |= whole
            for at in range(self.steps[node].size()):
                step: Step = self.steps[node][at]
                self.pull[step.node] += 1.0 if step.column < 0 else value[step.column]
            for at in range(size):
                if not self.inside[at] and (self.inside[node] or self.pull[at] > self.pull[node]):
                    node = at
        return False

    def state_cut(self, count: Int) -> None:
        """Make the cut of the set or, which says the same in fewer terms, of the other nodes."""
        size: Int = self.steps.size()
        side: cython.bint = 2 * count <= size
        self.most = (count if side else size - count) - 1
        self.cut.clear()
        node: Int
        at: Int
        for node in range(size):
            self.covered[node] |= self.inside[node]
            for at in range(self.steps[node].size() if self.inside[node] == side else 0):
                step: Step = self.steps[node][at]
                if step.node < node or self.inside[step.node] != side:
                    continue
                if step.column < 0:
                    self.most -= 1
                else:
                    self.cut.push_back(Term(1, step.column))
