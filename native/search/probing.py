# mypy: disable-error-code="attr-defined,name-defined,return,valid-type"
"""Tries both sides of each choice at the root, and keeps what holds on either."""

import cython
from cython.cimports.native.kernel.kernel import CONFLICT, CONSISTENT, Kernel
from cython.cimports.native.kernel.literals import Int, Lit, Long, at_least, negated, vector
from cython.cimports.native.kernel.trail import (
    DECISION,
    Trail,
    decide,
    floor_of,
    lower,
    post,
    upper,
)

LONGEST = cython.declare(Long, 200_000)  # ticks of one side; what it has reached by then counts


@cython.final
@cython.cclass
class Probing:
    """Goes round the variables, and splits off the lowest value of each, then the highest.

    A side that propagation refutes is ruled out. Otherwise the weaker of the two bounds that the
    sides give a variable is a fact.
    """

    kernel: Kernel
    trail: Trail
    place: Int  # the signed variable whose turn it is
    implied: vector[Lit]
    facts = cython.declare(Long, visibility="readonly")
    rounds = cython.declare(Long, visibility="readonly")

    def __init__(self, kernel: Kernel) -> None:
        self.kernel, self.trail = kernel, kernel.trail

    def advance(self, ticks: Long) -> None:
        """Probe for about `ticks`, or to the end of a round. The searches' last values stay."""
        saved: vector[Long] = self.trail.saved
        self.kernel.undo(0)
        limit: Long = self.trail.ticks + ticks
        self.trail.ticks += saved.size() >> 4
        while self.kernel.propagate(limit) == CONSISTENT:
            self.trail.ticks += 1
            self.place += 1
            if self.place >= cython.cast(Int, self.trail.low.size()):
                self.place, self.rounds = 0, self.rounds + 1
                break
            width: Long = upper(self.trail, self.place) - lower(self.trail, self.place)
            if width > (self.place & 1):
                self.split(at_least(self.place, lower(self.trail, self.place) + 1))
        self.trail.saved.swap(saved)

    @cython.cfunc
    def split(self, side: Lit) -> cython.void:
        at: cython.size_t
        self.implied.clear()
        if not self.follow(side):
            self.implied.push_back(negated(side))
        else:
            for at in range(self.trail.events.size()):
                if self.trail.last[self.trail.events[at].var] == at:
                    self.implied.push_back(floor_of(self.trail, self.trail.events[at].var))
            self.kernel.undo(0)
            if self.follow(negated(side)):
                for at in range(self.implied.size()):
                    lit: cython.pointer[Lit] = self.implied.data() + at
                    lit.value = min(lit.value, lower(self.trail, lit.var))
        self.kernel.undo(0)
        for at in range(self.implied.size()):
            self.facts += self.implied[at].value > lower(self.trail, self.implied[at].var)
            post(self.trail, self.implied[at], DECISION, 0)

    @cython.cfunc
    def follow(self, side: Lit) -> cython.bint:
        decide(self.trail, side)
        return self.kernel.propagate(self.trail.ticks + LONGEST) != CONFLICT
