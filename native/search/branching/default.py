"""The branching that the learning searches share."""

from native.search.branching.activity import ActivityBranching
from native.search.components import Branching
from native.search.engine import Problem

_PERIOD = 300  # conflicts


def by_activity(problem: Problem) -> Branching:
    """Return the branching that follows conflicts, and orders tasks before it times them."""
    times = problem.translation.ordered_times()
    return ActivityBranching(problem.variables.values(), deferred=times, period=_PERIOD)
