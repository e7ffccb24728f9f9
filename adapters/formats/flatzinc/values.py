"""The names that a FlatZinc file declares, and the literals that it writes."""

import re
from typing import Any, TypeVar

from adapters.formats.assembly import Refusal, Unhandled, term_allowance, within_64_bits
from adapters.formats.flatzinc.program import Numbers, SetTerm, Term
from adapters.formats.source import PIECE, heed_signals, pieces, quoted
from adapters.model.domain import Domain

NO_FLOATS = "floats are not supported: Pathmend solves over integers, Booleans and sets"

_TERMS_AT_ONCE = 2**14

_Item = TypeVar("_Item")

_INTEGER = re.compile(r"[-+]?(?:[0-9]+|(0x[0-9A-Fa-f]+|0o[0-7]+))")
_FLOAT = re.compile(r"[-+]?[0-9]++(?:\.[0-9]|[eE][-+]?[0-9])")
_ACCESS = re.compile(r"(\w+)\[([0-9]{1,18})\]")
_SPACE_IN_WORD = re.compile(r"\w \w")


def compact(text: str) -> str:
    """Return an expression without its white space."""
    for mark in text:
        if not " " < mark <= "~":
            break
    else:
        return text
    if len(text) > 2 * PIECE and len(parts := list(pieces(text, ","))) > 1:
        return ",".join([compact(part) for part in parts])
    words = text.split()
    if len(words) > 1 and _SPACE_IN_WORD.search(spaced := " ".join(words)):
        raise Refusal(f"a comma or a semicolon is missing in {quoted(spaced)}")
    return "".join(words)


def split_items(text: str) -> list[str]:
    """Split at the commas that no brackets enclose."""
    items, at, size = [], 0, len(text)
    while at < size:
        end = _item_end(text, at)
        if end == at or end + 1 == size or (end < size and text[end] != ","):
            raise Refusal(f"misplaced brackets or commas in {quoted(text)}")
        items.append(text[at:end])
        at = end + 1
    return items


def _item_end(text: str, start: int) -> int:
    """Return where an array, a set or any other item ends, or `start` if it is never closed."""
    first, size = text[start], len(text)
    if first == "{":
        return max(start, text.find("}", start) + 1)
    if first != "[":
        end = text.find(",", start)
        return size if end < 0 else end
    depth = 0
    for end in range(start, size):
        mark = text[end]
        if mark == "[":
            depth += 1
        elif mark == "]" and (depth := depth - 1) == 0:
            return end + 1
    return start


def integer(token: str) -> int:
    if not (match := _INTEGER.fullmatch(token)):
        if _FLOAT.match(token):
            raise Unhandled(NO_FLOATS)
        raise Refusal(f"expected an integer, not {quoted(token)}")
    return within_64_bits(token, 0 if match[1] else 10)


