"""How a command ends early: at its time limit while it reads, on Ctrl-C and on SIGTERM."""

import gc
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from time import perf_counter
from types import FrameType
from typing import Any, TypeVar

from adapters import OptionError, StopReason
from adapters.collector import collect_rarely

LEAST_READING = 0.25
"""Seconds that reading gets under any limit, so that a limit of 0 still vets a small file."""
_RETRY = 0.01  # seconds until an alarm that came at a bad moment rings again
_NEVER = 1e8  # seconds; a timer may refuse more

_Read = TypeVar("_Read")
_kept: list[object] = []
"""Models, whole or half read, that take seconds to free."""


class OutOfTime(BaseException):
    """The time limit passed during reading. Like Ctrl-C, it is no error for a reader to catch."""


STOPS = (OutOfTime, KeyboardInterrupt)


def reason_for(stop: BaseException) -> StopReason:
    """Return why one of `STOPS` was raised."""
    return StopReason.TIME_LIMIT if isinstance(stop, OutOfTime) else StopReason.INTERRUPTED


class Budget:
    """A command's time limit, which reading spends first."""

    def __init__(self, seconds: float | None) -> None:
        if seconds is not None and not seconds >= 0:
            raise OptionError(f"the time limit must be 0 or more seconds, not {seconds!r}")
        self._seconds = seconds
        self.reading = 0.0
        """The seconds spent on reading."""

    @property
    def left(self) -> float | None:
        return None if self._seconds is None else max(0.0, self._seconds - self.reading)

    def read(self, reader: Callable[..., _Read], *arguments: Any) -> _Read:
        """Return what a reader returns, or raise `OutOfTime` from wherever it has got to."""
        began, left = perf_counter(), self.left
        try:
            with _alarm(_NEVER if left is None else max(left, LEAST_READING), sys._getframe()):
                _kept.append(found := reader(*arguments))
        except BaseException as failure:
            _kept.append(failure)
            raise
        finally:
            self.reading += perf_counter() - began
        return found


@contextmanager
def _alarm(seconds: float, caller: FrameType) -> Iterator[None]:
    if seconds >= _NEVER or not hasattr(signal, "setitimer") or not _on_main_thread():
        yield
        return

    def ring(_: int, frame: FrameType | None) -> None:
        while frame is not None and frame is not caller:
            # A library that is cut off as it loads may raise something else, or stay broken.
            if frame.f_code.co_filename.startswith("<frozen importlib"):
                signal.setitimer(signal.ITIMER_REAL, _RETRY)
                return
            frame = frame.f_back
        raise OutOfTime

    with _handling(signal.SIGALRM, ring):
        previous = signal.setitimer(signal.ITIMER_REAL, seconds)
        try:
            yield
        finally:
            signal.setitimer(signal.ITIMER_REAL, *previous)


@contextmanager
def leaving_quickly(whole_process: bool) -> Iterator[None]:
    """Run a command. If the process ends with it, what it read is left to the operating system."""
    if whole_process:
        collect_rarely()
    try:
        yield
    finally:
        if whole_process and _kept:
            _kept.append(_kept)  # only the collector frees a cycle, and it skips what is frozen
            gc.freeze()
        else:
            _kept.clear()


class Termination:
    """While entered, the first SIGTERM acts as Ctrl-C. `timeout` sends two, so others do not."""

    def __init__(self) -> None:
        self.asked = False
        self._undo = ExitStack()

    def __enter__(self) -> "Termination":
        if _on_main_thread():
            if signal.getsignal(signal.SIGINT) == signal.SIG_IGN and sys.platform != "win32":
                # A background job stays deaf to Ctrl-C, but SIGTERM needs a handler to go to.
                mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
                self._undo.callback(signal.pthread_sigmask, signal.SIG_SETMASK, mask)
                self._undo.enter_context(_handling(signal.SIGINT, signal.default_int_handler))
            self._undo.enter_context(_handling(signal.SIGTERM, self._interrupt))
        return self

    def __exit__(self, *_: object) -> None:
        self._undo.close()

    def _interrupt(self, _: int, frame: FrameType | None) -> None:
        if not self.asked:
            self.asked = True
            handler = signal.getsignal(signal.SIGINT)
            (handler if callable(handler) else signal.default_int_handler)(signal.SIGINT, frame)


@contextmanager
def undisturbed() -> Iterator[None]:
    """Put off one Ctrl-C or SIGTERM until an answer is written whole."""
    if not _on_main_thread() or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    waiting = False

    def put_off(*_: object) -> None:
        nonlocal waiting
        if waiting:
            raise KeyboardInterrupt
        waiting = True

    with _handling(signal.SIGINT, put_off):
        yield
    if waiting:
        raise KeyboardInterrupt


@contextmanager
def _handling(number: int, handler: Callable[[int, FrameType | None], object]) -> Iterator[None]:
    previous = signal.signal(number, handler)
    try:
        yield
    finally:
        signal.signal(number, previous)


def _on_main_thread() -> bool:
    return threading.current_thread() is threading.main_thread()
