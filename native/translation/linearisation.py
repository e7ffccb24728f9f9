"""Linear rows that every solution meets, for the relaxation."""

from collections.abc import Iterable
from itertools import product
from typing import NamedTuple

from adapters import ANY
from adapters.flat import primitives as flat
from native.kernel.lookahead import bounds_under
from native.kernel.notation import FALSE, TRUE, Literal, negated
from native.translation.fitting import fitting_rows, has_optional_tasks
from native.translation.objective import Goal
from native.translation.pieces import Pieces
from native.translation.row_writer import MOST_VALUES, Row, RowWriter, Sum
from native.translation.substitution import with_cost
from native.translation.translation import Translation

_MOST_PRIMITIVES = 60_000  # a larger model is not worth writing rows for
_MOST_WEAK = 30_000  # primitives, beyond which a model's clauses and conditions are left out
_MOST_TUPLES = 256  # of a table that gets a Boolean for each
_MOST_CHOICES = 32  # of a look-up among variables that gets rows for each
_MOST_CHORDS = 32  # under a square
_SETTLING = 2_000_000  # ticks of propagation before the rows take their bounds


class Tour(NamedTuple):
    """A circuit through all of its nodes."""

    size: int
    arcs: dict[tuple[int, int], int | None]
    """The Boolean of each (tail, head) that has one in the rows, or None if the arc is certain."""


class Linearisation(NamedTuple):
    rows: list[Row]
    """None at all, or first that of the cost."""
    tours: list[Tour]


def linearise(to: Translation, goal: Goal | None) -> Linearisation:
    """Return rows for a posted model: the strong ones and, while there is room, the weak ones."""
    primitives = to.flat.primitives
    if len(primitives) > _MOST_PRIMITIVES or bounds_under(to.kernel, TRUE, [], _SETTLING) is None:
        return Linearisation([], [])
    rows = _Rows(to)
    for at, literal in to.aliases.items():
        if to.numbers.get(at, literal[0]) != literal[0]:
            rows.equate(to.numbers[at], literal)
    for step in (rows.add_strong, rows.add_weak)[: 1 + (len(primitives) <= _MOST_WEAK)]:
        for count, primitive in enumerate(primitives):
            if rows.room > 0:
                step(primitive)
            if not count & 15:
                to.checkpoint()
    rows.finish()
    if not rows.rows:
        return Linearisation([], [])
    stated = with_cost(to, rows, goal)
    circuits = [p for p in primitives if isinstance(p, flat.Circuit) and not p.partial]
    return Linearisation(stated, [_tour(to, circuit, rows.columns) for circuit in circuits])


def _tour(to: Translation, circuit: flat.Circuit, columns: set[int]) -> Tour:
    size = len(circuit.successors)
    arcs: dict[tuple[int, int], int | None] = {}
    taken = set()  # a cut may name a column only once
    for tail, var in enumerate(map(to.var, circuit.successors)):
        for head, (boolean, value) in (to.encode(var, MOST_VALUES) or {}).items():
            least, most = to.kernel.root_bounds(boolean)
            if head == tail or not 0 <= head < size:
                continue
            if least >= value:
                arcs[tail, head] = None
            elif boolean in columns and (least, most, value) == (0, 1, 1) and boolean not in taken:
                arcs[tail, head] = boolean
                taken.add(boolean)
    return Tour(size, arcs)


def _weakest(literals: Iterable[Literal]) -> list[Literal]:
    """Return literals of which one holds if any does, with one for each signed variable."""
    return list(dict(sorted(literals, reverse=True)).items())


