# cython: boundscheck=True, wraparound=True
"""The bookkeeping that all primitives share on their way into a kernel."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from itertools import pairwise
from typing import Any

import cython

from adapters import Unsupported
from adapters.collector import collector_paused
from adapters.flat import FlatModel
from adapters.flat.primitives import Clause, Extremum, NoOverlap, Primitive, SameOrder, SetupCost
from native.arithmetic.creep import Creep
from native.kernel.kernel import LARGEST, Kernel
from native.kernel.notation import TRUE, Literal, negated
from native.propagators.breaks import Breaks
from native.propagators.orders import Orders
from native.translation.rankings import Rankings

SMALL_DOMAIN = 1024
"""A domain of up to this many values gets a Boolean for each, where a constraint can use them."""
_MOST_BOOLEANS = 1_000_000  # beyond this, only the constraints that cannot do without get any
LINKED_VALUES = 32  # the most Booleans for a variable that only passes on holes
_FEWEST_MARKS = 3  # values with a Boolean, from which on a variable is reasoned about by value
_SHORT_TIME = 16  # values; a time with no more is branched on like any other variable


class Translation:
    """A kernel that holds a flat model, or as much of it as has been posted.

    Whatever is posted holds only where `guard` does.
    """

    def __init__(
        self,
        flat: FlatModel,
        checkpoint: Callable[[], None],
        *,
        edge_finding: bool | None = None,
    ) -> None:
        self.flat, self.checkpoint, self.edge_finding = flat, checkpoint, edge_finding
        self.kernel = Kernel()
        self.kernel.set_watchdog(Creep(self.kernel))
        self.orders = Orders(self.kernel)
        self.rankings = Rankings(self.kernel)
        self.guard: Literal = TRUE
        self.numbers: dict[int, int] = {}
        """The kernel's variable for a flat one. Made on first use."""
        self.aliases: dict[int, Literal] = {}
        """The literal that a flat Boolean stands for."""
        self.relaxed: set[int] = set()
        """The flat maxima and minima that only the cost reads, and so need only be bounded."""
        self.origins: list[object] = []
        """What each propagator stands for: a primitive or part of one, rows, or None for a cost."""
        self.equalities: list[tuple[int, int, int, list[Literal]]] = []
        """(x, y, c, conditions) for each `x == y + c` whose values are not yet linked."""
        self.look_ups: list[tuple[int, dict[int, list[Literal]], Literal]] = []
        """(result, the literals that give it each value, guard) for those not yet linked."""
        self.only_differences = True
        """Whether all that is posted are differences, and tasks that always exclude each other."""
        self.total: int | None = None
        """The variable that bounds a cost of several terms."""
        self.times: set[int] = set()
        """The variables at the ends of edges that a Boolean switches on."""
        self.loaded: set[int] = set()
        """The starts of tasks that no Boolean orders."""
        self.followers: set[int] = set()
        """The variables that follow from the orders and times, and are decided after the orders."""
        self.breaks: dict[int, tuple[object, Breaks, Breaks]] = {}
        """By the `id` of some closed times: those, and their breaks forwards and backwards."""
        self._filtered: set[Hashable] = set()
        self._encoded: dict[int, dict[int, Literal]] = {}

    @collector_paused()
    def post(
        self,
        primitives: Iterable[Primitive],
        rules: Mapping[type[Primitive], Callable[["Translation", Any], None]],
        guard: Literal = TRUE,
    ) -> None:
        """Post primitives. Those that are no mere definitions hold only where `guard` does."""
        kernel, listed = self.kernel, _lenders_first(list(primitives))
        self.rankings.ration(listed, self.flat.domains)
        count: cython.int
        for count, primitive in enumerate(listed):
            wanted = TRUE if primitive.defines else guard
            if wanted is not self.guard:
                self.guard = wanted
                kernel.set_guard(wanted)
            try:
                rules[type(primitive)](self, primitive)
            except OverflowError:
                origin = primitive.origin
                culprit = "the objective" if origin is None else f"constraint {origin.name!r}"
                raise too_large(culprit) from None
            if type(primitive) is not Clause and self.account_for(primitive):
                self.only_differences &= isinstance(primitive, NoOverlap | SameOrder | Extremum)
            if not count & (255 if type(primitive) is Clause else 15):
                self.checkpoint()
        self.guard = TRUE
        kernel.set_guard(TRUE)
        self._link_values()
        self._link_look_ups()

    def account_for(self, origin: object) -> bool:
        """Say what the latest propagators stand for. Return whether there were any."""
        added = self.kernel.propagator_count - len(self.origins)
        self.origins += [origin] * added
        return added > 0

    def is_new(self, subject: Hashable) -> bool:
        """Whether a filter on something is asked for the first time under this guard."""
        known = (self.guard, subject) in self._filtered
        self._filtered.add((self.guard, subject))
        return not known

    def declare_user_variables(self) -> dict[Any, int]:
        """Return the kernel's number for each of the user's variables."""
        numbers = {}
        for variable, at in self.flat.index.items():
            try:
                numbers[variable] = self.var(at)
            except OverflowError:
                raise too_large(f"variable {variable.name!r}") from None
            if not at & 1023:
                self.checkpoint()
        return numbers

    def var(self, at: int) -> int:
        """Return the kernel's variable for a flat one."""
        var = self.numbers.get(at)
        if var is None:
            alias = self.aliases.get(at)
            if alias is not None and alias[1] == 1 and self.kernel.meaning(alias[0]):
                var = alias[0]
            else:
                var = self.kernel.new_variable(self.flat.domains[at].ranges)
                if alias is not None:
                    self.kernel.add_clause([(var, 1), negated(alias)])
                    self.kernel.add_clause([(var ^ 1, 0), alias])
            self.numbers[at] = var
        return var

    def lit(self, literal: int) -> Literal:
        """Return the kernel's literal for a flat one."""
        at = ~literal if literal < 0 else literal
        lit = self.aliases.get(at) or (self.var(at), 1)
        return negated(lit) if literal < 0 else lit

    def new_literal(self) -> Literal:
        return self.kernel.new_variable([(0, 1)]), 1

    def clause(self, literals: Iterable[Literal]) -> None:
        guard = self.guard
        literals = list(literals)
        self.only_differences &= len(literals) < 2
        self.kernel.add_clause(literals if guard is TRUE else [*literals, negated(guard)])

    def encode(self, var: int, most: int = SMALL_DOMAIN) -> dict[int, Literal] | None:
        """Return a literal for each value of a signed variable, unless there are too many."""
        literals = self._encoded.get(var & ~1)
        if literals is None:
            crowded = self.kernel.size > 2 * _MOST_BOOLEANS
            listed = None if crowded else self.kernel.encode(var & ~1, most)
            if listed is None:
                return None
            literals = self._encoded[var & ~1] = dict(listed)
        return {-value: lit for value, lit in literals.items()} if var & 1 else literals

    def restrict(self, var: int, ranges: Sequence[tuple[int, int]], *unless: Literal) -> None:
        """Keep a variable within some rising ranges, unless one of the literals holds."""
        self.clause([*unless, (var, ranges[0][0])])
        self.clause([*unless, (var ^ 1, -ranges[-1][1])])
        for (_, end), (start, _) in pairwise(ranges):
            self.clause([*unless, (var ^ 1, -end), (var, start)])

    def ordered_times(self) -> set[int]:
        """Return the variables that Booleans put in order, other wide ones, and followers."""
        others = {var & ~1 for var in self.numbers.values()} if self.times else set()
        spans = {var: self.kernel.root_bounds(var) for var in (self.times | others) - self.loaded}
        return self.followers | {
            var
            for var, (lo, hi) in spans.items()
            if hi - lo > (_SHORT_TIME if var in self.times else SMALL_DOMAIN)
            and self.kernel.marked(var) < _FEWEST_MARKS
        }

    def magnitude(self, var: int) -> int:
        lo, hi = self.kernel.root_bounds(var)
        return int(max(-lo, hi))

    def _link_values(self) -> None:
        """Let equalities pass on holes as well as bounds, where either side has value literals."""
        for x, y, offset, conditions in self.equalities:
            if max(self.kernel.marked(x), self.kernel.marked(y)) < _FEWEST_MARKS:
                continue
            most = LINKED_VALUES if conditions else SMALL_DOMAIN
            left, right = self.encode(x, most), self.encode(y, most)
            if left is None or right is None or max(len(left), len(right)) > most:
                continue
            unless = [negated(condition) for condition in conditions]
            for one, other, shift in ((left, right, -offset), (right, left, offset)):
                for value, lit in one.items():
                    partner = [other[value + shift]] if value + shift in other else []
                    self.kernel.add_clause([*unless, negated(lit), *partner])
            self.checkpoint()
        self.equalities.clear()

    def _link_look_ups(self) -> None:
        """Tie a result to its places by bounds, unless other rules have Booleans for its values."""
        kernel = self.kernel
        results = Counter([result >> 1 for result, _, _ in self.look_ups])
        for result, places, guard in self.look_ups:
            self.only_differences = False
            by_value = kernel.marked(result) or results[result >> 1] > 1
            unless = negated(guard)
            for value, literals in places.items():
                if by_value:
                    signs = [kernel.equals(result, value)]
                else:
                    signs = [(result, value), (result ^ 1, -value)]
                kernel.add_clause([unless, *map(negated, signs), *literals])
                for chosen in literals:
                    for sign in signs:
                        kernel.add_clause([unless, negated(chosen), sign])
            self.checkpoint()
        self.look_ups.clear()


def _lenders_first(primitives: list[Primitive]) -> list[Primitive]:
    """Put the primitives that can use another's order Booleans after it."""
    if {SameOrder, SetupCost}.isdisjoint(map(type, primitives)):
        return primitives
    return sorted(primitives, key=lambda p: (isinstance(p, SetupCost), isinstance(p, NoOverlap)))


def require_fit(magnitude: int) -> None:
    """Refuse a number that the kernel's arithmetic could not hold."""
    if magnitude > LARGEST:
        raise OverflowError


def too_large(culprit: str) -> Unsupported:
    return Unsupported(
        f"{culprit} has values beyond the native limit of 2^61: narrow the domains, or count in "
        "larger units"
    )
