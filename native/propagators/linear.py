# mypy: disable-error-code="attr-defined,has-type"
"""A weighted sum is at most a bound."""

from collections.abc import Iterable

import cython
from cython.cimports.native.kernel.cases import Cases
from cython.cimports.native.kernel.kernel import CHEAP, Kernel, Propagator
from cython.cimports.native.kernel.literals import (
    NOTHING,
    Int,
    Keyed,
    Lit,
    Long,
    always,
    at_least,
    at_most,
    keyed,
    negated,
    never,
    sort,
    vector,
)
from cython.cimports.native.kernel.trail import (
    assign_cell,
    blame,
    fails,
    holds,
    lower,
    lower_before,
    post,
    upper,
)
from cython.cimports.native.propagators.linear import Rise, Term

LONG_SUM = cython.declare(cython.size_t, 12)  # from this length on, each rise is noted as it comes
LOW_HALF = cython.declare(Long, (1 << 32) - 1)


class Linear(Propagator):
    """If all conditions hold, the sum of (positive factor, signed variable) terms is <= bound.

    No term may exceed what the others' lower bounds leave. Those bounds explain it, weakened as
    far as the slack allows, the slightest first. A long sum reads only the terms that rose.
    """

    def __cinit__(
        self,
        kernel: Kernel,
        terms: Iterable[tuple[int, int]],
        bound: Long,
        conditions: Iterable[tuple[int, int]],
    ) -> None:
        self.bound = bound
        given = cython.declare(vector[Term])
        reaches = cython.declare(vector[Keyed])
        term = cython.declare(Term)
        at: Int
        for factor, var in terms:
            term.factor, term.var = factor, kernel.trail.variable(var)
            term.reach = term.factor * (
                -kernel.trail.root[term.var ^ 1] - kernel.trail.root[term.var]
            )
            reaches.push_back(keyed(term.reach, given.size()))
            given.push_back(term)
        sort(reaches.data(), reaches.data() + reaches.size())
        for at in range(given.size() - 1, -1, -1):
            self.terms.push_back(given[reaches[at].item])
        for pair in conditions:
            self.conditions.push_back(kernel.trail.literal(pair))
        self.enrol(kernel, CHEAP)
        self.base, self.risen = NOTHING, -1
        if self.terms.size() >= LONG_SUM:
            self.risen, self.passed = self.trail.add_cell(0), self.trail.add_cell(0)
            self.met.resize(self.terms.size(), False)
        first: Lit = always() if self.conditions.empty() else self.conditions[0]
        for at in range(self.terms.size()):
            kernel.subscribe_if(first, self.terms[at].var, self, at if self.risen >= 0 else -1)
        for at in range(self.conditions.size()):
            kernel.subscribe_if(first, self.conditions[at].var, self, -1)

    def notify(self, tag: Int, old: Long, now: Long) -> cython.bint:
        gain: Long = self.terms[tag].factor * (now - old)
        if self.trail.level:
            count: Int = self.trail.cells[self.risen]
            self.rises.resize(count)
            self.rises.push_back(Rise(now, gain + (self.rises.back().total if count else 0), tag))
            assign_cell(self.trail, self.risen, count + 1)
        elif self.base == NOTHING:
            return True
        else:
            self.base += gain
        at: cython.size_t = self.trail.cells[self.passed]
        reach: Long = self.terms[at].reach if at < self.terms.size() else 0
        return self.bound - self.least() < reach

    def least(self) -> Long:
        """Return the least value of the sum, by the events that have been passed on."""
        total: Long = 0
        at: Int
        if self.risen < 0:
            for at in range(self.terms.size()):
                total += self.terms[at].factor * lower(self.trail, self.terms[at].var)
            return total
        if self.base == NOTHING:
            for at in range(self.terms.size()):
                total += self.terms[at].factor * self.trail.root[self.terms[at].var]
            self.base = total
        at = self.trail.cells[self.risen]
        return self.base + (self.rises[at - 1].total if at else 0)

    def propagate(self) -> Int:
        undecided: Int = -1
        at: Int
        for at in range(self.conditions.size()):
            if not holds(self.trail, self.conditions[at]):
                if undecided >= 0 or fails(self.trail, self.conditions[at]):
                    return True
                undecided = at
        # An event's data has the rises so far, above the term, or below 0 the condition.
        stamp: Long = 0 if self.risen < 0 else self.trail.cells[self.risen] << 32
        slack: Long = self.bound - self.least()
        if slack < 0:
            refuted: Lit = never() if undecided < 0 else negated(self.conditions[undecided])
            return post(self.trail, refuted, self.number, stamp | (LOW_HALF & (-2 - undecided)))
        if undecided >= 0:
            return True
        first: Int = 0 if self.risen < 0 else self.trail.cells[self.passed]
        passed: Int = first
        at = first
        while at < cython.cast(Int, self.terms.size()) and self.terms[at].reach > slack:
            term: Term = self.terms[at]
            lo: Long = lower(self.trail, term.var)
            if term.factor * (upper(self.trail, term.var) - lo) > slack:
                steps: Long = 0 if slack < term.factor else slack // term.factor
                post(self.trail, at_most(term.var, lo + steps), self.number, stamp | at)
            passed += passed == at and upper(self.trail, term.var) == lo
            at += 1
        self.trail.ticks += (at - first) >> 2
        if passed > first and self.risen >= 0:
            assign_cell(self.trail, self.passed, passed)
        return True

    def gather_all(self, own: Int, lit: Lit, event: Int) -> Long:
        """Append (place, bound) of each other term that had risen. Return the sum they reach.

        The `own` term counts at the least value that `lit` rules out.
        """
        total: Long = 0
        at: Int
        for at in range(self.terms.size() - 1, -1, -1):
            term: Term = self.terms[at]
            least: Long = 1 - lit.value if at == own else lower_before(self.trail, term.var, event)
            total += term.factor * least
            if at != own and least > self.trail.root[term.var]:
                self.trail.premises.push_back(at_least(at, least))
        self.trail.ticks += self.terms.size() >> 1
        return total

    def gather_risen(self, own: Int, lit: Lit, count: Int) -> Long:
        """Likewise from the first `count` rises, the latest first."""
        first: Int = self.trail.premises.size()
        total: Long = self.base + (self.rises[count - 1].total if count else 0)
        before: Long = NOTHING
        at: Int
        for at in range(count - 1, -1, -1):
            rise: Rise = self.rises[at]
            if rise.term == own:
                before = max(before, rise.now)
            elif not self.met[rise.term]:
                self.met[rise.term] = True
                self.trail.premises.push_back(at_least(rise.term, rise.now))
        for at in range(first, self.trail.premises.size()):
            self.met[self.trail.premises[at].var] = False
        self.trail.ticks += count
        if own < 0:
            return total
        before = max(before, self.trail.root[self.terms[own].var])
        return total + self.terms[own].factor * (1 - lit.value - before)

    def explain(self, data: Long, lit: Lit, event: Int) -> None:
        own: Int = cython.cast(Int, data)
        at: Int
        for at in range(self.conditions.size()):
            if own != -2 - at:
                blame(self.trail, self.conditions[at])
        first: Int = self.trail.premises.size()
        excess: Long = -self.bound - 1
        if self.risen < 0:
            excess += self.gather_all(own, lit, event)
        else:
            excess += self.gather_risen(own, lit, data >> 32)
            excess = self.spare_slightest(first, excess)
        kept: Int = first
        for at in range(first, self.trail.premises.size()):
            term: Term = self.terms[self.trail.premises[at].var]
            least: Long = self.trail.premises[at].value
            gain: Long = term.factor * (least - self.trail.root[term.var])
            if gain <= excess:
                excess -= gain
                continue
            if excess >= term.factor:
                least -= excess // term.factor
                excess %= term.factor
            self.trail.premises[kept] = at_least(term.var, least)
            kept += 1
        self.trail.premises.resize(kept)

    def spare_slightest(self, first: Int, excess: Long) -> Long:
        """Put as many gathered terms back at their root as the excess allows. Return its rest."""
        self.slight.clear()
        at: Int
        for at in range(first, self.trail.premises.size() if excess else 0):
            term: Term = self.terms[self.trail.premises[at].var]
            gain: Long = term.factor * (self.trail.premises[at].value - self.trail.root[term.var])
            if gain <= excess:
                self.slight.push_back(keyed(gain, at))
        sort(self.slight.data(), self.slight.data() + self.slight.size())
        self.trail.ticks += 2 * self.slight.size()
        for at in range(self.slight.size()):
            if self.slight[at].key > excess:
                break
            excess -= self.slight[at].key
            premise: cython.pointer[Lit] = self.trail.premises.data() + self.slight[at].item
            premise.value = self.trail.root[self.terms[premise.var].var]
        return excess

    def describe(self, cases: Cases, aspect: Int) -> cython.bint:
        if aspect:
            return False
        at: Int
        for at in range(self.conditions.size()):
            if not holds(self.trail, self.conditions[at]):
                return False
            cases.premises.push_back(self.conditions[at])
        cases.open(self.bound)
        for at in range(self.terms.size()):
            cases.add(self.terms[at].factor, self.terms[at].var)
        return True
