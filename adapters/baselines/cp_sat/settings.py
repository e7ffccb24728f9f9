"""CP-SAT's parameters: ours for a given model, then the user's.

Some keep their defaults on purpose:

- Those for disjunctive constraints (dynamic precedences, strong propagation, precedence detection)
  each helped on some shops and hurt on others.
- `interleave_search` gained nothing on job shops, and often ends well before the time limit.
- `linearization_level=2` for every long sum settled fewer of the XCSP3 and FlatZinc files.
- A lower `table_compression_level` does not stop presolve from overrunning the time limit on large
  tables, such as those of `Wwtpp_ex04400` and `Fapp_ex2` in the suite `xcsp3`.
"""

from collections.abc import Mapping
from typing import Any

from ortools.sat.python import cp_model_helper as sat

from adapters.baselines.ranges import magnitude
from adapters.errors import OptionError
from adapters.flat import primitives
from adapters.flat.flat_model import FlatModel, tasks_of
from adapters.flat.primitives import AllDifferent, Circuit, Clause, Element, Linear
from adapters.solver.options import KINDS, unknown_option
from adapters.solver.run import Run

_FEW_TASKS = 100  # a schedule with no more is soon proved
_PRESOLVE_LIMIT = 2**31
"""With larger values, presolve has called models infeasible that have solutions."""
_PRESOLVE_RANGES = 2000
"""Presolve adds domains range by range, so that its memory grows with the square of their holes."""
_RESERVED = {
    "catch_sigint_signal": "Ctrl-C already stops the run",
    "enumerate_all_solutions": "use solutions() or --count",
    "fix_variables_to_their_hinted_value": "its proofs would be of another model; use Model.pin",
}


def own_parameters(options: Mapping[str, Any]) -> Any:
    """Return the user's options as SatParameters, or raise `OptionError`."""
    parameters = sat.SatParameters()
    known = [name for name in dir(parameters) if _is_field(name)]
    for name, value in options.items():
        if name in _RESERVED:
            raise OptionError(f"option {name!r} of 'cp-sat' cannot be set: {_RESERVED[name]}")
        if name not in known:
            raise unknown_option("cp-sat", name, known)
        try:
            _assign(parameters, name, value)
        except (TypeError, ValueError) as error:
            raise OptionError(f"option {name!r} of 'cp-sat' {error}, not {value!r}") from None
    if options:
        _validate(parameters)
    return parameters


def limited_to(run: Run) -> Any:
    """Return CP-SAT's default parameters, with the run's threads, seed and work limit."""
    parameters = sat.SatParameters()
    parameters.num_workers = run.workers
    parameters.random_seed = run.seed % 2**31
    parameters.catch_sigint_signal = False
    parameters.log_to_stdout = False
    parameters.absolute_gap_limit = 0  # it is tested in floating point, which fails above 2^53
    if run.work_limit is not None:
        parameters.max_number_of_conflicts = run.work_limit
    return parameters


def parameters_for(flat: FlatModel, run: Run, own: Any) -> Any:
    """Return the parameters of one call."""
    parameters = limited_to(run)
    if any(
        magnitude(d) > _PRESOLVE_LIMIT or len(d.ranges) > _PRESOLVE_RANGES for d in flat.domains
    ):
        parameters.cp_model_presolve = False
    if flat.cost is not None and run.model.objective is None:  # only soft constraints cost
        parameters.linearization_level = 0
        if run.workers == 1:
            parameters.optimize_with_core = True
        elif not len(own.subsolvers):
            parameters.extra_subsolvers.append("core")
    elif not _relaxation_pays(flat):
        parameters.linearization_level = 0
        if run.workers > 1 and not len(own.subsolvers):
            _choose_subsolvers(parameters, flat, run.workers)
    elif _relaxation_is_tight(flat):
        parameters.linearization_level = 2
        if run.workers > 1 and not len(own.subsolvers):
            parameters.extra_subsolvers.append("max_lp")
    _suit_sequences(parameters, flat)
    if run.model.search_order.binds and run.model.search_order.phases and run.workers == 1:
        parameters.search_branching = sat.SatParameters.FIXED_SEARCH
        parameters.keep_all_feasible_solutions_in_presolve = True
    return overridden(parameters, run, own)


