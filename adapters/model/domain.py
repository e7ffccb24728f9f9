"""Sets of integers, stored as ranges so that width costs nothing."""

import operator
import sys
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

from adapters.errors import ModelError
from adapters.model.containers import is_collection, listed, plain, shown

_MOST_LISTED = 4096  # values of a `range` with a step; a longer one is kept as it is


def integer(value: Any, role: str = "a value") -> int:
    """Return `value` as a Python int. NumPy integers and Booleans pass; floats do not."""
    if type(value) is int:
        return value
    kind = getattr(getattr(value, "dtype", None), "kind", "i")
    if kind == "b" and value.shape == () and not hasattr(value, "mask"):
        return int(value)
    if (kind not in "iu" or hasattr(value, "mask")) and getattr(value, "shape", None) == ():
        value = plain(value)[()]
    try:
        return int(operator.index(value))
    except TypeError:
        hint = ""
        if isinstance(value, float) and value.is_integer():
            hint = " (write int(value), or data.astype(int))"
        elif isinstance(value, float):
            hint = " (scale fractions to whole numbers)" if value == value else " (fill the gaps)"
        elif is_collection(value):
            hint = " (take one item or their sum, flatten nested lists, or use array(items))"
        raise ModelError(f"{role} must be an integer, not {shown(value)}{hint}") from None


class Steps(Sequence[tuple[int, int]]):
    """The ranges of a long `range` with a step, one for each value, made only as they are read."""

    __slots__ = ("values",)

    def __init__(self, values: range) -> None:
        self.values = values

    def __len__(self) -> int:
        return len(self.values)

    def __iter__(self) -> Iterator[tuple[int, int]]:
        return zip(self.values, self.values, strict=True)

    def __getitem__(self, at: Any) -> Any:
        found = self.values[at]
        return Steps(found) if isinstance(found, range) else (found, found)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Steps):
            return self.values == other.values
        return isinstance(other, tuple) and len(other) == len(self) and tuple(self) == other

    def __repr__(self) -> str:
        return f"Steps({self.values})"


