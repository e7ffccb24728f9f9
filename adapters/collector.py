"""Keeping Python's cycle collector out of the way while a large model is built or translated."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_MANY = 100_000
_RARELY = 1_000  # collections of the middle generation between two of everything; by default 10


@contextmanager
def collector_paused() -> Iterator[None]:
    """Pause the cycle collector, which would scan a growing model again and again."""
    running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if running:
            # Age many new objects, or each generation scans them. Counting frozen ones is slow.
            if gc.get_count()[0] > _MANY and not gc.get_freeze_count():
                gc.freeze()
                gc.unfreeze()
            gc.enable()


def collect_rarely() -> None:
    """For a process of our own: a full collection of a large model holds up a stop for seconds."""
    gc.set_threshold(*gc.get_threshold()[:2], _RARELY)
