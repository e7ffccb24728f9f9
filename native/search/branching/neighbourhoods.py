# mypy: disable-error-code="attr-defined,has-type"
"""Large-neighbourhood repair: keep most of the best solution's decisions, and search the rest."""

from collections.abc import Iterable, Sequence

import cython
from cython.cimports.native.kernel.literals import (
    NOTHING,
    Int,
    Lit,
    Long,
    at_least,
    at_most,
    keyed,
    sort,
)
from cython.cimports.native.kernel.trail import assign_cell, is_open
from cython.cimports.native.propagators.orders import Order, Orders
from cython.cimports.native.rng import below, uniform
from cython.cimports.native.search.branching.links import Links
from cython.cimports.native.search.branching.neighbourhoods import (
    ALIKE,
    COSTLY,
    EXPLAINED,
    KINDS,
    LINKED,
    RAISED,
    WINDOW,
)
from cython.cimports.native.search.branching.opening import Opening
from cython.cimports.native.search.components import Branching, Context

CONFLICTS = cython.declare(Long, 60)  # that one neighbourhood may cost
STALLED = cython.declare(Long, 50)  # conflicts without a gain, for which it may cost one more
CLASHES = cython.declare(Long, 8)  # among kept decisions, after which it counts as exhausted
FIRST_SHARE = cython.declare(cython.double, 0.2)  # of the groups; it soon adapts
ADAPTION = cython.declare(cython.double, 0.05)  # by which one neighbourhood moves a share
FADING = cython.declare(cython.double, 0.98)  # of the gains so far, with each neighbourhood
LEAST_RATE = cython.declare(cython.double, 0.1)  # of the best, so that no kind is given up for good
LEAST_BLAME = cython.declare(cython.double, 0.05)  # so that a blameless group is relaxed at times


