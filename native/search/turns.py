"""Lets several searches use one kernel in turn, so that it is built once and learns for all."""

from native.kernel.kernel import Kernel

_SHORTEST = 1_200_000  # ticks of a turn
_GROWING = 100  # a turn is at least this part of all the work so far
_DIVES = 3  # and so many times as long as the way down to its first conflict or solution
_LONGEST_DIVE = 50_000_000  # ticks, or half of the work so far; then the others get their chance


class Turns:
    """Who has the kernel. Each turn begins at the root, so it must last to be worth the descent."""

    def __init__(self, kernel: Kernel) -> None:
        self._trail = kernel.trail
        self.holder: object = None
        self.searches = 0
        self._began = self._ends = 0
        self._dive: int | None = None

    def take(self, search: object, ends: int) -> bool:
        """Start a turn for a search with so many conflicts and solutions, unless it has one."""
        if self.holder is search:
            return False
        self.holder, self._began, self._ends, self._dive = search, self._trail.ticks, ends, None
        return True

    def lasts(self, search: object, ends: int) -> bool:
        """After a slice, whether a search should go on before another gets the kernel."""
        if self.holder is not search or self.searches < 2:
            return False
        ticks: int = self._trail.ticks
        spent = ticks - self._began
        if self._dive is None:
            if ends == self._ends:
                return spent < max(_LONGEST_DIVE, ticks // 2)
            self._dive = spent
        return spent < max(_SHORTEST, ticks // _GROWING, _DIVES * self._dive)
