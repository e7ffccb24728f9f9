"""Verifies what the linear relaxation infers, against its rows."""

from collections.abc import Iterator

from native.audit.box import Box, Finding
from native.audit.elimination import Elimination
from native.translation.linearisation import Linearisation, Row, Tour

_TRUSTED = 10**6  # floating point tells rows apart that stay below this
_INFEASIBLE = 2  # SciPy's status


def judge_rows(linear: Linearisation, box: Box) -> Finding:
    """Look for whole values in the box that meet the rows, with no subtour. Cuts keep all such."""
    from scipy.optimize import Bounds, LinearConstraint, milp

    rows = list(linear.rows)
    columns = sorted({var for row in rows for var in row.terms})
    reach = {var: max(-box.lo(var), box.hi(var)) for var in columns}
    if any(sum(abs(f) * reach[var] for var, f in row.terms.items()) > _TRUSTED for row in rows):
        minus = [({var: -f for var, f in row.terms.items()}, -row.lo) for row in rows]
        elimination = Elimination(box)
        finding = elimination.judge([*minus, *((row.terms, row.hi) for row in rows)])
        doubtful = finding is Finding.WRONG and (linear.tours or not elimination.exact)
        return Finding.UNVERIFIED if doubtful else finding
    bounds = Bounds(list(map(box.lo, columns)), list(map(box.hi, columns)))
    while True:
        matrix = [[row.terms.get(var, 0) for var in columns] for row in rows]
        sides = LinearConstraint(matrix, [row.lo for row in rows], [row.hi for row in rows])
        found = milp([0] * len(columns), constraints=sides, bounds=bounds, integrality=1)
        if not found.success:
            return Finding.VERIFIED if found.status == _INFEASIBLE else Finding.UNVERIFIED
        taken = {var for var, value in zip(columns, found.x, strict=True) if value > 0.5}
        cuts = [cut for tour in linear.tours for cut in _subtour_cuts(tour, taken)]
        if not cuts:
            return Finding.WRONG
        rows += cuts


def _subtour_cuts(tour: Tour, taken: set[int]) -> Iterator[Row]:
    """Yield a row against each cycle of the taken arcs that leaves a node out."""
    following = {tail: head for (tail, head), var in tour.arcs.items() if var in {None, *taken}}
    for first in following:
        path = [first]
        while path[-1] in following and following[path[-1]] not in path:
            path.append(following[path[-1]])
        if following.get(path[-1]) == first == min(path) and len(path) < tour.size:
            among = [var for arc, var in tour.arcs.items() if set(arc) <= set(path)]
            terms = {var: 1 for var in among if var is not None}
            yield Row(terms, -1, len(path) - 1 - among.count(None))
