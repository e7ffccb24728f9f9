# mypy: disable-error-code="attr-defined,has-type,assignment"
"""A linear relaxation, which infers in exact integers from what the simplex method suggests."""

from collections.abc import Mapping, Sequence

import cython
from cython.cimports.libc.math import fabs, floor
from cython.cimports.native.kernel.kernel import CONSISTENT, COSTLY, PAUSED, Kernel
from cython.cimports.native.kernel.literals import Int, Long
from cython.cimports.native.kernel.trail import assign_cell, lower, upper
from cython.cimports.native.relaxation.combination import Combination
from cython.cimports.native.relaxation.inference import Inference
from cython.cimports.native.relaxation.pool import ROOM, Pool, Term
from cython.cimports.native.relaxation.program import Program
from cython.cimports.native.relaxation.separation import Separation
from cython.cimports.native.relaxation.simplex import INFEASIBLE, OPTIMAL, TOO_COSTLY, UNFINISHED
from cython.cimports.native.relaxation.sparse import Entry
from cython.cimports.native.relaxation.subtours import Subtours

WORK = cython.declare(Long, 2_000_000)  # of the simplex in one run: a few milliseconds
WORK_A_TICK = cython.declare(Long, 8)
HEAVY = cython.declare(Long, 20_000_000)  # work; a basis that takes more to factorise is given up
ROOT_TICKS = cython.declare(Long, 400_000_000)  # and so is a root that takes more
CUTTING_TICKS = cython.declare(Long, 30_000_000)  # and before the first cuts end
NODE_TICKS = cython.declare(Long, 2_000_000)
PATIENCE = cython.declare(cython.double, 20.0)  # the most calls that are skipped between two runs
LONGEST_STREAK = cython.declare(Int, 200)  # of calls on one level, as bounds may creep for ever
STALLS = cython.declare(Int, 4)
PROGRESS = cython.declare(cython.double, 0.01)  # of the cuts' gain so far, in a round
CUTTING_SHARE = cython.declare(cython.double, 0.25)  # of the ticks, for later rounds
MOST_CUTS = cython.declare(Int, 40)  # that join in one round
LITTLE = cython.declare(cython.double, 0.05)  # of the gap
MOST_ROWS = cython.declare(Int, 300)
ROOT_AGE = cython.declare(Int, 15)  # a round at the root counts as so many solves
OLD = cython.declare(Int, 30)  # solves for which a cut may be slack
SELDOM = cython.declare(Long, 8)  # runs between two inferences from an unfinished solve
RELEASING = cython.declare(Long, 32)  # solves between two looks for such cuts


