# mypy: disable-error-code="assignment,attr-defined,has-type"
"""Guarded difference constraints, `guard -> target >= source + weight`: precedences and orders."""

import cython
from cython.cimports.native.kernel.differences import Edge, Trigger, edge_of
from cython.cimports.native.kernel.literals import Int, Lit, Long, always, at_least, negated, vector
from cython.cimports.native.kernel.trail import (
    BY_EDGES,
    BY_GUARDS,
    PUSHED,
    REFUTED,
    Trail,
    blame,
    fails,
    holds,
    is_fact,
    lower,
    lower_before,
    post,
    upper,
)


class Differences:
    """Pushes bounds along the edges whose guard holds, and refutes the guards that cannot.

    A push to k is explained by the guard and `source >= k - weight`, for the weakest k needed.
    """

    def __cinit__(self, trail: Trail) -> None:
        self.trail = trail
        self.grow()

    def grow(self) -> None:
        self.edges.resize(self.trail.low.size())
        self.triggers.resize(self.trail.low.size())

    def add(self, source: Int, target: Int, weight: Long, guard: Lit) -> cython.bint:
        """Add an edge, and its mirror for the upper bounds. Above the root, `guard` is open."""
        forward: cython.bint = self.link(source, target, weight, guard)
        return self.link(target ^ 1, source ^ 1, weight, guard) and forward

    def link(self, source: Int, target: Int, weight: Long, guard: Lit) -> cython.bint:
        edge: Edge = Edge(weight, always() if is_fact(self.trail, guard) else guard, target)
        place: Int = self.edges[source].size()
        self.edges[source].push_back(edge)
        self.trail.heeded[source] = self.trail.heeded[source] | BY_EDGES
        if edge.guard.var:
            self.trail.heeded[guard.var] = self.trail.heeded[guard.var] | BY_GUARDS
            self.triggers[guard.var].push_back(Trigger(guard.value, source, place))
        if self.urgent.size() <= cython.cast(cython.size_t, place):
            self.urgent.resize(place + 1)
        return self.enforce(source, place)

    def enforce(self, source: Int, place: Int) -> cython.bint:
        edge: cython.pointer[Edge] = cython.address(self.edges[source][place])
        bound: Long = lower(self.trail, source) + edge.weight
        data: Long = cython.cast(Long, source) << 32 | place
        if holds(self.trail, edge.guard):
            return post(self.trail, at_least(edge.target, bound), PUSHED, data)
        if bound > upper(self.trail, edge.target):
            return post(self.trail, negated(edge.guard), REFUTED, data)
        return True

    def activate(self, var: Int, old: Long, now: Long) -> cython.bint:
        """Enforce the edges whose guard has come true as `var` rose from `old` to `now`."""
        at: Int
        for at in range(self.triggers[var].size()):
            trigger: Trigger = self.triggers[var][at]
            if old < trigger.value <= now and not self.enforce(trigger.source, trigger.place):
                return False
        return True

    def push(self, source: Int) -> cython.bint:
        """Enforce the edges that leave `source`."""
        edges: cython.pointer[Edge] = self.edges[source].data()
        low: cython.pointer[Long] = self.trail.low.data()
        urgent: cython.pointer[Int] = self.urgent.data()
        size: Int = self.edges[source].size()
        start: Long = low[source]
        count: Int = 0
        at: Int
        self.trail.ticks += size >> 2
        # Few edges have work to do, and which is unpredictable: pick them out without branching.
        for at in range(size):
            edge: cython.pointer[Edge] = edges + at
            bound: Long = start + edge.weight
            pushes: cython.bint = (bound > low[edge.target]) & (
                low[edge.guard.var] >= edge.guard.value
            )
            breaks: cython.bint = (bound > -low[edge.target ^ 1]) & (
                -low[edge.guard.var ^ 1] >= edge.guard.value
            )
            urgent[count] = at
            count += pushes | breaks
        for at in range(count):  # noqa: SIM110
            if not self.enforce(source, urgent[at]):
                return False
        return True

    def explain_push(self, data: Long, lit: Lit) -> None:
        edge: Edge = edge_of(self, data)
        blame(self.trail, edge.guard)
        blame(self.trail, at_least(data >> 32, lit.value - edge.weight))

    def explain_refusal(self, data: Long, event: Int) -> None:
        edge: Edge = edge_of(self, data)
        ceiling: Long = lower_before(self.trail, edge.target ^ 1, event)
        blame(self.trail, at_least(edge.target ^ 1, ceiling))
        blame(self.trail, at_least(data >> 32, 1 - ceiling - edge.weight))

    def simplify(self) -> None:
        """At a root with no pending event, drop the edges that can never matter again."""
        source: Int
        at: Int
        for source in range(self.edges.size()):
            self.triggers[source].clear()
        for source in range(self.edges.size()):
            edges = cython.declare(vector[Edge])
            edges.clear()
            edges.swap(self.edges[source])
            self.trail.ticks += edges.size()
            for at in range(edges.size()):
                edge: Edge = edges[at]
                slack: Long = lower(self.trail, edge.target) - upper(self.trail, source)
                if slack < edge.weight and not fails(self.trail, edge.guard):
                    self.link(source, edge.target, edge.weight, edge.guard)
