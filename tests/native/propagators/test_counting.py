"""Arguments by counting, which a search alone would need millions of conflicts for."""

import random
from functools import reduce
from itertools import combinations
from operator import or_

import pytest

from adapters import (
    Model,
    Session,
    all_different,
    cumulative,
    global_cardinality,
    maximum,
    no_overlap,
    solutions,
    solve,
    value_precedence,
)
from adapters.conformance import brute_force

WORK = 50_000


def settled(model, solver="auto", **options):
    result = solve(model, solver, work_limit=WORK, **options)
    return result.objective if result.status == "optimal" else result.status


@pytest.mark.parametrize(
    ("tasks", "length", "demand", "capacity"),
    [(25, 4, 1, 4), (21, 4, 1, 4), (11, 4, 2, 5), (21, 4 * 3600, 16_000, 64_000)],
)
def test_more_work_than_room_or_than_whole_tasks_fill(tasks, length, demand, capacity):
    model = Model()
    works = [model.interval(length, 0, length * 23 // 4) for _ in range(tasks)]
    model.add(cumulative(works, [demand] * tasks, capacity))
    model.add(works[0].start + works[1].start != 9)
    assert settled(model, "learning-repair") == "infeasible"


def test_energy_bounds_a_makespan():
    model = Model()
    tasks = [model.interval((3, 5), 0, 10**9) for _ in range(24)]
    model.add(cumulative(tasks, [1] * 24, 4))
    model.minimize(maximum([task.end for task in tasks]))
    assert settled(model) == 18


@pytest.mark.parametrize(("capacity", "fitting"), [(1, 7), (3, 21)])
def test_how_many_optional_tasks_fit(capacity, fitting):
    model = Model()
    tasks = [model.interval(4, 0, 30, optional=True) for _ in range(32)]
    model.add(cumulative(tasks, [1] * 32, capacity) if capacity > 1 else no_overlap(tasks))
    model.maximize(sum(task.present for task in tasks))
    assert settled(model) == fitting


def test_optional_tasks_whose_deadlines_are_rules():
    model = Model()
    tasks = [model.interval(3 + at % 3, 0, 10**9, optional=True) for at in range(30)]
    model.add([no_overlap(tasks), *(task.present.implies(task.end <= 40) for task in tasks)])
    model.add(sum(task.present for task in tasks) >= 13)
    assert settled(model) == "infeasible"


DIFFERENT = {
    "!=": lambda a, b: a != b,
    "either side": lambda a, b: (a < b) | (b < a),
    "distance": lambda a, b: abs(a - b) >= 1,
    "groups of two": lambda a, b: all_different([a, b]),
}


@pytest.mark.parametrize("writing", DIFFERENT)
def test_pigeons_pair_by_pair(writing):
    model = Model()
    shifted = [x - at for at, x in enumerate(model.int_var(at, at + 14) for at in range(16))]
    for a, b in combinations(shifted, 2):
        model.add(DIFFERENT[writing](a, b))
    assert settled(model) == "infeasible"
    assert Session(model).solve(work_limit=WORK).status == "infeasible"


def test_scattered_values_among_roomy_ones():
    model = Model()
    cramped = [model.int_var_from(range(0, 17_000, 1000)) for _ in range(18)]
    model.add(all_different([*cramped, *model.int_vars(6, 0, 10**9)]))
    assert settled(model, "learning-repair") == "infeasible"


def test_cardinalities_that_leave_too_few_places():
    model = Model()
    items = [*model.int_vars(15, 0, 6), *model.int_vars(4, 0, 12)]
    model.add(global_cardinality(items, dict.fromkeys(range(13), (0, 2))))
    assert settled(model) == "infeasible"


def small_matching(model, rng):
    items = [model.int_var_from(rng.sample(range(7), rng.randint(2, 4))) for _ in range(6)]
    model.add(all_different([x + rng.randint(0, 1) for x in items]))


def small_clique(model, rng):
    items = [model.int_var_from(rng.sample(range(6), rng.randint(2, 4))) for _ in range(6)]
    shifted = [x + rng.randint(0, 1) for x in items]
    model.add([a != b for a, b in combinations(shifted, 2) if rng.random() < 0.95])


def small_resource(model, rng):
    tasks = [model.interval(rng.randint(2, 3), rng.randint(0, 1), 6) for _ in range(4)]
    tasks.append(model.interval((1, 3), 0, 4))
    demands = [rng.randint(2, 3) for _ in range(4)] + [model.int_var(1, 2)]
    model.add(cumulative(tasks, demands, model.int_var(4, 5)))


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("build", [small_matching, small_clique, small_resource])
def test_counting_loses_no_solution_and_explains_itself(build, seed):
    model = Model()
    build(model, random.Random(seed))
    found = solutions(model, "learning-repair", audit=True, edge_finding=True)
    listed = {tuple(each[model.variables]) for each in found}
    assert listed == set(brute_force(model).solutions)


@pytest.mark.parametrize("seed", range(20))
def test_rows_for_optional_tasks_cut_off_no_optimum(seed):
    rng, model = random.Random(seed), Model()
    tasks = [
        model.interval(rng.randint(2, 4), rng.randint(0, 2), rng.randint(7, 9), optional=True)
        for _ in range(7)
    ]
    model.add(cumulative(tasks, [rng.randint(2, 3) for _ in tasks], rng.randint(3, 5)))
    model.add(tasks[0].present.implies(tasks[1].end <= 5))
    model.maximize(sum(rng.randint(1, 3) * task.present for task in tasks))
    assert settled(model, "learning-repair", relaxation=True) == solve(model, "cp-sat").objective


def test_a_late_value_of_a_long_precedence_needs_no_search():
    model = Model()
    items = list(model.int_vars(120, 1, 60))
    model.add([value_precedence(items, range(1, 61)), items[90] == 45])
    assert solve(model, "learning-repair").stats["conflicts"] == 0


def test_pigeons_that_clauses_keep_apart_are_counted():
    model = Model()
    rows = [list(model.bool_vars(14)) for _ in range(15)]
    model.add([reduce(or_, row) for row in rows])
    model.add([~a | ~b for hole in zip(*rows, strict=True) for a, b in combinations(hole, 2)])
    assert solve(model, time_limit=60).status == "infeasible"
