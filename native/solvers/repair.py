"""The two repair solvers, each a choice of components for the PLM loop."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, cast

from adapters import Constraint, Model, OptionError, Run
from adapters.flat import FlatModel, Flattener
from adapters.model.search_order import SearchOrder
from adapters.solver.mender import Mender
from native.search.branch_and_cut import branch_and_cut
from native.search.branching.default import by_activity
from native.search.branching.groups import group_links, relaxation_groups
from native.search.branching.neighbourhoods import NeighbourhoodBranching
from native.search.branching.objective import ObjectiveProbing
from native.search.branching.ordering import OrderBranching
from native.search.consulting import Consulting
from native.search.cores import summands
from native.search.dispatcher import Dispatcher
from native.search.engine import Components, Problem, nogoods_for
from native.search.filters import FullPropagation
from native.search.learning import NogoodLearning, TabuList
from native.search.path_repair import TabuRepair
from native.shop.searcher import ShopSearcher
from native.shop.shop_search import ShopSearch
from native.solvers.following import learning_components
from native.solvers.plm import PlmSolver
from native.solvers.portfolio import Member, cooperate
from native.structure.detection import detect
from native.structure.frame import Frame, has_tasks
from native.structure.lifting import lifted
from native.structure.shop import Shop
from native.translation import ACCEPTS
from native.translation.coarsening import coarsened
from native.translation.presolve import presolved

_DISPATCH_EFFORT, _LONGEST_DISPATCH = 10, 20_000  # for each task and in all: a few schedules


def dispatch(flat: FlatModel, run: Run, effort_a_task: int) -> Shop | None:
    """If the model is a shop, give the run a first schedule and a lower bound, and return it."""
    shop = detect(flat, run.checkpoint)
    if shop is not None:
        searcher = ShopSearcher(flat, ShopSearch(shop, run.seed), run)
        searcher.pursue(run, min(effort_a_task * len(shop.durations), _LONGEST_DISPATCH), None)
        run.checkpoint()
    return shop


@dataclass(kw_only=True)
class LearningRepair(PlmSolver):
    """Complete search that learns nogoods, restarts, and steers back to the best path."""

    complete: ClassVar[bool] = True
    threads: ClassVar[bool] = True
    lists_values: ClassVar[bool] = False
    derives: ClassVar[bool] = True

    def components(self, problem: Problem) -> Components:
        branching = by_activity(problem)
        if problem.relaxation is not None:
            return Components(*branch_and_cut(problem.relaxation, branching))
        moving = Consulting(ObjectiveProbing(branching, True), restart=30, growth=1.02)
        return Components(FullPropagation(), nogoods_for(problem), moving)

    def following(self, problem: Problem, order: SearchOrder) -> Components:
        own = type(self).components is LearningRepair.components
        return learning_components(problem, order.restarts) if own else self.components(problem)

    def reduce(self, flat: FlatModel, run: Run) -> FlatModel:
        return coarsened(lifted(flat, run.checkpoint), run.checkpoint) if self._is_ours else flat

    def presolve(self, flat: FlatModel, run: Run) -> FlatModel:
        return presolved(flat, run.checkpoint) if self._is_ours else flat

    @property
    def _is_ours(self) -> bool:
        """The components of someone's subclass expect the model's own values."""
        return type(self).components.__module__ == __name__

    def begin(self, flat: FlatModel, run: Run) -> Shop | None:
        shop = dispatch(flat, run, _DISPATCH_EFFORT)
        if shop is None and flat.cost and not run.start and has_tasks(flat):
            frame = Frame(flat, summands(flat) or flat.cost, run.checkpoint)
            for _ in Dispatcher(frame, run, run.seed).first() if frame.tasks else ():
                run.checkpoint()
        return shop

    def mender(self) -> Mender:
        from native.solvers.mender import KernelMender

        if type(self) is not LearningRepair or self.audit or self.relaxation:
            return super().mender()
        return KernelMender(self, self.lanes, self.edge_finding)


@dataclass(kw_only=True)
class NeighbourhoodRepair(LearningRepair):
    """Large-neighbourhood repair: relaxes the decisions that keep a solution from improving."""

    complete: ClassVar[bool] = False
    follows: ClassVar[bool] = False

    def components(self, problem: Problem) -> Components:
        return self.relaxing(
            problem, relaxation_groups(problem.translation) if problem.goal else []
        )

    def relaxing(self, problem: Problem, groups: list[tuple[bool, list[int]]]) -> Components:
        """Return components whose neighbourhoods are made of these groups of variables."""
        links = group_links(problem.translation, groups)
        branching = NeighbourhoodBranching(problem.orders, by_activity(problem), groups, links)
        moving = Consulting(ObjectiveProbing(branching), restart=100)
        learning = nogoods_for(problem) if problem.turns.searches else NogoodLearning(growth=5)
        return Components(FullPropagation(), learning, moving)


@dataclass(kw_only=True)
class DecisionRepair(PlmSolver):
    """Tabu path-repair: mends each dead end by negating one decision of its nogood."""

    lists_values: ClassVar[bool] = False

    tabu_size: int = 15
    """How many nogoods the tabu list holds."""
    idle_limit: int = 1500
    """How many repairs may pass without a better solution before the path starts afresh."""
    gives_up: bool = False
    """Stop as the paper does: at the idle limit, or when every neighbour is tabu."""
    published: bool = False
    """Stop so, and weigh a decision as the paper does: by how many nogoods it was in."""
    free_negations: bool = False
    """A negated decision stays when the rest of its nogood goes, as in the paper's Figure 2."""
    path: Sequence[Constraint] = ()
    """The initial path: decisions such as `x == 3`, `x <= 5` or `a.before(b)`."""

    def __post_init__(self) -> None:
        if not (0 <= self.tabu_size < 2**31 and 1 <= self.idle_limit < 2**62):
            raise OptionError("tabu_size must be 0 or more, and idle_limit 1 or more")
        if not isinstance(self.path, list | tuple):
            raise OptionError(f"path must be a list of constraints, not {self.path!r}")

    def components(self, problem: Problem) -> Components:
        branching = by_activity(problem)
        if problem.orders.dominant:
            branching = OrderBranching(problem.orders, branching, decay=0.999)
        repair = TabuRepair(
            branching, self.idle_limit, self.published, self.gives_up, self.free_negations
        )
        return Components(FullPropagation(), TabuList(self.tabu_size), repair)

    def solve(self, model: Model, run: Run) -> None:
        flattener, own = Flattener(ACCEPTS, run.checkpoint), model.copy()
        flat = flattener.add_model(model)
        decisions = [flattener.literal(own.add(decision)) for decision in self.path]
        order = self.order_for(model)
        if not (decisions or order):
            dispatch(flat, run, 0)
        engine = self.engine(flat, run, run.seed, order=order)
        engine.catch_up(run)
        cast(TabuRepair, engine.components.moving).follow(
            map(engine.problem.translation.lit, decisions)
        )
        cooperate(run, [[Member(lambda: engine)]])
