"""Walks a rule's nodes, handing each to the function that is registered for its kind."""

from collections.abc import Callable, Collection, Iterable
from typing import Any, TypeVar

from adapters.flat.builder import TRUE, Builder
from adapters.flat.conditions import Condition, conjunction, reify, require
from adapters.flat.forms import Form
from adapters.flat.primitives import Primitive
from adapters.model.expressions import And, Const, Constraint, Expr, IntVar, Not, Or, Sum, walk
from adapters.model.globals import Global
from adapters.model.model import Rule

_Function = TypeVar("_Function", bound=Callable[..., Any])

_VALUES: dict[type, Callable[["Translator", Any, int | None], Form]] = {}
_CONDITIONS: dict[type, Callable[["Translator", Any], Condition]] = {}
_POSTS: dict[type, Callable[["Translator", Any], None]] = {}

_DEEPEST = 20
"""How far recursion follows nested nodes, and how deeply a condition may nest."""


def _registrar(registry: dict[type, Any]) -> Callable[..., Callable[[_Function], _Function]]:
    def for_kinds(*kinds: type[Expr]) -> Callable[[_Function], _Function]:
        def register(function: _Function) -> _Function:
            registry.update(dict.fromkeys(kinds, function))
            return function

        return register

    return for_kinds


value_of = _registrar(_VALUES)
"""Registers `f(translator, node, result) -> Form` for an integer node. See `Builder.define`."""
condition_of = _registrar(_CONDITIONS)
"""Registers `f(translator, node) -> Condition` for a constraint. It may only add definitions."""
posts = _registrar(_POSTS)
"""Registers `f(translator, node)`, a better way than its condition to make a constraint hold."""


class Translator(Builder):
    """A builder that takes the nodes of a model.

    An integer node always has a form. Where the node is undefined the form has some harmless
    value, and `need` passes that on to the nearest constraint around it.
    """

    def __init__(
        self, accepts: Collection[type[Primitive]], checkpoint: Callable[[], object] | None
    ) -> None:
        Builder.__init__(self, accepts, checkpoint)
        self.index = self.flat.index
        self.translated: dict[Expr, tuple[Form, Condition]] = {}
        """The form of each integer node met in this rule, and when the node is defined."""
        self._conditions: dict[Expr, Condition] = {}
        self._needs: list[Condition] = []
        self._depth = 0

    def begin(self, origin: Rule | None) -> None:
        """Start on a rule. Nodes are forgotten, as their variables may since have new numbers."""
        self.origin, self._depth = origin, 0
        self.translated.clear()
        self._conditions.clear()
        self._needs = []

    def need(self, condition: Condition) -> None:
        """Record that the node at hand is undefined unless a condition holds."""
        if condition != TRUE:
            self._needs.append(condition)

    def require_needs(self) -> None:
        """Make every expression that was met outside a condition defined."""
        while self._needs:
            require(self, self._needs.pop())

    def post(self, root: Constraint) -> None:
        """Make a constraint hold."""
        stack: list[tuple[Expr, bool]] = [(root, True)]
        opened = set()
        while stack:
            node, holds = stack.pop()
            kind = type(node)
            self.tick()
            if kind is Not:
                stack.append((node.args[0], not holds))
            elif kind is (And if holds else Or):
                if (id(node), holds) not in opened:
                    opened.add((id(node), holds))
                    stack.extend([(part, holds) for part in node.args[::-1]])
            elif holds and (kind in _POSTS or isinstance(node, Global)):
                self._handler(_POSTS, node)(self, node)
                self.require_needs()
            else:
                condition = self.condition(node)
                require(self, condition if holds else ~condition)

    def form(self, node: Expr, result: int | None = None) -> Form:
        """Return the value of a node."""
        if isinstance(node, IntVar):
            return self.view(self.index[node])
        if type(node) is Const:
            return Form({}, node.value)
        form, defined = self.partial(node, result)
        self.need(defined)
        return form

    def summed(self, node: Sum) -> Form:
        """Return the value of a sum."""
        terms: dict[int, int] = {}
        constant, factors = node.constant, node.coefficients
        for at, item in enumerate(node.args):
            form, factor = self.form(item), factors[at]
            if form.constant:
                constant += factor * form.constant
            for variable, coefficient in form.terms.items():
                terms[variable] = terms.get(variable, 0) + factor * coefficient
            self.tick()
        if 0 in terms.values():
            terms = {variable: factor for variable, factor in terms.items() if factor}
        return Form(terms, constant)

    def forms(self, nodes: Iterable[Expr]) -> list[Form]:
        forms = []
        for node in nodes:
            forms.append(self.form(node))
            self.tick()
        return forms

    def partial(self, node: Expr, result: int | None = None) -> tuple[Form, Condition]:
        """Return the value of a node, and the condition under which it has one."""
        if isinstance(node, IntVar) or type(node) is Const:
            return self.form(node), TRUE
        if isinstance(node, Constraint):
            return self.indicator(reify(self, self.condition(node))), TRUE
        found = self.translated.get(node)
        if found is None:
            outer = self._descend(node)
            form = self._handler(_VALUES, node)(self, node, result)
            found = self.translated[node] = form, self._ascend(outer, TRUE)
        return found

    def condition(self, node: Expr) -> Condition:
        """Return what it takes for a constraint to hold."""
        if isinstance(node, IntVar):
            variable = self.index[node]
            return variable if self.is_boolean(variable) else self.equals(variable, 1)
        found = self._conditions.get(node)
        if found is None:
            outer = self._descend(node)
            holds = self._handler(_CONDITIONS, node)(self, node)
            found = self._conditions[node] = self._ascend(outer, holds)
        return found

    def conditions(self, nodes: Iterable[Expr]) -> list[Condition]:
        return [self.condition(node) for node in nodes]

    def _handler(self, registry: dict[type, _Function], node: Expr) -> _Function:
        handler = registry.get(type(node))
        if handler is not None:
            return handler
        if isinstance(node, Global):
            return registry[Global]
        raise self.refusal(f"it has a node of the unknown kind {type(node).__name__}")

    def _descend(self, node: Expr) -> list[Condition]:
        self.tick()
        self._depth += 1
        if self._depth % _DEEPEST == 0:  # go on from the leaves up, so that recursion ends here
            for below in walk(node, self._met)[1][:-1]:
                if isinstance(below, Constraint):
                    self.condition(below)
                else:
                    self.partial(below)
        outer, self._needs = self._needs, []
        return outer

    def _met(self, node: Expr) -> bool:
        self.tick()
        return node in self.translated or node in self._conditions

    def _ascend(self, outer: list[Condition], condition: Condition) -> Condition:
        if self._needs:
            condition = conjunction([*self._needs, condition])
        self._needs = outer
        self._depth -= 1
        if isinstance(condition, int):
            return condition
        formula = condition
        return formula.reified(self) if formula.depth > _DEEPEST else formula
