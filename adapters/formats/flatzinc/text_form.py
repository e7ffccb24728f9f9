"""FlatZinc as text: declarations, constraints and the solve item, each closed by a semicolon."""

import re
from functools import lru_cache

from adapters.formats import limits
from adapters.formats.assembly import Allowance, Refusal
from adapters.formats.flatzinc.annotations import annotations, each_annotation
from adapters.formats.flatzinc.items import Items
from adapters.formats.flatzinc.program import Call
from adapters.formats.flatzinc.values import compact, split_items
from adapters.formats.source import PIECE, heed_signals, quoted

_STRING_OR_COMMENT = re.compile(
    rf'[^"%/]{{1,{PIECE}}}+|"(?:[^"\\\n]++|\\.)*+"?|%[^\n]*+|/\*(?s:.*?)(?:\*/|\Z)'
)
"""It also matches the text in between, a piece at a time, so that no signal waits for it."""
_HEADER = re.compile(r"(?:\s*+%[^\n]*+){0,100}+")
_TYPE = re.compile(r"(?:array\s*+\[([^\]]*+)\]\s*+of\s++)?(var\b)?(.++)", re.DOTALL)
_PREDICATE = re.compile(r"predicate\s++\w++\s*+\([^()]*+\)\s*+")
_GOAL = re.compile(r"\b(?:satisfy|(minimize|maximize)\b\s*+([^\s()]++))\s*+\Z")
_RANGE = re.compile(r"(-?[0-9]{1,18})\.\.(-?[0-9]{1,18})")
_DEFINES = ":: defines_var("
_ITEMS_AT_ONCE = 1024

_Type = tuple[str, bool, int | None]
"""The type of a value or of an array's cells, whether they are variables, and an array's size."""


