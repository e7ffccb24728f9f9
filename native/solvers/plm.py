"""The solver that runs the PLM loop over components of a subclass's choosing."""

from abc import abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import ClassVar

from adapters import IntVar, Model, Run, Solver
from adapters.flat import FlatModel, flatten
from adapters.model.search_order import SearchOrder
from native.search.components import Branching, Filter, Learning, Moving
from native.search.engine import Components, Engine, Problem, for_listing
from native.search.exchange import Exchange
from native.search.learning import NogoodLearning
from native.search.path_repair import PathRepair
from native.shop.reversal import Reversal
from native.solvers.following import impose
from native.solvers.portfolio import Member, cooperate
from native.structure.shop import Shop
from native.translation import ACCEPTS
from native.translation.cliques import post_cliques
from native.translation.congruence import post_congruences
from native.translation.tabulation import tabulated


@dataclass(kw_only=True)
class PlmSolver(Solver):
    """A solver made of a filter, a learning and a moving component."""

    edge_finding: bool | None = None
    """Always run edge-finding, never, or by default as often as it pays."""
    relaxation: bool = False
    """Also filter with a linear relaxation, where the model has a small one."""
    audit: bool = False
    """Verify every explanation and nogood with independent code. Very slow."""
    lists_values: ClassVar[bool] = True
    """Whether the components need a literal for each value of the user's small domains."""
    derives: ClassVar[bool] = False
    """Whether to add what several rules imply together: cliques of `!=`, and equal results."""
    follows: ClassVar[bool] = True
    """Whether it follows a model's search order, unless that is free."""

    @abstractmethod
    def components(self, problem: Problem) -> tuple[Filter, Learning, Moving]:
        """Return new components for one search."""

    def following(self, problem: Problem, order: SearchOrder) -> tuple[Filter, Learning, Moving]:
        """Return new components for a search in which the order's phases will come first."""
        return self.components(problem)

    def order_for(self, model: Model) -> SearchOrder | None:
        """Return the search order that it has to follow, if there is one."""
        return model.search_order if self.follows and model.search_order.binds else None

    def prepare(self, model: Model, run: Run) -> FlatModel:
        """Return what the kernel is to hold."""
        return flatten(tabulated(model, run.checkpoint), ACCEPTS, run.checkpoint)

    def reduce(self, flat: FlatModel, run: Run) -> FlatModel:
        """Return a model that is easier to search, and keeps at least one best solution."""
        return flat

    def presolve(self, flat: FlatModel, run: Run) -> FlatModel:
        """Return a reduced model with fewer variables, once its structure has been looked at."""
        return flat

    def engine(
        self,
        flat: FlatModel,
        run: Run,
        seed: int,
        shop: Shop | None = None,
        exchange: Exchange | None = None,
        *,
        order: SearchOrder | None = None,
        lists: bool = False,
    ) -> Engine:
        """Return a search that starts from the run's warm start, and follows `order` if given.

        Given the `shop` that the model is, it may skip solutions that mirror others. All who
        trade nogoods on an `exchange` must be given the same model, options and shop.
        """
        problem = self.problem(flat, run, shop)
        return self.engine_in(problem, run, seed, exchange, order=order, lists=lists)

    def problem(self, flat: FlatModel, run: Run, shop: Shop | None = None) -> Problem:
        """Return a kernel that holds a flat model, as `engine` builds it."""
        problem = Problem(flat, run, edge_finding=self.edge_finding, audit=self.audit)
        if self.derives:
            post_congruences(problem.translation)
            post_cliques(problem.translation)
        if self.relaxation:
            problem.relax()
        if self.lists_values:
            problem.encode_values()
        if shop is not None and Reversal.applies(shop) and not run.start:
            problem.orient = Reversal(shop, problem.translation).orient
        problem.size = problem.kernel.size
        return problem

    def engine_in(
        self,
        problem: Problem,
        run: Run,
        seed: int,
        exchange: Exchange | None = None,
        *,
        order: SearchOrder | None = None,
        lists: bool = False,
    ) -> Engine:
        """Return what `engine` does, in a kernel that is already built."""
        if order is None:
            components = vetted(self.components(problem))
        else:
            impose(order, components := vetted(self.following(problem, order)), problem, run)
        engine = Engine(problem, for_listing(problem, components) if lists else components, seed)
        learns = isinstance(engine.components.learning, NogoodLearning)
        if learns and run.workers > 1 and not (self.audit or self.relaxation):
            engine.exchange = exchange
        if run.start and run.best is None:
            engine.steer(run.start)
        return engine

    def lanes(self, model: Model, run: Run) -> list[list[Member]]:
        """Return a search with its own seed for each thread. The first follows a search order."""
        seeds = range(run.seed, run.seed + (run.workers if self.threads else 1))
        if order := self.order_for(model):
            build = partial(self.engine, self.prepare(model, run), run)
            first = Member(partial(build, run.seed, order=order))
            return [[first], *[[Member(partial(build, seed))] for seed in seeds[1:]]]
        flat = self.reduce(self.prepare(model, run), run)
        shop = self.begin(flat, run)
        flat = flat if shop else self.presolve(flat, run)
        build = partial(self.engine, flat, run, shop=shop, exchange=Exchange())
        return [[Member(partial(build, seed))] for seed in seeds]

    def begin(self, flat: FlatModel, run: Run) -> Shop | None:
        """Give the run what can be had before any search. Return the model's shop, if it is one."""
        return None

    def solve(self, model: Model, run: Run) -> None:
        cooperate(run, self.lanes(model, run))

    def enumerate(self, model: Model, run: Run) -> Iterator[Mapping[IntVar, int]]:
        flat, order = self.prepare(model, run), self.order_for(model)
        yield from self.engine(flat, run, run.seed, order=order, lists=True).enumerate(run)


_HOOKS = {
    Filter: ("check",),
    Learning: ("record", "forget", "allows"),
    Branching: ("choose",),
    PathRepair: ("culprit",),
}


def vetted(parts: tuple[Filter, Learning, Moving]) -> Components:
    """Return components once it is clear that they can work together."""
    components = Components(*parts)
    if not all(map(isinstance, components, (Filter, Learning, Moving))):
        raise TypeError("components must return a Filter, a Learning and a moving component")
    if isinstance(components.learning, NogoodLearning) and isinstance(
        components.moving, PathRepair
    ):
        raise ValueError("a path is repaired from nogoods of decisions: NogoodLearning has none")
    for part in (*components, components.moving.branching):
        ancestors = type(part).__mro__
        # Only a compiled class has its own table of the methods that the loop calls.
        compiled = next(kind for kind in ancestors if "__pyx_vtable__" in vars(kind))
        for base, hooks in _HOOKS.items():
            own = any(
                hook in vars(kind) for kind in ancestors if kind is not base for hook in hooks
            )
            if own and isinstance(part, base) and compiled is not base:
                raise TypeError(
                    f"{compiled.__name__} is compiled and would ignore the methods of "
                    f"{type(part).__name__}: subclass {base.__name__} instead"
                )
    return components
