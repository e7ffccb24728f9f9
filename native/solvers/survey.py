"""What `auto` finds out about a model before it picks its searches."""

from functools import cached_property

from adapters import Model, Run
from adapters.flat import Cost, FlatModel
from adapters.flat.primitives import (
    Calendar,
    Cumulative,
    Linear,
    Primitive,
    SameOrder,
    Sequence,
    SetupCost,
    Stock,
    Table,
    tasks_in,
)
from adapters.model.model import Rule
from native.local import quick_rules
from native.local.resumable import LocalSearch
from native.search.cores import summands
from native.search.engine import Problem
from native.search.exchange import Exchange
from native.solvers.repair import LearningRepair
from native.structure.detection import detect
from native.structure.frame import Frame
from native.structure.plant.detection import find_plant
from native.structure.plant.line import Line, find_line
from native.structure.plant.parts import Plant

LATER = 40_000  # effort; most models that are solved at all are solved sooner
MOSTLY = 0.9  # of the rules: the others then cost a move no more than these do
_RULES_A_TASK = 100  # primitives; with more, counting them costs far more than placing the tasks
_CELLS = 16  # of a table, which take as long to post as one term does
_RICH = Sequence, SetupCost, SameOrder, Calendar, Stock


class Survey:
    """What the members need to know of a model, each thing found once."""

    def __init__(self, model: Model, run: Run) -> None:
        self.model, self.run, self.exchange = model, run, Exchange()
        self.quick = LocalSearch.quick_part(model)
        self.is_capped = quick_rules.as_caps(model) is not None
        self.is_local = (self.is_capped and self.quick == 1) or (
            not model.optimizes and self.quick >= MOSTLY
        )
        """Whether local search leads, and may finish before the model is even flattened."""
        self.shop = None if self.is_local else detect(self.flat, run.checkpoint)
        self.is_general = not self.is_local and self.shop is None
        self._problems: dict[int, Problem] = {}

    def problem(self, lane: int) -> Problem:
        """Return the kernel that the searches of a thread share."""
        if lane not in self._problems:
            self._problems[lane] = LearningRepair().problem(self.presolved, self.run, self.shop)
        return self._problems[lane]

    @cached_property
    def pieces(self) -> list[Rule]:
        return [piece for rule in self.model.rules for piece in quick_rules.pieces(rule)]

    @cached_property
    def flat(self) -> FlatModel:
        solver = LearningRepair()
        return solver.reduce(solver.prepare(self.model, self.run), self.run)

    @cached_property
    def presolved(self) -> FlatModel:
        return self.flat if self.shop else LearningRepair().presolve(self.flat, self.run)

    @cached_property
    def size(self) -> int:
        """About how many terms the flat model has. Building a search takes time in proportion."""
        return sum(map(_size, self.flat.primitives))

    @cached_property
    def summands(self) -> Cost | None:
        return summands(self.flat)

    @cached_property
    def frame(self) -> Frame:
        return Frame(self.flat, self.summands or self.flat.cost, self.run.checkpoint)

    @cached_property
    def plant(self) -> Plant | None:
        """None also where the tasks are a small part of the model."""
        if len(self.flat.primitives) > _RULES_A_TASK * (self.tasks + 20):
            return None
        return find_plant(self.flat, self.run.checkpoint)

    @cached_property
    def line(self) -> Line | None:
        cost = self.summands or self.flat.cost
        terms = cost.factors() if cost else {}
        return find_line(self.plant, terms) if self.plant else None

    @cached_property
    def tasks(self) -> int:
        """How many starts the resources, calendars and stocks bear on."""
        others = [each for each in self.flat.primitives if type(each) is not Linear]
        starts = {task.start for each in others for task in tasks_in(each)}
        changes = [change for each in others if type(each) is Stock for change in each.changes]
        return len(starts.union([change.time for change in changes]))

    @cached_property
    def is_plain(self) -> bool:
        """Whether its tasks are those of a shop under a makespan, whatever its other rules."""
        if self.shop is not None:
            return True
        if any(isinstance(each, _RICH) for each in self.flat.primitives):
            return False
        pools = [each for each in self.frame.resources if isinstance(each, Cumulative)]
        uses = [task for pool in pools for task in pool.tasks]
        modal = sum([task.present is not None or task.end is not None for task in uses])
        if 2 * modal > self.tasks or (self.flat.cost and self.frame.makespan() is None):
            return False
        return not self._is_tied()

    def _is_tied(self) -> bool:
        """Whether most tasks are bound to others both ways, as in jobs that may not wait."""
        if (plant := self.plant) is None:
            return False
        sizes = [len(group.points) for group in plant.groups[plant.fixed : plant.movable]]
        return 2 * len(sizes) <= self.tasks and 3 * max(sizes) <= sum(sizes)


def _size(primitive: Primitive) -> int:
    listed = getattr(primitive, "variables", None) or getattr(primitive, "literals", ())
    cells = primitive.rows.size if type(primitive) is Table else 0
    return 3 + len(listed) + cells // _CELLS
