"""Interleaves searches by counted work, on one thread or several.

Searches share solutions and bounds through the run. On one thread nothing depends on the clock, so
a seed and a work limit repeat exactly.
"""

import threading
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from math import sqrt
from typing import Protocol

from adapters import Model, Run, Solution, StopReason
from adapters.collector import collector_paused
from adapters.solver.run import Stopped

_FIRST_SLICE, _LONGEST_SLICE = 1000, 4000  # effort: stops are heard within a few milliseconds
_MEMORY = 4  # a gain counts half after the effort so far has grown by this part of itself
_FRESH, _LEAST_FRESH = 1.5, 200_000  # gains set the weights until the effort has grown so much
_FLOOR = 0.2  # of its weight that a member keeps while the gains are another's


class Searcher(Protocol):
    """A search that can be resumed. Effort is counted in steps of about a microsecond.

    While it has a true attribute `engaged`, it gets the next slice too.
    """

    @property
    def work(self) -> int:
        """What it has done, in the unit of `work_limit`."""

    @property
    def stats(self) -> Mapping[str, int]: ...

    def pursue(self, run: Run, effort: int, work: int | None) -> bool:
        """Search, up to `work` in all, trading with the run. Return False once it has given up."""


@dataclass
class Member:
    """A search and its claim on a thread."""

    build: Callable[[], Searcher | None]
    """Returns None if the search turns out not to apply."""
    delay: int = 0
    """The effort that the others spend before it is built."""
    share: float = 1.0
    """Its weight while it is new or improving."""
    idle_share: float | None = None
    """Its weight once it has spent `warm_up`, and three times what its last improvement took."""
    warm_up: int = 0
    needs_solution: bool = False
    alone: bool = False
    """If it leads, the others wait for its warm-up, as each takes long to build."""
    steady: bool = False
    """Its weight does not fall when others gain more, as it works on a proof or a bound."""
    building: int = 0
    """About the effort that building it takes, if it cannot use the kernel of the others."""

    def __post_init__(self) -> None:
        self.searcher: Searcher | None = None
        self.spent = self.improved_at = 0
        self.due = 0.0
        self.gain = self.recent = 0.0
        """By how much it has lately lowered the cost, and with what effort."""

    @property
    def weight(self) -> float:
        if self.idle_share is None or self.spent < max(self.warm_up, 3 * self.improved_at):
            return self.share
        return self.idle_share


def check_effort(model: Model) -> int:
    """Return about what it costs to report a solution, as each is checked."""
    return (len(model.variables) + sum([len(rule.nodes) for rule in model.rules])) // 3


def cooperate(run: Run, lanes: Sequence[Sequence[Member]]) -> None:
    """Run each lane's members in turn, and the lanes side by side, until the run stops."""
    members = [member for lane in lanes for member in lane]
    errors: list[BaseException] = []

    def guarded(lane: Sequence[Member]) -> None:
        try:
            _interleave(run, lane, members)
        except Stopped:
            pass
        except BaseException as error:
            errors.append(error)
            run.stop(StopReason.GAVE_UP)

    threads = [threading.Thread(target=guarded, args=(lane,)) for lane in lanes[1:]]
    for thread in threads:
        thread.start()
    guarded(lanes[0])
    for thread in threads:
        thread.join()
    for member in members:
        for name, count in member.searcher.stats.items() if member.searcher else ():
            run.stats[name] = int(run.stats.get(name, 0)) + count
    if errors:
        raise errors[0]


def _interleave(run: Run, lane: Sequence[Member], everyone: Sequence[Member]) -> None:
    """Always advance the member that is furthest behind its share."""
    active: list[Member] = []
    waiting = sorted(lane, key=lambda member: member.delay)
    spent, checking = 0, check_effort(run.model)
    member, gained_at = Member(lambda: None), 0
    while active or waiting:
        done = sum(member.searcher.work for member in everyone if member.searcher)
        if run.stopped(done):
            return
        for each in list(waiting):
            ready = each.delay <= spent and (run.best is not None or not each.needs_solution)
            if ready or not active:
                each.due = min((other.due for other in active), default=0.0)
                waiting.remove(each)
                active.insert(0, each)
        if member not in active or not getattr(member.searcher, "engaged", False):
            member = min(active, key=lambda member: member.due)
        if member.searcher is None:
            with collector_paused():
                member.searcher = member.build()
        if member.searcher is None:
            active.remove(member)
            continue
        # Each slice ends with a check of its best solution, so short ones would be mostly that.
        effort = min(_FIRST_SLICE + spent // 2, _LONGEST_SLICE)
        if member.spent < member.warm_up:
            effort = min(member.warm_up - member.spent, _LONGEST_SLICE)
        effort = max(effort, min(checking, spent))
        left = None if run.work_limit is None else member.searcher.work + run.work_limit - done
        before = run.best, run.bound
        if not member.searcher.pursue(run, effort, left):
            active.remove(member)
        effort += checking if run.best is not before[0] else 0
        spent += effort
        member.spent += effort
        if (run.best, run.bound) != before:
            member.improved_at = member.spent
        _credit(member, active, _gain(before[0], run.best), effort, spent)
        gained_at = gained_at if run.best is before[0] else spent
        member.due += effort / _weight(member, active, (gained_at + _LEAST_FRESH) / spent)


def _gain(before: Solution | None, after: Solution | None) -> int:
    if before is None or after is None:
        return 0
    return abs((before.objective or 0) - (after.objective or 0))


def _credit(member: Member, active: list[Member], gain: int, effort: int, spent: int) -> None:
    fading = 0.5 ** (_MEMORY * effort / spent)
    for each in active:
        each.gain, each.recent = each.gain * fading, each.recent * fading
    member.gain, member.recent = member.gain + gain, member.recent + effort


def _weight(member: Member, active: list[Member], recency: float) -> float:
    """Time follows gain: the best rate earns the greatest weight that any member asks for.

    As the part of the effort before the last gain, `recency`, falls, a member's own weight returns.
    """
    rates = [each.gain / each.recent for each in active if each.gain]
    if not rates or member.spent < member.warm_up:
        return member.weight
    most = max([each.share for each in active])
    earned = most * sqrt(member.gain / member.recent / max(rates))
    earned = max(earned, member.weight * (1 if member.steady else _FLOOR))
    return member.weight + (earned - member.weight) * min(1.0, _FRESH * recency) ** 3
