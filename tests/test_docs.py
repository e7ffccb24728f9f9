"""The manual and the examples do what they say, and the manual's links lead somewhere."""

import pkgutil
import re
import runpy
import shlex
import sys
from pathlib import Path

import pytest

from adapters.forwarding import MODULES, NAMES
from comparisons.cli import main

ROOT = Path(__file__).resolve().parents[1]
PAGES = [
    ROOT / "README.md",
    *sorted(ROOT.glob("docs/*.md")),
    *sorted(ROOT.glob("examples/**/README.md")),
]
# The examples in the manual of release 1.0. Users have copied them, so never edit them.
RELEASED = sorted(ROOT.glob("tests/version_1/manual/*.txt"))
SOURCES = ("adapters/", "native/", "comparisons/", "benchmarks/", "examples/", "tests/", ".ci/")
FENCE = re.compile(r"^ *```(\w*)\n(.*?)^ *```$", re.MULTILINE | re.DOTALL)


def label(path):
    return path.relative_to(ROOT).as_posix()


def blocks(page):
    """Return the language, the first line and the text of each block that can run."""
    text = page.read_text(encoding="utf-8")
    return [
        (block[1], text.count("\n", 0, block.start(2)), block[2])
        for block in FENCE.finditer(text)
        if block[1] in ("python", "console")
    ]


def prose(page):
    return FENCE.sub("", page.read_text(encoding="utf-8"))


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.fixture
def empty_folder(tmp_path, monkeypatch):
    """Work as a new user does: in an empty folder, with no instance files at hand."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PATHMEND_DATA", raising=False)
    monkeypatch.setenv("PATHMEND_CACHE", str(tmp_path / "cache"))
    yield
    assert not (tmp_path / "cache").exists(), "the manual must run without a download"


@pytest.mark.parametrize("page", [*filter(blocks, PAGES), *RELEASED], ids=label)
def test_the_blocks_of_a_page_run_in_order(page, empty_folder):
    namespace = {"__name__": "__main__"}
    for language, line, text in blocks(page):
        if language == "python":
            exec(compile("\n" * line + text, str(page), "exec"), namespace)
            continue
        commands = re.findall(r"^ *\$ (.*)", text.replace("\\\n", " "), re.MULTILINE)
        assert commands, f"the console block at line {line} has no command"
        for command in commands:
            program, *arguments = shlex.split(command, comments=True)
            assert program == "pathmend", f"only pathmend runs in a console block: {command}"
            assert main(arguments) == 0, command


@pytest.mark.parametrize("script", sorted(ROOT.glob("examples/*.py")), ids=label)
def test_an_example_runs_and_prints(script, empty_folder, monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", [str(script)])
    runpy.run_path(str(script), run_name="__main__")
    assert capsys.readouterr().out


@pytest.mark.parametrize("page", PAGES, ids=label)
def test_links_lead_to_a_file_and_a_heading(page):
    dead = []
    for link in re.findall(r"\]\(([^)\s]+)\)", re.sub(r"`[^`\n]*`", "", prose(page))):
        if not re.match(r"\w+:", link):
            path, _, anchor = link.partition("#")
            target = page.parent / path if path else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                dead.append(link)
    assert not dead


@pytest.mark.parametrize("page", PAGES, ids=label)
def test_every_source_that_a_page_names_exists(page):
    """A path starts at the root, or lies under a folder that the page has named before."""
    folders, missing = [ROOT / "native", page.parent], []
    for name in re.findall(r"`(?:python )?([\w./-]+)[^`]*`", prose(page)):
        if name.startswith(SOURCES):
            path = ROOT / name
            missing += [] if path.exists() or "NAME" in name else [name]
            folders.append(path if path.is_dir() else path.parent)
        elif re.search(r"\w\.(py|pxd|h)$", name):
            found = any((folder / name).exists() for folder in (ROOT, *folders))
            missing += [] if found else [name]
    assert missing == []


@pytest.mark.parametrize("page", [*PAGES, *sorted(ROOT.glob("examples/**/*.py"))], ids=label)
def test_python_names_are_shown_where_they_are_now(page):
    text = page.read_text(encoding="utf-8")
    shown = set(re.findall(r"(?:`|from )((?:adapters|native|comparisons)(?:\.\w+)+)", text))
    for module, names in re.findall(r"from (native\.\w+) import (.*)", text):
        shown |= {f"{module}.{name}" for name in names.split(", ")}
    for name in (name for name in shown if "NAME" not in name):
        pkgutil.resolve_name(name)
    moved = [f"{module}.{name}" for module in NAMES for name in " ".join(NAMES[module]).split()]
    old = [*MODULES, *moved]
    assert [name for name in shown for path in old if f"{name}.".startswith(f"{path}.")] == []


def test_the_readme_leads_to_every_page():
    readme = prose(ROOT / "README.md")
    assert [label(page) for page in ROOT.glob("docs/*.md") if label(page) not in readme] == []
