"""Flattens a whole model, or one variable and rule at a time."""

from collections.abc import Callable, Collection, Iterable

import adapters.flat.operators  # noqa: F401 (registers every operator)
from adapters.collector import collector_paused
from adapters.flat.builder import FALSE, TRUE
from adapters.flat.conditions import reify
from adapters.flat.flat_model import Cost, FlatModel
from adapters.flat.forms import total
from adapters.flat.primitives import Linear, Primitive
from adapters.flat.translator import Translator
from adapters.model.domain import Domain
from adapters.model.expressions import IntVar
from adapters.model.model import Model, Objective, Rule, cost_terms


class Flattener:
    """Appends to `flat`, using `Clause`, `Linear`, `Atom` and the primitives in `accepts`.

    No rule's primitives rest on another rule. Dropping those with its `origin` that are not
    definitions removes a rule; the definitions must stay. `checkpoint` is called every few
    milliseconds and may raise. A call that raises leaves nothing behind but definitions.
    """

    def __init__(
        self, accepts: Collection[type[Primitive]], checkpoint: Callable[[], object] | None = None
    ) -> None:
        self._translator = Translator(accepts, checkpoint)
        self.flat: FlatModel = self._translator.flat

    @collector_paused()
    def add_model(self, model: Model) -> FlatModel:
        """Add a model's variables, rules and cost."""
        variables = model.variables
        numbers = [self._declare(variable, variable.domain) for variable in variables]
        for number, variable in zip(numbers, variables, strict=True):
            self._keep_in_step(number, variable.domain)
        for rule in model.hard_rules:
            self.add_rule(rule)
        if model.optimizes:
            self.flat.cost = self.cost(model.objective, model.soft_rules)
        return self.flat

    def add_variable(self, variable: IntVar, domain: Domain | None = None) -> int:
        """Give a variable a new number, which later rules use, over its own domain or `domain`."""
        domain = variable.domain if domain is None else domain
        number = self._declare(variable, domain)
        self._keep_in_step(number, domain)
        return number

    def add_rule(self, rule: Rule) -> None:
        """Make a rule hold, whatever its weight."""
        before = len(self.flat.primitives)
        self._translator.begin(rule)
        try:
            self._translator.post(rule.constraint)
        except BaseException:
            self._retract(before)
            raise

    def literal(self, rule: Rule) -> int:
        """Return a literal that is true exactly when a rule holds. Adds only definitions."""
        literal = self._truth(rule)
        if literal in (TRUE, FALSE):
            return self._translator.constant(int(literal == TRUE))
        return literal

    def cost(self, objective: Objective | None, soft_rules: Iterable[Rule] = ()) -> Cost:
        """Return what to minimise.

        Beside definitions this adds, with no origin, whatever keeps the objective defined.
        """
        translator, parts, before = self._translator, [], len(self.flat.primitives)
        try:
            for rule, term, factor in [*cost_terms(None, soft_rules), *cost_terms(objective, ())]:
                if rule is None:
                    translator.begin(None)
                    parts.append(translator.form(term) * factor)
                    translator.require_needs()
                else:  # the Boolean stands for the rule and not for its negation, as in `literal`
                    parts.append(translator.indicator(~self._truth(rule)) * factor)
        except BaseException:
            self._retract(before)
            raise
        whole = total(parts)
        return Cost(list(whole.terms.values()), list(whole.terms), whole.constant)

    def _declare(self, variable: IntVar, domain: Domain) -> int:
        self._translator.tick()
        whole = Domain.between(domain.lo, domain.hi) if domain.step > 1 else domain
        number = self.flat.index[variable] = self._translator.fresh(whole)
        return number

    def _keep_in_step(self, number: int, domain: Domain) -> None:
        """A long range with a step has too many holes to list, so an equation makes them."""
        if domain.step > 1:
            pair = [number, self._translator.fresh(Domain.between(0, domain.size - 1))]
            equation = Linear([1, -domain.step], pair, "==", domain.lo, defines=True)
            self.flat.primitives.append(equation)

    def _truth(self, rule: Rule) -> int:
        self._translator.begin(rule)
        return reify(self._translator, self._translator.condition(rule.constraint))

    def _retract(self, since: int) -> None:
        primitives = self.flat.primitives
        primitives[since:] = [primitive for primitive in primitives[since:] if primitive.defines]


def flatten(
    model: Model,
    accepts: Collection[type[Primitive]],
    checkpoint: Callable[[], object] | None = None,
) -> FlatModel:
    """Return a model in `Clause`, `Linear`, `Atom` and the primitives in `accepts`.

    The user's variables come first, in order. Raises `Unsupported`, naming the rule, where a
    decomposition would be too large. `checkpoint` is called every few milliseconds and may raise.
    """
    return Flattener(accepts, checkpoint).add_model(model)
