"""Each propagator, on models with real search: audited, and in agreement with the checker."""

import random
from itertools import product

import pytest

from adapters import (
    ANY,
    Interval,
    Model,
    all_different,
    check,
    circuit,
    cumulative,
    element,
    maximum,
    no_overlap,
    predicate,
    solutions,
    solve,
    table,
)


def disjunctive(model, draw):
    starts = model.int_vars(5, 0, 5)
    model.add(no_overlap([Interval(start, draw.choice([1, 1, 2])) for start in starts]))
    return starts


def optional_tasks(model, draw):
    # With variables of its own, so that every start of an absent task is listed too.
    tasks = [Interval(model.int_var(0, 3), d, model.bool_var()) for d in (model.int_var(1, 2), 2)]
    model.add(tasks[0].present.implies(tasks[0].end <= 4))
    tasks += [model.interval(draw.randint(1, 2), 0, 5) for _ in range(2)]
    demands = [draw.randint(1, 2) for _ in tasks]
    model.add(no_overlap(tasks) if draw.random() < 0.5 else cumulative(tasks, demands, 3))
    return [task.start for task in tasks]


def pool(model, draw):
    starts = model.int_vars(4, 0, 4)
    demands = [model.int_var(0, 3), *(draw.randint(1, 2) for _ in range(3))]
    tasks = [Interval(start, draw.randint(1, 4)) for start in starts]
    model.add(cumulative(tasks, demands, model.int_var(2, 4)))
    return starts


def long_obstacle(model, draw):
    starts = [model.int_var(8, 12), model.int_var(0, 38), model.int_var(0, 38)]
    model.add(cumulative(list(map(Interval, starts, [22, 1, 2])), [4, 2, 2], 5))
    return starts


def distinct(model, draw):
    items = [model.int_var_from(draw.sample(range(7), 5)) for _ in range(5)]
    model.add(all_different([item + draw.randint(0, 1) for item in items]))
    return items


def tour(model, draw):
    successors = model.int_vars(5, 0, 4)
    model.add(circuit(successors, partial=draw.random() < 0.5))
    return successors


def tables(model, draw):
    items = model.int_vars(5, 0, 4)
    for _ in range(3):
        cells = [*range(5), *[ANY] * draw.randint(0, 1)]
        rows = [[draw.choice(cells) for _ in range(3)] for _ in range(draw.choice([20, 70]))]
        model.add(table(draw.sample(list(items), 3), rows, allowed=draw.random() < 0.7))
    return items


def arithmetic(model, draw):
    a, b, c, d = items = model.int_vars(4, -3, 4)
    model.add(a * b + c * c <= element([a, d, 3, b], abs(d)) + maximum(c, d) * draw.randint(-2, 2))
    model.add(a + 2 * b != c - d)
    return items


def long_sum(model, draw):
    items = model.bool_vars(12)
    model.add(sum(draw.randint(-5, 9) * item for item in items) == 14)
    return items


def long_sums_on_conditions(model, draw):
    items = model.int_vars(4, 0, 5)
    steps = [item >= value for item in items for value in (1, 3, 5)]
    sums = [sum(draw.randint(-5, 9) * term for term in [*steps, *items]) for _ in range(3)]
    model.add((sums[0] <= 30) == (sums[1] >= 25))
    model.add(((items[0] > 1) & (items[1] < 4)).implies(sums[2] <= 28))
    return items


def long_look_up(model, draw):
    items = model.int_vars(4, 0, 5)
    a, b, c, d = items
    model.add(element([b, c, 2, b + 2, d - 1, 5 - c], a) == maximum(b, c - 1, d - 2, a - 3, 1))
    return items


def wide_predicate(model, draw):
    items = [model.int_var(0, 1100), model.int_var(0, 2), model.int_var(0, 1)]
    model.add(predicate(lambda a, b, c: (a + b) % 97 == c, items))
    return items


BUILDERS = [
    disjunctive,
    optional_tasks,
    pool,
    long_obstacle,
    distinct,
    tour,
    tables,
    arithmetic,
    long_sum,
    long_sums_on_conditions,
    long_look_up,
    wide_predicate,
]


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("build", BUILDERS)
def test_solutions_and_optimum_match_the_checker(build, seed):
    model, draw = Model(), random.Random(seed)
    items = build(model, draw)
    model.minimize(sum(draw.randint(-4, 4) * item for item in items))
    variables = model.variables
    verdicts = {
        values: check(model, dict(zip(variables, values, strict=True)))
        for values in product(*(variable.domain for variable in variables))
    }
    expected = {values: verdict.objective for values, verdict in verdicts.items() if verdict.ok}

    listed = solutions(model, "learning-repair", edge_finding=True, seed=seed)
    assert {tuple(solution[variables]) for solution in listed} == set(expected)
    result = solve(model, "learning-repair", audit=True, edge_finding=True, seed=seed)
    assert result.objective == min(expected.values(), default=None)


@pytest.mark.parametrize("seed", range(3))
def test_shop_reasoning_is_sound_on_an_open_shop(seed):
    draw, model = random.Random(seed), Model()
    tasks = [[model.interval(draw.randint(1, 3), 0, 11) for _ in range(3)] for _ in range(4)]
    for resource in [*tasks, *zip(*tasks, strict=True)]:
        model.add(no_overlap(resource))
    model.minimize(sum(job[0].end + job[1].end for job in tasks))
    audited = solve(model, "learning-repair", audit=True, edge_finding=True, work_limit=40)
    plain = solve(model, "learning-repair", edge_finding=False)
    assert plain.status == "optimal"
    assert audited.bound <= plain.objective <= audited.objective
    assert solve(model, "learning-repair", edge_finding=True).objective == plain.objective


def test_a_resource_too_large_for_pairs_is_still_enforced():
    model = Model()
    model.add(no_overlap([model.interval(1 + at % 3, 0, 1000) for at in range(420)]))
    model.add(sum(model.variables[:3]) >= 17)
    assert solve(model, "learning-repair").status == "feasible"


@pytest.mark.parametrize("shape", ["cross", "scatter", "triples", "keyed"])
def test_tables_over_wide_domains(shape):
    draw, model = random.Random(1), Model()
    items = model.int_vars(3 if shape in ("triples", "keyed") else 2, -5, 3000)
    if shape == "cross":
        rows = {(a, b) for a in range(2500) for b in (0, 1, 7)} | {(9, b) for b in range(50, 900)}
    elif shape == "keyed":
        rows = {(draw.randint(-9, 30), key, draw.randint(0, 9)) for key in range(500, 3000)}
    else:
        rows = {tuple(draw.randint(-9, 3000) for _ in items) for _ in range(1200)}
    model.add(table(items, rows))
    model.add((items[0] <= 12) | (items[1] >= 2990))
    expected = {row for row in rows if min(row) >= -5 and (row[0] <= 12 or row[1] >= 2990)}
    assert {tuple(found[items]) for found in solutions(model, "learning-repair")} == expected
