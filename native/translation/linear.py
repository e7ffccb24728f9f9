# mypy: disable-error-code="attr-defined"
"""Clauses, atoms and linear constraints, each as the cheapest thing that the kernel has for it."""

from dataclasses import dataclass
from math import inf, prod
from typing import Any

import cython
from cython.cimports.native.kernel.kernel import Kernel
from cython.cimports.native.kernel.literals import Lit, at_least
from cython.cimports.native.kernel.literals import negated as opposite

from adapters.flat import primitives as flat
from native.kernel.kernel import LARGEST
from native.kernel.notation import TRUE, Literal, Terms, negated
from native.propagators.linear import Linear
from native.propagators.not_equal import NotEqual
from native.translation.translation import SMALL_DOMAIN, Translation, require_fit

_MOST_LISTED_TERMS = 4  # of a `!=` whose variables get a Boolean for each value


@dataclass(frozen=True)
class Side:
    """One side of a `!=`, under a Boolean that the flat model does not have."""

    terms: Terms
    bound: int
    conditions: list[Literal]

    def post(self, to: Translation) -> None:
        at_most(to, self.terms, self.bound, self.conditions)
        to.only_differences &= not to.account_for(self)


def post_clause(to: Translation, clause: flat.Clause) -> None:
    """Most of a large model is clauses, so this goes straight to the kernel's store."""
    kernel: Kernel = to.kernel
    aliases: dict = to.aliases
    numbers: dict = to.numbers
    literals: list = clause.literals
    for literal in literals:  # making a variable can use the draft
        if (at := literal if literal >= 0 else ~literal) not in aliases and at not in numbers:
            to.var(at)
    kernel.undo(0)
    kernel.nogoods.draft.clear()
    for literal in literals:
        alias = aliases.get(at := literal if literal >= 0 else ~literal)
        lit: Lit = at_least(numbers[at], 1) if alias is None else kernel.trail.literal(alias)
        kernel.nogoods.draft.push_back(lit if literal >= 0 else opposite(lit))
    kernel.nogoods.draft.push_back(opposite(kernel.guard))
    kernel.nogoods.add_draft(0, 0)
    if len(literals) > 1:
        to.only_differences = False


def post_atom(to: Translation, atom: flat.Atom) -> None:
    var = to.var(atom.variable)
    value = max(-LARGEST - 1, min(atom.value, LARGEST + 1))
    to.aliases[atom.boolean] = (var, value) if atom.op == ">=" else to.kernel.equals(var, value)


def post_linear(to: Translation, linear: flat.Linear) -> None:
    numbers: dict = to.numbers
    terms = []
    for factor, at in zip(linear.coefficients, linear.variables, strict=True):
        var = numbers.get(at) or to.var(at)
        terms.append((factor, var) if factor > 0 else (-factor, var ^ 1))
    conditions = [to.lit(literal) for literal in linear.when]
    if linear.op == "<=":
        at_most(to, terms, linear.bound, conditions)
    elif linear.op == "==":
        equal(to, terms, linear.bound, conditions)
    else:
        differ(to, terms, linear.bound, conditions)


def at_most(to: Translation, terms: Terms, bound: int, conditions: list[Literal]) -> None:
    """If all conditions hold, the terms sum to at most `bound`."""
    guards = conditions if to.guard is TRUE else [*conditions, to.guard]
    if _is_difference(terms) and len(guards) < 2 and abs(bound) < LARGEST:
        if conditions:
            to.only_differences = False
            to.times.update((terms[0][1] & ~1, terms[1][1] & ~1))
        to.kernel.add_edge(terms[0][1], terms[1][1] ^ 1, -bound, *guards)
        return
    unless = [negated(condition) for condition in conditions]
    kernel: Kernel = to.kernel
    loose = []
    spare, reach, size = bound, 0, 0  # with each term at its least; what they can add; their size
    least_factor: Any = inf
    for factor, var in terms:
        at: cython.int = kernel.trail.variable(var)
        lo: Any = kernel.trail.root[at]
        hi: Any = -kernel.trail.root[at ^ 1]
        spare -= factor * lo
        if lo == hi:
            bound -= factor * lo
            continue
        loose.append((factor, var))
        reach, size = reach + factor * (hi - lo), size + factor * max(-lo, hi)
        least_factor = min(least_factor, factor)
    if reach <= spare:
        return
    if spare < 0:
        to.clause(unless)
    elif len(loose) == 1:
        ((factor, var),) = loose
        to.clause([*unless, (var ^ 1, -(bound // factor))])
    elif least_factor >= reach - spare:  # any one term's first step suffices
        to.clause([*unless, *[(var ^ 1, 1 - kernel.root_bounds(var)[1]) for _, var in loose]])
    else:
        require_fit(abs(bound) + size)
        Linear(kernel, loose, bound, conditions)


def equal(to: Translation, terms: Terms, total: int, conditions: list[Literal]) -> None:
    """If all conditions hold, the terms sum to `total`."""
    if len(terms) == 1 and conditions and total % terms[0][0] == 0:
        value = to.kernel.equals(terms[0][1], total // terms[0][0])
        to.clause([*map(negated, conditions), value])
        return
    at_most(to, terms, total, conditions)
    at_most(to, [(factor, var ^ 1) for factor, var in terms], -total, conditions)
    if _is_difference(terms):
        guards = conditions if to.guard is TRUE else [*conditions, to.guard]
        to.equalities.append((terms[0][1], terms[1][1] ^ 1, total, guards))


def differ(to: Translation, terms: Terms, total: int, conditions: list[Literal]) -> None:
    """If all conditions hold, the terms do not sum to `total`."""
    if len(terms) == 1:
        if total % terms[0][0] == 0:
            value = to.kernel.equals(terms[0][1], total // terms[0][0])
            to.clause([*map(negated, conditions), negated(value)])
        return
    reach = sum([factor * to.magnitude(var) for factor, var in terms])
    if abs(total) > reach:
        return
    require_fit(reach + abs(total))
    if _has_many_combinations(to, terms):
        # Ruling out one combination of values at a time would never end, so choose a side.
        below = to.new_literal()
        mirrored = [(factor, var ^ 1) for factor, var in terms]
        Side(terms, total - 1, [*conditions, below]).post(to)
        Side(mirrored, -total - 1, [*conditions, negated(below)]).post(to)
        return
    for _, var in terms if len(terms) <= _MOST_LISTED_TERMS else ():
        to.encode(var & ~1)
    NotEqual(to.kernel, terms, total, conditions)


def _is_difference(terms: Terms) -> bool:
    return len(terms) == 2 and terms[0][0] == terms[1][0] == 1


def _has_many_combinations(to: Translation, terms: Terms) -> bool:
    """Whether all terms but the widest can take more values together than a small domain has."""
    widths = [hi - lo + 1 for lo, hi in [to.kernel.root_bounds(var) for _, var in terms]]
    if prod(widths) <= SMALL_DOMAIN * max(widths):
        return False
    sizes = [to.kernel.count_values(var, SMALL_DOMAIN + 1) for _, var in terms]
    return prod(sizes) > SMALL_DOMAIN * max(sizes)
