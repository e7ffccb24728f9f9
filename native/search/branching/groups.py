"""The variables that a large neighbourhood relaxes together."""

from collections.abc import Collection

from adapters import IntVar
from adapters.flat import FlatModel
from adapters.flat.primitives import Linear, scope, tasks_in
from native.search.branching.links import Links
from native.search.cores import summands
from native.translation import Translation


def relaxation_groups(
    to: Translation, searched: Collection[IntVar] = ()
) -> list[tuple[bool, list[int]]]:
    """Return (whether it is a task, kernel variables) for each task and each other choice.

    Variables that others determine are left out: keeping their values would forbid any gain.
    Where a search order names some as `searched`, the others are taken to follow from those.
    """
    flat = to.flat
    own = {at for variable, at in flat.index.items() if flat.domains[at].size > 1}
    choices = {at for variable, at in flat.index.items() if not variable.auxiliary} & own
    choices = {at for variable, at in flat.index.items() if variable in searched} & own or choices
    tasks: dict[int, dict[int, None]] = {}
    timing: set[int] = set()
    for primitive in flat.primitives:
        for task in tasks_in(primitive):
            if flat.domains[task.start].size > 1:
                members = tasks.setdefault(task.start, {task.start: None})
                if task.present is not None and max(task.present, ~task.present) in own:
                    members[max(task.present, ~task.present)] = None
                timing.update(members, (task.duration, -1 if task.end is None else task.end))
    others = (choices or own) - timing
    others = others - _determined(flat, others) or (set() if tasks else others)
    groups = [(True, [to.var(at) for at in members]) for members in tasks.values()]
    return groups + [(False, [to.var(at)]) for at in sorted(others)]


def group_links(to: Translation, groups: list[tuple[bool, list[int]]]) -> Links | None:
    """Return the constraint graph around the groups, unless some of them are tasks."""
    if not groups or any(timed for timed, _ in groups):
        return None
    flat, numbers = to.flat, to.numbers
    places = {var: at for at, var in numbers.items()}
    loose = [domain.lo < domain.hi for domain in flat.domains]
    links = Links(len(loose), [places[variables[0]] for _, variables in groups])
    for count, primitive in enumerate(flat.primitives):
        links.join([at for at in scope(primitive) if loose[at]])
        if not count & 255:
            to.checkpoint()
    cost = summands(flat) or flat.cost
    for factor, at in zip(cost.coefficients, cost.variables, strict=True) if cost else ():
        links.price(at, numbers[at] ^ (factor < 0))
    return links


def _determined(flat: FlatModel, candidates: set[int]) -> set[int]:
    """Return the results of functions, the widest variable of each equation, and a lone cost."""
    found = set(flat.cost.variables) if flat.cost and len(flat.cost.variables) == 1 else set()
    for primitive in flat.primitives:
        if isinstance(primitive, Linear) and primitive.op == "==":
            sizes = sorted((flat.domains[at].size, at) for at in primitive.variables)
            if len(sizes) == 1 or sizes[-1][0] > sizes[-2][0]:
                found.add(sizes[-1][1])
        elif (result := getattr(primitive, "result", None)) is not None:
            found.add(result)
    return found & candidates
