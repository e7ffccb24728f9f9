"""The checker: evaluates a user's model directly. It shares no code with flattening or solvers."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from operator import index, mul
from typing import Any

from adapters.errors import ModelError
from adapters.model import expressions as nodes
from adapters.model.containers import is_pandas, keyed, shown
from adapters.model.domain import Domain, integer
from adapters.model.expressions import (
    COMPARISONS,
    And,
    Comparison,
    Const,
    Constraint,
    Expr,
    IntVar,
    Not,
    Or,
    Sum,
    walk,
)
from adapters.model.model import Model, Rule, require_model, rules_over
from adapters.model.powers import power

_Known = dict[Any, Any]
"""The value of each variable and of each node evaluated so far; None where it is undefined."""
_SPELLED_OUT = 100
"""Further broken constraints are only named: writing one out costs more than checking it."""


@dataclass(frozen=True, slots=True)
class Verdict:
    """What the checker found in an assignment."""

    faults: tuple[str, ...]
    """Why it is no solution, a sentence each. Empty for a solution."""
    broken: tuple[str, ...]
    """The names of the hard constraints it breaks."""
    relaxed: tuple[str, ...]
    """The names of the soft constraints it breaks."""
    objective: int | None
    """Its objective value, soft constraints included; None if the model does not optimise."""
    in_order: tuple[int, ...] = ()
    """The value of each objective, if the model has several in order of priority."""

    @property
    def ok(self) -> bool:
        return not self.faults


def check(model: Model, values: Mapping[Any, int], rules: Iterable[Rule] | None = None) -> Verdict:
    """Judge an assignment of every variable against the model, or against some of its rules.

    `values` is keyed by variables or their names. A solution or a result serves too.
    """
    require_model(model)
    known = _given(values)
    if known and model.counterpart(first := next(iter(known))) is not first:
        known = {model.counterpart(key): value for key, value in known.items()}
    faults = []
    for variable in model.variables:
        value = known.get(variable)
        if type(value) is not int:
            value = known.get(variable.name) if value is None else value
            with suppress(ModelError):
                value = known[variable] = integer(value)
        if type(value) is not int:
            faults.append(f"variable {variable.name!r} has no integer value")
        elif not _within(value, variable.domain):
            faults.append(f"variable {variable.name!r} is {value}, outside {variable.domain}")
    if faults:
        return Verdict(tuple(faults), (), (), None)

    broken, relaxed, penalty = [], [], 0
    for rule in model.rules if rules is None else rules_over(model, rules):
        evaluate_nodes(rule.nodes, known)
        if known[rule.constraint]:
            continue
        if rule.weight is None:
            broken.append(rule.name)
            spelled = f": {rule.constraint}" if len(broken) <= _SPELLED_OUT else ""
            faults.append(f"constraint {rule.name!r} is broken{spelled}")
        else:
            relaxed.append(rule.name)
            penalty += rule.weight

    objective = penalty if model.optimizes else None
    levels: list[int] = []
    if (goal := model.objective) is not None:
        evaluate_nodes(goal.nodes, known)
        objective = known[goal.expression]
        if objective is None:
            faults.append("the objective is undefined")
        else:
            objective = index(objective) + goal.sign * penalty
            if len(goal.levels) > 1:
                levels = [index(known[level]) for level in goal.levels]
                levels[-1] += penalty
    return Verdict(tuple(faults), tuple(broken), tuple(relaxed), objective, tuple(levels))


def _within(value: int, domain: Domain) -> bool:
    ranges = domain.ranges
    return ranges[0][0] <= value <= ranges[0][1] if len(ranges) == 1 else value in domain


def _given(values: Any) -> _Known:
    with suppress(TypeError, ValueError):
        if (pairs := keyed(values) if is_pandas(values) else values) is not None:
            return dict(pairs)
    raise ModelError(
        f"the values must be keyed by variables or their names, not be {shown(values)}: "
        "write dict(zip(variables, values))"
    )


def evaluate(item: Expr, values: Mapping[IntVar, int]) -> int | None:
    """Return the value of an expression, or None if it is undefined."""
    scope, order = walk(item)
    known: _Known = {variable: values[variable] for variable in scope}
    evaluate_nodes(order, known)
    return None if known[item] is None else index(known[item])


def evaluate_nodes(order: tuple[Any, ...], known: _Known) -> None:
    for node in order:
        kind = type(node)
        if kind is Const:
            known[node] = node.value
        elif kind is Comparison:
            left, right = known[node.args[0]], known[node.args[1]]
            defined = left is not None and right is not None
            known[node] = 1 if defined and COMPARISONS[node.op](left, right) else 0
        elif kind is Sum:
            known[node] = _sum(node, known)
        elif kind is Not:
            known[node] = 0 if known[node.args[0]] else 1
        elif kind is And or kind is Or:
            known[node] = _junction(node.args, kind is And, known)
        else:
            known[node] = _other(node, known)


def _sum(node: Sum, known: _Known) -> int | None:
    total, factors = node.constant, node.coefficients
    for at, term in enumerate(node.args):
        value = known[term]
        if value is None:
            return None
        if value:
            total += factors[at] * value
    return total


def _junction(parts: tuple[Constraint, ...], every: bool, known: _Known) -> int:
    for part in parts:
        if bool(known[part]) != every:
            return 0 if every else 1
    return 1 if every else 0


def _other(node: Any, known: _Known) -> int | None:
    kind, values = type(node), [known[arg] for arg in node.args]
    if kind is not nodes.IfThenElse:
        for value in values:
            if value is None:
                return 0 if isinstance(node, Constraint) else None
    if kind in _FUNCTIONS:
        return _FUNCTIONS[kind](*values)
    if kind is nodes.Member:
        return 1 if _within(values[0], node.values) else 0
    if isinstance(node, Constraint):
        return 1 if node.holds(known) else 0  # type: ignore[attr-defined]
    measure: int = node.value(known)
    return measure


def _truncated(dividend: int, divisor: int) -> int:
    quotient = abs(dividend) // abs(divisor)
    return quotient if (dividend < 0) == (divisor < 0) else -quotient


_FUNCTIONS: dict[type, Callable[..., int | None]] = {
    nodes.Product: mul,
    nodes.FloorDiv: lambda a, b: a // b if b else None,
    nodes.FloorMod: lambda a, b: a % b if b else None,
    nodes.TruncDiv: lambda a, b: _truncated(a, b) if b else None,
    nodes.TruncMod: lambda a, b: a - b * _truncated(a, b) if b else None,
    nodes.Power: power,
    nodes.Abs: abs,
    nodes.Minimum: lambda *items: min(items, default=None),
    nodes.Maximum: lambda *items: max(items, default=None),
    nodes.Element: lambda at, *items: items[at] if 0 <= at < len(items) else None,
    nodes.IfThenElse: lambda condition, then, otherwise: then if condition else otherwise,
    nodes.Count: lambda value, *items: items.count(value),
    nodes.DistinctCount: lambda *items: len(set(items)),
    nodes.Xor: lambda *parts: sum(parts) % 2,
}
