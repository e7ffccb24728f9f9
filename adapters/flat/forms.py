"""Linear forms: what an integer expression flattens to."""

from __future__ import annotations

from collections.abc import Hashable, Iterable


class Form:
    """`constant` plus each flat variable in `terms` times its coefficient, which is never 0.

    A form is never changed, so forms may share their `terms`.
    """

    __slots__ = ("constant", "terms")

    def __init__(self, terms: dict[int, int], constant: int = 0) -> None:
        self.terms, self.constant = terms, constant

    @property
    def key(self) -> Hashable:
        """Equal for equal forms."""
        return term_key(self.terms), self.constant

    def __add__(self, other: Form | int) -> Form:
        if isinstance(other, int):
            return Form(self.terms, self.constant + other)
        return total((self, other))

    def __sub__(self, other: Form | int) -> Form:
        return self.minus(other)

    def minus(self, other: Form | int) -> Form:
        if isinstance(other, int):
            return Form(self.terms, self.constant - other)
        form = other
        if not form.terms:
            return Form(self.terms, self.constant - form.constant)
        terms = self.terms.copy()
        _accumulate(terms, form, -1)
        return Form(terms, self.constant - form.constant)

    def __mul__(self, factor: int) -> Form:
        terms = {variable: c * factor for variable, c in self.terms.items()} if factor else {}
        return Form(terms, self.constant * factor)

    def __neg__(self) -> Form:
        return self * -1


def term_key(terms: dict[int, int]) -> tuple[int, ...]:
    """Return each variable and its coefficient, in an order that is the same for equal terms."""
    key = []
    for variable in sorted(terms) if len(terms) > 1 else terms:
        key.append(variable)
        key.append(terms[variable])
    return tuple(key)


def number(value: int) -> Form:
    return Form({}, value)


def total(forms: Iterable[Form]) -> Form:
    terms: dict[int, int] = {}
    constant = 0
    for form in forms:
        constant += form.constant
        _accumulate(terms, form, 1)
    return Form(terms, constant)


def _accumulate(terms: dict[int, int], form: Form, sign: int) -> None:
    for variable, coefficient in form.terms.items():
        if merged := terms.get(variable, 0) + sign * coefficient:
            terms[variable] = merged
        else:
            del terms[variable]
