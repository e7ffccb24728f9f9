"""States a relaxation's cost in the variables that it comes from."""

from collections import Counter

from native.kernel.kernel import LARGEST
from native.translation.objective import Goal
from native.translation.row_writer import Row, RowWriter
from native.translation.translation import Translation

NO_COST = Row({}, 0, 0)


def with_cost(to: Translation, writer: RowWriter, goal: Goal | None) -> list[Row]:
    """Return the rows, led by `sum - goal <= hi`, or by `NO_COST` if there is no such sum.

    A wide variable that is only in one equation leaves it, and its cost goes to the others there.
    Columns without a cost would stall the simplex, and each equation would take it a pivot.
    """
    rows, cost, constant = list(writer.rows), Counter[int](), 0
    if goal is not None and to.flat.cost is not None and goal.var == to.total:
        for factor, at in zip(to.flat.cost.coefficients, to.flat.cost.variables, strict=True):
            cost[to.var(at) & ~1] += -factor if to.var(at) & 1 else factor
    elif goal is not None:
        cost[goal.var & ~1] = -1 if goal.var & 1 else 1
    places: dict[int, list[int]] = {}
    for at, row in enumerate(rows):
        for var in row.terms:
            places.setdefault(var, []).append(at)
    waiting = list(cost)
    for var in waiting:  # which grows
        lo, hi = to.kernel.root_bounds(var)
        uses = places.get(var, [])
        if len(uses) != 1 or hi - lo < 2 or not cost[var]:
            continue
        terms, side, other_side = rows[uses[0]]
        own = terms[var]
        if side != other_side or abs(own) != 1:
            continue
        weight, places[var] = cost.pop(var) * own, []
        rest = {other: factor for other, factor in terms.items() if other != var}
        cost.subtract({other: weight * factor for other, factor in rest.items()})
        constant += weight * side
        waiting += rest
        least, most, _ = writer.span(rest)
        ends = sorted((side - own * lo, side - own * hi))
        rows[uses[0]] = Row(rest, max(ends[0], least), min(ends[1], most))
    if goal is None:
        return [NO_COST, *rows]
    cost[goal.var & ~1] += 1 if goal.var & 1 else -1
    terms = {var: factor for var, factor in cost.items() if factor}
    least, _, magnitude = writer.span(terms)
    if magnitude + abs(constant) >= LARGEST or any(row.lo > row.hi for row in rows):
        return [NO_COST, *writer.rows]
    return [Row(terms, min(least, -constant), -constant), *[row for row in rows if row.terms]]
