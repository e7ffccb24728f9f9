"""A PLM search over a translated model, in the user's terms."""

from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING, NamedTuple

from adapters import IntVar, Run, StopReason
from adapters.flat import FlatModel
from adapters.solver.batch import Batch
from native.relaxation.propagator import Relaxation
from native.search.backtracking import Backtracking
from native.search.components import Context, Filter, Learning, Moving
from native.search.exchange import Exchange
from native.search.learning import NogoodLearning
from native.search.listing import Listing
from native.search.plm import Outcome, Search
from native.search.turns import Turns
from native.translation import RULES, Translation
from native.translation.linearisation import linearise
from native.translation.objective import Goal, post_cost, relaxable

if TYPE_CHECKING:
    from native.audit import Audit

EFFORT_A_WORK = 50  # steps that count as one against a work limit, where moves are far too quick
TICKS_A_STEP = 100
"""The kernel's ticks in a portfolio's step of effort."""
SLICE = 200_000
"""The ticks of one slice of search: a few milliseconds."""
_ROOM, _GROWTH = 6000, 150  # nogoods, at first and after each forgetting
STEERING = 3_000_000
"""The most ticks spent on finding what follows from a warm start."""


class Components(NamedTuple):
    """The three parts of a PLM search."""

    propagation: Filter
    learning: Learning
    moving: Moving


class Problem:
    """A flat model in a kernel of its own, ready for components.

    Several engines of one thread can search it in turns, if they all learn nogoods.
    """

    def __init__(
        self, flat: FlatModel, run: Run, *, edge_finding: bool | None = None, audit: bool = False
    ) -> None:
        self.translation = to = Translation(flat, run.checkpoint, edge_finding=edge_finding)
        self.kernel, self.orders = to.kernel, to.orders
        self.variables: dict[IntVar, int] = to.declare_user_variables()
        """The kernel's number for each of the user's variables."""
        to.relaxed = relaxable(flat)
        to.post(flat.primitives, RULES)
        self.goal: Goal | None = None if flat.cost is None else post_cost(to, flat.cost)
        self.orders.dominant = len(self.orders) > 0 and to.only_differences
        self.orient: Callable[[Mapping[IntVar, int]], Mapping[IntVar, int]] = lambda values: values
        """Maps a solution to one that meets the symmetry breaking in the kernel."""
        self.relaxation: Relaxation | None = None
        self.turns = Turns(self.kernel)
        self.size = 0
        """The kernel's size before any search added to it."""
        self.derived = list(self.goal.derived) if self.goal else []
        """The signed variables that are only pushed up, so that no search decides on them."""
        self.aimed: tuple[int, Search] | None = None
        """The cost of the best solution that a search here aims at, and that search."""
        self.audited: Mapping[str, int] = {}
        """The audit's counts, if there is one."""
        if audit:
            from native.audit import Audit

            self.set_audit(Audit(to))

    def set_audit(self, audit: "Audit") -> None:
        self.kernel.set_audit(audit)
        self.audited = audit.stats

    def relax(self) -> None:
        """Add a linear relaxation, unless there is none or it is too large."""
        linear = linearise(self.translation, self.goal)
        if linear.rows:
            objective = self.goal.var if self.goal else None
            self.relaxation = Relaxation(self.kernel, linear.rows, objective, linear.tours)
            self.translation.account_for(linear)

    def counted(self) -> list[int]:
        """Return the variables that tell solutions apart."""
        return [var for variable, var in self.variables.items() if not variable.auxiliary]

    def encode_values(self) -> None:
        """Give every small domain of the user's a literal for each value."""
        for var in self.variables.values():
            self.translation.encode(var)
            self.translation.checkpoint()


def nogoods_for(problem: Problem) -> NogoodLearning:
    """Return a learning that keeps many nogoods, unless the kernel has little else to propagate."""
    return NogoodLearning() if problem.orders.dominant else NogoodLearning(_ROOM, _GROWTH)


def for_listing(problem: Problem, components: Components) -> Components:
    """Return components that list in one pass, if these learn nogoods and backtrack."""
    _, learning, moving = components
    if not (isinstance(learning, NogoodLearning) and isinstance(moving, Backtracking)):
        return components
    shown, counted = list(problem.variables.values()), problem.counted()
    return components._replace(moving=Listing(moving.branching, moving, learning, shown, counted))


