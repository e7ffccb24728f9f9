"""Replaces introduced variables by the expressions that define them.

A variable goes only if its definition always has a value, and always one within its domain. The
definition then rules nothing out, so dropping it keeps the solutions as they are. A variable that
a search annotation names stays.
"""

from adapters.formats.flatzinc.polarity import completable
from adapters.formats.flatzinc.program import Call, Program, Term, exprs
from adapters.formats.source import heed_signals
from adapters.model.domain import sum_range
from adapters.model.expressions import Comparison, Const, Constraint, Expr, Sum
from adapters.model.shapes import weighted_sum

_SMALL = 12
"""A definition that several constraints use is repeated in each only up to this many terms."""
_DEEPEST = 16  # definitions within definitions, folded into one expression
_LONGEST_CHAIN = 2_000
"""The terms of a definition that includes other definitions; sums are copied at each step."""


def foldable(program: Program) -> list[Term]:
    """Return the variables to replace, each after those that its `definition` uses."""
    searched = {term for terms, _, _ in program.search.phases for term in terms}
    completed = completable(program, searched)
    stack: list[Term] = []
    for call in program.calls:
        for term in call.terms:
            term.uses += 1
        target = None if call.half and call not in completed else _target(call)
        if target is None or target.definition is not None:
            continue
        if target.auxiliary and target not in searched:
            target.definition = call
            stack.append(target)
            heed_signals()
    if program.objective is not None:
        program.objective.uses += 1
    stack.reverse()
    return _chosen(stack)


def _chosen(stack: list[Term]) -> list[Term]:
    """Give each candidate its `size` and `depth`, or else take its `definition` away."""
    chosen: list[Term] = []
    entered: set[Term] = set()
    cyclic: set[Term] = set()
    while stack:
        term = stack[-1]
        call = term.definition
        if call is None or term.depth:
            stack.pop()
            continue
        size, depth, needed = len(call.terms), 0, []
        for used in call.terms:
            if used.depth:
                size, depth = size + used.size, max(depth, used.depth)
            elif used.definition is not None and used is not term:
                needed.append(used)
        if needed and term not in entered:
            entered.add(term)
            cyclic.update(entered.intersection(needed))
            stack += [used for used in needed if used not in entered]
            continue
        modest = size <= _SMALL if term.uses > 2 else not depth or size <= _LONGEST_CHAIN
        if modest and depth < _DEEPEST and term not in cyclic and _rules_out_nothing(term, call):
            term.size, term.depth, call.folded = size, depth + 1, True
            chosen.append(term)
            heed_signals()
        else:
            term.definition = None
    return chosen


def _target(call: Call) -> Term | None:
    """Return the variable that a call could define."""
    if call.control is not None:
        return call.control
    if call.predicate.result is not None:
        result: Term = call.arguments[call.predicate.result]
        return result
    return call.defines if call.predicate.linear is not None else None


def _solved_for(term: Term, call: Call) -> tuple[list[int], list[Term], int] | None:
    """Return the weights, terms and constant of the sum that a linear call makes `term` equal."""
    assert call.predicate.linear is not None
    linear = call.predicate.linear(*call.arguments)
    weights, terms = list(linear.weights), list(linear.terms)
    at = terms.index(term)
    own = weights.pop(at)
    del terms[at]
    if not linear.exact or abs(own) != 1:
        return None
    return [-own * weight for weight in weights], terms, own * linear.bound


def _rules_out_nothing(term: Term, call: Call) -> bool:
    predicate = call.predicate
    if call.terms.count(term) != 1 or term.domain is None:
        return False
    if call.control is not None:
        return term.lo == 0 and term.hi == 1
    if predicate.span is not None:
        operands = call.operands()
        if predicate.total is not None and not predicate.total(*operands):
            return False
        lo, hi = predicate.span(*operands)
    else:
        solved = _solved_for(term, call)
        # A shared sum of several terms is better kept: solvers can then bound it once for all.
        if solved is None or (term.uses > 2 and len(solved[1]) > 1):
            return False
        lo, hi = sum_range(*solved)
    if len(ranges := term.domain.ranges) == 1:
        return term.lo <= lo and hi <= term.hi
    return any([first <= lo and hi <= last for first, last in ranges])


def relation(call: Call) -> Constraint:
    """Return what a call's predicate says of its arguments, whatever its control."""
    predicate = call.predicate
    if predicate.result is None:
        whole: Constraint = predicate.build(*call.arguments)
        return whole
    return Comparison(
        "==", predicate.build(*call.operands()), call.arguments[predicate.result].expr
    )


def definition(term: Term, call: Call) -> Expr:
    """Return the expression that replaces a variable that `foldable` chose."""
    if call.control is not None:
        return relation(call)
    value: Expr
    if call.predicate.result is not None:
        value = call.predicate.build(*call.operands())
    else:
        solved = _solved_for(term, call)
        assert solved is not None
        value = _plain(weighted_sum(exprs(solved[1]), solved[0], solved[2]))
    if term.boolean and not (isinstance(value, Constraint) or type(value) is Const):
        return Comparison("==", value, Const(1))
    return value


def _plain(whole: Sum) -> Expr:
    """Return a sum of no terms as a constant, and a sum of just one as that term."""
    if not whole.size:
        return Const(whole.constant)
    return whole.args[0] if whole.coefficients == [1] and not whole.constant else whole
