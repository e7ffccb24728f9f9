"""Short searches that go before CP-SAT's main one, where its threads would not run both."""

from collections.abc import Collection, Iterator
from typing import Any

from adapters.flat.flat_model import FlatModel, tasks_of
from adapters.solver.run import Run

_STRATEGIES = {"optimize_with_core", "use_ls_only", "use_lns_only", "interleave_search"}
_STRATEGIES |= {"search_branching", "subsolvers", "num_workers"}
_STRATEGIES |= {"max_time_in_seconds", "max_deterministic_time", "stop_after_first_solution"}
_CORES = {"optimize_with_core": True, "linearization_level": 0, "num_workers": 1}
_LOCAL_SEARCH = {"use_ls_only": True, "interleave_search": True, "optimize_with_core": False}


def openings(flat: FlatModel, run: Run, chosen: Collection[str]) -> Iterator[dict[str, Any]]:
    """Yield the parameters of each, unless one of the `chosen` options says how to search.

    A run with a work limit has none, since it must repeat whatever the clock says.
    """
    told = _STRATEGIES.intersection(chosen) or run.model.search_order.binds
    if flat.cost is None or told or run.work_limit is not None:
        return
    if tasks_of(flat):
        # Cores prove at once a makespan that meets its bound, and find a good sum early.
        summed = len(flat.cost.variables) > 1
        if not run.start and run.best is None and not (summed and run.workers > 1):
            yield (_effort(run, 2, 0.4) if summed else _effort(run, 0.015, 0.1)) | _CORES
    elif run.model.objective is None and run.workers == 1:
        # They soon prove a model in which few soft rules must break. Local search does the others.
        yield _effort(run, 0.5, 0.1)
        yield _effort(run, 10, 0.8) | _LOCAL_SEARCH


def _effort(run: Run, deterministic_seconds: float, share: float) -> dict[str, Any]:
    seconds = share * run.remaining()
    return {"max_deterministic_time": deterministic_seconds, "max_time_in_seconds": seconds}
