"""The jump search as a member of a portfolio."""

from collections.abc import Callable, Mapping
from math import inf

from adapters import IntVar, Run
from native.jump.search import JumpSearch
from native.jump.wiring import Wiring
from native.search.engine import EFFORT_A_WORK, Engine

_TICKS_A_STEP = 200  # on general models a step of the kernel takes about as long as these do
_ALONE = 100_000  # effort without a solution, before a kernel starts to repair the near misses
_SLOWEST, _TRIAL = 10_000, 300  # ticks a move, at which it gives up after so many moves
_REPAIRING = 3  # this part of the effort is then the kernel's


class JumpSearcher:
    """Trades solutions with a run. Until there is one, it gives a kernel paths to repair."""

    def __init__(self, run: Run, seed: int, kernel: Callable[[], Engine], improves: bool) -> None:
        """Raise `Unsupported` if the run's model cannot be followed move by move."""
        wiring = Wiring(run.model, run.checkpoint)
        self._places, self._kernel, self._improves = wiring.places, kernel, improves
        self._search = JumpSearch(wiring.network, wiring.violations, wiring.cost, seed)
        self._repair: Engine | None = None
        self._spent = self._mended = 0
        self._mending = False
        self._steered = -1
        self._adopt(run.start or {})

    @property
    def work(self) -> int:
        own = self._search.ticks // (_TICKS_A_STEP * EFFORT_A_WORK)
        return int(own) + (self._repair.work if self._repair else 0)

    @property
    def stats(self) -> dict[str, int]:
        return {"moves": self._search.moves, **(self._repair.stats if self._repair else {})}

    @property
    def engaged(self) -> bool:
        return self._mending and self._repair is not None and self._repair.engaged

    def pursue(self, run: Run, effort: int, work: int | None) -> bool:
        search, best = self._search, run.best
        if best is not None and not self._improves:
            return False
        self._spent += effort
        left = 1 << 60 if work is None else work - self.work
        due = search.keepings > 0 and _REPAIRING * self._mended < self._spent - _ALONE
        self._mending = best is None and (due or self.engaged)
        if self._mending:
            self._mended += effort
            self._mend(run, effort, left)
            return True
        cost = inf if best is None else run.model.sign * (best.objective or 0)
        if best is not None and search.best > cost:
            self._adopt(best.values)
        search.advance(min(effort, left * EFFORT_A_WORK) * _TICKS_A_STEP, 1 << 60)
        if not search.fewest and search.best < cost:
            run.report(self._values())
        return bool(search.ticks < _SLOWEST * max(search.moves, _TRIAL))

    def _mend(self, run: Run, effort: int, conflicts: int) -> None:
        repair = self._repair = self._repair or self._kernel()
        if self._steered != self._search.keepings:
            self._steered = self._search.keepings
            repair.steer(self._values())
        repair.pursue(run, effort, repair.work + conflicts)

    def _adopt(self, values: Mapping[IntVar, int]) -> None:
        places = self._places
        self._search.restart([(places[v], value) for v, value in values.items() if v in places])

    def _values(self) -> dict[IntVar, int]:
        return dict(zip(self._places, self._search.values(self._places.values()), strict=True))
