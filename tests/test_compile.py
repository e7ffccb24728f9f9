"""`compile.py` shows progress and faults, and logs the rest. A script stands in for the build."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

SETUP = """
import sys
from pathlib import Path

def compiled_sources():
    return [Path("native/a.py"), Path("native/b.py")]

if __name__ == "__main__":
    sys.stdout.buffer.write({output!r})
    sys.exit({status})
"""
STEPS = b"""[1/2] Cythonizing native/a.py
warning: native/a.py:1:1: Unused entry
[2/2] Cythonizing native/b.py
building 'native.a' extension
g++ -Werror=format-security -c a.cpp \xff
building 'native.b' extension
"""


@pytest.fixture
def compile_with(tmp_path):
    def run(output, status=0):
        script = shutil.copy(Path(__file__).parents[1] / "compile.py", tmp_path)
        (tmp_path / "setup.py").write_text(SETUP.format(output=output, status=status))
        done = subprocess.run([sys.executable, script], capture_output=True, text=True, timeout=60)
        assert done.returncode == status
        assert (tmp_path / "build" / "compile.log").read_bytes() == output
        return done.stdout.splitlines(), done.stderr.splitlines()

    return run


def test_a_build_shows_only_its_progress(compile_with):
    shown, complaints = compile_with(STEPS)
    assert shown == [f"Compiling the native solvers: {percent}%" for percent in (0, 25, 62, 100)]
    assert complaints == []


def test_progress_never_falls_back_when_a_second_package_begins(compile_with):
    shown, _ = compile_with(b"[1/1] Cythonizing native/c.py\n" + STEPS)
    assert shown == [f"Compiling the native solvers: {percent}%" for percent in (0, 25, 50, 100)]


def test_a_build_with_nothing_to_do_is_silent(compile_with):
    assert compile_with(b"running build_ext\n") == ([], [])


@pytest.mark.parametrize(
    "fault", ["native/b.py:3:7: undeclared name", "b.cpp:9:2: error: 'x' was not declared"]
)
def test_a_failure_shows_the_fault_and_names_the_log(compile_with, tmp_path, fault):
    shown, complaints = compile_with(STEPS + f"{fault}\nerror: Command 'g++' failed\n".encode(), 1)
    assert "100%" not in shown[-1]
    assert complaints[:-1] == [fault]
    assert complaints[-1].endswith(str(tmp_path.resolve() / "build" / "compile.log"))


def test_a_missing_compiler_is_named_as_the_cause(compile_with):
    _, complaints = compile_with(b"error: [Errno 2] No such file or directory: 'g++'\n", 1)
    assert "needs a C++ compiler" in complaints[1]


def test_a_compiled_module_goes_with_its_source(compile_with, tmp_path):
    (native := tmp_path / "native").mkdir()
    for name in ("a.cpython-311.so", "moved.cpython-311.so"):
        (native / name).touch()
    compile_with(b"")
    assert [file.name for file in native.iterdir()] == ["a.cpython-311.so"]
