"""A model reduced to numbered variables and primitives."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from adapters.flat.primitives import Primitive, Task, tasks_in
from adapters.model.domain import Domain
from adapters.model.expressions import IntVar


class Cost(NamedTuple):
    """`constant` plus a weighted sum of distinct variables, to be minimised.

    It equals `model.sign` times the user's objective value, soft constraints included.
    """

    coefficients: list[int]
    variables: list[int]
    constant: int

    def factors(self) -> dict[int, int]:
        """Return the coefficient of each variable."""
        return dict(zip(self.variables, self.coefficients, strict=True))


@dataclass
class FlatModel:
    """Its solutions, read through `index`, are exactly those of the user's model.

    Several of its solutions can stand for one of the user's.
    """

    domains: list[Domain] = field(default_factory=list)
    """None is empty. A user's variable keeps its own domain, unless that has a `step`."""
    primitives: list[Primitive] = field(default_factory=list)
    index: dict[IntVar, int] = field(default_factory=dict)
    """The number of each of the user's variables. No two share one, before a solver's presolve."""
    cost: Cost | None = None
    units: dict[IntVar, int] = field(default_factory=dict)
    """What a step of a user's variable is worth, where a solver has made that more than 1."""
    shifts: dict[IntVar, int] = field(default_factory=dict)
    """By how much a user's variable exceeds its flat one, where a solver has merged variables."""

    def decode(self, values: Sequence[int]) -> dict[IntVar, int]:
        """Return the user's part of a flat solution."""
        return self.refined({variable: values[at] for variable, at in self.index.items()})

    def encode(self, values: Mapping[IntVar, int]) -> dict[int, int]:
        """Return the flat values for some of the user's."""
        index, unit, shift = self.index, self.units.get, self.shifts.get
        return {index[v]: (value - shift(v, 0)) // unit(v, 1) for v, value in values.items()}

    def refined(self, values: dict[IntVar, int]) -> dict[IntVar, int]:
        """Return flat values of the user's variables in the user's units."""
        values = values | {v: values[v] * unit for v, unit in self.units.items()}
        return values | {v: values[v] + shift for v, shift in self.shifts.items()}


def tasks_of(flat: FlatModel) -> list[Task]:
    """Return each task of the model, once."""
    return list(dict.fromkeys(task for c in flat.primitives for task in tasks_in(c)))
