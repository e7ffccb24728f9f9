"""The default solver: a portfolio chosen from the structure of the model alone."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import ClassVar

from adapters import IntVar, Model, Run, Solver
from adapters.solver.mender import Mender
from native.solvers import members, schedule_members
from native.solvers.portfolio import Member, cooperate
from native.solvers.repair import LearningRepair
from native.solvers.restated import search_restated
from native.solvers.survey import Survey

IMPROVERS = (
    schedule_members.shop,
    schedule_members.line,
    schedule_members.plant,
    schedule_members.schedules,
    members.local,
    members.granting,
    members.waiving,
    members.neighbourhoods,
    members.searched_neighbourhoods,
    members.jump,
    members.variable_depth,
    members.tabu,
    members.walk,
    members.probing,
)
BOUNDERS = members.relaxation, members.cores
_ORDER_ALONE = 150_000  # effort: about a quarter of a second
_HUGE, _HUGE_WAIT = 1500, 5  # tasks, for which a kernel takes seconds; and warm-ups before one
_SEARCHING = 2  # effort spent on search, for each that goes to building a late member
_LEANING = 8  # how many times its share the first improver gets on a thread that leaves the proof


@dataclass
class Auto(Solver):
    """Interleaves learning-repair with the local searches that suit the model. Complete."""

    complete: ClassVar[bool] = True
    threads: ClassVar[bool] = True

    joins: bool = False
    """Leave a search order that binds alone only for a head start, and then join in."""

    def lanes(self, model: Model, run: Run) -> list[list[Member]]:
        """Return the searches of each thread, the complete one last."""
        alone = model.search_order.binds and not self.joins
        bound = LearningRepair().lanes(model, run)[:1] if alone else []
        if len(bound) == run.workers:
            return bound
        survey = Survey(model, run)
        return bound + [_lane(survey, number) for number in range(len(bound), run.workers)]

    def solve(self, model: Model, run: Run) -> None:
        search_restated(model, run, lambda model, run: cooperate(run, self.lanes(model, run)))

    def mender(self) -> Mender:
        from native.solvers.mender import KernelMender

        return KernelMender(self, self.lanes)

    def enumerate(self, model: Model, run: Run) -> Iterator[Mapping[IntVar, int]]:
        return LearningRepair().enumerate(model, run)


def _lane(survey: Survey, number: int) -> list[Member]:
    """Return the members of one thread. Each is built only when its turn first comes."""
    workers, seed = survey.run.workers, survey.run.seed + number
    # The second thread takes the bounds, so that the first is free for the complete search.
    offers = [*IMPROVERS, *(BOUNDERS if number == min(1, workers - 1) else ())]
    lane = [member for offer in offers if (member := offer(survey, seed))]
    order, head_start = survey.model.search_order, 0
    advised = [members.advised(survey, seed)] if number == 0 and order.directs else []
    _space_out(lane)
    if lane and (survey.model.optimizes or not survey.is_general):
        lane, head_start = _led(lane, survey, number)
    complete = members.complete(survey, seed, head_start)
    if advised and order.binds:
        advised[0].delay = 0
        for member in *lane, complete:
            member.delay = max(member.delay, _ORDER_ALONE)
    return [*lane, *advised, complete]


def _led(lane: list[Member], survey: Survey, number: int) -> tuple[list[Member], int]:
    """Favour the first member to start. Return the lane, and how long the complete search waits."""
    leader = next((member for member in lane if not member.delay), lane[0])
    if number % 2:  # every other thread leaves the proof to its neighbour while it can gain
        leader.share *= _LEANING
    elif number + 1 < survey.run.workers:
        leader.idle_share = (leader.idle_share or leader.share) / 2
    head_start = 0 if leader.needs_solution else leader.warm_up
    if leader.alone and survey.tasks > _HUGE:
        return [leader], _HUGE_WAIT * head_start
    for member in lane:
        if leader.alone and member is not leader:
            member.delay += head_start
    return lane, head_start


def _space_out(lane: list[Member]) -> None:
    """Search for longer than it takes to build the members that are dear to build."""
    earliest = 0
    for member in sorted(lane, key=lambda member: member.delay):
        earliest += _SEARCHING * member.building
        member.delay = max(member.delay, earliest) if member.building else member.delay
