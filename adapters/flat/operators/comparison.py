"""Comparisons and membership."""

from adapters.flat.conditions import Condition, conjunction, disjunction, equivalence, require
from adapters.flat.forms import Form
from adapters.flat.operators.extremum import candidates
from adapters.flat.operators.rows import require_rows
from adapters.flat.operators.saturation import saturated_difference
from adapters.flat.primitives import Linear
from adapters.flat.relations import at_least, at_most, compared, equal, member
from adapters.flat.translator import Translator, condition_of, posts
from adapters.model import expressions as nodes
from adapters.model.expressions import Const, Constraint, Expr, IntVar, Sum
from adapters.model.shapes import multiplies

_MOST_TABULATED_VALUES = 256
_MIRRORED = {"==": "==", "!=": "!=", "<=": ">=", "<": ">", ">=": "<=", ">": "<"}


@condition_of(nodes.Member)
def _member(translator: Translator, node: nodes.Member) -> Condition:
    return member(translator, translator.form(node.args[0]), node.values)


@condition_of(nodes.Comparison)
def _comparison(translator: Translator, node: nodes.Comparison) -> Condition:
    left, right = node.args
    if type(right) is Const and isinstance(left, IntVar):
        return compared(translator, translator.index[left], node.op, right.value)
    if type(left) is Const and isinstance(right, IntVar):
        return compared(translator, translator.index[right], _MIRRORED[node.op], left.value)
    saturated = _saturated(translator, node)
    return _exact(translator, node) if saturated is None else saturated


def _saturated(translator: Translator, node: nodes.Comparison) -> Condition | None:
    left, right = node.args
    if not (multiplies(left) or multiplies(right)):
        return None
    low, gap, high = _ordered(node)
    difference = saturated_difference(translator, low, high)
    if difference is None:
        return None
    if node.op in ("==", "!="):
        same = equal(translator, difference, 0)
        return same if node.op == "==" else ~same
    return at_most(translator, difference, -gap)


def _exact(translator: Translator, node: nodes.Comparison) -> Condition:
    if node.op in ("==", "!="):
        same = _equality(translator, node.args[0], node.args[1])
        return same if node.op == "==" else ~same
    low, gap, high = _ordered(node)
    return _inequality(translator, low, gap, high)


@posts(nodes.Comparison)
def _post(translator: Translator, node: nodes.Comparison) -> None:
    if node.op not in ("==", "!=") and _post_precedence(translator, node):
        return
    if (saturated := _saturated(translator, node)) is not None:
        require(translator, saturated)
        return
    if node.op == "==":
        for function, other in (node.args, node.args[::-1]):
            if type(function) is nodes.Abs and type(other) is Const:
                difference = translator.form(function.args[0])
                if _post_distance(translator, difference, other.value):
                    return
            if isinstance(other, IntVar) and _is_function(function):
                result = translator.index[other]
                value = translator.form(function, result)
                require(translator, equal(translator, value, translator.view(result)))
                return
    require(translator, _exact(translator, node))


def _is_function(node: Expr) -> bool:
    return isinstance(node, nodes.Operation) and not isinstance(node, Constraint)


def _ordered(node: nodes.Comparison) -> tuple[Expr, int, Expr]:
    """Return an inequality as `low + gap <= high`."""
    left, right = node.args
    gap = 0 if len(node.op) == 2 else 1
    return (left, gap, right) if node.op[0] == "<" else (right, gap, left)


def _post_precedence(translator: Translator, node: nodes.Comparison) -> bool:
    """Post `x + c <= y`, the bulk of a scheduling model, directly. Return whether it was one."""
    low, gap, high = _ordered(node)
    if type(low) is Sum and low.size == 1 and low.coefficients[0] == 1:
        gap += low.constant
        low = low.args[0]
    if type(low) is not IntVar or type(high) is not IntVar or low is high:
        return False
    first, second = translator.index[low], translator.index[high]
    lows, highs = translator.lows, translator.highs
    if lows[first] == highs[first] or lows[second] == highs[second]:
        return False
    if highs[first] + gap > lows[second]:
        translator.emit(Linear([1, -1], [first, second], "<=", -gap))
    return True


def _post_distance(translator: Translator, difference: Form, distance: int) -> bool:
    """Post `abs(x - y) == k`, of which bounds say little, as a table. Return whether it did."""
    if len(difference.terms) != 2 or distance <= 0:
        return False
    (x, a), (y, b) = difference.terms.items()
    if max(translator.domains[x].size, translator.domains[y].size) > _MOST_TABULATED_VALUES:
        return False
    rows = [
        (value, rest // b)
        for value in translator.domains[x]
        for signed in (distance, -distance)
        if (rest := signed - difference.constant - a * value) % b == 0
    ]
    require_rows(translator, [x, y], rows)
    return True


def _equality(translator: Translator, left: Expr, right: Expr) -> Condition:
    if isinstance(left, Constraint) and isinstance(right, Constraint):
        return equivalence(translator, translator.condition(left), translator.condition(right))
    for side, other in ((left, right), (right, left)):
        if type(other) is Const and isinstance(side, Constraint) and other.value in (0, 1):
            return translator.condition(side) if other.value else ~translator.condition(side)
        if type(other) is Const and type(side) is nodes.Abs and other.value >= 0:
            inner = translator.form(side.args[0])
            return disjunction([equal(translator, inner, v) for v in {other.value, -other.value}])
    return equal(translator, translator.form(left), translator.form(right))


def _inequality(translator: Translator, low: Expr, gap: int, high: Expr) -> Condition:
    """Return `low + gap <= high`, with no variable for an outermost maximum, minimum or abs."""
    if type(low) in (nodes.Maximum, nodes.Abs) and low not in translator.translated:
        limit = _short(translator, translator.form(high) - gap)
        items = candidates(translator, low)
        return conjunction([at_most(translator, item, limit) for item in items])
    if type(high) in (nodes.Minimum, nodes.Abs) and high not in translator.translated:
        limit = _short(translator, translator.form(low) + gap)
        join = disjunction if type(high) is nodes.Abs else conjunction
        return join([at_least(translator, item, limit) for item in candidates(translator, high)])
    left = translator.form(low)
    return at_most(translator, left + gap if gap else left, translator.form(high))


def _short(translator: Translator, form: Form) -> Form:
    """Return an equal form that is cheap to repeat."""
    return form if len(form.terms) <= 2 else translator.view(translator.variable(form))
