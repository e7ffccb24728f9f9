"""`fzn-pathmend`: solves a FlatZinc file with the flags and the output that MiniZinc expects."""

import argparse
import json
import os
import sys
import warnings
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from time import perf_counter
from typing import Any

from adapters import PathmendError, Solution, Status, WrongAnswer, solutions, solve
from adapters.formats.flatzinc import FlatZincModel, read_flatzinc
from adapters.formats.source import Source
from comparisons.cli import BAD_INPUT, WRONG_ANSWER
from comparisons.cli.stopping import STOPS, Budget, Termination, leaving_quickly, undisturbed
from comparisons.display.terminal import complain

_SOLUTION_END = "-" * 10
_COMPLETE = "=" * 10
_UNSATISFIABLE, _UNKNOWN, _ERROR = (f"====={w}=====" for w in ("UNSATISFIABLE", "UNKNOWN", "ERROR"))

_WINDING_UP = 0.1  # of the time that reading took: kept for a last check, and to free a search
_NO_SEARCH = {"nodes": 0, "failures": 0, "restarts": 0}

_Statistics = Mapping[str, object]


def _natural(text: str) -> int:
    if int(text) < 0:
        raise argparse.ArgumentTypeError(f"expected 0 or more, not {text}")
    return int(text)


def _flags(arguments: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser("fzn-pathmend", description="Solve a FlatZinc file.")
    add = parser.add_argument
    add("file", help="the FlatZinc file")
    add("-a", dest="all", action="store_true", help="print all solutions, or each improvement")
    add("-i", dest="intermediate", action="store_true", help="print each improvement")
    add("-n", dest="most", type=_natural, metavar="N", help="stop after N solutions (0: all)")
    add("-f", dest="free", action="store_true", help="take search annotations as mere advice")
    add("-t", dest="milliseconds", type=_natural, default=0, metavar="MS", help="time limit")
    add("-r", dest="seed", type=int, default=0, help="random seed")
    add("-p", dest="workers", type=_natural, default=1, metavar="N", help="threads")
    add("-s", dest="statistics", action="store_true", help="print statistics")
    add("-v", dest="verbose", action="store_true", help="log progress on standard error")
    add("--engine", metavar="NAME", help="one of `pathmend solvers`; by default auto")
    return parser.parse_args(arguments)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the executable and return its exit status."""
    search = _Search(_flags(arguments))
    if arguments is None:  # or NumPy starts a thread for each core, which spins while we read
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # MiniZinc ends a solver with SIGTERM, which should print the best solution as Ctrl-C does.
    with leaving_quickly(arguments is None), Termination(), warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: complain(f"warning: {message}")
        try:
            search.run()
        except BrokenPipeError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        except PathmendError as error:
            complain(f"error: {error}")
            print(_ERROR, flush=True)
            return WRONG_ANSWER if isinstance(error, WrongAnswer) else BAD_INPUT
    return 0


class _Search:
    def __init__(self, flags: argparse.Namespace) -> None:
        self._flags, self._began, self._printed = flags, perf_counter(), 0
        self._engine = flags.engine or "auto"
        self._joins = flags.engine == "auto"  # whoever names the portfolio wants it to search
        self._budget = Budget(flags.milliseconds / 1000 or None)

    def run(self) -> None:
        flags, proved = self._flags, False
        statistics: _Statistics = {}
        try:
            model = self._budget.read(lambda: read_flatzinc(Source.open(flags.file)))
            model.search_order = replace(model.search_order, free=flags.free)
            self._log(f"read {len(model.variables)} variables, {len(model.rules)} constraints")
            self._log(f"solving with {self._engine}, {_manner(model)}")
            several = flags.all or flags.most not in (None, 1)
            search = self._enumerate if several and not model.optimizes else self._solve
            proved, statistics = search(model)
            statistics = {**_counts(model, statistics), **statistics}
        except STOPS:
            pass
        with suppress(KeyboardInterrupt), undisturbed():
            self._conclude(proved, statistics)

    def _searching_time(self) -> float | None:
        left = self._budget.left
        return None if left is None else max(0.0, left - _WINDING_UP * self._budget.reading)

    def _log(self, text: str) -> None:
        if self._flags.verbose:
            complain(f"% {perf_counter() - self._began:.3f} s: {text}")

    def _conclude(self, proved: bool, statistics: _Statistics) -> None:
        self._log("the search is complete" if proved else "the search has stopped")
        if self._flags.statistics:
            standard = {
                "initTime": self._budget.reading,
                "solveTime": perf_counter() - self._began - self._budget.reading,
                "nSolutions": self._printed,
            }
            _print_statistics({**_NO_SEARCH, **standard, **statistics})
        if proved:
            print(_COMPLETE if self._printed else _UNSATISFIABLE)
        elif not self._printed:
            print(_UNKNOWN)
        sys.stdout.flush()

    def _show(self, model: FlatZincModel, solution: Solution) -> bool:
        """Print a solution, and return whether that makes as many as were asked for."""
        with undisturbed():
            print(model.solution_text(solution.values) + _SOLUTION_END, flush=True)
            self._printed += 1
        return bool(self._printed == self._flags.most)

    def _solve(self, model: FlatZincModel) -> tuple[bool, _Statistics]:
        flags = self._flags
        each = flags.all or flags.intermediate or flags.most is not None

        def watch(found: Solution) -> bool:
            self._log("solution" if found.objective is None else f"objective {found.objective}")
            return each and self._show(model, found)

        options: dict[str, Any] = {"joins": True} if self._joins else {}
        result = solve(
            model,
            self._engine,
            time_limit=self._searching_time(),
            seed=flags.seed % 2**63,
            workers=max(flags.workers, 1),
            on_solution=watch if each or flags.verbose else None,
            **options,
        )
        if result.solution is not None and not each:
            self._show(model, result.solution)
        goal = {"objective": result.objective, "objectiveBound": result.bound}
        return result.status in (Status.OPTIMAL, Status.INFEASIBLE), {**goal, **result.stats}

    def _enumerate(self, model: FlatZincModel) -> tuple[bool, _Statistics]:
        shown = set(model.shown_variables())
        for variable in model.variables:  # solutions that print alike are one solution
            variable.auxiliary = variable not in shown
        seed = self._flags.seed % 2**63
        found = solutions(model, self._engine, time_limit=self._searching_time(), seed=seed)
        for solution in found:
            if self._show(model, solution):
                break
        return found.complete, found.stats


def _manner(model: FlatZincModel) -> str:
    order = model.search_order
    if not order.directs:
        return "without search annotations"
    return "with the search annotations as advice" if order.free else "following the annotations"


def _counts(model: FlatZincModel, own: _Statistics) -> _Statistics:
    """Return MiniZinc's standard counts. A move of a local search is a node."""
    return {
        "variables": len(model.variables),
        "nodes": own.get("decisions") or own.get("moves", 0),
        "failures": own.get("conflicts", 0),
    }


def _print_statistics(statistics: _Statistics) -> None:
    for name, value in statistics.items():
        if value is not None:
            text = f"{value:.6f}" if isinstance(value, float) else json.dumps(value)
            print(f"%%%mzn-stat: {name}={text}")
    print("%%%mzn-stat-end")
