"""The convex hull of a variable that is linear in another, piece by piece."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from native.kernel.kernel import Kernel
from native.kernel.notation import Literal

_Point = tuple[int, int]


class _Piece(NamedTuple):
    """From `start` to `end` of the argument, the result is `slope` times that plus `offset`."""

    start: int
    end: int
    slope: int
    offset: int


class Pieces:
    """Collects the branches of a choice on one variable's bounds, such as a tariff's."""

    def __init__(self, kernel: Kernel) -> None:
        self._kernel = kernel
        self._pieces: dict[tuple[int, int], list[_Piece]] = {}

    def note(self, unless: list[Literal], terms: list[tuple[int, int]], total: int) -> None:
        """The terms, over unsigned variables, add up to `total` unless a literal holds."""
        arguments = {var & ~1 for var, _ in unless}
        if len(arguments) != 1 or len(terms) > 2:
            return
        argument, factors = arguments.pop(), {var: factor for factor, var in terms}
        if len(factors) < len(terms):
            return
        start, end = self._kernel.root_bounds(argument)
        for var, value in unless:
            start, end = (max(start, 1 - value), end) if var & 1 else (start, min(end, value - 1))
        slope = -factors.pop(argument, 0)
        for result, own in factors.items() if len(factors) == 1 else ():
            if abs(own) == 1 and start <= end:
                piece = _Piece(start, end, own * slope, own * total)
                self._pieces.setdefault((argument, result), []).append(piece)

    def hulls(self) -> Iterator[tuple[list[tuple[int, int]], int]]:
        """Yield terms with the least that they add up to."""
        for (argument, result), pieces in self._pieces.items():
            if len(pieces) < 2:
                continue
            corners = self._corners(argument, result, sorted(pieces))
            for sign in (1, -1):
                for (x, y), (right, height) in pairwise(
                    _floor([(x, sign * y) for x, y in corners])
                ):
                    run, rise = right - x, height - y
                    if run:
                        yield [(sign * run, result), (-rise, argument)], run * y - rise * x

    def _corners(self, argument: int, result: int, pieces: list[_Piece]) -> list[_Point]:
        """Where no piece applies, the result is anywhere within its bounds."""
        open_from, last = self._kernel.root_bounds(argument)
        span = self._kernel.root_bounds(result)
        corners = []
        for piece in [*pieces, _Piece(last + 1, last, 0, 0)]:
            if open_from < piece.start:
                corners += [(x, y) for x in (open_from, piece.start - 1) for y in span]
            if piece.start <= piece.end:
                corners += [(x, piece.slope * x + piece.offset) for x in (piece.start, piece.end)]
            open_from = max(open_from, piece.end + 1)
        return corners


def _floor(points: list[_Point]) -> list[_Point]:
    """Return the corners of the lower convex hull, from left to right."""
    hull: list[_Point] = []
    for x, y in sorted(set(points)):
        while len(hull) > 1:
            (left, low), (middle, high) = hull[-2:]
            if (middle - left) * (y - low) > (high - low) * (x - left):
                break
            hull.pop()
        hull.append((x, y))
    return hull
