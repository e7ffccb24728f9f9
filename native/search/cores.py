"""Lower bounds on a sum, from sets of its terms that cannot all be at their least."""

from collections.abc import Iterable
from typing import NamedTuple

from adapters import Run
from adapters.flat import Cost, FlatModel
from adapters.flat.primitives import Linear
from native.kernel.kernel import LARGEST
from native.kernel.notation import Literal
from native.search.engine import TICKS_A_STEP, Engine
from native.search.plm import Outcome
from native.translation.linear import at_most


def summands(flat: FlatModel) -> Cost | None:
    """Return the cost as a sum of several terms, through the equation that defines it if any."""
    cost = flat.cost
    if cost is None or len(cost.variables) != 1:
        return cost if cost and cost.variables else None
    for primitive in flat.primitives:
        if isinstance(primitive, Linear) and primitive.op == "==" and not primitive.when:
            terms = dict(zip(primitive.variables, primitive.coefficients, strict=True))
            own = terms.pop(cost.variables[0], 0)
            if abs(own) == 1 and len(terms) > 1:
                scale = cost.coefficients[0] * own
                factors = [-scale * factor for factor in terms.values()]
                return Cost(factors, list(terms), cost.constant + scale * primitive.bound)
    return None


class Core(NamedTuple):
    """Terms whose sum is `least` or more, and the weight that they share."""

    terms: list[int]
    least: int
    weight: int


class Terms:
    """A weighted sum of signed variables, each of which is assumed to be at its `least`.

    A core's terms cannot all be. The weight they share passes to their sum, which is 1 higher.
    """

    def __init__(self) -> None:
        self.weights: dict[int, int] = {}
        self.least: dict[int, int] = {}

    def add(self, var: int, weight: int, least: int) -> None:
        self.weights[var], self.least[var] = self.weights.get(var, 0) + weight, least

    def at_their_least(self, terms: Iterable[int]) -> list[Literal]:
        return [(var ^ 1, -self.least[var]) for var in terms]

    def core(self, blamed: Iterable[Literal]) -> Core:
        """Return the terms among the assumptions that a search blames."""
        terms = list(dict.fromkeys(var ^ 1 for var, _ in blamed if var ^ 1 in self.weights))
        weight = min([self.weights[var] for var in terms], default=0)
        return Core(terms, 1 + sum(self.least[var] for var in terms), weight)

    def withdraw(self, core: Core) -> None:
        """Take a core's weight from its terms. The caller adds their sum in its own time."""
        for var in core.terms:
            self.weights[var] -= core.weight
            if not self.weights[var]:
                del self.weights[var]


class CoreBounds:
    """Raises the bound on a cost by the cores of its `Terms`.

    The heaviest terms go first, and a new sum waits until the others have a solution. A solution
    under all the assumptions is optimal. It takes over the search of an engine that has not run.
    """

    def __init__(self, engine: Engine, cost: Cost) -> None:
        self._engine, self._search = engine, engine.search
        self._to = to = engine.problem.translation
        self._constant = cost.constant
        self._terms = Terms()
        self._weights = self._terms.weights
        """The cost is at least the constant plus these weights times their signed variables."""
        for factor, at in zip(cost.coefficients, cost.variables, strict=True):
            var = to.var(at) ^ (factor < 0)
            self._terms.add(var, abs(factor), self._least(var))
        self._waiting: set[int] = set()
        self._stratum = max(self._weights.values())
        self._ceiling: int | None = None
        self._search.minimise(None)
        self._assume()

    @property
    def work(self) -> int:
        return self._engine.work

    @property
    def stats(self) -> dict[str, int]:
        return self._engine.stats

    @property
    def engaged(self) -> bool:
        return self._engine.engaged

    def pursue(self, run: Run, effort: int, work: int | None) -> bool:
        self._engine.take_turn()
        self._demand_improvement(run)
        limit = () if work is None else (work,)
        ticks = self._to.kernel.trail.ticks + effort * TICKS_A_STEP
        outcome = Outcome.EXHAUSTED
        while outcome == Outcome.EXHAUSTED and self._to.kernel.trail.ticks < ticks:
            outcome = self._search.advance(ticks - self._to.kernel.trail.ticks, *limit)
            if outcome == Outcome.SOLVED:
                run.report(self._engine.values())
                self._widen()
            elif outcome == Outcome.EXHAUSTED:
                if not self._search.core:
                    run.report_exhausted()
                    return False
                if not self._merge(self._terms.core(self._search.core)):
                    return False
            if outcome != Outcome.RUNNING:
                self._assume()
                ticks -= TICKS_A_STEP * len(self._weights)
        floor = self._constant + sum(w * self._least(var) for var, w in self._weights.items())
        if self._ceiling is not None:  # the facts hold only for better solutions
            floor = min(floor, self._ceiling)
        run.report_bound(run.model.sign * floor)
        return outcome != Outcome.GAVE_UP

    def _demand_improvement(self, run: Run) -> None:
        best, goal = run.best, self._engine.goal
        if best is None or best.objective is None or goal is None:
            return
        cost = run.model.sign * best.objective
        if self._ceiling is None or cost < self._ceiling:
            self._ceiling = cost
            self._to.kernel.add_clause([(goal.var ^ 1, -goal.below(cost))])
            self._search.refresh()

    def _least(self, var: int) -> int:
        return int(self._to.kernel.root_bounds(var)[0])

    def _assume(self) -> None:
        heavy = (var for var, weight in self._weights.items() if weight >= self._stratum)
        assumed = {var: self._least(var) for var in heavy if var not in self._waiting}
        self._terms.least = assumed
        self._search.assume(self._terms.at_their_least(assumed))

    def _widen(self) -> None:
        """After a solution, assume more: the sums that were waiting, or else lighter terms."""
        if not self._waiting:
            lighter = [weight for weight in self._weights.values() if weight < self._stratum]
            self._stratum = (max(lighter, default=1) + 1) // 2
        self._waiting.clear()

    def _merge(self, core: Core) -> bool:
        """Use the fact that one of the variables is above its least. Return False if it cannot."""
        kernel, (terms, least, weight) = self._to.kernel, core
        if len(terms) == 1:
            kernel.add_clause([(terms[0], least)])
            return True
        if 2 * sum(map(self._to.magnitude, terms)) >= LARGEST:
            return False
        most = sum(kernel.root_bounds(var)[1] for var in terms)
        total = kernel.new_variable([(least, max(least, most))])
        at_most(self._to, [*((1, var) for var in terms), (1, total ^ 1)], 0, [])
        self._engine.problem.derived.append(total)
        self._engine.take_turn()
        self._terms.withdraw(core)
        self._terms.add(total, weight, least)
        self._waiting.add(total)
        return True
