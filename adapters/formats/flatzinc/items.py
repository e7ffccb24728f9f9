"""FlatZinc's items, whichever form they came in: declarations, constraints and the goal."""

import re
from collections.abc import Sized
from typing import Any

from adapters.formats import limits
from adapters.formats.assembly import Allowance, Refusal, Unhandled
from adapters.formats.flatzinc.bounds import is_vast
from adapters.formats.flatzinc.builtins import BUILTINS, CONNECTIVES
from adapters.formats.flatzinc.globals import GLOBALS
from adapters.formats.flatzinc.program import Call, Output, Predicate, Program, SetTerm, Term
from adapters.formats.flatzinc.search import read_search
from adapters.formats.flatzinc.sets import SETS
from adapters.formats.flatzinc.values import NO_FLOATS, Values, all_boolean, compact, number
from adapters.formats.source import quoted
from adapters.model.domain import BOOLEAN, Domain

_SET_OF = re.compile(r"set\s++of\b\s*+(.+)", re.DOTALL)
_SET_IN = BUILTINS["set_in"]

_Meaning = tuple[str, Predicate, bool, bool]
"""A name that calls can share, its predicate, whether that is reified, and whether by half."""


def _meaning(name: str, count: int) -> _Meaning:
    base = name.removeprefix("fzn_")
    suffix = next((suffix for suffix in ("_reif", "_imp") if base.endswith(suffix)), "")
    base = base.removesuffix(suffix).removesuffix("_par")
    predicate = BUILTINS.get(base) or GLOBALS.get(base) or SETS.get(base)
    if predicate is None:
        if not {"float", "int2float"}.isdisjoint(name.split("_")):
            raise Unhandled(NO_FLOATS)
        raise Unhandled(
            f"unknown predicate {quoted(name)}: compile the model for Pathmend, "
            "with minizinc -c --solver pathmend"
        )
    reified = bool(suffix) or (base in CONNECTIVES and count > len(predicate.signature))
    if count != len(predicate.signature) + reified:
        raise Refusal(f"{name} takes {len(predicate.signature) + reified} arguments, not {count}")
    return name, predicate, reified, suffix == "_imp"


