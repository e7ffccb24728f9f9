"""Variables, and the immutable expressions that Python's operators build from them.

Every node lists its children in `args`. A constraint is an expression worth 0 or 1. An integer
expression can be undefined (a division by zero, an index out of range); that makes the nearest
constraint around it false.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable
from typing import Any, NoReturn, TypeAlias, TypeVar

from adapters.errors import ModelError
from adapters.model.containers import is_array, listed
from adapters.model.copying import Identified, new_identity, reduced
from adapters.model.domain import Domain, integer
from adapters.model.misuse import no_value, pandas_priority, refuse_truth

_FEW_TERMS = 16

_Node = TypeVar("_Node", bound="Expr")


def _operator(build: Callable[[Any, Any], Any], swap: bool = False) -> Callable[[Any, Any], Any]:
    """Make an operator method that takes an expression, an integer or an array of either."""

    def method(self: Expr, other: Any) -> Any:
        if not isinstance(other, Expr):
            if type(other) is not int and is_array(other):
                from adapters.model.ufuncs import each

                return each(lambda item: method(self, item), other)
            other = expression(other)
        return build(other, self) if swap else build(self, other)

    return method


def _add(left: Expr, right: Expr) -> Expr:
    if type(right) is Sum and (type(left) is not Sum or left.size < right.size):
        left, right = right, left
    return _as_sum(left).plus(right, 1)


def _subtract(left: Expr, right: Expr) -> Expr:
    if type(right) is Sum and right.size > _FEW_TERMS and _as_sum(left).size < right.size:
        return right.negated().plus(left, 1)
    return _as_sum(left).plus(right, -1)


def _multiply(left: Expr, right: Expr) -> Expr:
    if type(left) is Const:
        return _scaled(right, left.value)
    if type(right) is Const:
        return _scaled(left, right.value)
    return Product(left, right)


def _scaled(item: Expr, factor: int) -> Sum:
    if type(item) is Sum and abs(factor) == 1:
        return item if factor == 1 else item.negated()
    if type(item) is Sum or type(item) is Const:
        return Sum([], []).plus(item, factor)
    return Sum([item], [factor])


def _as_sum(item: Expr) -> Sum:
    return item if type(item) is Sum else _scaled(item, 1)


def _first(items: list[_Node], count: int) -> tuple[_Node, ...]:
    return tuple(items if len(items) == count else items[:count])


class Expr:
    """An integer-valued expression. Hashes by identity; `==` builds a constraint."""

    __slots__ = ()
    __array_priority__ = 100  # above masked arrays, which then leave operators to us
    __pandas_priority__ = property(pandas_priority)
    __hash__ = object.__hash__

    @property
    def args(self) -> tuple[Expr, ...]:
        return ()

    __add__ = _operator(_add)
    __radd__ = _operator(_add, swap=True)
    __sub__ = _operator(_subtract)
    __rsub__ = _operator(_subtract, swap=True)
    __mul__ = _operator(_multiply)
    __rmul__ = _operator(_multiply, swap=True)
    __floordiv__ = _operator(lambda a, b: FloorDiv(a, b))
    __rfloordiv__ = _operator(lambda a, b: FloorDiv(a, b), swap=True)
    __mod__ = _operator(lambda a, b: FloorMod(a, b))
    __rmod__ = _operator(lambda a, b: FloorMod(a, b), swap=True)
    __pow__ = _operator(lambda a, b: Power(a, b))
    __rpow__ = _operator(lambda a, b: Power(a, b), swap=True)
    __eq__ = _operator(lambda a, b: Comparison("==", a, b))
    __ne__ = _operator(lambda a, b: Comparison("!=", a, b))
    __le__ = _operator(lambda a, b: Comparison("<=", a, b))
    __lt__ = _operator(lambda a, b: Comparison("<", a, b))
    __ge__ = _operator(lambda a, b: Comparison(">=", a, b))
    __gt__ = _operator(lambda a, b: Comparison(">", a, b))
    __and__ = _operator(lambda a, b: And.join(constraint(a), constraint(b)))
    __rand__ = __and__
    __or__ = _operator(lambda a, b: Or.join(constraint(a), constraint(b)))
    __ror__ = __or__
    __xor__ = _operator(lambda a, b: Xor.join(constraint(a), constraint(b)))
    __rxor__ = __xor__

    def __neg__(self) -> Expr:
        return _scaled(self, -1)

    def __pos__(self) -> Expr:
        return self

    def __abs__(self) -> Expr:
        return Abs(self)

    def __invert__(self) -> Constraint:
        return self.args[0] if type(self) is Not else Not(constraint(self))  # type: ignore[return-value]

    def implies(self, consequence: Operand | Iterable[Any]) -> Constraint:
        """Whenever this constraint holds, so does `consequence`, or each of a collection."""
        if not isinstance(consequence, Expr):
            from adapters.model.conjunction import conjunction

            consequence = conjunction(consequence)
        return Or([~self, constraint(consequence)])

    def among(self, values: Domain | Iterable[int]) -> Constraint:
        """This expression takes one of `values`."""
        return Member(self, Domain.of(values))

    def __truediv__(self, other: object) -> NoReturn:
        raise TypeError("models are over integers: write // instead of /, or multiply both sides")

    __rtruediv__ = __truediv__

    __bool__ = refuse_truth

    def __index__(self) -> NoReturn:
        raise no_value(self)

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **settings: Any) -> Any:
        import adapters.model.ufuncs as ufuncs

        return ufuncs.apply_ufunc(ufunc, method, inputs, settings)

    def __array_function__(self, function: Any, types: Any, args: Any, kwargs: Any) -> Any:
        import adapters.model.ufuncs as ufuncs

        return ufuncs.apply_function(function, args, kwargs)

    def __reduce__(self) -> tuple[Any, ...]:
        return reduced(self, walk)

    def __copy__(self) -> Expr:
        return self

    def __repr__(self) -> str:
        from adapters.model.text import describe

        return describe(self)


Operand: TypeAlias = Expr | int


class Constraint(Expr):
    """An expression that holds (1) or does not (0). It is never undefined."""

    __slots__ = ()


class Const(Expr):
    __slots__ = ("value",)

    def __init__(self, value: int) -> None:
        self.value = value


class IntVar(Expr, Identified):
    """A variable. Make one with `Model.int_var`; change its domain with `Model.set_domain`.

    Solutions that differ only in `auxiliary` variables count as one.
    """

    __slots__ = ("auxiliary", "domain", "name")

    def __init__(self, name: str, domain: Domain, auxiliary: bool = False) -> None:
        self.name, self.domain, self.auxiliary = name, domain, auxiliary
        self._identity = new_identity()


class BoolVar(IntVar, Constraint):
    """A variable over 0 and 1, which is also the constraint that it be 1."""

    __slots__ = ()


class Sum(Expr):
    """`constant` plus each of `args` times its entry in `coefficients`.

    Sums grown from one another share two append-only lists and each sees its first `size`
    entries, times its own sign, so a chain of additions and subtractions takes linear time and
    stays flat. A term can repeat or have coefficient 0: it still makes the sum undefined when it
    is undefined.
    """

    __slots__ = ("_factors", "_sign", "_terms", "constant", "size")

    def __init__(
        self, terms: list[Expr], coefficients: list[int], constant: int = 0, sign: int = 1
    ) -> None:
        self._terms, self._factors, self._sign = terms, coefficients, sign
        self.size, self.constant = len(terms), constant

    @property
    def args(self) -> tuple[Expr, ...]:
        return _first(self._terms, self.size)

    @property
    def coefficients(self) -> list[int]:
        factors = self._factors[: self.size]
        return factors if self._sign == 1 else [-factor for factor in factors]

    def negated(self) -> Sum:
        """Return minus this sum, without copying it."""
        opposite = Sum(self._terms, self._factors, -self.constant, -self._sign)
        opposite.size = self.size
        return opposite

    def plus(self, item: Expr, factor: int) -> Sum:
        """Return this sum plus `factor * item`."""
        terms, factors, constant, sign = self._terms, self._factors, self.constant, self._sign
        if len(terms) != self.size:
            terms, factors = terms[: self.size], factors[: self.size]
        if type(item) is Const:
            constant += factor * item.value
        elif type(item) is Sum:
            size, scale = item.size, factor * sign * item._sign
            constant += factor * item.constant
            added = item._factors[:size]
            if scale != 1:
                added = [scale * coefficient for coefficient in added]
            if size > _FEW_TERMS and 4 * size >= self.size > 0:
                # Merge repeats, or a recurrence such as a[i] = a[i-1] + a[i-2] would explode.
                merged: dict[Expr, int] = {}
                for term, weight in zip(terms + item._terms[:size], factors + added, strict=True):
                    merged[term] = merged.get(term, 0) + weight
                return Sum(list(merged), list(merged.values()), constant, sign)
            terms += item._terms[:size]
            factors += added
        else:
            terms.append(item)
            factors.append(factor * sign)
        return Sum(terms, factors, constant, sign)

    def __getstate__(self) -> object:
        return object.__getstate__(Sum(list(self.args), self.coefficients, self.constant))


class Operation(Expr):
    """A node that stores its children."""

    __slots__ = ("args",)
    args: tuple[Expr, ...]

    def __init__(self, *args: Expr) -> None:
        self.args = args


class Product(Operation):
    """`args[0] * args[1]`."""

    __slots__ = ()


class FloorDiv(Operation):
    """Python's `//`."""

    __slots__ = ()


