"""Compiles the modules in place, with a line of progress. The rest goes to a log."""

import os
import re
import subprocess
import sys
from collections.abc import Iterable
from itertools import product
from pathlib import Path

from setup import compiled_sources

LOG = Path("build", "compile.log")
TRANSLATING = re.compile(r"\[ *(\d+)/(\d+)\] Cythonizing")
BUILDING = re.compile(r"building '")
BUILDING_COST = 3  # building a module takes about this many times as long as translating it
FAULT = re.compile(r"^\S+\.(py|pxd):\d+:\d+: |\berror( \w+)?: (?![Cc]ommand )")
"""A message of Cython or of the C++ compiler, and not the long command that failed."""
NO_COMPILER = re.compile(r"^error: .*(No such file or directory|Visual C\+\+)", re.MULTILINE)
SHOWN_ON_FAILURE = 15  # lines


class Progress:
    """Rewrites one line in a terminal, and elsewhere prints a line for each quarter."""

    def __init__(self, modules: int) -> None:
        self._modules, self._done, self._shown = modules, 0, -1
        self._stale = 0

    def follow(self, line: str) -> None:
        """Take a line of the build's output. Each step is announced as it begins."""
        if translating := TRANSLATING.match(line):
            if translating[1] == "1":  # the first of a package's
                self._stale += int(translating[2])
                self._modules = self._stale
        elif not BUILDING.match(line):
            return
        percent = min(99, 100 * self._done // ((1 + BUILDING_COST) * self._modules))
        self._show(max(percent, self._shown))
        self._done += 1 if translating else BUILDING_COST

    def end(self, succeeded: bool) -> None:
        if self._shown >= 0 and succeeded:
            self._show(100)
        if self._shown >= 0 and sys.stdout.isatty():
            print()

    def _show(self, percent: int) -> None:
        if sys.stdout.isatty():
            print(f"\rCompiling the native solvers: {percent}%", end="", flush=True)
        elif percent // 25 > self._shown // 25:
            print(f"Compiling the native solvers: {percent}%", flush=True)
        self._shown = percent


def remove_orphans(sources: Iterable[Path]) -> None:
    """Delete the compiled modules whose source has moved: they could still be imported."""
    wanted = set(sources)
    for package, suffix in product(("adapters", "native"), ("so", "pyd")):
        for built in list(Path(package).rglob(f"*.{suffix}")):
            if built.with_name(built.name.partition(".")[0] + ".py") not in wanted:
                built.unlink()


def build(progress: Progress) -> int:
    """Run the build with its output in the log, and return its exit status."""
    LOG.parent.mkdir(exist_ok=True)
    command = [sys.executable, "-u", "setup.py", "build_ext", "--inplace"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with LOG.open("wb", buffering=0) as log, subprocess.Popen(command, **pipes) as process:
        for line in process.stdout:
            log.write(line)
            progress.follow(line.decode(errors="replace"))
    return process.returncode


def report_failure() -> None:
    """Show the first faults, as the later ones tend to follow from them."""
    text = LOG.read_text("utf-8", errors="replace")
    lines = text.splitlines()
    faults = list(filter(FAULT.search, lines))[:SHOWN_ON_FAILURE] or lines[-SHOWN_ON_FAILURE:]
    if NO_COMPILER.search(text):
        faults.append("Pathmend needs a C++ compiler: install one, or name it in CC and CXX.")
    faults.append(f"Compiling failed. All of the output is in {LOG.resolve()}")
    print(*faults, sep="\n", file=sys.stderr)


def main() -> int:
    os.chdir(Path(__file__).parent)
    sources = compiled_sources()
    remove_orphans(sources)
    progress = Progress(len(sources))
    try:
        status = build(progress)
    except KeyboardInterrupt:
        progress.end(succeeded=False)
        return 130
    progress.end(succeeded=not status)
    if status:
        report_failure()
    return status


if __name__ == "__main__":
    sys.exit(main())
