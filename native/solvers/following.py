"""Makes a PLM search follow a model's search order."""

from adapters import Run
from adapters.model.search_order import Restarts, SearchOrder
from native.search.backtracking import Backtracking
from native.search.branching.default import by_activity
from native.search.branching.phases import LinearRestarts, PhaseBranching
from native.search.engine import Components, Problem, nogoods_for
from native.search.filters import FullPropagation
from native.search.learning import NogoodLearning

_INNER_VALUES = ("median", "middle", "random")
_NEVER = 1e15  # conflicts before a restart
_ROOM, _GROWTH = 10_000, 1000  # nogoods: they are all that keeps a fixed order from retracing


def impose(order: SearchOrder, components: Components, problem: Problem, run: Run) -> None:
    """Put the order's phases ahead of the branching that the components have."""
    numbers, phases = problem.variables, []
    for phase in order.resolved(rule.scope for rule in run.model.rules):
        variables = [numbers[variable] for variable in phase.variables if variable in numbers]
        for var in variables if phase.value in _INNER_VALUES else ():
            problem.translation.encode(var)
            run.checkpoint()
        phases.append((variables, phase.choose, phase.value))
    PhaseBranching(components.moving, phases, bool(run.start) and run.best is None)


def learning_components(problem: Problem, restarts: Restarts | None) -> Components:
    """Return a learning search that restarts only as told, and never decides out of turn."""
    branching = by_activity(problem)
    if restarts is None:
        moving = Backtracking(branching, _NEVER, 1)
    elif restarts.kind == "linear":
        moving = LinearRestarts(branching, restarts.scale)
    else:
        growth = {"luby": 0, "constant": 1, "geometric": restarts.growth}[restarts.kind]
        moving = Backtracking(branching, restarts.scale, growth)
    learning = NogoodLearning(_ROOM, _GROWTH) if restarts is None else nogoods_for(problem)
    return Components(FullPropagation(), learning, moving)