class Items:
    """Gathers a program. Values come as the text form writes them, without white space."""

    def __init__(self) -> None:
        self.program, self.values, self.line = Program(), Values(), 1
        self._variables = Allowance(limits.MAX_VARIABLES, "variables")
        self._meanings: dict[tuple[str, int], _Meaning] = {}
        self._plain: dict[str, Domain] = {}
        """The domain of each type whose variables need no constraint."""

    def constraint(self, name: str, tokens: list[str]) -> Call:
        values, key = self.values, (name, len(tokens))
        meaning = self._meanings.get(key) or self._meanings.setdefault(key, _meaning(*key))
        name, predicate, reified, half = meaning
        terms: list[Term] = []
        arguments: list[Any]
        signature = predicate.signature
        if predicate is _SET_IN and values.is_set_variable(tokens[1]):
            predicate, arguments = SETS["set_in"], values.membership(tokens[0], tokens[1], terms)
        else:
            arguments = [
                values.argument(signature[at], tokens[at], terms) for at in range(len(signature))
            ]
        if predicate.vet is not None:
            values.terms.spend(predicate.vet(*arguments))
        call = Call(name, self.line, predicate, arguments, terms)
        if reified:
            call.control, call.half = values.argument("b", tokens[-1], terms), half
        self.program.calls.append(call)
        return call

    def solve(self, method: str, objective: str | None, notes: list[tuple[str, str]]) -> None:
        """`notes` has the name of each annotation, and the text of its arguments."""
        self.program.search = read_search(notes, self.values)
        if method != "satisfy":
            self.program.objective = self.values.term(objective or "")
            self.program.sign = 1 if method == "minimize" else -1

    def declare(
        self,
        name: str,
        kind: str,
        variable: bool,
        size: int | None,
        value: str | None,
        introduced: bool,
    ) -> None:
        """Declare a variable or a parameter or, with a `size`, an array of them."""
        values = self.values
        if values.declared(name):
            raise Refusal(f"{quoted(name)} is declared twice")
        if variable and size is None and value is None and kind in self._plain:
            self._variables.spend(1)
            term = values.named[name] = Term(name, self._plain[kind], kind == "bool")
            term.auxiliary = introduced
            self.program.variables.append(term)
            return
        if value is None and not variable:
            raise Refusal(f"the parameter {quoted(name)} has no value")
        if kind.endswith("float"):
            if variable:
                raise Unhandled(NO_FLOATS)
            values.floats.add(name)
            return
        made = len(self.program.variables)
        if kind[:3] == "set" and (elements := _SET_OF.fullmatch(kind)):
            self._sets(name, self._domain(elements[1]), size, value)
        else:
            self._numbers(name, kind, variable, size, value)
        if introduced:
            for term in self.program.variables[made:]:
                term.auxiliary = True

    def output(self, name: str, index_sets: list[str] | None) -> None:
        """Show a variable in each solution or, with `index_sets`, an array."""
        values = self.values
        terms: list[Term] = []
        of_sets = name in values.set_arrays or name in values.set_variables or name in values.sets
        letter = "v" if of_sets else "i"
        found = values.argument(letter if index_sets is None else letter.upper(), name, terms)
        if index_sets is not None:
            size = 1
            for token in index_sets:
                size = min(size * values.set(token).size, 2**64)
            if size != len(found) or not index_sets:
                listed = ",".join(index_sets)[:40]
                raise Refusal(
                    f"output_array([{listed}]) does not fit the {len(found)} items of {name}"
                )
        sets = None if not of_sets else [found] if index_sets is None else found
        self.program.outputs.append(Output(name, terms, index_sets, sets))

    def _domain(self, kind: str) -> Domain | None:
        if kind in ("bool", "int"):
            return BOOLEAN if kind == "bool" else None
        return self.values.sets.get(kind) or self.values.set(compact(kind))

    def _numbers(
        self, name: str, kind: str, variable: bool, size: int | None, value: str | None
    ) -> None:
        values, boolean, domain = self.values, kind == "bool", self._domain(kind)
        if size is not None:
            terms = values.arrays[name] = self._array(name, size, domain, boolean, value)
        elif variable:
            term = values.named[name] = self._variable(name, domain, boolean, value)
            if domain is not None and term.domain is domain:
                self._plain[kind] = domain
            return
        else:
            terms = [values.named.setdefault(name, values.term(value or ""))]
        for term in () if variable else terms:
            if term.name:
                number(term)  # which refuses it
        if boolean and not all_boolean(terms):
            raise Refusal(f"{quoted(name)} is declared Boolean, but its value is not")

    def _variable(self, name: str, domain: Domain | None, boolean: bool, value: str | None) -> Term:
        self._variables.spend(1)
        empty = domain is not None and not domain
        # No solver takes such a domain whole. It counts as unbounded, and becomes a constraint.
        vast = domain is not None and domain is not BOOLEAN and not empty and is_vast(domain)
        term = Term(name, BOOLEAN if empty else None if vast else domain, boolean)
        self.program.variables.append(term)
        if empty or vast:
            self._implicit(name, BUILTINS["set_in"], [term, domain], [term])
        if value is not None:
            same = self.values.argument("b" if boolean else "i", value, [])
            self._implicit(name, BUILTINS["int_eq"], [term, same], [term, same]).defines = term
        return term

    def _cells(self, name: str, size: int) -> list[str]:
        self._variables.foresee(size)
        return [f"{name}[{at}]" for at in range(1, size + 1)]

    def _array(
        self, name: str, size: int, domain: Domain | None, boolean: bool, value: str | None
    ) -> list[Term]:
        if value is None:
            return [self._variable(cell, domain, boolean, None) for cell in self._cells(name, size)]
        terms = self.values.array(value)
        self.values.terms.spend(0 if value.startswith("[") else len(terms))
        _require_size(name, size, terms)
        if domain is not None and not boolean:
            for term in terms:
                if term.domain is None or (term.domain is not domain and term.domain - domain):
                    self._implicit(name, BUILTINS["set_in"], [term, domain], [term])
        return terms

    def _sets(
        self, name: str, universe: Domain | None, size: int | None, value: str | None
    ) -> None:
        values = self.values
        if value is None:
            cells = [name] if size is None else self._cells(name, size)
            sets = [self._set_variable(cell, universe) for cell in cells]
        else:
            sets = [values.any_set(value)] if size is None else values.set_array(value)
            for each in sets:
                if universe is not None and not each.universe <= universe:
                    pair: list[object] = [each, SetTerm(universe)]
                    self._implicit(name, SETS["set_subset"], pair, each.terms)
        if size is not None:
            _require_size(name, size, sets)
            values.set_arrays[name] = sets
        elif sets[0].bits is None:
            values.sets[name] = sets[0].universe
        else:
            values.set_variables[name] = sets[0]

    def _set_variable(self, name: str, universe: Domain | None) -> SetTerm:
        if universe is None:
            raise Unhandled(f"the set {quoted(name)} is unbounded: declare what it may hold")
        self._variables.foresee(universe.size)
        bits = {at: self._variable(f"{name}[{at}]", BOOLEAN, True, None) for at in universe}
        return SetTerm(universe, bits)

    def _implicit(
        self, name: str, predicate: Predicate, arguments: list[object], terms: list[Term]
    ) -> Call:
        """Add a constraint that a declaration states."""
        call = Call(f"declaration of {name}", self.line, predicate, arguments, terms)
        self.program.calls.append(call)
        return call


def _require_size(name: str, size: int, items: Sized) -> None:
    if len(items) != size:
        raise Refusal(f"{quoted(name)} is declared with {size} items but has {len(items)}")