class FloorMod(Operation):
    """Python's `%`: the result has the divisor's sign."""

    __slots__ = ()


class TruncDiv(Operation):
    """Division that rounds towards zero, as in XCSP3 and FlatZinc."""

    __slots__ = ()


class TruncMod(Operation):
    """The remainder of `TruncDiv`: the result has the dividend's sign."""

    __slots__ = ()


class Power(Operation):
    """`args[0] ** args[1]`, undefined for a negative exponent. `0 ** 0` is 1."""

    __slots__ = ()


class Abs(Operation):
    __slots__ = ()


class Minimum(Operation):
    """The least of `args`, undefined when there are none."""

    __slots__ = ()


class Maximum(Operation):
    """The greatest of `args`, undefined when there are none."""

    __slots__ = ()


class Element(Operation):
    """`args[1:][args[0]]`, from 0. Undefined when the index is out of range or any item is."""

    __slots__ = ()


class IfThenElse(Operation):
    """`args[1]` if the constraint `args[0]` holds, else `args[2]`, which alone must be defined."""

    __slots__ = ()


class Count(Operation):
    """How many of `args[1:]` equal `args[0]`."""

    __slots__ = ()


class DistinctCount(Operation):
    """How many different values `args` take."""

    __slots__ = ()


COMPARISONS: dict[str, Callable[[Any, Any], Any]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<=": operator.le,
    "<": operator.lt,
    ">=": operator.ge,
    ">": operator.gt,
}