class Values:
    """Gives the term that a name or a literal stands for, and knows the other names too."""

    def __init__(self) -> None:
        self.named = {"true": Term.constant(1, True), "false": Term.constant(0, True)}
        self.arrays: dict[str, list[Term]] = {}
        self.sets: dict[str, Domain] = {}
        self.set_variables: dict[str, SetTerm] = {}
        self.set_arrays: dict[str, list[SetTerm]] = {}
        self.floats: set[str] = set()
        """Parameters that a file may declare but not use."""
        self.terms = term_allowance()
        self._numbers: dict[str, Numbers] = {}

    def term(self, token: str) -> Term:
        found = self.named.get(token)
        return self._unnamed(token) if found is None else found

    def _unnamed(self, token: str) -> Term:
        if token[:1].isdigit() or token[:1] in ("-", "+"):
            term = self.named[token] = Term.constant(integer(token))
            return term
        if access := _ACCESS.fullmatch(token):
            return _cell(self.array(access[1]), access)
        raise self._unexpected(token, "a variable or a value")

    def _unexpected(self, token: str, wanted: str) -> Refusal:
        if token in self.floats:
            return Unhandled(NO_FLOATS)
        if token.isidentifier() and not self.declared(token):
            return Refusal(f"{quoted(token)} is not declared")
        return Refusal(f"expected {wanted}, not {quoted(token)}")

    def declared(self, name: str) -> bool:
        return (
            name in self.named
            or name in self.arrays
            or name in self.sets
            or name in self.set_variables
            or name in self.set_arrays
            or name in self.floats
        )

    def array(self, token: str) -> list[Term]:
        if not (token.startswith("[") and token.endswith("]")):
            if token not in self.arrays:
                raise self._unexpected(token, "an array")
            return self.arrays[token]
        terms: list[Term] = []
        at, last = 1, len(token) - 1
        while at < last:
            end = token.find(",", at)
            end = last if end < 0 else end
            terms.append(self.term(token[at:end]))
            at = end + 1
            if not len(terms) % _TERMS_AT_ONCE:
                heed_signals()
        return terms

    def numbers(self, token: str) -> Numbers:
        found = self._numbers.get(token)
        if found is None:
            found = self._numbers[token] = Numbers([number(term) for term in self.array(token)])
        return found

    def set(self, token: str) -> Domain:
        """Return a named set, a range `1..5` or an enumeration `{1,3}`."""
        if token not in self.sets:
            if token.startswith("{") and token.endswith("}"):
                listed = split_items(token[1:-1].removesuffix(","))
                self.sets[token] = Domain.of(map(integer, listed))
            elif ".." in token:
                lo, _, hi = token.partition("..")
                self.sets[token] = Domain.between(integer(lo), integer(hi))
            else:
                raise self._unexpected(token, "a set of integers")
        return self.sets[token]

    def any_set(self, token: str) -> SetTerm:
        """Return a set variable or a constant."""
        if token in self.set_variables:
            return self.set_variables[token]
        if access := _ACCESS.fullmatch(token):
            return _cell(self.set_array(access[1]), access)
        return SetTerm(self.set(token))

    def set_array(self, token: str) -> list[SetTerm]:
        if token in self.set_arrays:
            return self.set_arrays[token]
        if self.arrays.get(token) == []:  # the JSON form gives an empty array no type
            return []
        if not (token.startswith("[") and token.endswith("]")):
            raise self._unexpected(token, "an array of sets")
        return list(map(self.any_set, split_items(token[1:-1].removesuffix(","))))

    def is_set_variable(self, token: str) -> bool:
        return token in self.set_variables or token.endswith("]")

    def is_set_array(self, token: str) -> bool:
        return token in self.set_arrays or "{" in token or ".." in token

    def membership(self, item: str, whole: str, mentioned: list[Term]) -> list[Any]:
        """Return the arguments of `set_in`. Of the set, a constant concerns only one element."""
        term, found = self.argument("i", item, mentioned), self.any_set(whole)
        if not term.name and found.bits is not None:
            bits = {term.lo: found.bits[term.lo]} if term.lo in found.bits else {}
            found = SetTerm(Domain.of(list(bits)), bits)
        self.terms.spend(len(found.bits or ()))
        mentioned += found.terms
        return [term, found]

    def argument(self, letter: str, token: str, mentioned: list[Term]) -> Any:
        """Return an argument of the type that a signature's letter names, noting its terms."""
        if letter in "ib":
            term = self.term(token)
            if letter == "b" and not term.boolean:
                raise Refusal(f"expected a Boolean, not {quoted(token)}")
            mentioned.append(term)
            return term
        if letter in "IB":
            terms = self.array(token)
            self.terms.spend(len(terms))
            if letter == "B" and not all_boolean(terms):
                raise Refusal(f"expected Booleans, not {quoted(token)}")
            mentioned += terms
            return terms
        if letter == "N":
            return self.numbers(token)
        if letter in "vV":
            sets = self.set_array(token) if letter == "V" else [self.any_set(token)]
            for each in sets:
                self.terms.spend(1 + len(each.bits or ()))
                mentioned += each.terms
            return sets if letter == "V" else sets[0]
        return number(self.term(token)) if letter == "n" else self.set(token)


def _cell(array: list[_Item], access: re.Match[str]) -> _Item:
    if not 1 <= int(access[2]) <= len(array):
        raise Refusal(f"{quoted(access[0])} is outside its array")
    return array[int(access[2]) - 1]


def all_boolean(terms: list[Term]) -> bool:
    for term in terms:  # noqa: SIM110 (a generator is slow)
        if not term.boolean:
            return False
    return True


def number(term: Term) -> int:
    if term.name:
        raise Refusal(f"expected a fixed value, not the variable {quoted(term.name)}")
    return int(term.lo)