class TextForm:
    """Hands each item of a text to `items`. An item is the text from `start` up to `end`."""

    def __init__(self, items: Items) -> None:
        self._items = items
        self._strings: list[str] = []
        self._types: dict[str, _Type] = {}
        self._notes = lru_cache(64)(annotations)

    def read(self, text: str) -> None:
        items = self._items
        start = _HEADER.match(text).end()  # type: ignore[union-attr]
        if max([text.find(mark, start) for mark in ('"', "%", "/")]) >= 0:
            text, start = _STRING_OR_COMMENT.sub(self._blank, text), 0
        Allowance(limits.MAX_CONSTRAINTS + limits.MAX_VARIABLES, "items").spend(text.count(";"))
        items.values.terms.spend(text.count(",") // 4)
        counted, done, solved = 0, 0, False
        while not solved and (start := _past_space(text, start)) < len(text):
            while (counted := text.find("\n", counted, start)) >= 0:
                items.line, counted = items.line + 1, counted + 1
            counted, end = start, text.find(";", start)
            if end < 0:
                item = quoted(text[start:].strip())
                raise Refusal(f"{item} has no semicolon: is the file cut short?")
            solved = end > start and self._item(text, start, end)
            start, done = end + 1, done + 1
            if not done % _ITEMS_AT_ONCE:
                heed_signals()
        rest = _past_space(text, start)
        while rest < len(text) and text[rest] == ";":
            rest = _past_space(text, rest + 1)
        if not solved:
            items.line += text.count("\n", counted, len(text.rstrip()))
            raise Refusal("there is no solve item: is the file cut short?")
        if rest < len(text):
            items.line += text.count("\n", counted, rest)
            raise Refusal("nothing may follow the solve item")

    def _item(self, text: str, start: int, end: int) -> bool:
        """Read an item, and return whether it is the solve item."""
        if text.startswith("constraint", start):
            self._constraint(text, start, end)
        elif text.startswith("solve", start):
            self._solve(text[start + len("solve") : end])
            return True
        elif not text.startswith("predicate", start):
            self._declaration(text, start, end)
        elif not _PREDICATE.fullmatch(text, start, end):
            raise _unreadable(text, start, end)
        return False

    def _blank(self, match: re.Match[str]) -> str:
        """Replace a comment by white space, and a string by its number."""
        found = match[0]
        if found[0] not in '"%/':
            return found
        if found[0] != '"':
            return " " + "\n" * found.count("\n")
        if len(found) < 2 or found[-1] != '"':
            return '"'
        self._strings.append(found[1:-1])
        return f'"{len(self._strings) - 1}"'

    def _string(self, token: str) -> str:
        match = re.fullmatch(r'\s*"([0-9]{1,9})"\s*', token)
        return self._strings[int(match[1])] if match and int(match[1]) < len(self._strings) else ""

    def _constraint(self, text: str, start: int, end: int) -> None:
        keyword = start + len("constraint")
        first = _past_space(text, keyword)
        last = _past_word(text, first)
        opening = _past_space(text, last)
        closing = text.find(")", opening, end)
        if not keyword < first < last or closing < 0 or text.rfind("(", start, closing) != opening:
            raise _unreadable(text, start, end)
        arguments = split_items(compact(text[opening + 1 : closing]))
        call = self._items.constraint(text[first:last], arguments)
        if closing + 1 < end:
            self._annotate(call, text, closing + 1, end)

    def _annotate(self, call: Call, text: str, start: int, end: int) -> None:
        # Most constraints end in what they define, and are alike in the annotations before that.
        defines = text.find(_DEFINES, start, end)
        first = defines + len(_DEFINES)
        if defines >= 0 and _past_word(text, first) == end - 1 and text[end - 1] == ")":
            call.defines, end = self._items.values.named.get(text[first : end - 1]), defines
        if (start := _past_space(text, start)) < end:
            found = self._notes(text[start:end])
            if "defines_var" in found:
                call.defines = self._items.values.named.get(found["defines_var"].strip())
            if "mzn_constraint_name" in found:
                call.label = self._string(found["mzn_constraint_name"]) or call.label

    def _solve(self, text: str) -> None:
        if not (goal := _GOAL.search(text)):
            raise Refusal("the solve item must end in satisfy, minimize X or maximize X")
        notes = list(each_annotation(text[: goal.start()].strip()))
        self._items.solve(goal[1] or "satisfy", goal[2], notes)

    def _declaration(self, text: str, start: int, end: int) -> None:
        colon = text.find(":", start, end)
        first = _past_space(text, max(colon + 1, start))
        last = _past_word(text, first)
        if colon <= start or last == first or text[first].isdigit():
            raise _unreadable(text, start, end)
        name, head, equals = text[first:last], text[start:colon], text.find("=", last, end)
        found = self._notes(text[_past_space(text, last) : end if equals < 0 else equals])
        kind, variable, size = self._types.get(head) or self._types.setdefault(head, _type(head))
        value = None if equals < 0 else compact(text[_past_space(text, equals + 1) : end])
        self._items.declare(name, kind, variable, size, value, "var_is_introduced" in found)
        if "output_var" in found and size is None:
            self._items.output(name, None)
        elif "output_array" in found and size is not None:
            self._items.output(name, split_items(compact(found["output_array"])[1:-1]))


def _past_space(text: str, at: int) -> int:
    while at < len(text) and text[at].isspace():
        at += 1
    return at


def _past_word(text: str, at: int) -> int:
    """Return where a name ends. A semicolon is sure to follow."""
    while True:
        mark = text[at]
        plain = "A" <= mark <= "Z" or "0" <= mark <= "9" or mark == "_" or "a" <= mark <= "z"
        if not (plain or mark.isalnum()):
            return at
        at += 1


def _unreadable(text: str, start: int, end: int) -> Refusal:
    words = text[start : min(end, start + 200)].split()
    return Refusal(f"cannot read the item {quoted(' '.join(words))}")


def _type(head: str) -> _Type:
    indices, variable, kind = _TYPE.fullmatch(head).groups()  # type: ignore[union-attr]
    return kind.strip(), bool(variable), None if indices is None else _size(compact(indices))


def _size(indices: str) -> int:
    bounds = _RANGE.fullmatch(indices)
    if not bounds or int(bounds[1]) != 1:
        raise Refusal(f"an array's indices must be 1..n, not {quoted(indices)}")
    return max(int(bounds[2]), 0)
