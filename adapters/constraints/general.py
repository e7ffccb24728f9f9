"""Flattens any constraint that has no rule of its own: by its decomposition, or by its meaning."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager

from adapters.constraints.predicate import by_meaning, called
from adapters.flat.builder import Builder
from adapters.flat.conditions import Condition, Formula, Guard, conjunction, require
from adapters.flat.translator import Translator, condition_of, posts
from adapters.model.expressions import Constraint, Expr, IntVar
from adapters.model.globals import Auxiliaries, Global, decomposition


@contextmanager
def _decomposed(
    translator: Translator, node: Global, required: bool
) -> Iterator[tuple[Constraint | None, bool]]:
    """Yield the decomposition and whether it has variables, which have numbers meanwhile."""
    made: list[IntVar] = []

    def declare(variable: IntVar) -> None:
        translator.index[variable] = translator.fresh(variable.domain)
        made.append(variable)

    def bounds(item: Expr) -> tuple[int, int]:
        return translator.bounds(translator.partial(item)[0])

    # The node needs each argument to be defined, even one that its decomposition does not mention.
    translator.forms(arg for arg in node.args if not isinstance(arg, Constraint))
    try:
        whole = decomposition(node, Auxiliaries(bounds, declare, required), translator.tick)
        yield whole, bool(made)
    finally:
        for variable in made:
            del translator.index[variable]


@posts(Global)
def post_decomposed(translator: Translator, node: Global) -> None:
    with _decomposed(translator, node, True) as (whole, _):
        translator.post(by_meaning(node) if whole is None else whole)


@condition_of(Global)
def _condition(translator: Translator, node: Global) -> Condition:
    with _decomposed(translator, node, False) as (whole, has_variables):
        holds = translator.condition(by_meaning(node) if whole is None else whole)
    if whole is None or not has_variables:
        return holds
    function, items = by_meaning(node).function, translator.variables(translator.forms(node.args))
    defined = conjunction([translator.partial(arg)[1] for arg in node.args])

    def fails() -> Condition:
        return ~conjunction([defined, called(translator, function, items)])

    return _TwoSided(lambda: holds, fails, 1 if isinstance(holds, int) else max(1, holds.depth))


class _TwoSided(Formula):
    """A condition whose negation is written apart, and only if it is needed.

    Parts with free variables can show that a constraint holds, but never that it fails.
    """

    __slots__ = ("fails", "holds")

    def __init__(
        self, holds: Callable[[], Condition], fails: Callable[[], Condition], depth: int
    ) -> None:
        super().__init__(depth)
        self.holds, self.fails = holds, fails

    def __invert__(self) -> Formula:
        return _TwoSided(self.fails, self.holds, self.depth)

    def key(self, builder: Builder) -> Hashable:
        return self.holds

    def enforce(self, builder: Builder, when: Guard) -> None:
        require(builder, self.holds(), when)
