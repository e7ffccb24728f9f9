"""The few constraints that a flattened model is made of.

A variable is an index into `FlatModel.domains`; a constant is a variable with one value. A literal
is the index `b` of a variable within 0..1, or `~b` for its negation. Lists are never empty. A
variable can occur twice in one primitive, except within a `Linear`, an `AllDifferent` or a `Table`.

Every solver takes `Clause`, `Linear` and `Atom`. It names the others that it takes, and flattening
decomposes the rest.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from functools import cache
from typing import TYPE_CHECKING, Literal, NamedTuple

from adapters.model.model import Rule

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


@dataclass(slots=True, eq=False)
class Primitive:
    origin: Rule | None = field(default=None, kw_only=True)
    """The user's constraint that it came from; None for the objective."""
    defines: bool = field(default=False, kw_only=True)
    """It only gives new variables their meaning and rules out no values of older ones. Later rules
    may share it, and it can stay when its origin is removed."""


@dataclass(slots=True, eq=False)
class Clause(Primitive):
    """At least one literal is true. This list alone can be empty: it is then false."""

    literals: list[int]


@dataclass(slots=True, eq=False)
class Linear(Primitive):
    """If every literal in `when` is true, the weighted sum `op` `bound`. No coefficient is 0."""

    coefficients: list[int]
    variables: list[int]
    op: Literal["<=", "==", "!="]
    bound: int
    when: tuple[int, ...] = ()


@dataclass(slots=True, eq=False)
class Atom(Primitive):
    """The new variable `boolean` is 1 exactly when `variable op value`."""

    boolean: int
    variable: int
    op: Literal[">=", "=="]
    value: int

    def halves(self) -> tuple[Linear, Linear]:
        """Return what holds if `boolean` is 1, and what holds if it is 0."""
        x, value, yes, no = [self.variable], self.value, (self.boolean,), (~self.boolean,)
        if self.op == "==":
            return Linear([1], x, "==", value, yes), Linear([1], x, "!=", value, no)
        return Linear([-1], x, "<=", -value, yes), Linear([1], x, "<=", value - 1, no)


@dataclass(slots=True, eq=False)
class Product(Primitive):
    """`result == left * right`."""

    result: int
    left: int
    right: int


@dataclass(slots=True, eq=False)
class Division(Primitive):
    """`result` is `left / right` rounded towards zero, or if `remainder` what that leaves over.

    The domain of `right` is positive.
    """

    result: int
    left: int
    right: int
    remainder: bool


@dataclass(slots=True, eq=False)
class Absolute(Primitive):
    """`result == abs(variable)`."""

    result: int
    variable: int


@dataclass(slots=True, eq=False)
class Extremum(Primitive):
    """`result` is the greatest (`sign` 1) or least (`sign` -1) of `variables[i] + offsets[i]`."""

    result: int
    variables: list[int]
    offsets: list[int]
    sign: int


@dataclass(slots=True, eq=False)
class Element(Primitive):
    """`result == variables[index]`, from 0. The domain of `index` is within range."""

    result: int
    index: int
    variables: list[int]


@dataclass(slots=True, eq=False)
class Count(Primitive):
    """`result` of the `variables` equal the variable `value`."""

    result: int
    variables: list[int]
    value: int


@dataclass(slots=True, eq=False)
class DistinctCount(Primitive):
    """The `variables` take `result` different values."""

    result: int
    variables: list[int]


@dataclass(slots=True, eq=False)
class AllDifferent(Primitive):
    """The numbers `variables[i] + offsets[i]` all differ."""

    variables: list[int]
    offsets: list[int]


@dataclass(slots=True, eq=False)
class AllDifferentExcept(Primitive):
    """The `variables` all differ, but for those whose value is in `exceptions`."""

    variables: list[int]
    exceptions: frozenset[int]


@dataclass(slots=True, eq=False)
class Table(Primitive):
    """The `variables` match a row if `allowed`, else none.

    Rows can repeat, hold the wildcard `ANY`, and hold values outside the domains.
    """

    variables: list[int]
    rows: "NDArray[np.int64]"
    allowed: bool


@dataclass(slots=True, eq=False)
class Cardinality(Primitive):
    """`counts[i]` (a variable) of the `variables` equal `values[i]`. The `values` all differ."""

    variables: list[int]
    values: list[int]
    counts: list[int]


@dataclass(slots=True, eq=False)
class Packing(Primitive):
    """Each of the `variables` is a place `b` in `counts`, and `counts[b]` (a variable) sums the
    `sizes` of those that equal `b`. No size is negative."""

    variables: list[int]
    sizes: list[int]
    counts: list[int]


@dataclass(slots=True, eq=False)
class Inverse(Primitive):
    """Two permutations of 0..n-1, each the inverse of the other. Domains can be wider."""

    forward: list[int]
    backward: list[int]


@dataclass(slots=True, eq=False)
class Circuit(Primitive):
    """As the model's `Circuit`, over at least two nodes. Domains can be wider than 0..n-1."""

    successors: list[int]
    partial: bool


