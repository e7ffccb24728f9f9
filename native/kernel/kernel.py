# mypy: disable-error-code="attr-defined,has-type,var-annotated"
"""The kernel: propagates events to a fixpoint, and explains any of them on demand.

Methods that add to the kernel return to the root first.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

import cython
from cython.cimports.native.kernel.cases import Cases
from cython.cimports.native.kernel.differences import Differences
from cython.cimports.native.kernel.kernel import (
    CONFLICT,
    CONSISTENT,
    PAUSED,
    PRIORITIES,
    Slot,
    Subscription,
)
from cython.cimports.native.kernel.literals import (
    LIMIT,
    Int,
    Lit,
    Long,
    always,
    at_least,
    at_most,
    negated,
    never,
    vector,
)
from cython.cimports.native.kernel.nogoods import Nogoods
from cython.cimports.native.kernel.trail import (
    BY_CLAUSES,
    BY_EDGES,
    BY_GUARDS,
    BY_MEANING,
    BY_PROPAGATORS,
    BY_VALUES,
    CLAUSE,
    DECISION,
    PUSHED,
    REFUTED,
    SEARCH,
    STORED,
    Event,
    Trail,
    blame,
    fails,
    fixed,
    holds,
    lower,
    upper,
)
from cython.cimports.native.kernel.values import Values

from native.kernel import auditing
from native.kernel.notation import FALSE, TRUE, Edge, Literal, Statement

LARGEST = LIMIT - 1
"""No bound, and no sum within one constraint, may be further from 0."""
# An event costs a tick more for each so many signed variables, as it misses the cache more often.
CACHED = cython.declare(cython.size_t, 1 << 15)
MOST_MISSES = cython.declare(cython.size_t, 8)
LONGEST_WINDOW = cython.declare(Long, 1 << 16)  # the most events between two turns of a watchdog


class Propagator:
    """A constraint that filters bounds and can say why. It must fail when fixed values break it.

    It either cites a reason before each `infer`, or posts under its own `number` and overrides
    `explain`. It is run again after events of its own.
    """

    def enrol(self, kernel: Kernel, priority: Int) -> None:
        kernel.undo(0)
        self.trail, self.number = kernel.trail, kernel.slots.size()
        slot: Slot = Slot(cython.cast(cython.p_void, self), kernel.guard, priority, False)
        kernel.slots.push_back(slot)
        kernel.propagators.append(self)
        kernel.schedule(self.number)
        if kernel.guard.var:
            kernel.subscribe(kernel.guard.var, self, -1)

    def notify(self, tag: Int, old: Long, now: Long) -> cython.bint:
        """Note that the variable subscribed under `tag` rose. Return whether to run."""
        return True

    def propagate(self) -> Int:
        """Filter, and return False on a conflict, or PAUSED to be run again after the others."""
        return True

    def explain(self, data: Long, lit: Lit, event: Int) -> None:
        """Blame literals that held before `event` and imply `lit`: what was posted, or less."""

    def describe(self, cases: Cases, aspect: Int) -> cython.bint:
        """Append one of the things that it now says in linear terms, counting them from 0.

        The premises hold now, and leave out the guard. Return False after the last aspect.
        """
        return False

    def objection(self, point: Mapping[int, int]) -> Statement | None:
        """Return linear cases of which one must hold, if values of signed variables meet none.

        This is for a constraint that has too many such statements to describe them all.
        """
        return None


class Watchdog:
    """Looks into propagation that goes on for long, and may post where it would lead."""

    def __cinit__(self) -> None:
        self.patience = LIMIT

    def inspect(self, kernel: Kernel, window: Int) -> Int:
        """Study the latest `window` events. Return whether that led to a conclusion."""
        return False


class Kernel:
    """Integer variables and the constraints on them."""

    if TYPE_CHECKING:  # what the .pxd and __cinit__ show to Python
        propagations: int
        checks: int

    def __cinit__(self) -> None:
        self.trail = Trail()
        self.nogoods = Nogoods(self.trail)
        self.differences = Differences(self.trail)
        self.values = Values(self.trail)
        self.propagators = []
        self.subscriptions.resize(2)
        self.queues.resize(PRIORITIES)
        self.guard = always()
        self.set_watchdog(Watchdog())

    def new_variable(self, ranges: Sequence[tuple[int, int]]) -> int:
        """Add a variable over rising, separate ranges of values."""
        ends = cython.declare(vector[Long])
        for lo, hi in ranges:
            if not -LIMIT < lo <= hi < LIMIT or (not ends.empty() and lo <= ends.back() + 1):
                raise OverflowError("a domain is out of order, or too wide for the kernel")
            ends.push_back(lo)
            ends.push_back(hi)
        if ends.empty():
            raise ValueError("a domain is empty")
        self.undo(0)
        last: Int = ends.size() - 1
        var: Int = self.add_variable(ends[0], ends[last])
        at: Int
        for at in range(1, last, 2):
            self.values.add_gap(var, ends[at] + 1, ends[at + 1] - 1)
            self.values.add_gap(var ^ 1, 1 - ends[last - at], -1 - ends[last - at - 1])
        return var

    def equals(self, var: int, value: int) -> Literal:
        """Return the literal for `var == value`."""
        self.undo(0)
        lit: Lit = self.equality(self.trail.variable(var), max(-LIMIT, min(value, LIMIT)))
        return lit.var, lit.value

    def known_equality(self, var: Int, value: int) -> Literal | None:
        """Return the literal for `var == value` if there is one already. Stays at its level."""
        lo, hi = self.root_bounds(var)
        if not lo <= value <= hi or self.values.gap_at(var, value) >= 0:
            return FALSE
        if boolean := self.values.boolean(var, value):
            return boolean, 1
        return (var ^ 1, -value) if value == lo else (var, value) if value == hi else None

    def encode(self, var: Int, most: Long) -> list[tuple[int, Literal]] | None:
        """Return each value of a variable with its literal, or None if it has more than `most`."""
        self.undo(0)
        values = cython.declare(vector[Long])
        if not self.values.list_into(self.trail.variable(var), cython.address(values), most):
            return None
        listed = []
        at: Int
        for at in range(values.size()):
            lit: Lit = self.equality(var, values[at])
            listed.append((values[at], (lit.var, lit.value)))
        return listed

    def count_values(self, var: Int, most: Long) -> int:
        """Return how many values a variable can still take, counting no further than `most`."""
        values = cython.declare(vector[Long])
        self.values.list_into(self.trail.variable(var), cython.address(values), most - 1)
        return int(values.size())

    def marked(self, var: int) -> int:
        """Return how many values of a variable have a Boolean."""
        slot: Int = self.values.slots[self.trail.variable(var) & ~1]
        return 0 if slot < 0 else self.values.marks[slot].size()

    def add_clause(self, literals: Iterable[Literal]) -> None:
        """Require one of the literals."""
        listed = list(literals)
        self.undo(0)
        self.nogoods.draft.clear()
        for pair in listed:
            self.nogoods.draft.push_back(self.trail.literal(pair))
        self.nogoods.add_draft(0, 0)

    def add_edge(self, source: int, target: int, weight: Long, guard: Literal = TRUE) -> None:
        """Require `target >= source + weight` whenever `guard` holds."""
        if not -LIMIT < weight < LIMIT:
            raise OverflowError("a weight is too large for the kernel")
        self.undo(0)
        ends = self.trail.variable(source), self.trail.variable(target)
        self.differences.add(ends[0], ends[1], weight, self.trail.literal(guard))

    def set_guard(self, guard: Literal) -> None:
        """Let the propagators made from now on act only where `guard` holds."""
        self.guard = self.trail.literal(guard)

    def set_watchdog(self, watchdog: Watchdog) -> None:
        self.watchdog, self.suspicious = watchdog, self.propagations + watchdog.patience

    def set_audit(self, audit: object) -> None:
        """Show every explanation and nogood to `audit`; see `native.audit`."""
        self.audit, self.auditing = audit, audit is not None

    @property
    def size(self) -> int:
        """One more than the highest signed variable."""
        return int(self.trail.low.size())

    @property
    def propagator_count(self) -> int:
        return int(self.slots.size())

    def bounds(self, var: int) -> tuple[int, int]:
        """Return the bounds that a signed variable has now."""
        return lower(self.trail, self.trail.variable(var)), upper(self.trail, var)

    def root_bounds(self, var: int) -> tuple[int, int]:
        return self.trail.root[self.trail.variable(var)], -self.trail.root[var ^ 1]

    def contains(self, var: int, value: int) -> bool:
        """Whether a signed variable can still take a value."""
        return abs(value) < LIMIT and self.values.contains(self.trail.variable(var), value)

    def meaning(self, boolean: int) -> tuple[int, int] | None:
        """Return the (variable, value) that a Boolean made by `equals` stands for."""
        at: Int = self.trail.variable(boolean) >> 1
        var: Int = self.values.meanings[at].var
        return (var, self.values.meanings[at].value) if var else None

    def edges(self) -> list[Edge]:
        """Return each edge, and its mirror."""
        return auditing.edges(self.differences)

    def add_variable(self, lo: Long, hi: Long) -> Int:
        var: Int = self.trail.add_variable(lo, hi)
        self.nogoods.grow()
        self.differences.grow()
        self.values.grow()
        self.subscriptions.resize(var + 2)
        return var

    def equality(self, var: Int, value: Long) -> Lit:
        """At the root, return the literal for `var == value`, making a Boolean if need be."""
        if var & 1:
            return self.equality(var ^ 1, -value)
        if not self.values.contains(var, value):
            return never()
        if fixed(self.trail, var):
            return always()
        boolean: Int = self.values.boolean(var, value)
        if not boolean:
            if upper(self.trail, var) - lower(self.trail, var) == 1:
                lowest: cython.bint = value == lower(self.trail, var)
                return at_most(var, value) if lowest else at_least(var, value)
            boolean = self.add_variable(0, 1)
            self.values.add_mark(var, value, boolean)
        return at_least(boolean, 1)

    def subscribe(self, var: Int, propagator: Propagator, tag: Int) -> None:
        """Wake `propagator` when the lower bound of the signed variable rises."""
        self.subscribe_if(always(), var, propagator, tag)

    def subscribe_if(self, condition: Lit, var: Int, propagator: Propagator, tag: Int) -> None:
        """Likewise, but not while a literal is false. What it misses is undone before that is."""
        if not fixed(self.trail, var):
            self.subscriptions[var].push_back(Subscription(condition, propagator.number, tag))
            self.trail.heeded[var] = self.trail.heeded[var] | BY_PROPAGATORS

    def schedule(self, number: Int) -> None:
        if not self.slots[number].queued:
            self.slots[number].queued = True
            self.queues[self.slots[number].priority].push_back(number)

    def propagate(self, limit: Long) -> Int:
        """Propagate until a fixpoint, a conflict, or `trail.ticks` passing `limit`."""
        outcome: Int = CONFLICT
        while not self.trail.failing:
            if self.trail.ticks > limit:
                outcome = PAUSED
                break
            if self.propagations > self.suspicious:
                self.call_watchdog()
            elif self.trail.head < cython.cast(Int, self.trail.events.size()):
                self.dispatch()
            elif not self.run_next():
                outcome = CONSISTENT
                break
        if self.auditing:
            self.show_events()
        if outcome != PAUSED:
            self.settled = self.propagations
            self.suspicious = self.settled + self.watchdog.patience
        if outcome != CONFLICT and not self.trail.level:
            self.trail.compact()
            self.audited = self.trail.events.size()
        return outcome

    def call_watchdog(self) -> Int:
        """Show it the later half of the streak, at doubling intervals."""
        streak: Long = self.propagations - self.settled
        window: Long = min(streak >> 1, LONGEST_WINDOW + self.trail.low.size())
        window = min(window, cython.cast(Long, self.trail.events.size()))
        if self.watchdog.inspect(self, window):
            self.settled, streak = self.propagations, self.watchdog.patience
        self.suspicious = self.propagations + min(streak, LONGEST_WINDOW + self.trail.low.size())
        return 0

    def dispatch(self) -> cython.bint:
        """Pass the next event to all that depends on its variable."""
        var: Int = self.trail.events[self.trail.head].var
        old: Long = self.trail.events[self.trail.head].old
        now: Long = self.trail.events[self.trail.head].now
        self.trail.head += 1
        self.trail.ticks += 2 + min(self.trail.low.size() // CACHED, MOST_MISSES)
        self.propagations += 1
        heeded: Int = self.trail.heeded[var]
        if heeded & BY_VALUES and not self.values.bound_moved(var, old, now):
            return False
        if heeded & BY_MEANING and not self.values.boolean_fixed(var):
            return False
        if heeded & BY_CLAUSES and not self.nogoods.propagate(var, old, now):
            return False
        if heeded & BY_GUARDS and not self.differences.activate(var, old, now):
            return False
        at: Int
        for at in range(self.subscriptions[var].size() if heeded & BY_PROPAGATORS else 0):
            subscription: Subscription = self.subscriptions[var][at]
            if fails(self.trail, subscription.condition):
                continue
            number: Int = subscription.propagator
            self.trail.ticks += 1
            if subscription.tag < 0 or cython.cast(
                Propagator, self.slots[number].propagator
            ).notify(subscription.tag, old, now):
                self.schedule(number)
        return not heeded & BY_EDGES or lower(self.trail, var) != now or self.differences.push(var)

    def run_next(self) -> Int:
        """Run the cheapest waiting propagator. Return False if none is waiting."""
        priority: Int
        for priority in range(PRIORITIES):
            if self.queues[priority].empty():
                continue
            number: Int = self.queues[priority][self.fronts[priority]]
            self.fronts[priority] += 1
            if self.fronts[priority] == self.queues[priority].size():
                self.queues[priority].clear()
                self.fronts[priority] = 0
            self.slots[number].queued = False
            if holds(self.trail, self.slots[number].guard):
                self.trail.source, self.trail.guard = number, self.slots[number].guard
                self.trail.ticks += 3
                self.checks += 1
                if cython.cast(Propagator, self.slots[number].propagator).propagate() == PAUSED:
                    self.schedule(number)
                self.trail.source, self.trail.guard = SEARCH, always()
            return True
        return False

    def undo(self, level: Int) -> None:
        if self.trail.level <= level:
            return
        self.trail.undo(level)
        self.audited = self.trail.head
        self.trail.source, self.trail.guard = SEARCH, always()
        priority: Int
        at: cython.size_t
        for priority in range(PRIORITIES):
            for at in range(self.fronts[priority], self.queues[priority].size()):
                self.slots[self.queues[priority][at]].queued = False
            self.queues[priority].clear()
            self.fronts[priority] = 0

    def explain(self, owner: Int, data: Long, lit: Lit, event: Int) -> Int:
        """Append to `trail.premises` literals that held before `event` and imply `lit`."""
        first: cython.size_t = self.trail.premises.size()
        at: Long
        if owner == PUSHED:
            self.differences.explain_push(data, lit)
        elif owner == REFUTED:
            self.differences.explain_refusal(data, event)
        elif owner == CLAUSE:
            self.nogoods.explain(data, lit.var)
        elif owner == STORED:
            for at in range(data - self.trail.reasons[data].value, data):
                blame(self.trail, self.trail.reasons[at])
        elif owner >= 0:
            blame(self.trail, self.slots[owner].guard)
            cython.cast(Propagator, self.slots[owner].propagator).explain(data, lit, event)
        elif owner != DECISION:
            self.values.explain(owner, data, lit)
        self.trail.ticks += 2 + self.trail.premises.size() - first
        if self.auditing and owner != DECISION:
            with cython.gil:
                self.show_explanation(owner, data, lit, event, first)
        return 0

    def explain_failure(self) -> Int:
        """Set `trail.premises` to true literals that cannot all hold.

        If what failed is a decision, they are those that rule it out.
        """
        lit: Lit = self.trail.failed
        owner: Int = self.trail.failed_owner
        if owner == PUSHED or owner >= 0:
            lit.value = upper(self.trail, lit.var) + 1
        self.trail.premises.clear()
        self.explain(owner, self.trail.failed_data, lit, self.trail.events.size())
        blame(self.trail, negated(lit))
        return 0

    def show_events(self) -> Int:
        """Explain every new event, so that the audit sees those that no conflict needs too."""
        while self.trail.level and self.audited < cython.cast(Int, self.trail.events.size()):
            event: Event = self.trail.events[self.audited]
            self.explain(event.owner, event.data, at_least(event.var, event.now), self.audited)
            self.audited += 1
        self.trail.premises.clear()
        return 0

    def show_explanation(
        self, owner: Int, data: Long, lit: Lit, event: Int, first: cython.size_t
    ) -> Int:
        premises = as_pairs(self.trail.premises.data() + first, self.trail.premises.size() - first)
        if not auditing.held_before(self.trail, first, event):
            self.audit.untimely(premises, (lit.var, lit.value))
        source = auditing.source_of(self.trail, self.nogoods, self.differences, owner, data)
        self.audit.explanation(source, premises, (lit.var, lit.value))
        return 0


def as_pairs(lits: cython.pointer[Lit], size: cython.size_t) -> list:
    return [(lits[at].var, lits[at].value) for at in range(size)]
