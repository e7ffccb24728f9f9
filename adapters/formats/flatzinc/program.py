"""A FlatZinc file once it is parsed, before it becomes a model."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from math import inf
from typing import Any, NamedTuple

from adapters.model.domain import Domain
from adapters.model.expressions import Const, Expr
from adapters.model.search_order import Restarts

Span = tuple[float, float]
"""Bounds: integers, or infinite."""


class Term:
    """A variable or a constant."""

    def __init__(self, name: str, domain: Domain | None, boolean: bool) -> None:
        self.name, self.boolean = name, boolean
        self.auxiliary = False
        self.expr: Expr = None  # type: ignore[assignment]
        """What stands for it in the model. A variable has none until the model is assembled."""
        self.uses = 0
        """How often constraints and the objective mention it."""
        self.definition: Call | None = None
        """The call whose expression may replace it."""
        self.size = self.depth = 0
        """Of that expression, once it is sure to."""
        self.restrict(domain)

    def restrict(self, domain: Domain | None) -> None:
        """Set the domain, which is not empty. None stands for all integers."""
        self.domain = domain
        self.lo: float = -inf if domain is None else domain.ranges[0][0]
        self.hi: float = inf if domain is None else domain.ranges[-1][1]

    @staticmethod
    def constant(value: int, boolean: bool = False) -> "Term":
        term = Term("", Domain(((value, value),)), boolean)
        term.expr = Const(value)
        return term


def exprs(terms: Sequence[Term]) -> tuple[Expr, ...]:
    return tuple([term.expr for term in terms])


class SetTerm(NamedTuple):
    """A set: a constant, or a variable with a Boolean for each element that it may hold."""

    universe: Domain
    bits: dict[int, Term] | None = None

    @property
    def terms(self) -> list[Term]:
        return list(self.bits.values()) if self.bits else []


class Numbers(list[int]):
    """An array of integers. Constraints that share it also share what they derive from it."""

    def __init__(self, values: list[int]) -> None:
        super().__init__(values)
        self.derived: dict[object, Any] = {}


class Linear(NamedTuple):
    """The weighted sum of `terms` is at most `bound`, or equals it if `exact`."""

    weights: Sequence[int]
    terms: Sequence[Term]
    bound: int
    exact: bool


@dataclass(frozen=True, slots=True)
class Predicate:
    """What a FlatZinc predicate means. Each function takes a call's arguments."""

    signature: str
    """A letter an argument: `i` an integer term, `b` a Boolean one, `n` a number, `v` any set, a
    capital for an array of those, and `S` a fixed set."""
    build: Callable[..., Any]
    """Returns the constraint or, for a function, its value from the other arguments."""
    result: int | None = None
    """The position of a function's result."""
    span: Callable[..., Span] | None = None
    """Bounds on a function's value, from the other arguments."""
    total: Callable[..., bool] | None = None
    """Whether a partial function is defined for all values of the other arguments."""
    linear: Callable[..., Linear] | None = None
    confines: Callable[..., list[tuple[Term, float, float]]] | None = None
    """Returns other bounds that follow from the constraint."""
    vet: Callable[..., int] | None = None
    """Refuses arguments that do not fit together; returns how many more terms building takes."""
    opposed: Callable[..., list[Term]] | None = None
    """Returns the terms whose rise could make it false. Without this, any could."""


class Call:
    """One constraint item."""

    def __init__(
        self, label: str, line: int, predicate: Predicate, arguments: list[Any], terms: list[Term]
    ) -> None:
        self.label, self.line, self.predicate, self.arguments = label, line, predicate, arguments
        self.terms = terms
        """Every term that it mentions, `control` included."""
        self.control: Term | None = None
        """The Boolean that is true exactly when the predicate holds or, if `half`, only when."""
        self.half = False
        self.defines: Term | None = None
        self.folded = False
        """Whether it has replaced a variable, and so makes no rule."""

    def operands(self) -> list[Any]:
        """The arguments of a function, without its result."""
        return self.arguments[1:] if self.predicate.result == 0 else self.arguments[:-1]


class Output(NamedTuple):
    """A variable or an array that solutions show."""

    name: str
    terms: list[Term]
    index_sets: list[str] | None
    sets: list[SetTerm] | None
    """What the terms are the Booleans of, if it holds sets."""


@dataclass
class Search:
    """What the annotations of the solve item ask for."""

    phases: list[tuple[list[Term], str, str]] = field(default_factory=list)
    """The terms of each, how to choose one, and which value to try."""
    restarts: Restarts | None = None
    start: list[tuple[Term, int]] = field(default_factory=list)


@dataclass
class Program:
    variables: list[Term] = field(default_factory=list)
    calls: list[Call] = field(default_factory=list)
    outputs: list[Output] = field(default_factory=list)
    objective: Term | None = None
    sign: int = 1
    """1 to minimise, -1 to maximise."""
    search: Search = field(default_factory=Search)