def overridden(parameters: Any, run: Run, own: Any) -> Any:
    """The user's `own` parameters override all but the time limit."""
    parameters.merge_from(own)
    parameters.max_time_in_seconds = min(parameters.max_time_in_seconds, run.remaining())
    return parameters


def _suit_sequences(parameters: Any, flat: FlatModel) -> None:
    """Probing the Booleans of all pairs takes seconds. The cost of set-ups is that of a tour."""
    kinds = set(map(type, flat.primitives))
    if primitives.SetupCost in kinds:
        parameters.linearization_level = 1
    if kinds & {primitives.Sequence, primitives.SameOrder}:
        parameters.cp_model_probing_level = 0


def _relaxation_pays(flat: FlatModel) -> bool:
    """Whether a schedule chooses among tasks, or elsewhere the cost or a rule is a long sum."""
    if tasks := tasks_of(flat):
        return flat.cost is not None and any(task.present is not None for task in tasks)
    summed = flat.cost is not None and len(flat.cost.variables) > 1
    long = any(isinstance(c, Linear) and len(c.variables) > 3 for c in flat.primitives)
    return summed or long


def _relaxation_is_tight(flat: FlatModel) -> bool:
    """Whether the model optimises a tour, an assignment or a plain integer program."""
    if flat.cost is None:
        return False
    return any(isinstance(c, Circuit) for c in flat.primitives) or all(
        isinstance(c, Clause | AllDifferent)
        or (isinstance(c, Linear) and c.op != "!=" and not c.when)
        or (isinstance(c, Element) and all(flat.domains[at].size == 1 for at in c.variables))
        for c in flat.primitives
    )


def _choose_subsolvers(parameters: Any, flat: FlatModel, workers: int) -> None:
    """Put searches without the relaxation first: the portfolio's own first one turns it on."""
    parameters.extra_subsolvers.append("no_lp")
    if workers == 2 and 0 < len(tasks_of(flat)) <= _FEW_TASKS:
        # Small schedules are soon proved, so a second full search beats neighbourhood search.
        parameters.extra_subsolvers.append("quick_restart_no_lp")
        parameters.num_full_subsolvers = 2


def _validate(own: Any) -> None:
    """CP-SAT judges parameters only as it starts to solve, so give it an empty model."""
    parameters, solver = sat.SatParameters(), sat.SolveWrapper()
    parameters.copy_from(own)
    parameters.log_search_progress = parameters.catch_sigint_signal = False
    solver.set_parameters(parameters)
    if (response := solver.solve(sat.CpModelProto())).status.name == "MODEL_INVALID":
        raise OptionError(f"'cp-sat' refuses its options: {response.solution_info}")


def _is_field(name: str) -> bool:
    return name.islower() and isinstance(getattr(sat.SatParameters, name, None), property)


def _assign(parameters: Any, name: str, value: Any) -> None:
    default = getattr(parameters, name)
    if hasattr(default, "__members__"):
        members = default.__members__
        matches = [m for key, m in members.items() if value in (m, int(m), key, key.lower())]
        if not matches:
            raise ValueError(f"must be one of {', '.join(members)}")
        setattr(parameters, name, matches[0])
    elif hasattr(default, "extend"):
        try:
            default.extend(value.split(",") if isinstance(value, str) else list(value))
        except (TypeError, RuntimeError):
            raise ValueError("must be a list of the kind that CP-SAT documents") from None
    else:
        wanted, words = KINDS.get(type(default), (str, "text"))
        if not isinstance(value, wanted):
            raise ValueError(f"must be {words}")
        try:
            setattr(parameters, name, type(default)(value))
        except (TypeError, OverflowError):
            raise ValueError(f"must be {words} within CP-SAT's range") from None