class Engine:
    """Runs one search in slices, and trades solutions and bounds with a run."""

    def __init__(self, problem: Problem, components: Components, seed: int) -> None:
        self.problem, self.components, self.goal = problem, components, problem.goal
        self.context = Context(problem.kernel, seed, problem.variables)
        self.search = Search(self.context, *components)
        self.cost: int | None = None
        """The cost of the best solution that the search knows of."""
        self._reported, self._ends = 0, -1
        self._floor: int | None = None
        self.exchange: Exchange | None = None
        self._derived = 0
        self._is_first = not problem.turns.searches
        if self.goal is not None:
            self.search.minimise(self.goal.var)
            self.search.lean(self.goal.leanings if self._is_first else ())
        problem.turns.searches += 1
        self.take_turn()

    def take_turn(self) -> None:
        """Call before using the search: another may have had the kernel."""
        if self.problem.turns.take(self.search, self._paths):
            self.search.refresh()
            self._ends = -1
        for var in self.problem.derived[self._derived :]:
            self.search.derive(var)
        self._derived = len(self.problem.derived)

    @property
    def engaged(self) -> bool:
        """Whether it is in the midst of a turn in a kernel that it shares."""
        return self.problem.turns.lasts(self.search, self._paths)

    @property
    def _paths(self) -> int:
        """How many paths have ended, in a conflict or a solution."""
        return int(self.context.conflicts + self.context.solutions)

    @property
    def work(self) -> int:
        return int(self.context.conflicts)

    @property
    def stats(self) -> dict[str, int]:
        context, kernel = self.context, self.problem.kernel
        own = {name: getattr(context, name) for name in ("conflicts", "decisions", "restarts")}
        common = {"propagations": kernel.propagations, "checks": kernel.checks}
        return own | common | dict(self.problem.audited) if self._is_first else own

    def values(self) -> dict[IntVar, int]:
        """Return the search's latest solution."""
        variables = self.problem.variables
        found = dict(zip(variables, self.search.solution(variables.values()), strict=True))
        return self.problem.translation.flat.refined(found)

    def steer(self, values: Mapping[IntVar, int]) -> None:
        """Aim at an assignment, which may be partial or no solution."""
        self.take_turn()
        to = self.problem.translation
        pairs = [(to.var(at), value) for at, value in to.flat.encode(values).items()]
        self.search.steer((), pairs, STEERING)

    def catch_up(self, run: Run) -> None:
        """Take on the run's best solution and bound, if they come from elsewhere."""
        best, goal, sign = run.best, self.goal, run.model.sign
        if goal is None:
            return
        if best is not None and best.objective is not None:
            cost = sign * best.objective
            if self.cost is None or cost < self.cost:
                aimed = self.problem.aimed
                if aimed is not None and aimed[0] == cost:
                    self.search.aim_like(aimed[1])
                else:
                    self.steer(self.problem.orient(best.values))
                self._attain(cost)
                self.search.limit_objective(goal.below(cost))
        if run.bound is not None and (self._floor is None or sign * run.bound > self._floor):
            self._floor = sign * run.bound
            self.problem.kernel.add_clause([(goal.var, goal.below(self._floor) + 1)])
            self.search.refresh()

    def _attain(self, cost: int) -> None:
        self.cost = cost
        if self.problem.turns.searches > 1:
            self.problem.aimed = cost, self.search

    def advance(self, run: Run, ticks: int = SLICE, conflicts: int | None = None) -> Outcome:
        """Search for a slice, or until there have been `conflicts` in all, and report."""
        # Catching up returns to the root, so a slow dive might never end. With a relaxation each
        # level of the path has cost a solve, and news can wait for a restart.
        self.take_turn()
        context = self.context
        ends = context.conflicts if self.problem.relaxation is None else context.restarts
        ends += context.solutions
        if ends > self._ends or self.cost is None:
            self._ends = ends
            self.catch_up(run)
        search, goal = self.search, self.goal
        outcome = search.advance(ticks) if conflicts is None else search.advance(ticks, conflicts)
        if self.context.solutions > self._reported:
            self._reported = self.context.solutions
            run.report(self.values())
            if goal is not None:
                self._attain(goal.cost(search.solution([goal.var])[0]))
        if self.exchange is not None:
            self.exchange.trade(self.components.learning, self.problem.size)
        if outcome == Outcome.EXHAUSTED:
            run.report_exhausted()
        elif goal is not None:
            floor = goal.cost(search.floor())
            if self._floor is None or floor > self._floor:
                self._floor = floor
                run.report_bound(run.model.sign * floor)
        return outcome

    def pursue(self, run: Run, effort: int, work: int | None) -> bool:
        return self.advance(run, effort * TICKS_A_STEP, work) != Outcome.GAVE_UP

    def enumerate(
        self, run: Run, exclude: Callable[[list[int]], None] | None = None
    ) -> Iterator[Mapping[IntVar, int]]:
        """Yield a solution for each assignment of the variables that are not auxiliary.

        `exclude` forbids the values that some kernel variables have; by default with a clause.
        """
        counted, moving = self.problem.counted(), self.components.moving
        while not run.stopped():
            outcome = self.search.advance(SLICE)
            run.stats.update(self.stats)
            if isinstance(moving, Listing):
                yield from Batch(list(self.problem.variables), moving.take())
            if outcome == Outcome.SOLVED:
                yield self.values()
                (exclude or self.search.exclude)(counted)
            elif outcome == Outcome.EXHAUSTED:
                run.report_exhausted()
            elif outcome == Outcome.GAVE_UP:
                run.stop(StopReason.GAVE_UP)