class Comparison(Operation, Constraint):
    """`args[0] op args[1]`, where `op` is a key of `COMPARISONS`."""

    __slots__ = ("op",)

    def __init__(self, op: str, left: Expr, right: Expr) -> None:
        self.op, self.args = op, (left, right)


class Member(Operation, Constraint):
    """`args[0]` is in `values`."""

    __slots__ = ("values",)

    def __init__(self, item: Expr, values: Domain) -> None:
        self.args, self.values = (item,), values


class Not(Operation, Constraint):
    __slots__ = ()


class Junction(Constraint):
    """An associative connective over constraints. Chains share a list, as sums do."""

    __slots__ = ("_parts", "size")

    def __init__(self, parts: list[Constraint]) -> None:
        self._parts, self.size = parts, len(parts)

    @property
    def args(self) -> tuple[Constraint, ...]:
        return _first(self._parts, self.size)

    @classmethod
    def join(cls, left: Constraint, right: Constraint) -> Junction:
        if type(right) is cls and type(left) is not cls:
            left, right = right, left
        if not isinstance(left, cls):
            return cls([left, right])
        parts = left._parts if len(left._parts) == left.size else left._parts[: left.size]
        parts.extend(right.args if isinstance(right, cls) else [right])
        return cls(parts)

    def __getstate__(self) -> object:
        return object.__getstate__(type(self)(list(self.args)))


class And(Junction):
    """All of `args` hold. With none, it is the constant true."""

    __slots__ = ()


class Or(Junction):
    """At least one of `args` holds. With none, it is the constant false."""

    __slots__ = ()


class Xor(Junction):
    """An odd number of `args` hold."""

    __slots__ = ()


def expression(value: Any) -> Expr:
    """Return an expression as it is, and an integer as a constant."""
    if isinstance(value, Expr):
        return value
    if type(value) is int:
        return Const(value)
    if getattr(value, "shape", None) == () and getattr(value.dtype, "kind", "") == "O":
        return expression(value[()])
    return Const(integer(value, "an operand"))


def expressions(values: Any, ordered: bool = True) -> tuple[Expr, ...]:
    """Return the items of a collection, or of an array of any shape, as expressions."""
    return tuple(
        map(expression, listed(values, "variables or integers", ordered=ordered, own=Expr))
    )


def constraint(value: Any) -> Constraint:
    """Return `value` as a constraint. True, False, 0, 1 and variables over 0..1 qualify."""
    if isinstance(value, Constraint):
        return value
    item = expression(value)
    if type(item) is Const and item.value in (0, 1):
        return And([]) if item.value else Or([])
    if isinstance(item, IntVar) and item.domain.lo >= 0 and item.domain.hi <= 1:
        return Comparison("==", item, Const(1))
    raise ModelError(
        f"`{item}` is a number where a constraint is needed. Compare it with something, and put "
        "each comparison beside & or | in parentheses: (x > 0) & (y > 0)"
    )


def walk(
    root: Expr, skip: Callable[[Expr], bool] | None = None
) -> tuple[tuple[IntVar, ...], tuple[Expr, ...]]:
    """Return the variables under `root`, and its other nodes with children before parents.

    Each appears once. There is no recursion, so any depth is fine. A node that `skip` accepts is
    left out, with all that lies below it.
    """
    variables: dict[IntVar, None] = {}
    nodes: dict[Expr, None] = {}
    if isinstance(root, IntVar):
        return (root,), ()
    variable_kind, constant_kind = IntVar, Const
    node, children, above = root, iter(root.args), []
    while True:
        for child in children:
            if isinstance(child, variable_kind):
                variables[child] = None
            elif type(child) is constant_kind:
                nodes[child] = None
            elif child not in nodes and not (skip is not None and skip(child)):
                above.append((node, children))
                node, children = child, iter(child.args)
                break
        else:
            nodes[node] = None
            if not above:
                return tuple(variables), tuple(nodes)
            node, children = above.pop()
