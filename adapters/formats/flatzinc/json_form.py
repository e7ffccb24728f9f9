"""FlatZinc as JSON, which `minizinc --fzn-format json` writes."""

import json
import re
from collections.abc import Iterator
from typing import Any

from adapters.formats import limits
from adapters.formats.assembly import Allowance, Refusal, Unhandled
from adapters.formats.flatzinc.items import Items
from adapters.formats.flatzinc.values import NO_FLOATS, integer
from adapters.formats.source import quoted
from adapters.model.domain import Domain

_NAME = re.compile(r"[^\W\d]\w*")
_MARK = re.compile(r"\s*+(.?)\s*+", re.DOTALL)
_BRACKETS = {"variables": "{}", "arrays": "{}", "constraints": "[]"}
"""The parts that are read an entry at a time, so that each entry knows its line."""
_KINDS: dict[type, str] = {dict: "an object", list: "a list", str: "a string"}

_Entry = tuple[int, str, Any]
"""A line, a key if the entry has one, and a value."""


class JsonForm:
    """Hands each entry of a document to `items`."""

    def __init__(self, items: Items) -> None:
        self._items = items
        self._kinds: dict[str, str] = {}

    def read(self, text: str) -> None:
        items = self._items
        Allowance(limits.MAX_TUPLES, "lists and objects").spend(text.count("[") + text.count("{"))
        items.values.terms.spend(text.count(",") // 4)
        try:
            parts = _Scanner(text, items).document()
            if "solve" not in parts:
                raise Refusal('there is no "solve"')
            for part, take in (
                ("variables", self._variable),
                ("arrays", self._array),
                ("constraints", self._constraint),
                ("output", self._output),
                ("solve", self._solve),
            ):
                for items.line, key, entry in parts.pop(part, ()):
                    take(key, entry)
        except RecursionError:
            raise Unhandled("the document is nested too deep") from None

    def _variable(self, name: str, entry: Any) -> None:
        kind = self._kinds[_name(name)] = _field(entry, "type", str)
        if kind not in ("bool", "int", "set of int", "float"):
            raise Refusal(f"{quoted(kind)} is not a type")
        if "domain" in entry and kind.endswith("int"):
            kind = kind.removesuffix("int") + self._set(entry["domain"])
        value = self._token(entry["rhs"]) if "rhs" in entry and kind != "float" else None
        self._items.declare(name, kind, True, None, value, entry.get("introduced") is True)

    def _array(self, name: str, entry: Any) -> None:
        cells = _field(entry, "a", list)
        if float in map(type, cells):
            self._items.declare(_name(name), "float", False, len(cells), "", False)
            return
        first = cells[0] if cells else 0
        of_sets = type(first) is dict or (
            type(first) is str and self._kinds.get(first) == "set of int"
        )
        kind = "set of int" if of_sets else "int"
        self._items.declare(_name(name), kind, True, len(cells), self._token(cells), False)

    def _constraint(self, _: str, entry: Any) -> None:
        tokens = list(map(self._token, _field(entry, "args", list)))
        call = self._items.constraint(_field(entry, "id", str), tokens)
        if type(defined := entry.get("defines")) is str:
            call.defines = self._items.values.named.get(defined)
        for note in _field(entry, "ann", list, []):
            match note:
                case {"id": "mzn_constraint_name", "args": [{"string": str(label)}]} if label:
                    call.label = label

    def _output(self, _: str, names: Any) -> None:
        values = self._items.values
        for name in map(_name, _field({"output": names}, "output", list)):
            cells = values.arrays.get(name, values.set_arrays.get(name))
            self._items.output(name, None if cells is None else [f"1..{len(cells)}"])

    def _solve(self, _: str, entry: Any) -> None:
        method = _field(entry, "method", str)
        if method not in ("satisfy", "minimize", "maximize"):
            raise Refusal(f"the method must be satisfy, minimize or maximize, not {quoted(method)}")
        if method != "satisfy" and "objective" not in entry:
            raise Refusal(f'{method} needs an "objective"')
        objective = None if method == "satisfy" else self._token(entry["objective"])
        calls = [self._token(note).partition("(") for note in _field(entry, "ann", list, [])]
        self._items.solve(method, objective, [(name, inside[:-1]) for name, _, inside in calls])

    def _token(self, value: Any) -> str:
        """Return a value or an annotation as the text form writes it."""
        match value:
            case str():
                return _name(value)
            case bool():
                return "true" if value else "false"
            case int() | float():
                return repr(value)
            case list():
                return f"[{','.join(map(self._token, value))}]"
            case {"set": ranges}:
                return self._set(ranges)
            case {"string": str()}:
                return '""'
            case {"id": name, "args": list(arguments)}:
                return f"{_name(name)}({self._token(arguments)[1:-1]})"
        raise Refusal(f"{quoted(json.dumps(value))} is not a value")

    def _set(self, ranges: Any) -> str:
        """Return a token for a list of ranges, and make it known: the text form has none."""
        if type(ranges) is not list or not all(type(r) is list and len(r) == 2 for r in ranges):
            raise Refusal(f"expected a list of ranges, not {quoted(json.dumps(ranges))}")
        if any(type(end) is float for span in ranges for end in span):
            raise Unhandled(NO_FLOATS)
        spans = [(integer(repr(lo)), integer(repr(hi))) for lo, hi in ranges]
        token = "{" + ",".join(f"{lo}..{hi}" for lo, hi in spans) + "}"
        if token not in self._items.values.sets:
            self._items.values.sets[token] = Domain.from_ranges(spans)
        return token


def _name(value: Any) -> str:
    if type(value) is not str or not _NAME.fullmatch(value):
        raise Refusal(f"{quoted(str(value))} is not a name")
    return value


def _field(entry: Any, key: str, kind: type, default: Any = None) -> Any:
    value = entry.get(key, default) if type(entry) is dict else None
    if type(value) is not kind:
        raise Refusal(f'expected "{key}" with {_KINDS[kind]}')
    return value


class _Scanner:
    """Walks the two outer levels of a document, and keeps `items.line` where it is."""

    def __init__(self, text: str, items: Items) -> None:
        self._text, self._items, self._at, self._counted = text, items, 0, 0
        self._decode = json.JSONDecoder().raw_decode

    def document(self) -> dict[str, list[_Entry]]:
        parts: dict[str, list[_Entry]] = {}
        for part in self._keys("{}"):
            if part in parts:
                raise Refusal(f"{quoted(part)} is given twice")
            keys = self._keys(_BRACKETS[part]) if part in _BRACKETS else [part]
            parts[part] = [(self._line(), key, self._value()) for key in keys]
        if self._at < len(self._text):
            raise Refusal("nothing may follow the document")
        return parts

    def _keys(self, brackets: str) -> Iterator[str]:
        """Stop before each value of an object or a list, and yield its key if it has one."""
        self._take(brackets[0])
        if self._text.startswith(brackets[1], self._at):
            self._take(brackets[1])
            return
        while True:
            key = ""
            if brackets == "{}":
                if type(key := self._value()) is not str:
                    raise Refusal("expected a key in quotes")
                self._take(":")
            yield key
            if self._take("," + brackets[1]) != ",":
                return

    def _take(self, marks: str) -> str:
        found = _MARK.match(self._text, self._at)
        assert found is not None
        if not found[1] or found[1] not in marks:
            self._line()
            raise Refusal(f"expected {' or '.join(marks)}: is the file cut short?")
        self._at = found.end()
        return found[1]

    def _value(self) -> Any:
        try:
            value, self._at = self._decode(self._text, self._at)
        except json.JSONDecodeError as error:
            self._items.line = error.lineno
            raise Refusal(f"not valid JSON: {error.msg}") from None
        except ValueError:
            raise Unhandled("an integer does not fit in 64 bits") from None
        return value

    def _line(self) -> int:
        self._items.line += self._text.count("\n", self._counted, self._at)
        self._counted = self._at
        return self._items.line
