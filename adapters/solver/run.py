"""One run of a solver: its limits, the one way to stop it, and the gate its answers pass."""

import math
import signal
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from numbers import Integral, Real
from time import perf_counter

from adapters.errors import OptionError, WrongAnswer
from adapters.model.checker import check
from adapters.model.expressions import IntVar
from adapters.model.model import Model, Rule
from adapters.solver.options import MOST_WORK, MOST_WORKERS, require_whole
from adapters.solver.result import NearMiss, Result, Solution, Status, StopReason, TracePoint

Callback = Callable[[Solution], object]
"""Called with each improving solution. Returning something true stops the run."""

_GRACE = 0.05
"""Seconds past the time limit at which the check of a near miss is given up."""


class Stopped(Exception):
    """Raised by `Run.checkpoint` to unwind a solver. The caller never sees it."""


class Run:
    """What a solver is given beside the model. Its clock starts when it is made.

    Objective values and bounds are in the user's terms, soft constraints included. All methods
    may be called from any thread.
    """

    def __init__(
        self,
        model: Model,
        solver: str,
        *,
        time_limit: float | None = None,
        work_limit: int | None = None,
        seed: int = 0,
        workers: int = 1,
        on_solution: Callback | None = None,
    ) -> None:
        self._began = perf_counter()
        if time_limit is not None and not (isinstance(time_limit, Real) and time_limit >= 0):
            raise OptionError(f"time_limit must be 0 or more seconds, not {time_limit!r}")
        if on_solution is not None and not callable(on_solution):
            raise OptionError(f"on_solution must be a function, not {on_solution!r}")
        self.model, self.solver = model, solver
        self.time_limit = math.inf if time_limit is None else float(time_limit)
        if work_limit is not None:
            work_limit = require_whole("work_limit", work_limit, 0, MOST_WORK)
        self.work_limit = work_limit
        """A limit in the solver's own deterministic unit: conflicts, or moves of a local search."""
        self.seed = require_whole("seed", seed, 0)
        self.workers = require_whole("workers", workers, 1, MOST_WORKERS)
        self.start: dict[IntVar, int] = {}
        """The warm start, whole or partial. Every value is in its variable's domain."""
        self.stats: dict[str, int | float | str] = {}
        self.best: Solution | None = None
        self.bound: int | None = None
        self._on_solution = on_solution
        self._near_miss: NearMiss | None = None
        self._reserve = 0.0
        self._trace: list[TracePoint] = []
        self._exhausted = False
        self._reason: StopReason | None = None
        self._lock = threading.RLock()

    def elapsed(self) -> float:
        return perf_counter() - self._began

    def remaining(self) -> float:
        """Return the seconds left, which may be infinite."""
        return max(0.0, self.time_limit - self.elapsed())

    @property
    def settled(self) -> bool:
        """Whether nothing is left to find out."""
        if self.best is None:
            return self._exhausted
        return self.best.objective is None or self.best.objective == self.bound

    @property
    def watched(self) -> bool:
        """Whether a callback is waiting for each solution.

        One with a true attribute `passive` is not: it never stops the run, and can do without a
        solution that is already beaten.
        """
        return self._on_solution is not None and not getattr(self._on_solution, "passive", False)

    @property
    def reason(self) -> StopReason | None:
        """Why the run was asked to end, if it was."""
        return self._reason

    def stop(self, reason: StopReason) -> None:
        """Ask the run to end. The first reason given stands."""
        self._reason = self._reason or reason

    def stopped(self, work: int | None = None) -> bool:
        """Whether the solver should return now, having done `work`. Ask every few milliseconds."""
        if self.settled:
            return True
        if work is not None and self.work_limit is not None and work >= self.work_limit:
            self.stop(StopReason.WORK_LIMIT)
        elif self.elapsed() >= self.time_limit - (self._reserve if self.best is None else 0):
            self.stop(StopReason.TIME_LIMIT)
        return self._reason is not None

    def checkpoint(self) -> None:
        """Leave the solver at once if the run has stopped. For long translations."""
        if self.stopped():
            raise Stopped

    def accept(self, values: Mapping[IntVar, int], found_at: float | None = None) -> Solution:
        """Return an assignment as a solution, or raise `WrongAnswer`. It is not recorded."""
        seconds = self.elapsed() if found_at is None else found_at
        own = {v: values[v] for v in self.model.variables if v in values}
        if set(map(type, own.values())) != {int}:
            own = {variable: _plain(value) for variable, value in own.items()}
        verdict = check(self.model, own)
        if not verdict.ok:
            raise WrongAnswer(f"solver {self.solver!r} gave a wrong solution: {verdict.faults[0]}")
        return Solution.of(own, verdict, seconds)

    def offer(self, values: Mapping[IntVar, int]) -> bool:
        """Report an assignment that may break a rule, if it breaks none. Return whether so."""
        try:
            solution = self.accept(values)
        except WrongAnswer:
            return False
        self._keep(solution)
        return True

    def report(self, values: Mapping[IntVar, int], found_at: float | None = None) -> None:
        """Check a solution, and keep it if it is the best so far.

        A solver that reports late gives the `elapsed` time at which it found the solution.
        """
        self._keep(self.accept(values, found_at))

    def _keep(self, solution: Solution) -> None:
        with self._lock:
            if self.best is not None and not self._better(solution.objective, self.best.objective):
                return
            if self._exhausted or self._better(solution.objective, self.bound):
                raise WrongAnswer(f"solver {self.solver!r} refuted its own proof or bound")
            self.best = solution
            self._record(solution.seconds)
            if self._on_solution is not None and self._on_solution(solution):
                self.stop(StopReason.CALLBACK)

    def report_bound(self, bound: int) -> None:
        """State that no solution has a better objective value than `bound`."""
        with self._lock:
            if self.best is not None and self._better(self.best.objective, bound):
                raise WrongAnswer(
                    f"solver {self.solver!r} claimed the bound {bound}, "
                    f"but a solution has objective {self.best.objective}"
                )
            if self.model.optimizes and (self.bound is None or self._better(self.bound, bound)):
                self.bound = int(bound)
                self._record(self.elapsed())

    def report_exhausted(self) -> None:
        """State, with proof, that no solution beats `best`; without one, that there is none."""
        with self._lock:
            self._exhausted = True
            if self.best is not None and self.best.objective is not None:
                self.report_bound(self.best.objective)

    def expect_near_miss(self) -> None:
        """Call after translating: a search without a solution then stops in time for the check.

        A pass of the checker seldom takes longer than the translation did.
        """
        self._reserve = max(0.0, min(self.elapsed() - _GRACE, self.remaining() / 2))

    def report_near_miss(self, values: Mapping[IntVar, int]) -> None:
        """Hand over the least-violating assignment of a search that found no solution.

        It is dropped if checking it would overrun the time limit.
        """

        def while_in_time() -> Iterator[Rule]:
            for done, rule in enumerate(self.model.rules, 1):
                if done % 256 == 0 and self.elapsed() > self.time_limit + _GRACE:
                    raise Stopped
                yield rule

        own = {variable: _plain(values[variable]) for variable in self.model.variables}
        try:
            verdict = check(self.model, own, while_in_time())
        except Stopped:
            return
        if verdict.ok:
            self.report(own)
        else:
            self._near_miss = NearMiss(own, verdict.broken)

    def result(self) -> Result:
        """Return what is known now."""
        self.stopped()
        objective = None if self.best is None else self.best.objective
        solved = self.best is not None and objective is None
        proved = self.settled and (solved or self.model.conclusive(objective))
        if self.best is None:
            status = Status.INFEASIBLE if proved else Status.UNKNOWN
        else:
            status = Status.OPTIMAL if proved and not solved else Status.FEASIBLE
        reason = self._reason or StopReason.GAVE_UP
        if proved and reason != StopReason.INTERRUPTED:
            reason = StopReason.FINISHED
        bounded = status != Status.INFEASIBLE and self.model.conclusive(objective)
        return Result(
            status,
            reason,
            self.solver,
            self.elapsed(),
            self.best,
            self.bound if bounded else None,
            tuple(self._trace),
            dict(self.stats),
            self._near_miss if status == Status.UNKNOWN else None,
        )

    @contextmanager
    def guarded(self) -> Iterator[None]:
        """Run a solver's code: Ctrl-C asks it to stop, and a second one unwinds it."""

        def interrupt(*_: object) -> None:
            if self._reason == StopReason.INTERRUPTED:
                raise KeyboardInterrupt
            self._reason = StopReason.INTERRUPTED

        ours = (
            threading.current_thread() is threading.main_thread()
            and signal.getsignal(signal.SIGINT) is signal.default_int_handler
        )
        if ours:
            signal.signal(signal.SIGINT, interrupt)
        try:
            yield
        except Stopped:
            pass
        except KeyboardInterrupt:
            self._reason = StopReason.INTERRUPTED
        finally:
            if ours:
                signal.signal(signal.SIGINT, signal.default_int_handler)

    def _better(self, value: int | None, other: int | None) -> bool:
        return value is not None and other is not None and (value - other) * self.model.sign < 0

    def _record(self, seconds: float) -> None:
        seconds = max(seconds, self._trace[-1].seconds) if self._trace else seconds
        objective = None if self.best is None else self.best.objective
        self._trace.append(TracePoint(seconds, objective, self.bound))


def _plain(value: int) -> int:
    return int(value) if type(value) is not int and isinstance(value, Integral) else value