def _thinning(lo: int, hi: int) -> list[int]:
    """Return some values in a range: close together near 0, and evenly spread."""
    nearest = min(max(lo, 0), hi)
    steps = {round(1.3**power) - 1 for power in range(_MOST_CHORDS // 2)}
    values = {nearest + sign * step for step in steps for sign in (1, -1)}
    values.update(range(lo, hi, 4 * (hi - lo) // _MOST_CHORDS))
    return sorted(value for value in values if lo <= value < hi)


class _Rows(RowWriter):
    def __init__(self, to: Translation) -> None:
        super().__init__(to)
        self._pieces = Pieces(to.kernel)

    def add_strong(self, primitive: flat.Primitive) -> None:
        var = self._to.var
        match primitive:
            case flat.Linear(when=(), op="<="):
                self.add(self._terms(primitive), None, primitive.bound)
            case flat.Linear(when=(), op="=="):
                self.add(self._terms(primitive), primitive.bound, primitive.bound)
                self._decode(self._terms(primitive), primitive.bound)
            case flat.Extremum():
                self._extremum(primitive)
            case flat.Absolute():
                for sign in (1, -1):
                    self.add([(1, var(primitive.result)), (sign, var(primitive.variable))], 0, None)
            case flat.Product():
                self._envelope(var(primitive.result), var(primitive.left), var(primitive.right))
            case flat.Element():
                self._look_up(primitive)
            case flat.AllDifferent():
                self._distinct(zip(map(var, primitive.variables), primitive.offsets, strict=True))
            case flat.Circuit():
                self._distinct((var(at), 0) for at in primitive.successors)
            case flat.NoOverlap() | flat.Cumulative() if has_optional_tasks(primitive):
                for terms, cells in fitting_rows(self._to, primitive):
                    self.add(terms, None, cells)
            case flat.Table(allowed=True) if 0 < len(primitive.rows) <= _MOST_TUPLES:
                self._table(list(map(var, primitive.variables)), primitive.rows.tolist())

    def add_weak(self, primitive: flat.Primitive) -> None:
        """Add a clause, or a conditional sum with the most that its conditions could excuse."""
        match primitive:
            case flat.Clause():
                self._clause(map(self._to.lit, primitive.literals))
            case flat.Linear() if primitive.when:
                unless = [negated(self._to.lit(literal)) for literal in primitive.when]
                self._unless(unless, self._terms(primitive), primitive.op, primitive.bound)
            case flat.Element() if len(primitive.variables) <= _MOST_CHOICES:
                result, items = self._to.var(primitive.result), self._choices(primitive)
                if any(lo < hi for lo, hi in [self._kernel.root_bounds(x) for x, _ in items]):
                    for item, chosen in items:
                        self._unless([negated(chosen)], [(1, result), (-1, item)], "==", 0)

    def finish(self) -> None:
        for terms, least in self._pieces.hulls():
            self.add(terms, least, None)
        super().finish()

    def _clause(self, literals: Iterable[Literal]) -> None:
        weakest = _weakest(literals)
        self.add([(1, literal) for literal in weakest], 1, None)
        for literal in weakest if len(weakest) <= 3 else ():
            if literal[1] == 1 and (meaning := self._kernel.meaning(literal[0])):
                others = [other for other in weakest if other != literal]
                self._pieces.note(others, [(1, meaning[0])], meaning[1])

    def _unless(
        self, unless: list[Literal], terms: list[tuple[int, int]], op: str, bound: int
    ) -> None:
        spans = [self._kernel.root_bounds(var) for _, var in terms]
        bound -= sum([f * lo for (f, _), (lo, hi) in zip(terms, spans, strict=True) if lo == hi])
        terms = [term for term, (lo, hi) in zip(terms, spans, strict=True) if lo < hi]
        if len(terms) == 1 and op != "<=" and not bound % terms[0][0]:
            equal = self._kernel.known_equality(terms[0][1], bound // terms[0][0])
            if equal is not None:
                self._clause([*unless, equal if op == "==" else negated(equal)])
                return
        if op == "==":
            self._pieces.note(unless, terms, bound)
        for sign in {"==": (1, -1), "<=": (1,), "!=": ()}[op]:
            side = [(sign * factor, var) for factor, var in terms]
            most = sum([abs(f) * self._kernel.root_bounds(var ^ (f < 0))[1] for f, var in side])
            if (excuse := most - sign * bound) > 0:
                excuses = [(-excuse, literal) for literal in _weakest(unless)]
                self.add([*side, *excuses], None, sign * bound)

    def _terms(self, linear: flat.Linear) -> list[tuple[int, int]]:
        return list(zip(linear.coefficients, map(self._to.var, linear.variables), strict=True))

    def _decode(self, terms: list[tuple[int, int]], total: int) -> None:
        """Note an index that is one or two others in a fixed base: its value tells theirs."""
        if not (2 <= len(terms) <= 3 and all(self._kernel.marked(var) for _, var in terms)):
            return
        spans = {var: self._kernel.root_bounds(var) for _, var in terms}
        *digits, (own, key) = sorted(terms, key=lambda term: spans[term[1]][1] - spans[term[1]][0])
        ranges = [range(spans[var][0], spans[var][1] + 1) for _, var in digits]
        if abs(own) != 1 or (ranges[-1].stop - ranges[-1].start) ** len(ranges) > 4 * MOST_VALUES:
            return
        images: dict[int, tuple[int, ...]] = {}
        for values in product(*ranges):
            self.room -= 1
            rest = sum([factor * value for (factor, _), value in zip(digits, values, strict=True)])
            if images.setdefault(own * (total - rest), values) != values:
                return
        for at, (_, var) in enumerate(digits):
            self.function(key, var, {value: image[at] for value, image in images.items()})

    def _extremum(self, extremum: flat.Extremum) -> None:
        """A maximum is at least each item, and rises no further than all of them together."""
        flip = extremum.sign < 0
        result = self._to.var(extremum.result) ^ flip
        items = [self._to.var(at) ^ flip for at in extremum.variables]
        offsets = [extremum.sign * offset for offset in extremum.offsets]
        for item, offset in zip(items, offsets, strict=True):
            self.add([(1, result), (-1, item)], offset, None)
        if extremum.result not in self._to.relaxed:
            floors = [self._kernel.root_bounds(item)[0] for item in items]
            least = max(map(sum, zip(floors, offsets, strict=True)))
            self.add([(1, result), *[(-1, item) for item in items]], None, least - sum(floors))

    def _envelope(self, result: int, left: int, right: int) -> None:
        """McCormick's four planes: the product of the distances to two bounds has a known sign."""
        for side, a in enumerate(self._kernel.root_bounds(left)):
            for other, b in enumerate(self._kernel.root_bounds(right)):
                limits = (-a * b, None) if side == other else (None, -a * b)
                self.add([(1, result), (-b, left), (-a, right)], *limits)
        lo, hi = self._kernel.root_bounds(left)
        points = range(lo, hi) if hi - lo <= _MOST_CHORDS else _thinning(lo, hi)
        for a in points if left == right else ():  # a square is above each chord of one step
            self.add([(1, result), (-2 * a - 1, left)], -a * (a + 1), None)

    def _choices(self, element: flat.Element) -> list[tuple[int, Literal]]:
        literals = self._to.encode(self._to.var(element.index), MOST_VALUES) or {}
        return [(self._to.var(element.variables[at]), lit) for at, lit in literals.items()]

    def _look_up(self, element: flat.Element) -> None:
        """The result is within the bounds of the item that is chosen."""
        index, result = self._to.var(element.index), self._to.var(element.result)
        literals = self._to.encode(index, MOST_VALUES) or {}
        spans = {
            at: self._kernel.root_bounds(self._to.var(element.variables[at])) for at in literals
        }
        if all(lo == hi for lo, hi in spans.values()):
            self._image(index, result, {at: lo for at, (lo, _) in spans.items()})
            return
        self.add([*[(spans[at][0], lit) for at, lit in literals.items()], (-1, result)], None, 0)
        self.add([*[(spans[at][1], lit) for at, lit in literals.items()], (-1, result)], 0, None)

    def _image(self, key: int, result: int, images: dict[int, int]) -> None:
        if images and (literals := self._to.encode(key, MOST_VALUES)):
            chosen = [(images.get(value, 0), lit) for value, lit in literals.items()]
            self.add([*chosen, (-1, result)], 0, 0)
            self.function(key, result, images)

    def _table(self, variables: list[int], tuples: list[list[int]]) -> None:
        """The variables follow from one that tells the tuples apart, made for that if need be."""
        columns = list(zip(*tuples, strict=True))
        if any(ANY in column for column in columns):
            return
        for key, keys in zip(variables, columns, strict=True):
            if len(set(keys)) == len(keys):
                for var, column in zip(variables, columns, strict=True):
                    if var != key:
                        self._image(key, var, dict(zip(keys, column, strict=True)))
                return
        domains = [self._to.encode(var, MOST_VALUES) or {} for var in variables]
        if not all(domains):
            return
        sums: dict[tuple[int, Literal], Sum] = {}
        for values in dict.fromkeys(map(tuple, tuples)):
            cells = [domain.get(v, FALSE) for domain, v in zip(domains, values, strict=True)]
            if FALSE in cells:
                continue
            chosen = self._to.new_literal()
            self._kernel.add_clause([chosen, *map(negated, cells)])
            for at, cell in enumerate(cells):
                self._kernel.add_clause([negated(chosen), cell])
                sums.setdefault((at, cell), [(-1, cell)]).append((1, chosen))
            self.room -= 5 * len(cells)
        for items in sums.values():
            self.add(items, 0, 0)

    def _distinct(self, items: Iterable[tuple[int, int]]) -> None:
        takers: dict[int, Sum] = {}
        for var, offset in items:
            if self.room < len(takers):
                break
            for value, lit in (self._to.encode(var, MOST_VALUES) or {}).items():
                takers.setdefault(value + offset, []).append((1, lit))
                self.room -= 1
        for literals in takers.values():
            self.add(literals, None, 1)
