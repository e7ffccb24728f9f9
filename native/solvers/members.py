"""The searches that `auto` can call on. Each says what it can work on, and what it asks for.

Efforts are in steps of about a microsecond. The shares were tuned on the benchmark campaigns.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from adapters import Run, Unsupported
from adapters.constraints import Table
from adapters.flat.primitives import (
    Circuit,
    Cumulative,
    Linear,
    NoOverlap,
)
from native.jump.searcher import JumpSearcher
from native.local import quick_rules
from native.local.incumbent import Incumbent
from native.local.move_loop import MoveLoop
from native.local.searcher import LocalSearcher
from native.local.steepest import TabuSearch
from native.search.branching.groups import relaxation_groups
from native.search.cores import CoreBounds, summands
from native.search.engine import Engine
from native.solvers.local import MinConflicts, VariableDepth
from native.solvers.portfolio import Member, Searcher
from native.solvers.prober import Prober
from native.solvers.relaxed import RelaxedMember, is_integer_program, root_check
from native.solvers.repair import LearningRepair, NeighbourhoodRepair
from native.solvers.survey import LATER, MOSTLY, Survey
from native.translation.fitting import has_optional_tasks

_LONG_SUM = 20  # terms, from which variable depth search lowers a sum sooner than nogoods do
_SMALL_DOMAIN = 256  # values that it can afford to score at each move
_SMALL_PROGRAM = 50_000  # terms, up to which a relaxation is solved in a moment
_WALKING = 0.1  # the noise of a walk among soft rules
_OWN_SEEDS = 1000  # added to a seed, so that two searches of one thread do not walk alike


def complete(survey: Survey, seed: int, delay: int) -> Member:
    def build() -> Searcher:
        return LearningRepair().engine_in(survey.problem(seed), survey.run, seed, survey.exchange)

    return Member(build, delay, steady=True)


class _Finder(Member):
    """Keeps half of its share for as long as nobody has a solution."""

    def __init__(self, build: Callable[[], Searcher | None], run: Run, **claims: Any) -> None:
        super().__init__(build, LATER, **claims)
        self._run = run

    @property
    def weight(self) -> float:
        return max(super().weight, self.share / 2 if self._run.best is None else 0)


def advised(survey: Survey, seed: int) -> Member:
    """Follows the model's search order, which may know what no structure shows."""

    def build() -> Searcher:
        solver, run = LearningRepair(), survey.run
        # A shop's kernel leaves out mirrored schedules, and the order may lead to one of those.
        problem = solver.problem(survey.flat, run) if survey.shop else survey.problem(seed)
        return solver.engine_in(problem, run, seed, order=survey.model.search_order)

    return _Finder(build, survey.run, share=1, idle_share=0.15, warm_up=50_000)


def jump(survey: Survey, seed: int) -> Member | None:
    """Looks for a first solution of any model, and improves those of one without tasks."""
    if not survey.is_general:
        return None
    run = survey.run

    def repair() -> Engine:
        return LearningRepair().engine_in(survey.problem(seed), run, seed + 2 * _OWN_SEEDS)

    def build() -> Searcher | None:
        if run.best is not None and survey.tasks:
            return None
        try:
            return JumpSearcher(run, seed, repair, improves=not survey.tasks)
        except Unsupported:
            return None

    return _Finder(
        build, run, share=2, idle_share=0.3, warm_up=100_000, steady=True, building=survey.size // 2
    )


def local(survey: Survey, seed: int) -> Member | None:
    """Local search leads briefly. It keeps the lead where the model has no structure."""
    if not (survey.is_local or (survey.is_capped and survey.quick >= MOSTLY)):
        return None
    model, rules = survey.model, survey.pieces
    tables = sum(isinstance(rule.constraint, Table) for rule in rules)
    shapeless = tables >= MOSTLY * len(rules)
    return Member(
        partial(LocalSearcher.of, model, survey.run, seed),
        share=4,
        idle_share=3 if shapeless and not model.optimizes else 0.5,
        warm_up=min(len(rules) * (100 if shapeless else 20), 50_000),
    )


def granting(survey: Survey, seed: int) -> Member | None:
    """Soft rules hide that the objective is a maximum, so one search takes them as hard."""
    return _without_wishes(survey, seed, granted=True)


def waiving(survey: Survey, seed: int) -> Member | None:
    """And one leaves them out, for the other members to mend."""
    return _without_wishes(survey, seed, granted=False)


def _without_wishes(survey: Survey, seed: int, granted: bool) -> Member | None:
    model = survey.model
    if not (survey.is_general and survey.quick >= MOSTLY) or survey.is_capped:
        return None
    wishes = [replace(rule, weight=None) for rule in model.soft_rules if granted]
    view = model.copy([*model.hard_rules, *wishes])
    if quick_rules.as_caps(view) is None:
        return None
    build = partial(LocalSearcher.of, view, survey.run, seed, listens=False)
    return Member(build, share=2, idle_share=0.5, warm_up=min(20 * len(survey.pieces), 50_000))