class Relaxation(Inference):
    """Rows `lo <= sum <= hi` over variables, and a signed variable to minimise, or None.

    The first row is `sum - objective <= hi`, and the simplex minimises its sum. If it is empty,
    the simplex minimises the objective itself.

    The simplex's multipliers, scaled and rounded, combine the rows into one inequality. That is
    valid whatever they are. It is filtered like any sum, which bounds the objective and fixes
    variables by their reduced cost. Cuts come from such combinations and the bounds at the root.

    A tour is its number of nodes and the Boolean of each arc, or None if the arc is certain.
    """

    def __cinit__(
        self,
        kernel: Kernel,
        rows: Sequence[tuple[Mapping[int, int], int, int]],
        objective: int | None,
        tours: Sequence[tuple[int, Mapping[tuple[int, int], int | None]]] = (),
    ) -> None:
        named = {var for terms, _, _ in rows for var in terms}
        named.update(() if objective is None else (objective & ~1,))
        bounds = {var: kernel.root_bounds(var) for var in named}
        order = sorted(named, key=lambda var: (bounds[var][1] - bounds[var][0], var))
        columns = {var: at for at, var in enumerate(order)}
        self.pool = Pool()
        for var in order:
            self.variables.push_back(var)
            self.pool.lo.push_back(bounds[var][0])
            self.pool.hi.push_back(bounds[var][1])
            self.given.push_back(self.pool.lo.back())
            self.given.push_back(-self.pool.hi.back())
        self.pool.values.resize(len(order))
        for terms, lo, hi in rows:
            self.pool.draft.clear()
            for var, factor in terms.items():
                self.pool.draft.push_back(Term(factor, columns[var]))
            self.pool.store(lo, hi, False)
        self.pool.given = len(rows)
        costs = [rows[0][0].get(var, 0) for var in order]
        self.objective = self.goal = -1
        if objective is not None:
            self.objective, self.goal, self.offset = objective, columns[objective & ~1], -rows[0][2]
            costs[self.goal] += -1 if objective & 1 else 1
        self.program = Program(self.pool, costs)
        self.sum, self.separation = Combination(self.pool), Separation(self.program)
        for at in range(1, len(rows)):
            if self.pool.rows[at].lo == self.pool.rows[at].hi:
                self.program.hold(at)
        self.tours = []
        for size, arcs in tours:
            places = {arc: -1 if var is None else columns[var] for arc, var in arcs.items()}
            tour: Subtours = Subtours(size, places)
            self.tours.append(tour)
            self.separators.push_back(cython.cast(cython.p_void, tour))
        self.enrol(kernel, COSTLY)
        self.concluded, self.solved = self.trail.add_cell(0), self.trail.add_cell(-1)
        self.open_columns, self.began, self.root_cost = len(order), -1, -1e300
        for var, at in columns.items():
            for sign in (0, 1):
                if var ^ sign != objective:
                    kernel.subscribe(var ^ sign, self, -1 if at == self.goal else 2 * at + sign)

    @property
    def bound(self) -> float:
        """About the least value that it leaves the objective at the root."""
        return self.root_cost + self.offset

    def notify(self, tag: Int, old: Long, now: Long) -> cython.bint:
        value: cython.double = self.pool.values[tag >> 1]
        return (-value if tag & 1 else value) < now - 1e-6 or not self.is_current()

    def is_current(self) -> cython.bint:
        """Whether the values are a solution under bounds that the path still has."""
        return self.trail.cells[self.solved] == self.solves

    def skips(self) -> cython.bint:
        self.skipped += 1
        self.streak = self.streak + (self.began < 0) if self.trail.level == self.last_level else 0
        self.last_level = self.trail.level
        if self.abandoned or (self.streak > LONGEST_STREAK and self.began < 0):
            return True
        return self.trail.level > 0 and (self.resting or self.skipped <= self.interval)

    def propagate(self) -> Int:
        """Skip more calls after each run that neither raises the cost nor infers anything."""
        if self.skips():
            self.solves += self.is_current()
            return True
        if self.began < 0:
            self.began = self.trail.ticks
        events: cython.size_t = self.trail.events.size()
        outcome: Int = self.run()
        self.charge()
        spent: Long = self.trail.ticks - self.began
        self.abandoned = self.program.simplex.factorising > HEAVY or spent > ROOT_TICKS
        if not self.rooted:
            self.allowance = NODE_TICKS + spent // 8
        late: cython.bint = self.abandoned or (self.trail.level > 0 and spent > self.allowance)
        if outcome == PAUSED and not late:
            return PAUSED
        self.cutting += 0 if self.trail.level or self.rounds == self.rounds_before else spent
        self.began, self.skipped, self.rooted, self.rounds_before = -1, 0, True, self.rounds
        cost: cython.double = self.program.cost()
        if not outcome:
            self.interval *= 0.25
        elif self.trail.events.size() > events or fabs(cost - self.last_cost) > self.noise():
            self.interval *= 0.75
        else:
            self.interval = min(self.interval * 1.05 + 0.05, PATIENCE)
        self.last_cost = cost
        return outcome != 0

    def run(self) -> Int:
        """Solve, and infer. Return PAUSED if there is more to do on this node."""
        self.solves += 1
        if not self.read_bounds():
            return True
        if self.trail.level and not self.below:
            self.program.remember()
        elif not self.trail.level:
            if self.below:
                self.program.recall()
            self.read_root()
        self.below = self.trail.level > 0
        if not self.solves % RELEASING:
            self.program.release(OLD)
        outcome: Int = self.program.solve(self.ceiling(), WORK)
        if not self.infer(outcome):
            return False
        if not self.trail.level and outcome != INFEASIBLE:
            self.root_cost = max(self.root_cost, self.program.cost())
        if outcome != OPTIMAL:
            return PAUSED if outcome == UNFINISHED else CONSISTENT
        self.program.grow_older(1)
        if self.add_rows():
            return PAUSED
        assign_cell(self.trail, self.solved, self.solves)
        at: Int
        for at in range(self.variables.size()):  # the search tries these values first
            value: Long = cython.cast(Long, floor(self.pool.values[at] + 0.5))
            self.trail.saved[self.variables[at] >> 1] = value
        return True

    def read_bounds(self) -> Int:
        """Give the simplex all bounds but the objective's. Return how many columns are open."""
        count: Int = 0
        at: Int
        for at in range(self.variables.size()):
            lo: Long = lower(self.trail, self.variables[at])
            hi: Long = upper(self.trail, self.variables[at])
            if at == self.goal:
                continue
            count += lo < hi
            if lo != self.given[2 * at] or -hi != self.given[2 * at + 1]:
                self.given[2 * at], self.given[2 * at + 1] = lo, -hi
                unit: cython.double = self.program.units[at]
                self.program.simplex.set_bounds(at, lo / unit, hi / unit)
        self.pool.work += 6 * self.variables.size()
        return count

    def read_root(self) -> None:
        count: Int = 0
        at: Int
        for at in range(self.variables.size()):
            if at != self.goal:
                self.pool.lo[at], self.pool.hi[at] = self.given[2 * at], -self.given[2 * at + 1]
            count += self.pool.lo[at] < self.pool.hi[at]
        if count < 0.95 * self.open_columns:
            self.open_columns = count
            self.program.drop_fixed()

    def noise(self) -> cython.double:
        """Return the change of the cost that the nudges of the simplex might explain."""
        return 0.002 + 0.1 * (self.program.nudged - self.program.nudged_least)

    def ceiling(self) -> cython.double:
        return 1e300 if self.goal < 0 else upper(self.trail, self.objective) - self.offset

    def infer(self, outcome: Int) -> cython.bint:
        if outcome != INFEASIBLE and self.goal < 0:
            return True
        if outcome == UNFINISHED and self.solves % SELDOM:
            return True
        room: cython.double = self.ceiling() - self.program.cost()
        if self.trail.level and outcome < TOO_COSTLY and self.program.reach() < room:
            return True
        factor: cython.double = 1 if outcome == INFEASIBLE else self.program.cost_unit
        self.program.read_multipliers(self.program.simplex.multipliers.data(), factor)
        if outcome != INFEASIBLE:
            self.program.entries.push_back(Entry(1, 0))
        scale: cython.double = self.sum.approximate(cython.address(self.program.entries), ROOM)
        return not scale or self.enforce(scale * (1e-10 if outcome == INFEASIBLE else 3e-5))

    def add_rows(self) -> cython.bint:
        """Give the simplex rows that its solution breaks. Return whether there are any."""
        self.cut_subtours()
        work: Long = self.pool.work + self.program.simplex.basis.work
        due: cython.bint = work - self.scanned > 4 * self.scanning or not self.separators.empty()
        if self.trail.level and not (due or self.is_whole()):
            return False
        if not self.trail.level:
            self.separation.cliques.separate(WORK)
        began: Long = self.pool.work
        most: Int = MOST_ROWS + self.program.held.size() // 2
        added: Int = self.program.hold_broken(most, most if not self.trail.level else MOST_CUTS)
        self.scanned, self.scanning = work, self.pool.work - began
        return added > 0 or (not self.trail.level and self.cut_root())

    def cut_root(self) -> cython.bint:
        """Make a round of cuts while they raise the cost, and later now and then."""
        cost: cython.double = self.program.cost()
        if not self.rounds:
            self.uncut = self.last_cut = cost
        gain: cython.double = cost - self.last_cut
        gains: cython.bint = gain > PROGRESS * (cost - self.uncut) + self.noise()
        self.stalls = 0 if gains else self.stalls + 1
        self.last_cut = max(cost, self.last_cut)
        self.charge()
        if self.rooted:
            wanted: cython.bint = (
                self.cutting + self.trail.ticks - self.began < CUTTING_SHARE * self.trail.ticks
            )
        else:
            most: Long = CUTTING_TICKS * (5 if gain > 5 * PROGRESS * (cost - self.uncut) else 1)
            wanted = self.stalls <= STALLS and self.trail.ticks - self.began < most
        if not wanted or self.is_whole():
            return False
        self.rounds += 1
        self.separation.separate(self.wants_tableau())
        self.program.grow_older(ROOT_AGE)
        self.program.release(OLD)
        added: Int = self.program.hold_broken(MOST_CUTS, MOST_CUTS)
        self.charge()
        if not added and self.program.simplex.stale:
            self.program.solve(self.ceiling(), WORK)
        return added > 0 or (self.rounds < 3 and not self.rooted)

    def wants_tableau(self) -> cython.bint:
        """Its cuts slow every pivot, so they are for where the others have done little."""
        if self.rounds > 2 and not self.tableau:
            gap: cython.double = self.ceiling() - self.uncut if self.rooted else 0
            self.tableau = self.last_cut - self.uncut < LITTLE * gap + self.noise()
        return self.tableau

    def cut_subtours(self) -> None:
        at: Int
        for at in range(self.separators.size()):
            tour: cython.p_void = self.separators[at]
            self.pool.work += 20 * self.variables.size()
            cython.cast(Subtours, tour).begin()
            while cython.cast(Subtours, tour).find(self.pool.values.data()):
                self.pool.draft = cython.cast(Subtours, tour).cut
                self.pool.bound = cython.cast(Subtours, tour).most
                self.pool.offer(self.variables.size())

    def is_whole(self) -> cython.bint:
        at: Int
        for at in range(self.variables.size()):
            if fabs(self.pool.values[at] - floor(self.pool.values[at] + 0.5)) > 1e-4:
                return False
        return True

    def charge(self) -> None:
        work: Long = self.pool.work + self.program.simplex.basis.work
        self.trail.ticks += (work - self.charged) // WORK_A_TICK
        self.charged = work
