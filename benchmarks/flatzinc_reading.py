"""How fast FlatZinc gets from its file to the first decision, and in how much memory.

python benchmarks/flatzinc_reading.py FILE.fzn...

Each file is read in a process of its own. Times are CPU seconds, and memory is the growth of the
peak resident size over that of the imports, as a multiple of the file's size.
"""

import os
import resource
import subprocess
import sys
from importlib import import_module
from time import process_time

from adapters import Run, read
from native.solvers.repair import LearningRepair

_MB = 10**6


def peak() -> int:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024


def measure(file: str) -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as fzn-pathmend does: idle threads spin
    for module in ("adapters.formats.flatzinc", "numpy"):
        import_module(module)

    size, floor, began = os.path.getsize(file), peak(), process_time()
    model = read(file)
    reading, held = process_time() - began, peak() - floor
    solver, run = LearningRepair(), Run(model, "learning-repair")
    flat = solver.reduce(solver.prepare(model, run), run)
    flattening = process_time() - began - reading
    solver.engine(solver.presolve(flat, run), run, 0)
    whole = process_time() - began
    print(
        f"{os.path.basename(file)[:44]:44} {size / _MB:5.1f} MB"
        f"  read {reading:5.2f} s {size / _MB / reading:5.1f} MB/s {held / size:4.1f}x"
        f"  flatten {flattening:5.2f} s  translate {whole - reading - flattening:5.2f} s"
        f"  in all {size / _MB / whole:4.1f} MB/s {(peak() - floor) / size:4.1f}x",
        flush=True,
    )
    os._exit(0)


if __name__ == "__main__":
    if len(sys.argv) == 2:
        measure(sys.argv[1])
    for each in sys.argv[1:]:
        subprocess.run([sys.executable, __file__, each], check=True)
