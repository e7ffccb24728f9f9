"""The search with a linear relaxation, as a member of a portfolio."""

from collections.abc import Callable, Mapping
from functools import partial

from adapters import Run
from adapters.flat import FlatModel
from adapters.flat.primitives import AllDifferent, Atom, Circuit, Clause, Element, Linear, Primitive
from native.search.engine import Engine
from native.solvers.portfolio import Member
from native.solvers.repair import LearningRepair

_LEAD, _TRICKLE = 16.0, 0.03  # its greatest and least weight, against 1 for the complete search
_STALE_LEAD = 3.0  # and the greatest once it has long gained nothing
_ODDS = 0.5  # its weight when the relaxation closes half of the gap
_TRIAL = 30_000  # effort in which the bound has to move at all
_OPENING = 150_000  # effort, in which most small integer programs are solved
_LONGEST_DIVE = 200_000  # effort
_TRUST = 12  # times as long are the trial and the dive where the rows state the model exactly
_NOISE = 0.2  # a smaller rise of the bound may be no more than the simplex's nudges
_CHECK_DELAY = 50_000  # effort; most models that have no solution are refuted sooner
_LONGEST_CHECK = 200_000


class _Relaxed:
    """Searches for as long as it has a relaxation, or if `brief` until that is solved."""

    def __init__(self, engine: Engine, brief: bool) -> None:
        self.engine, self._brief, self._spent = engine, brief, 0
        self._relaxation, self._goal = engine.problem.relaxation, engine.goal
        self._least = engine.problem.kernel.root_bounds(self._goal.var)[0] if self._goal else 0

    @classmethod
    def of(cls, flat: FlatModel, run: Run, seed: int, brief: bool = False) -> "_Relaxed | None":
        engine = LearningRepair(relaxation=True).engine(flat, run, seed)
        return None if engine.problem.relaxation is None else cls(engine, brief)

    @property
    def work(self) -> int:
        return self.engine.work

    @property
    def stats(self) -> Mapping[str, int]:
        return self.engine.stats

    def pursue(self, run: Run, effort: int, work: int | None) -> bool:
        assert self._relaxation is not None
        self._spent += effort
        going = self.engine.pursue(run, effort, work) and not self._relaxation.abandoned
        checked = self._relaxation.rooted or self._spent > _LONGEST_CHECK
        return going and not (self._brief and checked)

    def rise(self) -> float:
        """Return how far the relaxation has raised the objective's variable."""
        assert self._relaxation is not None
        rise = self._relaxation.bound - self._least
        return rise if rise > _NOISE else 0

    def height(self, cost: int) -> int:
        """Return how far that would have to be raised to reach a cost."""
        return self._goal.below(cost) + 1 - self._least if self._goal else 0


def is_integer_program(flat: FlatModel) -> bool:
    """Whether rows can state each primitive with no large factor to switch them off."""

    def is_exact(each: Primitive) -> bool:
        if isinstance(each, Linear):
            return not each.when and each.op != "!="
        if isinstance(each, Element):
            return all(flat.domains[at].size == 1 for at in each.variables)
        return isinstance(each, Clause | Atom | AllDifferent | Circuit)

    return all(map(is_exact, flat.primitives))


def root_check(flat: Callable[[], FlatModel], size: int, run: Run, seed: int) -> Member:
    """Return a member that only asks whether the relaxation has a solution, and then leaves."""
    return Member(lambda: _Relaxed.of(flat(), run, seed, brief=True), _CHECK_DELAY + 100 * size)


class RelaxedMember(Member):
    """Leads for its first dive. Then its weight follows the part of the gap that it closes.

    If it `opens`, the others wait for a while, as they would take as long to build as it to finish.
    """

    def __init__(self, flat: FlatModel, run: Run, seed: int, exact: bool, opens: bool) -> None:
        build = partial(_Relaxed.of, flat, run, seed)
        super().__init__(build, 2000 + 50 * len(flat.primitives), 1, 0.3, _TRIAL, steady=True)
        if opens:
            self.delay, self.warm_up, self.alone = 0, _OPENING, True
        self._run, trust = run, _TRUST if exact else 1
        self._trial, self._longest_dive = trust * _TRIAL, trust * _LONGEST_DIVE

    @property
    def weight(self) -> float:
        searcher, run = self.searcher, self._run
        if not isinstance(searcher, _Relaxed) or not run.model.optimizes:
            return super().weight
        rise = searcher.rise()
        if not rise:
            return self.share if self.spent < self._trial else _TRICKLE
        diving = not searcher.engine.context.restarts and self.spent < self._longest_dive
        if run.best is None or run.best.objective is None:
            return _LEAD / 2 if diving else super().weight
        left = max(searcher.height(run.model.sign * run.best.objective) - rise, _NOISE)
        stale = self.spent > 3 * max(self.improved_at, self._longest_dive // 4)
        earned = min(_ODDS * rise / left, _STALE_LEAD if stale else _LEAD)
        proved = 0 if run.bound is None else searcher.height(run.model.sign * run.bound)
        if proved > rise + 1 + left / 4:  # another member has a far better bound
            earned = min(earned, _ODDS)
        return max(earned, _LEAD / 2 if diving else _TRICKLE)
