# cython: boundscheck=True, wraparound=True
# mypy: disable-error-code="var-annotated"
"""Weighted sums over a network's nodes, and the nodes that are made from them."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence

import cython

from adapters import IntVar, Unsupported
from adapters.model.expressions import Expr, walk
from native.evaluation.evaluator import Evaluator
from native.jump.network import Kind, Network  # type: ignore[attr-defined]

_LARGEST = 1 << 60  # so that a difference of two values fits too
_MOST_TERMS = 1_500_000
_CEILING = 1 << 32  # of a violation that the evaluator measures

Term = tuple[int, int | None]
"""A node's value or, given a number, whether it has that value."""


@cython.final
@cython.cclass
class Form:
    """A constant plus each term times its factor. It is never changed."""

    terms = cython.declare(dict, visibility="readonly")
    constant = cython.declare(cython.py_int, visibility="readonly")

    def __init__(self, terms: Mapping[Term, int], constant: int = 0) -> None:
        self.terms = terms if type(terms) is dict else dict(terms)
        self.constant = constant


def number(value: int) -> Form:
    return Form({}, value)


def view(node: int) -> Form:
    return Form({(node, None): 1})


def combined(parts: Iterable[tuple[Form, int]], constant: int = 0) -> Form:
    """Return a constant plus each form times its factor."""
    terms: dict[Term, int] = {}
    form: Form
    for form, factor in parts:
        constant += factor * form.constant
        for term, inner in form.terms.items():
            terms[term] = terms.get(term, 0) + factor * inner
    if 0 in terms.values():
        terms = {term: factor for term, factor in terms.items() if factor}
    return Form(terms, constant)


def scaled(form: Form, factor: int, constant: int = 0) -> Form:
    return combined([(form, factor)], constant)


class Nodes:
    """Grows a network, and makes each node once. Raises `Unsupported` if it gets too large."""

    def __init__(self, checkpoint: Callable[[], None]) -> None:
        self.places: dict[IntVar, int] = {}
        self._evaluator = Evaluator(self.places, _CEILING, checkpoint)
        self.network = Network(self._evaluator)
        self.ranges: list[tuple[int, int]] = []
        self._known: dict[Hashable, int] = {}
        self._checkpoint, self._size = checkpoint, 0

    def bounds(self, form: Form) -> tuple[int, int]:
        lo = hi = form.constant
        ranges: list = self.ranges
        node: cython.Py_ssize_t
        for (node, match), factor in form.terms.items():
            least, most = ranges[node] if match is None else (0, 1)
            lo += factor * (least if factor > 0 else most)
            hi += factor * (most if factor > 0 else least)
        return lo, hi

    def input(self, ranges: Sequence[tuple[int, int]]) -> int:
        self._admit(ranges[0][0], ranges[-1][1], len(ranges))
        return self.network.add_input(ranges)

    def node(self, form: Form) -> int:
        """Return a node that equals a form."""
        if not form.terms:
            if form.constant not in self._known:
                self._known[form.constant] = self.input([(form.constant, form.constant)])
            return self._known[form.constant]
        if len(form.terms) == 1 and not form.constant:
            (((node, match), factor),) = form.terms.items()
            if match is None and factor == 1:
                return node
        return self.sum(Kind.SUM, form, *self.bounds(form))

    def sum(self, kind: int, form: Form, lo: int, hi: int) -> int:
        key = kind, tuple(form.terms.items()), form.constant, lo, hi
        if (node := self._known.get(key)) is None:
            reach = abs(form.constant)
            for (read, _), factor in form.terms.items():
                reach += abs(factor) * max(1, -self.ranges[read][0], self.ranges[read][1])
            self._admit(lo, hi, len(form.terms), reach)
            node = self.network.add(kind, form.terms.items(), form.constant, lo, hi)
            self._known[key] = node
        return node

    def clamped(self, form: Form, least: int, most: int | None = None) -> Form:
        """Return the value from `least` to `most` that is nearest to a form's."""
        lo, hi = self.bounds(form)
        most = max(hi, least) if most is None else most
        if hi <= least or lo >= most:
            return number(least if hi <= least else most)
        if least <= lo and hi <= most:
            return form
        return view(self.sum(Kind.SUM, form, max(lo, least), min(hi, most)))

    def distance(self, form: Form) -> Form:
        lo, hi = self.bounds(form)
        if lo >= 0 or hi <= 0:
            return scaled(form, 1 if lo >= 0 else -1)
        return view(self.sum(Kind.DISTANCE, form, 0, max(hi, -lo)))

    def is_zero(self, form: Form) -> Form:
        lo, hi = self.bounds(form)
        if lo == hi or not lo <= 0 <= hi:
            return number(int(lo == hi == 0))
        if hi == lo + 1:
            return scaled(form, -1 if hi else 1, 1)
        if len(form.terms) == 1:
            (((node, match), factor),) = form.terms.items()
            if match is None:
                value, rest = divmod(-form.constant, factor)
                return number(0) if rest else Form({(node, value): 1})
        return Form({(self.node(Form(form.terms)), -form.constant): 1})

    def function(self, kind: int, arguments: Iterable[Form], lo: int, hi: int) -> Form:
        read = tuple(map(self.node, arguments))
        if (node := self._known.get((kind, read))) is None:
            self._admit(lo, hi, len(read))
            effort = 1 if kind == Kind.ELEMENT else 1 + len(read) // 4
            node = self.network.add(kind, [((at, None), 0) for at in read], 0, lo, hi, effort)
            self._known[kind, read] = node
        return view(node)

    def evaluated(self, kind: int, constraint: Expr) -> Form:
        """Return the truth or the violation of any constraint, computed afresh at each change."""
        scope, order = walk(constraint)
        program = self._evaluator.add(constraint)
        most = 1 if kind == Kind.TRUTH else _CEILING
        self._admit(0, most, len(scope))
        terms = [((self.places[variable], None), 0) for variable in scope]
        effort = 5 + sum([3 * len(node.args) + len(getattr(node, "rows", ())) for node in order])
        return view(self.network.add(kind, terms, program, 0, most, min(effort, 1 << 30)))

    def _admit(self, lo: int, hi: int, terms: int, reach: int = 0) -> None:
        self._size += 1 + terms
        if max(-lo, hi, reach) > _LARGEST or self._size > _MOST_TERMS:
            raise Unsupported("the model or its numbers are too large to follow move by move")
        self.ranges.append((lo, hi))
        if terms > 16 or not len(self.ranges) & 31:
            self._checkpoint()
