"""Probing as a member of a portfolio, in the kernel that its searches share."""

from collections.abc import Mapping

from adapters import Run, Solution
from native.search.engine import TICKS_A_STEP, Problem
from native.search.probing import Probing


class Prober:
    """Goes on while each round finds a fact. After that only a better solution is worth another."""

    work = 0

    def __init__(self, problem: Problem) -> None:
        self._problem, self._probing = problem, Probing(problem.kernel)
        self._facts = 0
        self._resting = False
        self._best: Solution | None = None

    @property
    def stats(self) -> Mapping[str, int]:
        return {"probed facts": self._probing.facts}

    def pursue(self, run: Run, effort: int, work: int | None) -> bool:
        probing, rounds = self._probing, self._probing.rounds
        if self._resting and self._best is run.best:
            return run.model.optimizes
        self._problem.turns.take(self, 0)
        probing.advance(effort * TICKS_A_STEP)
        self._resting = probing.rounds > rounds and probing.facts == self._facts
        if probing.rounds > rounds:
            self._facts, self._best = probing.facts, run.best
        return True
