# mypy: disable-error-code="attr-defined,has-type"
"""A result is reached by one of some candidates: the upper half of a maximum or an element."""

from collections.abc import Iterable

import cython
from cython.cimports.native.kernel.cases import Cases
from cython.cimports.native.kernel.kernel import CHEAP, Kernel, Propagator
from cython.cimports.native.kernel.literals import (
    LIMIT,
    Int,
    Lit,
    Long,
    at_least,
    at_most,
    negated,
)
from cython.cimports.native.kernel.trail import (
    STORED,
    assign_cell,
    blame,
    cite,
    fails,
    holds,
    lower,
    lower_before,
    post,
    seal,
    upper,
)
from cython.cimports.native.propagators.support import Candidate

FEW = cython.declare(cython.size_t, 3)  # candidates, which are read sooner than watched


class Support(Propagator):
    """For some (variable, offset, condition), the condition holds and result <= variable + offset.

    The result is at most the best that a possible candidate offers. If only one can reach it, that
    one must. Both are explained by the others being impossible or too low.
    """

    def __cinit__(
        self, kernel: Kernel, result: int, candidates: Iterable[tuple[int, int, tuple[int, int]]]
    ) -> None:
        self.result = kernel.trail.variable(result)
        candidate = cython.declare(Candidate)
        for var, offset, condition in candidates:
            candidate.var, candidate.offset = kernel.trail.variable(var), offset
            candidate.condition = kernel.trail.literal(condition)
            self.candidates.push_back(candidate)
        self.enrol(kernel, CHEAP)
        kernel.subscribe(self.result, self, -1)
        self.witnesses = self.trail.add_cell(-1)
        at: Int
        for at in range(self.candidates.size()):
            tag: Int = at if self.candidates.size() > FEW else -1
            kernel.subscribe(self.candidates[at].var ^ 1, self, tag)
            kernel.subscribe(self.candidates[at].condition.var ^ 1, self, tag)

    def notify(self, tag: Int, old: Long, now: Long) -> cython.bint:
        pair: Long = self.trail.cells[self.witnesses]
        return pair < 0 or tag == pair >> 32 or tag == cython.cast(Int, pair)

    def rely_on(self, one: Int, other: Int) -> None:
        pair: Long = cython.cast(Long, one) << 32 | other
        if self.candidates.size() > FEW and pair != self.trail.cells[self.witnesses]:
            assign_cell(self.trail, self.witnesses, pair)

    def propagate(self) -> Int:
        lo: Long = lower(self.trail, self.result)
        hi: Long = upper(self.trail, self.result)
        best: Long = -LIMIT
        top: Int = -1  # a candidate that offers the best, and another that is able
        second: Int = -1
        size: Int = self.candidates.size()
        at: Int = max(self.trail.cells[self.witnesses] >> 32, 0)
        seen: Int = 0
        while seen < size and (second < 0 or best < hi):
            candidate: Candidate = self.candidates[at]
            offer: Long = upper(self.trail, candidate.var) + candidate.offset
            if offer >= lo and not fails(self.trail, candidate.condition):
                second = top if offer > best else at
                top, best = at if offer > best else top, max(best, offer)
            at, seen = at + 1 if at + 1 < size else 0, seen + 1
        self.trail.ticks += seen >> 2
        if not post(self.trail, at_most(self.result, max(best, lo - 1)), self.number, 0):
            return False
        self.rely_on(top, top if second < 0 else second)
        if second >= 0:
            return True
        candidate = self.candidates[top]
        reached: Lit = at_least(candidate.var, lo - candidate.offset)
        if holds(self.trail, reached) and holds(self.trail, candidate.condition):
            return True
        cite(self.trail, at_least(self.result, lo))
        for at in range(self.candidates.size()):
            other: Candidate = self.candidates[at]
            if at != top:
                short: Lit = at_most(other.var, lo - 1 - other.offset)
                cite(self.trail, short if holds(self.trail, short) else negated(other.condition))
        reason: Long = seal(self.trail)
        return post(self.trail, candidate.condition, STORED, reason) and post(
            self.trail, reached, STORED, reason
        )

    def explain(self, data: Long, lit: Lit, event: Int) -> None:
        at: Int
        for at in range(self.candidates.size()):
            candidate: Candidate = self.candidates[at]
            short: Lit = at_most(candidate.var, -lit.value - candidate.offset)
            early: cython.bint = lower_before(self.trail, short.var, event) >= short.value
            blame(self.trail, short if early else negated(candidate.condition))

    def describe(self, cases: Cases, aspect: Int) -> cython.bint:
        """There is a case for each candidate that is still possible."""
        if aspect:
            return False
        at: Int
        for at in range(self.candidates.size()):
            candidate: Candidate = self.candidates[at]
            if fails(self.trail, candidate.condition):
                cases.premises.push_back(negated(candidate.condition))
            else:
                cases.open(candidate.offset)
                cases.add(1, self.result)
                cases.add(-1, candidate.var)
        return True
