"""The annotations of the solve item: search, restarts and warm starts. Others are passed over."""

import re

from adapters.formats.assembly import Refusal, same_length
from adapters.formats.flatzinc.annotations import split_arguments
from adapters.formats.flatzinc.program import Search, SetTerm, Term
from adapters.formats.flatzinc.values import Values, compact, number
from adapters.formats.source import quoted
from adapters.model.search_order import VARIABLE_RULES, Restarts

_VARIABLE_RULES = {
    **{name: name for name in VARIABLE_RULES},
    "random_order": "random",
    "impact": "dom_w_deg",
}
_VALUE_RULES = {
    **{f"indomain_{name}": name for name in ("max", "split", "reverse_split", "median", "middle")},
    **dict.fromkeys(("indomain_random", "indomain_split_random", "outdomain_random"), "random"),
    **dict.fromkeys(("indomain_interval", "outdomain_median"), "split"),
    "outdomain_min": "not_min",
    "outdomain_max": "not_max",
}
_ARGUMENTS = {
    **dict.fromkeys(("seq_search", "warm_start_array"), 1),
    **dict.fromkeys(("int_search", "bool_search", "set_search"), 3),
    **dict.fromkeys(("restart_luby", "restart_linear", "restart_constant"), 1),
    **dict.fromkeys(("restart_geometric", "warm_start"), 2),
}
"""How many arguments of each annotation are read."""
_DECIMAL = re.compile(r"[0-9]{1,18}(?:\.[0-9]{1,30})?(?:[eE][-+]?[0-9]{1,2})?")


def read_search(notes: list[tuple[str, str]], values: Values) -> Search:
    """`notes` has the name of each annotation, and the text of its arguments."""
    search, pending = Search(), notes[::-1]
    while pending:
        name, inside = pending.pop()
        if name not in _ARGUMENTS:
            continue
        arguments = split_arguments(compact(inside))
        if len(arguments) < _ARGUMENTS[name]:
            raise Refusal(f"{name} takes {_ARGUMENTS[name]} arguments, not {len(arguments)}")
        if name in ("seq_search", "warm_start_array"):
            calls = [part.partition("(") for part in split_arguments(arguments[0][1:-1])]
            pending += [(head, rest[:-1]) for head, _, rest in reversed(calls)]
        elif name == "warm_start":
            search.start += _warm_start(arguments[0], arguments[1], values)
        elif name.startswith("restart"):
            search.restarts = _restarts(name.removeprefix("restart_"), arguments, values)
        elif name == "set_search":
            search.phases.append(_set_phase(values.set_array(arguments[0]), arguments[2]))
        else:
            choose = _VARIABLE_RULES.get(arguments[1], "input_order")
            value = _VALUE_RULES.get(arguments[2], "min")
            search.phases.append((values.argument("I", arguments[0], []), choose, value))
    return search


def _set_phase(sets: list[SetTerm], choice: str) -> tuple[list[Term], str, str]:
    """Take the sets in turn, and put each element in or leave it out, from one end."""
    step = -1 if choice.endswith("max") else 1
    bits = [bit for each in sets for bit in each.terms[::step]]
    return bits, "input_order", "min" if choice.startswith("outdomain") else "max"


def _restarts(kind: str, arguments: list[str], values: Values) -> Restarts:
    scale = max(number(values.term(arguments[-1])), 1)
    if kind != "geometric":
        return Restarts(kind, scale)
    if not _DECIMAL.fullmatch(arguments[0]):
        raise Refusal(f"restart_geometric needs a factor, not {quoted(arguments[0])}")
    return Restarts(kind, scale, min(max(float(arguments[0]), 1), 10**9))


def _warm_start(variables: str, wishes: str, values: Values) -> list[tuple[Term, int]]:
    """Return what is wished for each variable. A wish may be absent, `<>`."""
    if not values.is_set_array(variables) and not values.is_set_array(wishes):
        terms = values.array(variables)
        listed = wishes in values.arrays
        given = values.arrays[wishes] if listed else split_arguments(wishes[1:-1])
        same_length("the variables and the values of warm_start", terms, given)
        pairs = [pair for pair in zip(terms, given, strict=True) if pair[1] != "<>"]
        return [(term, number(wish if listed else values.term(wish))) for term, wish in pairs]  # type: ignore[arg-type]
    sets, wished = values.set_array(variables), values.set_array(wishes)
    same_length("the variables and the values of warm_start", sets, wished)
    return [
        (bit, int(at in wish.universe))
        for each, wish in zip(sets, wished, strict=True)
        for at, bit in (each.bits or {}).items()
    ]
