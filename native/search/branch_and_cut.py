# mypy: disable-error-code="assignment,attr-defined,has-type,return"
"""The components of a search that a linear relaxation leads."""

import cython
from cython.cimports.libc.math import fabs
from cython.cimports.native.kernel.literals import (
    NOTHING,
    Int,
    Lit,
    Long,
    Ranked,
    at_least,
    at_most,
    sort,
    vector,
)
from cython.cimports.native.kernel.trail import decide, is_open, lower, upper
from cython.cimports.native.relaxation.propagator import Relaxation
from cython.cimports.native.rng import uniform
from cython.cimports.native.search.branching.rounding import RoundingBranching
from cython.cimports.native.search.components import Branching, Filter
from cython.cimports.native.search.consulting import Consulting

from native.search.branching.objective import ObjectiveProbing
from native.search.learning import NogoodLearning

SHARE = cython.declare(cython.double, 0.2)  # of the ticks, for neighbourhoods
CONFLICTS = cython.declare(Long, 20)  # in one of them
WINNING_SHARE = cython.declare(cython.double, 0.6)  # while they find solutions
SHORTEST_TURN = cython.declare(Long, 5000)  # ticks that are charged, or a cost could creep down
RESTART = cython.declare(cython.double, 30.0)  # conflicts, at first
GROWTH = cython.declare(cython.double, 1.3)


def branch_and_cut(relaxation: Relaxation, rest: Branching) -> tuple:
    """Return a filter, a learning and a moving component. `rest` decides what no row has."""
    rounding = RoundingBranching(relaxation, rest)
    moving: Narrowing = Narrowing(ObjectiveProbing(rounding), restart=RESTART, growth=GROWTH)
    moving.relaxation, moving.rounding = relaxation, rounding
    return Solving(relaxation), NogoodLearning(), moving


@cython.final
@cython.cclass
class Solving(Filter):
    """Propagates every constraint, and after a backjump solves the relaxation again."""

    relaxation: Relaxation

    def __cinit__(self, relaxation: Relaxation) -> None:
        self.relaxation = relaxation

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def filter(self, limit: Long) -> Int:
        if not self.relaxation.is_current():
            self.kernel.schedule(self.relaxation.number)
        return self.kernel.propagate(limit)


@cython.final
@cython.cclass
class Narrowing(Consulting):
    """Now and then keeps part of the best solution, and searches the rest for a few conflicts.

    It keeps first what the relaxation agrees with most firmly. The part shrinks when the rest is
    soon refuted, and grows when it is not. At ever longer intervals it keeps nothing, and dives.
    """

    relaxation: Relaxation
    rounding: RoundingBranching
    turns: Long
    ranked: vector[Ranked]
    kept: vector[Lit]
    taken: cython.size_t
    depth: Int  # the level at which all are taken
    narrowed: cython.bint
    keeping: cython.bint
    free: cython.double  # the part of the open columns that is not kept
    began: Long  # ticks
    used: Long
    until: Long  # conflicts
    found: Long  # solutions
    wins: Long

    def __cinit__(self, *arguments: object, **options: object) -> None:
        self.free = 0.3

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def extend(self) -> Int:
        if not self.narrowed and self.trail.level == self.context.base:
            share: cython.double = WINNING_SHARE if self.wins else SHARE
            if self.used <= share * self.trail.ticks and self.relaxation.is_current():
                self.narrow()
        while self.narrowed and self.taken < self.kept.size():
            lit: Lit = self.kept[self.taken]
            self.taken += 1
            if is_open(self.trail, lit):
                self.context.decisions += 1
                decide(self.trail, lit)
                self.depth, self.relaxation.resting, self.keeping = self.trail.level, True, True
                return True
        if self.keeping:  # the filter now solves the relaxation, once for them all
            self.keeping = self.relaxation.resting = False
            return True
        return Consulting.extend(self)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def repair(self) -> Int:
        if not self.narrowed:
            return Consulting.repair(self)
        refuted: cython.bint = self.analysis.levels[0] <= self.depth
        self.since -= 1
        Consulting.repair(self)
        if refuted or self.context.conflicts >= self.until:
            if not self.kept.empty():
                self.free = min(self.free * 1.2, 0.9) if refuted else max(self.free / 1.2, 0.01)
            self.wins >>= 1
            self.widen()
            self.kernel.undo(self.context.base)
            self.context.restarts += 1
        elif self.trail.level < self.depth:
            self.taken, self.depth = 0, self.trail.level
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def resume(self, afresh: cython.bint) -> cython.void:
        Consulting.resume(self, afresh)
        if self.narrowed:
            self.wins = 8 if self.context.solutions > self.found else self.wins
            self.widen()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def narrow(self) -> cython.void:
        entry = cython.declare(Ranked)
        self.ranked.clear()
        at: Int
        self.turns += 1
        keeps: cython.bint = self.context.objective >= 0 and self.turns & (self.turns - 1) != 0
        for at in range(self.relaxation.variables.size() if keeps or self.turns == 2 else 0):
            var: Int = self.relaxation.variables[at]
            target: Long = self.context.target[var >> 1]
            width: Long = upper(self.trail, var) - lower(self.trail, var)
            if not width or target == NOTHING or at == self.relaxation.goal:
                continue
            if width > 1 and self.ranked.size() > 10 and self.relaxation.program.units[at] > 1:
                break  # the columns go by width, and wide ones mostly follow from Booleans
            apart: cython.double = fabs(self.relaxation.pool.values[at] - target)
            firmness: cython.double = fabs(self.relaxation.program.simplex.reduced[at])
            firmness = firmness + 0.05 if firmness < 1e9 else 1e9
            entry.key = uniform(self.context.random) * (apart if apart > 0.01 else -firmness)
            entry.item = at
            self.ranked.push_back(entry)
        sort(self.ranked.data(), self.ranked.data() + self.ranked.size())
        self.kept.clear()
        for at in range(cython.cast(Int, (1 - self.free) * self.ranked.size())):
            var = self.relaxation.variables[self.ranked[at].item]
            self.kept.push_back(at_least(var, self.context.target[var >> 1]))
            self.kept.push_back(at_most(var, self.context.target[var >> 1]))
        self.narrowed, self.taken, self.depth = True, 0, self.trail.level
        self.rounding.diving = True
        self.began, self.until = self.trail.ticks, self.context.conflicts + CONFLICTS
        self.found = self.context.solutions
        self.trail.ticks += 8 * self.ranked.size()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def widen(self) -> cython.void:
        self.narrowed = self.rounding.diving = self.relaxation.resting = False
        self.used += max(self.trail.ticks - self.began, SHORTEST_TURN)
