"""The search with a linear relaxation, as a member of a portfolio."""

from collections.abc import Callable, Mapping

from adapters import Run
from adapters.flat import FlatModel
from native.search.engine import Engine
from native.solvers.portfolio import Member
from native.solvers.repair import LearningRepair

_TIGHT = 0.6  # the part of the gap that a relaxation must close to keep the lead
_LOOSE = 0.1  # and to keep more than a trickle
_LEAD = 4.0  # its weight in the lead, against 1 for the complete search
_TRICKLE = 0.1
_DIVING, _LONGEST_DIVE = 20, 500_000  # conflicts and effort
_CHECK_DELAY = 50_000  # effort; most models that have no solution are refuted sooner
_LONGEST_CHECK = 200_000


class _Relaxed:
    """Searches for as long as it has a relaxation, or if `brief` until that is solved."""

    def __init__(self, engine: Engine, brief: bool) -> None:
        self.engine, self._brief, self._spent = engine, brief, 0
        self._relaxation, self._goal = engine.problem.relaxation, engine.goal
        self.least = engine.problem.kernel.root_bounds(self._goal.var)[0] if self._goal else 0
        """Of the objective's variable, without the relaxation."""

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

    def closed(self, cost: int | None) -> float | None:
        """Return the part of the way to a cost that the relaxation's bound has gone.

        Without a cost, any rise is the whole way. None if there is nothing to bound.
        """
        if self._goal is None or self._relaxation is None:
            return None
        rise = max(0.0, self._relaxation.bound - self.least - 0.01)
        return (
            float(rise > 0)
            if cost is None
            else rise / max(1, self._goal.below(cost) + 1 - self.least)
        )


def root_check(flat: Callable[[], FlatModel], size: int, run: Run, seed: int) -> Member:
    """Return a member that only asks whether the relaxation has a solution, and then leaves."""
    return Member(lambda: _Relaxed.of(flat(), run, seed, brief=True), _CHECK_DELAY + 100 * size)


class RelaxedMember(Member):
    """Leads for its first dive, and then while the relaxation closes most of the gap."""

    def __init__(self, flat: FlatModel, run: Run, seed: int) -> None:
        delay = 2000 + 50 * len(flat.primitives)
        claims = {"share": 1, "idle_share": 0.3, "warm_up": 20_000, "steady": True}
        super().__init__(lambda: _Relaxed.of(flat, run, seed), delay, **claims)  # type: ignore[arg-type]
        self._run = run

    @property
    def weight(self) -> float:
        searcher, best = self.searcher, self._run.best
        if not isinstance(searcher, _Relaxed):
            return super().weight
        cost = (
            None
            if best is None or best.objective is None
            else self._run.model.sign * best.objective
        )
        closed, young = searcher.closed(cost), self.spent < _LONGEST_DIVE
        if closed is None:
            return super().weight
        if young and closed and searcher.work < _DIVING:
            return _LEAD
        if cost is not None and closed > _TIGHT:
            return _LEAD
        return super().weight * (1 if young or closed > _LOOSE else _TRICKLE / 0.3)
