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
from native.search.cores import CoreBounds
from native.solvers.local import VariableDepth
from native.solvers.portfolio import Member, Searcher
from native.solvers.relaxed import RelaxedMember, is_integer_program, root_check
from native.solvers.repair import LearningRepair, NeighbourhoodRepair
from native.solvers.survey import LATER, MOSTLY, Survey
from native.translation.fitting import has_optional_tasks

_LONG_SUM = 20  # terms, from which variable depth search lowers a sum sooner than nogoods do
_SMALL_DOMAIN = 256  # values that it can afford to score at each move
_SMALL_PROGRAM = 50_000  # terms, up to which a relaxation is solved in a moment
_OWN_SEEDS = 1000  # added to a seed, so that two searches of one thread do not walk alike


def complete(survey: Survey, seed: int, delay: int) -> Member:
    shared = survey.shop, survey.exchange
    return Member(
        lambda: LearningRepair().engine(survey.flat, survey.run, seed, *shared), delay, steady=True
    )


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
        order = survey.model.search_order
        flat = survey.flat if order.free else survey.unreduced
        return LearningRepair().engine(flat, survey.run, seed, order=order)

    return _Finder(build, survey.run, share=1, idle_share=0.15, warm_up=50_000)


def jump(survey: Survey, seed: int) -> Member | None:
    """Looks for a first solution of any model, and improves those of one without tasks."""
    if not survey.is_general:
        return None
    run = survey.run

    def build() -> Searcher | None:
        if run.best is not None and survey.tasks:
            return None
        kernel = partial(LearningRepair().engine, survey.flat, run, seed + 2 * _OWN_SEEDS)
        try:
            return JumpSearcher(run, seed, kernel, improves=not survey.tasks)
        except Unsupported:
            return None

    return _Finder(build, run, share=2, idle_share=0.3, warm_up=100_000, steady=True)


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
    build = partial(NeighbourhoodRepair().engine, survey.flat, survey.run, seed + _OWN_SEEDS)
    return Member(build, LATER, share=2, idle_share=0.3, warm_up=100_000, needs_solution=True)


def variable_depth(survey: Survey, seed: int) -> Member | None:
    return _on_a_sum(survey, seed, VariableDepth().method)


def tabu(survey: Survey, seed: int) -> Member | None:
    return _on_a_sum(survey, seed, TabuSearch)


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
    delay = LATER // 2 + survey.size
    return Member(build, delay, share=2, idle_share=0.2, warm_up=60_000)


def relaxation(survey: Survey, seed: int) -> Member | None:
    """A relaxation bounds a sum, and counts, far sooner than the complete search does."""
    if survey.is_local and survey.quick < 1:
        return root_check(lambda: survey.flat, 10 * len(survey.pieces), survey.run, seed)
    if not survey.is_general:
        return None
    flat, primitives = survey.flat, survey.flat.primitives
    linear = all(isinstance(p, Linear) and not p.when for p in primitives)
    has_sums = any(isinstance(p, Linear) and len(p.variables) > 2 for p in primitives)
    bounds = survey.summands or (has_sums and survey.model.optimizes and not survey.tasks)
    if bounds or linear or any(map(has_optional_tasks, primitives)):
        long_sum = survey.summands is not None and len(survey.summands.variables) >= _LONG_SUM
        exact = long_sum and is_integer_program(flat)
        return RelaxedMember(flat, survey.run, seed, exact, exact and survey.size < _SMALL_PROGRAM)
    return root_check(lambda: flat, len(primitives), survey.run, seed) if has_sums else None


def cores(survey: Survey, seed: int) -> Member | None:
    if (cost := survey.summands if survey.is_general else None) is None:
        return None

    def build() -> CoreBounds:
        return CoreBounds(LearningRepair().engine(survey.flat, survey.run, seed), cost)

    return Member(build, LATER, share=0.5, idle_share=0.1, warm_up=50_000, steady=True)
