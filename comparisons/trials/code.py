"""Which code a solver runs, so that no stored trial is taken for that of other code.

It is the solver's package or module with all that it imports, and what `external_files` returns.
For a class in a script or notebook, it is the bases, attributes and methods, and their globals.
"""

import hashlib
import os
import platform
import re
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from importlib import metadata
from importlib.machinery import ModuleSpec
from pathlib import Path
from typing import Any, NamedTuple

from comparisons.trials.packing import specs_leading_to

_SOURCES = {".py", ".pyx", ".pxd", ".h"}
_BINARIES = {".so", ".pyd", ".dylib", ".dll", ".jar"}
_PATHMEND = ("adapters", "native")
"""They name every optional library somewhere, so only the libraries that they load count."""
_FROM = re.compile(r"^[ \t]*from +(\w[\w.]*) +import +(\([^)]*|.*)", re.MULTILINE)
_IMPORT = re.compile(r"(?:^|[;:])[ \t]*import +(.*)|import\w*\( *[\"']([\w.]+)", re.MULTILINE)
_FILE_NAME = re.compile(r"[\"']([\w./-]*\w\.(?!log\b)\w{1,8})[\"']")


class Code(NamedTuple):
    sources: dict[str, str]
    """A digest of each package, lone module and program. It is the same on every machine."""
    build: str
    """A digest of what may differ between machines: compiled files, libraries and Python."""


def identify(own: str, imported: Iterable[str], programs: Iterable[Path] = ()) -> Code:
    """Return the code of a solver in the module `own`, which is seen to import `imported`.

    A package counts whole, with the files that it names and all that it imports, also inside
    functions. An installed library counts by its record of installation.
    """
    sources = {file.name: _digest([file]) for file in programs}
    built = {"python": platform.python_version()}
    waiting, seen = ["adapters", *imported, own], set()
    while waiting:
        name = waiting.pop()
        top = name.partition(".")[0]
        if top in seen or top in sys.stdlib_module_names or top in ("comparisons", "__main__"):
            continue
        if (unit := _unit(name)) is None or unit.name in seen:
            continue
        seen.add(unit.name)
        if name != own and top not in _PATHMEND and "-packages" in str(unit.origin):
            built[unit.name] = _record(top) or _digest(_files(unit))
            continue
        files = _files(unit)
        texts = {f: f.read_text("utf-8", "replace") for f in files if f.suffix == ".py"}
        named = []
        for file, text in texts.items() if top not in _PATHMEND else ():
            waiting += _imports(text)
            named += [file.parent / each for each in _FILE_NAME.findall(text)]
        sources[unit.name] = _digest([f for f in files if f.suffix in _SOURCES] + named)
        built[unit.name] = _digest(f for f in files if f.suffix in _BINARIES)
    return Code(sources, hashlib.sha256(repr(sorted(built.items())).encode()).hexdigest()[:16])


def mismatch(one: Mapping[str, Any], other: Mapping[str, Any]) -> str:
    """Say in what two descriptions of a solver, each with a `version` and `code`, differ."""
    first, second = ({**each["code"], "its version": each["version"]} for each in (one, other))
    return ", ".join(sorted(part for part in first | second if first.get(part) != second.get(part)))


def _unit(name: str) -> ModuleSpec | None:
    """Return the outermost package that holds a module, or else the module."""
    return next((spec for spec in specs_leading_to(name) if spec.has_location), None)


def _files(unit: ModuleSpec) -> list[Path]:
    origin = Path(str(unit.origin))
    if unit.submodule_search_locations is None:
        return [origin] if origin.is_file() else []
    found = (Path(folder, name) for folder, _, names in os.walk(origin.parent) for name in names)
    return sorted(f for f in found if f.suffix in _SOURCES | _BINARIES and f.is_file())


def _imports(text: str) -> Iterator[str]:
    for module, names in _FROM.findall(text):
        yield from (f"{module}.{name}" for name in re.findall(r"\w+|\*", names))
    for names, quoted in _IMPORT.findall(text):
        yield from (words[0] for part in (names or quoted).split(",") if (words := part.split()))


def _record(library: str) -> str | None:
    with suppress(metadata.PackageNotFoundError):
        lines = (metadata.distribution(library).read_text("RECORD") or "").splitlines()
        return "".join(sorted(line for line in lines if line.startswith(library) and "=" in line))
    return None


def _digest(files: Iterable[Path]) -> str:
    digest = hashlib.sha256()
    for file in files:
        with suppress(OSError):
            if file.is_file():
                with file.open("rb") as content:
                    digest.update(hashlib.file_digest(content, "sha256").digest())
    return digest.hexdigest()[:16]
