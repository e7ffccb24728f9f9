"""Finds the half-reified constraints that may as well be reified in full.

`b -> c` leaves `b` free to be false where `c` holds. If nothing can be broken by `b` rising to
true, then `b == c` leaves the other variables the same solutions, and `c` can stand for `b`.
"""

from adapters.formats.flatzinc.builtins import BUILTINS
from adapters.formats.flatzinc.program import Call, Program, Term
from adapters.formats.source import heed_signals

_AS_INTEGER = BUILTINS["bool2int"]


def completable(program: Program, kept: set[Term]) -> set[Call]:
    """Return those calls. The values of the `kept` terms matter to someone."""
    if not any([call.half for call in program.calls]):
        return set()
    definitions: dict[Term, Call] = {}
    held: list[Term | None] = [*kept, program.objective]  # terms that are not free to rise
    for call in program.calls:
        heed_signals()
        result = call.control
        if result is None and call.predicate is _AS_INTEGER:
            result = call.arguments[1]
        else:
            held += _opposed(call)
        if result is None:
            continue
        free = result.auxiliary and result.lo == 0 and result.hi == 1 and result not in definitions
        if free:
            definitions[result] = call
        elif call.half:
            held.append(result)
        elif call.control is None or result.lo == 0:
            held += call.terms
    while held:
        definition = definitions.pop(held.pop(), None)  # type: ignore[arg-type]
        if definition is not None and not definition.half:
            held += definition.terms
    return {call for call in definitions.values() if call.half}


def _opposed(call: Call) -> list[Term]:
    """Return the terms whose rise could make a call's predicate false."""
    predicate = call.predicate
    if predicate.opposed is not None:
        return predicate.opposed(*call.arguments)
    return call.terms if call.control is None else call.terms[:-1]
