"""Compiles the modules of native/ that import cython, and those of adapters/ that have a .pxd.

The latter are plain Python, and keep its meaning. Metadata is in pyproject.toml.

PATHMEND_SANITIZE=1 builds with AddressSanitizer and UndefinedBehaviorSanitizer.
PATHMEND_COMPILE=later compiles nothing: an editable install would not reuse what `make` compiles.
"""

import os
import re
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

NATIVE = {"boundscheck": False, "wraparound": False, "cdivision": True, "initializedcheck": False}
DIRECTIVES = {"native": NATIVE, "adapters": {"annotation_typing": False}}
OPTIMISATION = {"native": "-O3", "adapters": "-O1"}  # calls into Python gain nothing from more
GCC_FLAGS = ["-g0", "-std=c++17", "-Wno-sign-compare", "-Wno-unused-function"]
SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=undefined"]


def extension(source: Path) -> Extension:
    """Describe how to compile one module."""
    flags = [OPTIMISATION[source.parts[0]], *GCC_FLAGS]
    compile_args = ["/O2", "/std:c++17"] if sys.platform == "win32" else flags
    link_args = []
    if os.environ.get("PATHMEND_SANITIZE"):
        compile_args += ["-O1", "-g1", "-fno-wrapv", "-D_GLIBCXX_ASSERTIONS", *SANITIZERS]
        link_args += SANITIZERS
    return Extension(
        ".".join(source.with_suffix("").parts),
        [source.as_posix()],
        language="c++",
        include_dirs=["."],
        extra_compile_args=compile_args,
        extra_link_args=link_args,
    )


def compiled_sources() -> list[Path]:
    """Return the modules that Cython compiles."""
    native = [
        source
        for source in sorted(Path("native").rglob("*.py"))
        if re.search(r"^import cython$", source.read_text("utf-8"), re.MULTILINE)
    ]
    return native + [types.with_suffix(".py") for types in sorted(Path("adapters").rglob("*.pxd"))]


def translated(package: str, sources: list[Path], jobs: int) -> list[Extension]:
    """Turn a package's share of the sources into C++."""
    return cythonize(
        [extension(source) for source in sources if source.parts[0] == package],
        build_dir="build/cython",
        compiler_directives={"language_level": 3, "auto_pickle": False, **DIRECTIVES[package]},
        nthreads=jobs if sys.platform == "linux" else 0,
    )


if __name__ == "__main__":
    jobs = os.cpu_count() or 1
    sources = [] if os.environ.get("PATHMEND_COMPILE") == "later" else compiled_sources()
    setup(
        ext_modules=[each for name in DIRECTIVES for each in translated(name, sources, jobs)],
        options={"build_ext": {"parallel": jobs}},
    )