@dataclass(slots=True, eq=False)
class Regular(Primitive):
    """As the model's `Regular`, with a deterministic automaton."""

    variables: list[int]
    transitions: tuple[tuple[int, int, int], ...]
    initial: int
    accepting: frozenset[int]


@dataclass(slots=True, eq=False)
class LexLess(Primitive):
    """Of two equally long lists `left` comes first, or they are equal unless `strict`."""

    left: list[int]
    right: list[int]
    strict: bool


class Task(NamedTuple):
    """A task on a resource. The domain of `duration` is positive.

    A task whose duration can be 0 gets a positive stand-in, and is absent when it is 0.
    """

    start: int
    duration: int
    end: int | None
    """A variable that equals `start + duration`; None exactly when the duration is a constant."""
    present: int | None
    """A literal, or None if the task is always present."""


@dataclass(slots=True, eq=False)
class NoOverlap(Primitive):
    tasks: list[Task]


@dataclass(slots=True, eq=False)
class Cumulative(Primitive):
    """`demands` and `capacity` are variables with no negative value."""

    tasks: list[Task]
    demands: list[int]
    capacity: int


Matrix = tuple[tuple[int, ...], ...]


@dataclass(slots=True, eq=False)
class Sequence(NoOverlap):
    """Besides, `times[a][b]` passes between a task of family `a` and the very next, of family `b`.

    No time is negative, and a detour can be shorter than the direct way.
    """

    families: list[int]
    times: Matrix


@dataclass(slots=True, eq=False)
class SetupCost(Primitive):
    """`result` sums `costs[a][b]` over the families of each present task and the very next.

    The tasks go by their starts, and equal starts by their place in the list. No cost is negative.
    """

    result: int
    tasks: list[Task]
    families: list[int]
    costs: Matrix


@dataclass(slots=True, eq=False)
class SameOrder(Primitive):
    """Of any two columns one is first: in each row that has both present, it ends before the other.

    The rows are equally long. None stands for a task that is never present.
    """

    rows: list[list[Task | None]]


@dataclass(slots=True, eq=False)
class Calendar(Primitive):
    """If present, the task runs at no closed time. Given `work`, it pauses instead: its first and
    last moments are open, and `work` (a variable) of its moments are.

    `closed` lists (from, until), in order, neither empty nor touching. Many tasks share one tuple.
    """

    task: Task
    work: int | None
    closed: tuple[tuple[int, int], ...]


class Change(NamedTuple):
    """If `present` (a literal, or None), a stock changes by `amount` at `time + offset`."""

    time: int
    offset: int
    amount: int
    present: int | None


@dataclass(slots=True, eq=False)
class Stock(Primitive):
    """At any time, `level` plus the changes up to and at that time is at least 0.

    `level` is not negative, and no amount is 0. A ceiling is a second stock, of the free room.
    """

    changes: list[Change]
    level: int


@dataclass(slots=True, eq=False)
class Rectangles(Primitive):
    """Any two that are present are apart in `across` or in `upward`. Sides share a presence."""

    across: list[Task]
    upward: list[Task]


@dataclass(slots=True, eq=False)
class Predicate(Primitive):
    """`function(*values)` is true."""

    function: Callable[..., object]
    variables: list[int]


_VARIABLE_FIELDS = {"variable", "result", "left", "right", "index", "value", "capacity", "work"}
_VARIABLE_FIELDS |= {"variables", "counts", "forward", "backward", "successors", "demands"}
_WITH_TASKS = NoOverlap, Cumulative, SetupCost, SameOrder, Rectangles, Calendar


def tasks_in(primitive: Primitive) -> list[Task]:
    """Return the tasks that a primitive mentions."""
    if not isinstance(primitive, _WITH_TASKS):
        return []
    if isinstance(primitive, NoOverlap | Cumulative | SetupCost):
        return primitive.tasks
    if isinstance(primitive, SameOrder):
        return [task for row in primitive.rows for task in row if task is not None]
    if isinstance(primitive, Rectangles):
        return primitive.across + primitive.upward
    return [primitive.task]


def scope(primitive: Primitive) -> list[int]:
    """Return the variables that a primitive mentions, those of its literals too."""
    if type(primitive) is Clause:  # most are of these three kinds
        return [~at if at < 0 else at for at in primitive.literals]
    if type(primitive) is Linear:
        return primitive.variables + [~at if at < 0 else at for at in primitive.when]
    if type(primitive) is Atom:
        return [primitive.boolean, primitive.variable]
    found: list[int | None] = [part for task in tasks_in(primitive) for part in task]
    if type(primitive) is Stock:
        found += [part for change in primitive.changes for part in (change.time, change.present)]
    kind: type = type(primitive)
    for name in _variable_fields(kind):
        item = getattr(primitive, name)
        found += item if isinstance(item, list) else [item]
    return [~at if at < 0 else at for at in found if at is not None]


@cache
def _variable_fields(kind: type) -> list[str]:
    return [each.name for each in fields(kind) if each.name in _VARIABLE_FIELDS]