@dataclass(frozen=True, slots=True)
class Domain:
    """Inclusive ranges in rising order, with a gap between any two."""

    ranges: Sequence[tuple[int, int]]

    @staticmethod
    def between(lo: int, hi: int) -> "Domain":
        return Domain(((lo, hi),) if lo <= hi else ())

    @staticmethod
    def of(values: "Domain | Iterable[int]") -> "Domain":
        if isinstance(values, Domain):
            return values
        if not isinstance(values, range):
            values = listed(values, "integers")
        if isinstance(values, range) and values[1:]:
            rising = values if values.step > 0 else values[::-1]
            if rising.step == 1:
                return Domain.between(rising[0], rising[-1])
            if rising[sys.maxsize :]:
                raise ModelError(f"{values} has too many values: write a variable times the step")
            if len(rising) > _MOST_LISTED:
                return Domain(Steps(rising))
        return Domain.from_ranges((value, value) for value in map(integer, values))

    @staticmethod
    def from_ranges(ranges: Iterable[tuple[int, int]]) -> "Domain":
        merged: list[tuple[int, int]] = []
        for lo, hi in sorted(ranges):
            if lo > hi:
                continue
            if merged and lo <= merged[-1][1] + 1:
                merged[-1] = (merged[-1][0], max(hi, merged[-1][1]))
            else:
                merged.append((lo, hi))
        return Domain(tuple(merged))

    @property
    def lo(self) -> int:
        return self.ranges[0][0]

    @property
    def hi(self) -> int:
        return self.ranges[-1][1]

    @property
    def size(self) -> int:
        ranges = self.ranges
        if type(ranges) is Steps:
            return len(ranges)
        if len(ranges) == 1:
            return ranges[0][1] - ranges[0][0] + 1
        return sum([hi - lo + 1 for lo, hi in ranges])

    @property
    def step(self) -> int:
        """For a domain kept as a `range`, its step. Otherwise 1, whatever its holes."""
        return self.ranges.values.step if type(self.ranges) is Steps else 1

    def around(self, value: int) -> tuple[int, int]:
        """Return the range that holds a value, or else the nearest, the lower on a tie."""
        at = bisect_left(self.ranges, value, key=operator.itemgetter(1))
        near = self.ranges[max(at - 1, 0) : at + 1]
        return min(near, key=lambda span: max(span[0] - value, value - span[1]))

    def nearest(self, value: int) -> int:
        lo, hi = self.around(value)
        return min(max(value, lo), hi)

    def __hash__(self) -> int:
        return hash((len(self.ranges), *self.ranges[:64], *self.ranges[-1:]))

    def __le__(self, other: "Domain") -> bool:
        """Whether every value is in the other too."""
        if other.step > 1 and self.step > 1:
            return self.step % other.step == 0 and self.lo in other and self.hi in other
        if other.step > 1:
            return all(lo == hi and lo in other for lo, hi in self.ranges)
        if self.step > 1:
            return sum(len(self._part(*span)) for span in other.ranges) == self.size
        return not self - other

    def __bool__(self) -> bool:
        return bool(self.ranges)

    def __contains__(self, value: int) -> bool:
        ranges = self.ranges
        if len(ranges) == 1:
            return ranges[0][0] <= value <= ranges[0][1]
        at = bisect_right(ranges, value, key=operator.itemgetter(0))
        return at > 0 and value <= ranges[at - 1][1]

    def __iter__(self) -> Iterator[int]:
        if len(self.ranges) == 1:
            return iter(range(self.lo, self.hi + 1))
        return chain.from_iterable(range(lo, hi + 1) for lo, hi in self.ranges)

    def __or__(self, other: "Domain") -> "Domain":
        return Domain.from_ranges([*self.ranges, *other.ranges])

    def __and__(self, other: "Domain") -> "Domain":
        if len(other.ranges) == 1 and self and other.lo <= self.lo and self.hi <= other.hi:
            return self
        if other.step > self.step:
            return other & self
        if self.step > 1:
            parts = [part for span in other.ranges if (part := self._part(*span))]
            return Domain.of(parts[0] if len(parts) == 1 else chain(*parts))
        common, i, j = [], 0, 0
        while i < len(self.ranges) and j < len(other.ranges):
            (a, b), (c, d) = self.ranges[i], other.ranges[j]
            if max(a, c) <= min(b, d):
                common.append((max(a, c), min(b, d)))
            i, j = (i + 1, j) if b < d else (i, j + 1)
        return Domain(tuple(common))

    def __sub__(self, other: "Domain") -> "Domain":
        if not self or not other:
            return self
        starts = [self.lo, *(hi + 1 for _, hi in other.ranges)]
        ends = [*(lo - 1 for lo, _ in other.ranges), self.hi]
        return self & Domain.from_ranges(zip(starts, ends, strict=True))

    def __str__(self) -> str:
        def text(ranges: Iterable[tuple[int, int]]) -> list[str]:
            return [str(lo) if lo == hi else f"{lo}..{hi}" for lo, hi in ranges]

        ranges = self.ranges
        parts = [*text(ranges[:6]), "...", *text(ranges[-1:])] if len(ranges) > 8 else text(ranges)
        return parts[0] if len(parts) == 1 else "{" + ", ".join(parts) + "}"

    def _part(self, lo: int, hi: int) -> range:
        """Return the values from `lo` to `hi` of a domain that is kept as a `range`."""
        first, step = self.lo, self.step
        return range(max(first, lo + (first - lo) % step), min(hi, self.hi) + 1, step)


BOOLEAN = Domain.between(0, 1)


def moved(domain: Domain, shift: int) -> Domain:
    """Return each value plus a constant."""
    return Domain(tuple([(lo + shift, hi + shift) for lo, hi in domain.ranges]))


def sum_range(weights: Iterable[int], terms: Iterable[Any], constant: int = 0) -> tuple[int, int]:
    """Return the least and the greatest value of a weighted sum of terms with a `lo` and a `hi`."""
    lo = hi = constant
    for weight, term in zip(weights, terms, strict=True):
        if weight:  # a bound may be infinite
            lo += weight * (term.lo if weight > 0 else term.hi)
            hi += weight * (term.hi if weight > 0 else term.lo)
    return lo, hi
