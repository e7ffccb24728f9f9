# mypy: disable-error-code="attr-defined,has-type,assignment"
"""Filtering by a sum that is made for the moment."""

import cython
from cython.cimports.native.kernel.kernel import Propagator
from cython.cimports.native.kernel.literals import Int, Lit, Long, at_least, at_most, never, sort
from cython.cimports.native.kernel.trail import assign_cell, blame, lower, post, upper
from cython.cimports.native.relaxation.inference import Conclusion, Rise
from cython.cimports.native.relaxation.pool import size_of


class Inference(Propagator):
    """No term of `sum` may exceed what the others' lower bounds leave.

    Those bounds explain it, but for as many of the smallest rises as the slack can spare.
    """

    def enforce(self, noise: cython.double) -> cython.bint:
        """Filter. A term that can only vary by `noise` is rounding error, and is left out."""
        slack: Long = self.sum.most()
        widest: Long = 0
        at: Int
        for at in range(self.sum.columns.size()):
            column: Int = self.sum.columns[at]
            var: Int = self.variables[column] ^ (self.sum.factors[column] < 0)
            factor: Long = size_of(self.sum.factors[column])
            if factor * (-self.trail.root[var ^ 1] - self.trail.root[var]) <= noise:
                slack -= factor * self.trail.root[var]
                self.sum.factors[column] = 0
            else:
                slack -= factor * lower(self.trail, var)
                widest = max(widest, factor * (upper(self.trail, var) - lower(self.trail, var)))
        self.trail.ticks += self.sum.columns.size()
        if widest <= slack:
            return True
        self.conclusions.resize(self.trail.cells[self.concluded] if self.trail.level else 0)
        self.rises.resize(0 if self.conclusions.empty() else self.conclusions.back().end)
        first: Int = self.rises.size()
        self.list_rises()
        conclusion: Conclusion = Conclusion(0, 0, slack, first, self.rises.size())
        if slack < 0:
            self.conclusions.push_back(conclusion)
            return post(self.trail, never(), self.number, self.conclusions.size() - 1)
        for at in range(self.sum.columns.size()):
            column = self.sum.columns[at]
            var = self.variables[column] ^ (self.sum.factors[column] < 0)
            conclusion.factor = size_of(self.sum.factors[column])
            conclusion.least = lower(self.trail, var)
            if conclusion.factor * (upper(self.trail, var) - conclusion.least) > slack:
                most: Long = conclusion.least + slack // conclusion.factor
                post(self.trail, at_most(var, most), self.number, self.conclusions.size())
                self.conclusions.push_back(conclusion)
        assign_cell(self.trail, self.concluded, self.conclusions.size() if self.trail.level else 0)
        return True

    def list_rises(self) -> None:
        rise = cython.declare(Rise)
        first: Int = self.rises.size()
        at: Int
        for at in range(self.sum.columns.size()):
            column: Int = self.sum.columns[at]
            rise.var = self.variables[column] ^ (self.sum.factors[column] < 0)
            rise.factor = size_of(self.sum.factors[column])
            rise.gain = rise.factor * (lower(self.trail, rise.var) - self.trail.root[rise.var])
            if rise.gain:
                self.rises.push_back(rise)
        sort(self.rises.data() + first, self.rises.data() + self.rises.size())
        self.trail.ticks += self.sum.columns.size() + 3 * (self.rises.size() - first)

    def explain(self, data: Long, lit: Lit, event: Int) -> None:
        conclusion: Conclusion = self.conclusions[data]
        spare: Long = conclusion.factor * (1 - lit.value - conclusion.least) - conclusion.slack - 1
        at: Int
        for at in range(conclusion.first, conclusion.end):
            rise: cython.pointer[Rise] = self.rises.data() + at
            if rise.var == lit.var ^ 1:
                continue
            if rise.gain <= spare:
                spare -= rise.gain
                continue
            steps: Long = rise.gain // rise.factor - spare // rise.factor
            spare %= rise.factor
            blame(self.trail, at_least(rise.var, self.trail.root[rise.var] + steps))
        self.trail.ticks += conclusion.end - conclusion.first
