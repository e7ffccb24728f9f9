"""Conditions: what a constraint flattens to before its place in a rule is known.

A condition is a literal or a `Formula`, and `~` negates either. It costs nothing until it is used,
in one of two ways: `require` makes it hold, and `reify` gives a literal that equals it.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from functools import partial
from typing import TypeAlias

from adapters.flat.builder import FALSE, TRUE, Builder

Guard: TypeAlias = tuple[int, ...]
"""Literals that switch a constraint on when all are true."""


class Formula:
    """A condition that has no literal yet. A subclass sets its `depth`, and says if `atomic`."""

    __slots__ = ("atomic", "depth")

    def __init__(self, depth: int) -> None:
        self.depth = depth
        self.atomic = False  # whether an `Atom` can stand for it

    def __invert__(self) -> Formula:
        raise NotImplementedError

    def enforce(self, builder: Builder, when: Guard) -> None:
        """Make it hold whenever the guard does."""
        raise NotImplementedError

    def key(self, builder: Builder) -> Hashable:
        """Return something that is equal for formulas that are written alike."""
        raise NotImplementedError

    def known(self, builder: Builder) -> int | None:
        """Return the literal that equals it, if there is one already."""
        literal: int | None = builder.shared.get(("equals", self.key(builder)))
        return literal

    def reified(self, builder: Builder) -> int:
        return builder.share(("equals", self.key(builder)), partial(_both_ways, builder, self))

    def implied(self, builder: Builder) -> int:
        known = self.known(builder)
        if known is not None:
            return known
        return builder.share(("implies", self.key(builder)), partial(_one_way, builder, self))


def _one_way(builder: Builder, formula: Formula) -> int:
    literal = builder.fresh()
    formula.enforce(builder, (literal,))
    return literal


def _both_ways(builder: Builder, formula: Formula) -> int:
    literal, opposite = _one_way(builder, formula), ~formula
    opposite.enforce(builder, (~literal,))
    builder.shared["equals", opposite.key(builder)] = ~literal
    return literal


Condition: TypeAlias = int | Formula


def require(builder: Builder, condition: Condition, when: Guard = ()) -> None:
    """Make a condition hold whenever every literal of `when` is true."""
    if len(when) > 1 or TRUE in when or FALSE in when:
        guard = dict.fromkeys(when)
        guard.pop(TRUE, None)
        if FALSE in guard or not guard.keys().isdisjoint([~literal for literal in guard]):
            return
        when = tuple(guard)
    if not isinstance(condition, int):
        formula = condition
        if not (when and formula.atomic):
            formula.enforce(builder, when)
            return
        condition = formula.reified(builder)
    if condition != TRUE:
        builder.clause([*[~literal for literal in when], condition])


def reify(builder: Builder, condition: Condition) -> int:
    """Return a literal that is true exactly when a condition holds."""
    if isinstance(condition, int):
        return condition
    formula = condition
    return formula.reified(builder)


def conjunction(parts: Iterable[Condition]) -> Condition:
    return _join(parts, True)


def disjunction(parts: Iterable[Condition]) -> Condition:
    return _join(parts, False)


def equivalence(builder: Builder, first: Condition, second: Condition) -> Condition:
    if isinstance(second, int) or (second.atomic and not isinstance(first, int)):
        first, second = second, first
    literal = reify(builder, first)
    if literal in (TRUE, FALSE):
        return second if literal == TRUE else ~second
    if second in (TRUE, FALSE):
        return literal if second == TRUE else ~literal
    return _Equivalence(literal, second)


def _join(parts: Iterable[Condition], every: bool) -> Condition:
    neutral, decisive = (TRUE, FALSE) if every else (FALSE, TRUE)
    distinct = {part: None for part in parts if part != neutral}
    if decisive in distinct:
        return decisive
    if len(distinct) > 1:
        return _Junction(list(distinct), every)
    return next(iter(distinct), neutral)


def _is_simple(condition: Condition) -> bool:
    """Whether it is a literal or an atom."""
    return isinstance(condition, int) or condition.atomic


class _Junction(Formula):
    """All of `parts` hold if `every`; otherwise at least one does."""

    __slots__ = ("_enforced", "_implied", "_literal", "_negation", "every", "parts")

    def __init__(self, parts: list[Condition], every: bool) -> None:
        self.parts, self.every, self.atomic, self.depth = parts, every, False, 1
        for part in parts:
            if not isinstance(part, int):
                self.depth = max(self.depth, 1 + part.depth)
        self._negation: _Junction | None = None
        # A junction can be reached along many paths. These keep each visit after the first short.
        self._literal: int | None = None
        self._implied: int | None = None
        self._enforced = False

    def __invert__(self) -> _Junction:
        if self._negation is None:
            self._negation = _Junction([~part for part in self.parts], not self.every)
            self._negation._negation = self
        return self._negation

    def known(self, builder: Builder) -> int | None:
        if self._literal is None and self._negation is not None:
            opposite = self._negation._literal
            return None if opposite is None else ~opposite
        return self._literal

    def reified(self, builder: Builder) -> int:
        self._literal = self.known(builder)
        if self._literal is None:
            literals = [reify(builder, part) for part in self._members()]
            self._literal = builder.gate(literals, self.every)
        return self._literal

    def implied(self, builder: Builder) -> int:
        if self._implied is None:
            self._implied = self.known(builder)
        if self._implied is None:
            if all([_is_simple(part) for part in self._members()]):
                self._implied = self.reified(builder)  # the converse is only clauses, and prunes
            else:
                self._implied = builder.share(None, partial(self._switch, builder))
        return self._implied

    def enforce(self, builder: Builder, when: Guard) -> None:
        if self._enforced and self.depth > 1:
            require(builder, self.implied(builder), when)
        else:
            self._enforced = True
            self._spell_out(builder, when)

    def _switch(self, builder: Builder) -> int:
        literal = builder.fresh()
        self._spell_out(builder, (literal,))
        return literal

    def _spell_out(self, builder: Builder, when: Guard) -> None:
        members = self._members()
        if self.every:
            for part in members:
                require(builder, part, when)
            return
        guard, formulas = list(when), []
        for part in members:
            if isinstance(part, int) or part.atomic:
                guard.append(~reify(builder, part))
            elif (known := part.known(builder)) is not None:
                guard.append(~known)
            else:
                formulas.append(part)
        if len(formulas) == 1 and (len(guard) <= 2 or not formulas[0].depth):
            require(builder, formulas[0], tuple(guard))
        elif len(formulas) == 2 and len(guard) <= 2:
            choice = builder.fresh()
            require(builder, formulas[0], (choice, *guard))
            require(builder, formulas[1], (~choice, *guard))
        else:
            options = [formula.implied(builder) for formula in formulas]
            builder.clause([~literal for literal in guard] + options)

    def _members(self) -> list[Condition]:
        """Return the parts, with those of nested junctions of the same kind in their place."""
        if self.depth == 1:
            return self.parts
        members, seen, stack = [], set(), self.parts[::-1]
        while stack:
            part = stack.pop()
            if part not in seen:
                seen.add(part)
                inner = part if type(part) is _Junction else None
                if inner is not None and inner.every == self.every and inner._literal is None:
                    stack += inner.parts[::-1]
                else:
                    members.append(part)
        return members


class _Equivalence(Formula):
    """`literal` is true exactly when `other` holds."""

    __slots__ = ("literal", "other")

    def __init__(self, literal: int, other: Condition) -> None:
        self.literal, self.other, self.atomic = literal, other, False
        self.depth = 1 if isinstance(other, int) else 1 + other.depth

    def __invert__(self) -> Formula:
        return _Equivalence(~self.literal, self.other)

    def key(self, builder: Builder) -> Hashable:
        first, second = self.literal, reify(builder, self.other)
        pair = frozenset((max(first, ~first), max(second, ~second)))
        return "same" if (first < 0) == (second < 0) else "opposite", pair

    def enforce(self, builder: Builder, when: Guard) -> None:
        other = self.other
        if when:
            other = reify(builder, other)
        elif isinstance(other, _Junction):
            whole = other
            other = _join([reify(builder, part) for part in whole._members()], whole.every)
        require(builder, other, (*when, self.literal))
        require(builder, ~other, (*when, ~self.literal))