def neighbourhoods(survey: Survey, seed: int) -> Member | None:
    if not (survey.is_general and survey.model.optimizes):
        return None

    def build() -> Searcher:
        return NeighbourhoodRepair().engine_in(survey.problem(seed), survey.run, seed + _OWN_SEEDS)

    return Member(build, LATER, share=2, idle_share=0.3, warm_up=100_000, needs_solution=True)


def searched_neighbourhoods(survey: Survey, seed: int) -> Member | None:
    """A search order often names the real choices. The rest should then follow from them."""
    member, phases = neighbourhoods(survey, seed), survey.model.search_order.phases

    def build() -> Searcher | None:
        problem = survey.problem(seed)
        named = {variable for phase in phases for variable in phase.variables}
        every, few = (relaxation_groups(problem.translation, each) for each in ((), named))
        if len(few) > MOSTLY * len(every):
            return None
        return Engine(problem, NeighbourhoodRepair().relaxing(problem, few), seed + 3 * _OWN_SEEDS)

    return replace(member, build=build) if member and phases else None


def variable_depth(survey: Survey, seed: int) -> Member | None:
    return _on_a_sum(survey, seed, VariableDepth().method)


def tabu(survey: Survey, seed: int) -> Member | None:
    return _on_a_sum(survey, seed, TabuSearch)


def walk(survey: Survey, seed: int) -> Member | None:
    """Where many soft rules must break, a noisy walk that mends one at a time breaks the fewest."""
    if len(survey.model.soft_rules) < max(_LONG_SUM, len(survey.model.hard_rules) // 4):
        return None
    member = _on_a_sum(survey, seed, MinConflicts(_WALKING).method)
    return member and replace(member, delay=LATER, idle_share=1, building=survey.size)


def _on_a_sum(survey: Survey, seed: int, method: Callable[[Incumbent], MoveLoop]) -> Member | None:
    """For a long sum over small domains, with no task or tour."""
    cost = survey.summands if survey.is_general else None
    if cost is None or len(cost.variables) < _LONG_SUM:
        return None
    model, primitives = survey.model, survey.flat.primitives
    if any(isinstance(p, NoOverlap | Cumulative | Circuit) for p in primitives):
        return None
    if sum(variable.domain.size > _SMALL_DOMAIN for variable in model.variables) > 1:
        return None
    build = partial(LocalSearcher.of, model, survey.run, seed, method)
    # Where few rules are quick, a move must evaluate formulas, and these searches seldom gain.
    building = survey.size * (1 if survey.quick >= MOSTLY else 4)
    return Member(
        build, LATER // 2 + building, share=2, idle_share=0.2, warm_up=60_000, building=building
    )


def relaxation(survey: Survey, seed: int) -> Member | None:
    """A relaxation bounds a sum, and counts, far sooner than the complete search does."""
    if survey.is_local and survey.quick < 1:
        return root_check(lambda: survey.flat, 2 * len(survey.pieces), survey.run, seed)
    if not survey.is_general:
        return None
    flat, primitives = survey.presolved, survey.flat.primitives
    linear = all(isinstance(p, Linear) and not p.when for p in primitives)
    has_sums = any(isinstance(p, Linear) and len(p.variables) > 2 for p in primitives)
    bounds = survey.summands or (has_sums and survey.model.optimizes and not survey.tasks)
    if bounds or linear or any(map(has_optional_tasks, primitives)):
        long_sum = survey.summands is not None and len(survey.summands.variables) >= _LONG_SUM
        exact = long_sum and is_integer_program(flat)
        opens = exact and survey.size < _SMALL_PROGRAM
        member = RelaxedMember(flat, survey.run, seed, exact, opens)
        member.building = 0 if opens else survey.size
        return member
    return root_check(lambda: flat, len(primitives), survey.run, seed) if has_sums else None


def cores(survey: Survey, seed: int) -> Member | None:
    if not (survey.is_general and survey.summands):
        return None

    def build() -> CoreBounds | None:
        if (cost := summands(survey.presolved)) is None:
            return None
        return CoreBounds(LearningRepair().engine_in(survey.problem(seed), survey.run, seed), cost)

    return Member(build, LATER, share=0.5, idle_share=0.1, warm_up=50_000, steady=True)


def probing(survey: Survey, seed: int) -> Member | None:
    if not survey.is_general:
        return None

    def build() -> Prober:
        return Prober(survey.problem(seed))

    return Member(build, LATER, share=0.3, idle_share=0.05, warm_up=20_000, steady=True)