class NeighbourhoodBranching(Opening):
    """Opens each path with the best solution's decisions outside a neighbourhood, then asks `rest`.

    The objective must improve, so kept decisions can clash. Their nogood explains why the solution
    cannot improve: the search negates one of them and goes on, and the explained neighbourhood
    relaxes those most often blamed. The others are a window, in time or in the order of the
    variables, and a random set. Given `links` there are four more: the groups that constraints
    link to a random one, or to a costly term; those with like values; and a random set together
    with all that are at their least. Each kind's size and chance adapt to how it fares.

    A group is (whether it is a task, its variables), and a task lists its start first.
    """

    def __cinit__(
        self,
        orders: Orders,
        rest: Branching,
        groups: Iterable[tuple[bool, Sequence[int]]],
        links: Links = None,
    ) -> None:
        self.orders, self.rest, self.given = orders, rest, list(groups)
        self.links, self.kinds = links, LINKED if links is None else KINDS
        kind: Int
        for kind in range(KINDS):
            self.shares[kind] = FIRST_SHARE

    def bind(self, context: Context) -> None:
        if self.orders.kernel is not context.kernel:
            raise ValueError("the orders belong to another search")
        Opening.bind(self, context)
        self.cursor = self.trail.add_cell(0)
        self.grow()
        for timed, variables in self.given:
            if not variables:
                continue
            self.groups.resize(self.groups.size() + 1)
            self.timed.push_back(timed)
            for var in variables:
                self.groups.back().push_back(self.trail.variable(var) & ~1)
                self.group_of[self.groups.back().back() >> 1] = self.groups.size() - 1
        self.blame.resize(self.groups.size(), 0)
        at: Int
        for at in range(self.orders.spans.size()):
            self.ordered[self.orders.spans[at].start >> 1] = True

    def grow(self) -> None:
        self.rest.grow()
        self.group_of.resize(self.trail.low.size() >> 1, -1)
        self.ordered.resize(self.trail.low.size() >> 1, False)

    def select(self) -> Int:
        if not self.groups.empty() and self.context.target[self.groups[0][0] >> 1] != NOTHING:
            allowed: Long = CONFLICTS + (self.conflicts - self.gained_at) // STALLED
            spent: cython.bint = self.context.conflicts - self.conflicts >= allowed
            improved: cython.bint = self.context.solutions > self.solutions
            if not self.opened or spent or improved or self.clashes >= CLASHES:
                if not improved:  # else the path is new, and may ask for a step of the objective
                    self.kernel.undo(self.context.base)
                self.adapt()
                self.relax()
                self.keep_the_rest()
            at: Long = self.trail.cells[self.cursor]
            size: Long = self.kept.size()
            while at < size and not is_open(self.trail, self.kept[at]):
                at += 1
            if at != self.trail.cells[self.cursor]:
                self.trail.ticks += (at - self.trail.cells[self.cursor]) >> 2
                assign_cell(self.trail, self.cursor, at)
            if at < size:
                self.decision, self.boundary = self.kept[at], self.trail.level + 1
                return True
            self.boundary = min(self.boundary, self.trail.level)
        return Opening.select(self)

    def notice(self) -> Int:
        if self.opened and self.analysis.level <= self.boundary:
            self.clashes += 1
            at: Int
            for at in range(self.analysis.involved.size()):
                self.accuse(self.analysis.involved[at].var)
        return self.rest.notice()

    def accuse(self, var: Int) -> None:
        meant: Int = self.kernel.values.meanings[var >> 1].var
        group: Int = self.group_of[(meant if meant else var) >> 1]
        if group >= 0:
            self.blame[group] += 1

    def adapt(self) -> None:
        """Learn from the neighbourhood that has ended, and choose the kind of the next."""
        improved: cython.bint = self.context.solutions > self.solutions
        ceiling: Long = -self.trail.root[self.context.objective ^ 1]
        if self.opened:
            gain: cython.double = self.ceiling - ceiling if improved else 0
            self.efforts[self.kind] += self.trail.ticks - self.context.absent - self.ticks
            self.gains[self.kind] += gain
            if not improved:
                factor: cython.double = 1 + (ADAPTION if self.clashes >= CLASHES else -ADAPTION)
                least: cython.double = 1.0 / self.groups.size()
                self.shares[self.kind] = min(max(self.shares[self.kind] * factor, least), 1)
        if ceiling < self.ceiling or not self.opened:
            self.gained_at = self.context.conflicts
        self.opened, self.clashes = True, 0
        self.solutions, self.conflicts = self.context.solutions, self.context.conflicts
        self.ticks, self.ceiling = self.trail.ticks - self.context.absent, ceiling
        best: cython.double = 0
        kind: Int
        for kind in range(self.kinds):
            self.gains[kind] *= FADING
            self.efforts[kind] = FADING * self.efforts[kind] + 1
            best = max(best, self.gains[kind] / self.efforts[kind])
        total: cython.double = 0
        for kind in range(self.kinds):
            rate: cython.double = self.gains[kind] / self.efforts[kind] / best if best else 0
            total += rate + LEAST_RATE
            if uniform(self.context.random) * total < rate + LEAST_RATE:
                self.kind = kind

    def relax(self) -> None:
        """Rank the groups by the chosen kind, and relax the first."""
        size: Int = self.groups.size()
        anchor: Int = below(self.context.random, size)
        moment: Long = self.context.target[self.groups[anchor][0] >> 1]
        count: Int = min(size, 1 + cython.cast(Int, self.shares[self.kind] * size))
        salt: Long = below(self.context.random, 2) * below(self.context.random, 1 << 30)
        linked: cython.bint = LINKED <= self.kind <= COSTLY
        if linked:
            self.links.spread(self.context, count, self.kind == COSTLY)
        self.ranking.clear()
        group: Int
        for group in range(size):
            rank: Long = below(self.context.random, 1 << 20)
            if self.kind == EXPLAINED:
                rank = cython.cast(Long, rank / (self.blame[group] + LEAST_BLAME))
                self.blame[group] *= 0.5
            elif self.kind == WINDOW and self.timed[anchor]:
                time: Long = self.context.target[self.groups[group][0] >> 1]
                known: cython.bint = self.timed[group] and time != NOTHING and moment != NOTHING
                rank = max(time - moment, moment - time) if known else -1 - rank
            elif self.kind == WINDOW:
                rank = (group - anchor + size) % size
            elif linked and self.links.reached[group]:
                rank = -1
            elif self.kind == ALIKE:
                rank += self.likeness(group, moment, salt) << 20
            self.ranking.push_back(keyed(rank, group))
        sort(self.ranking.data(), self.ranking.data() + size)
        self.relaxed.assign(size, False)
        for group in range(count):
            self.relaxed[self.ranking[group].item] = True
        for group in range(size if self.kind == RAISED else 0):
            var: Int = self.groups[group][0]
            self.relaxed[group] |= self.context.target[var >> 1] <= self.trail.root[var]
        self.trail.ticks += 8 * size

    def likeness(self, group: Int, value: Long, salt: Long) -> Long:
        """Rank a group by how near its value is to another or, given a salt, by a hash of that."""
        own: Long = self.context.target[self.groups[group][0] >> 1]
        if NOTHING in (own, value):
            return 0
        gap: Long = max(-(1 << 30), min(own - value, 1 << 30))
        return (gap * (salt | 1)) & ((1 << 30) - 1) if salt else max(gap, -gap)

    def keep_the_rest(self) -> None:
        """List the decisions outside the neighbourhood. A task keeps its order, not its time."""
        self.kept.clear()
        at: Int
        for at in range(self.groups.size() - 1, -1, -1):
            group: Int = self.ranking[at].item
            place: Int
            for place in range(0 if self.relaxed[group] else self.groups[group].size()):
                var: Int = self.groups[group][place]
                value: Long = self.context.target[var >> 1]
                if value == NOTHING or self.ordered[var >> 1]:
                    continue
                boolean: Int = self.kernel.values.boolean(var, value)
                if not place and self.timed[group]:
                    self.kept.push_back(at_most(var, value))
                elif boolean:
                    self.kept.push_back(at_least(boolean, 1))
                else:
                    self.kept.push_back(at_most(var, value))
                    self.kept.push_back(at_least(var, value))
        for at in range(self.orders.pairs.size()):
            pair: Order = self.orders.pairs[at]
            one: Int = self.orders.spans[pair.one].start >> 1
            other: Int = self.orders.spans[pair.other].start >> 1
            if (self.group_of[one] >= 0 and self.relaxed[self.group_of[one]]) or (
                self.group_of[other] >= 0 and self.relaxed[self.group_of[other]]
            ):
                continue
            order: Lit = pair.ahead
            if self.context.target[one] > self.context.target[other]:
                order = pair.behind
            if is_open(self.trail, order) and (
                pair.ahead.var == pair.behind.var ^ 1 or self.context.target[order.var >> 1] == 1
            ):
                self.kept.push_back(order)
        self.trail.ticks += self.orders.pairs.size()
        assign_cell(self.trail, self.cursor, 0)
        self.boundary = self.trail.level
