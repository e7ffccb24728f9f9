"""The linear relaxation cuts off no solution, and proves what search alone cannot."""

import math
import random

import pytest

from adapters import Model, Run, all_different, circuit, element, solutions, solve
from adapters.conformance import brute_force, random_model
from native.solvers.repair import LearningRepair


def test_no_solution_of_a_small_model_is_lost():
    for seed in range(120):
        model = random_model(seed)
        truth = brute_force(model)
        result = solve(model, "learning-repair", relaxation=True, audit=seed < 60)
        assert (result.stop_reason, result.objective) == ("finished", truth.optimum), model
        if len(truth.solutions) < 100:
            listed = solutions(model, "learning-repair", relaxation=True)
            assert {tuple(found[model.variables]) for found in listed} == set(truth.solutions)


@pytest.mark.parametrize("seed", range(20))
def test_integer_programs_agree_with_cp_sat(seed):
    draw, model = random.Random(seed), Model()
    scale = draw.choice([1, 1, 1000, 10**6])
    items = [model.int_var(-draw.randint(0, 5), draw.randint(1, 9)) for _ in range(9)]
    for _ in range(5):
        total = sum(draw.randint(-9 * scale, 9 * scale) * item for item in draw.sample(items, 5))
        model.add(total <= draw.randint(-5, 20) * scale)
    model.add(items[0] * items[1] + abs(items[2]) >= items[3])
    model.maximize(sum(draw.randint(-20, 20) * item for item in items))
    result = solve(model, "learning-repair", relaxation=True, audit=scale == 1 and seed < 8)
    peer = solve(model, "cp-sat")
    assert (result.status, result.objective) == (peer.status, peer.objective)


@pytest.mark.parametrize("seed", range(8))
def test_the_first_bound_is_that_of_the_linear_program(seed):
    from scipy.optimize import linprog

    draw, model = random.Random(seed), Model()
    items = model.int_vars(60, -20, 30)
    rows = [[draw.randint(-9, 9) * (draw.random() < 0.3) for _ in items] for _ in range(10 * seed)]
    rows.append([1] * 60)
    sides = [draw.randint(0, 50) for _ in rows]
    costs = [draw.randint(-99, 99) for _ in items]
    model.add([sum(items * row) <= side for row, side in zip(rows, sides, strict=True)])
    model.minimize(sum(items * costs))
    run = Run(model, "relaxation")
    solver = LearningRepair(relaxation=True)
    engine = solver.engine(solver.prepare(model, run), run, 0)
    relaxation = engine.problem.relaxation
    while not relaxation.rounds and not relaxation.rooted:
        engine.advance(run, ticks=1)
    least = linprog(costs, rows, sides, bounds=(-20, 30)).fun
    assert least - 0.1 <= run.bound
    assert relaxation.bound < least + 0.1 + 0.002 * abs(least)


def tour(draw, size, choices=None):
    """Return a travelling salesman's model, in which each city may have only some successors."""
    cities = [(draw.randrange(1000), draw.randrange(1000)) for _ in range(size)]
    model = Model()
    after = [
        model.int_var_from({(city + 1) % size, *draw.sample(range(size), choices or size)})
        for city in range(size)
    ]
    model.add(circuit(after))
    lengths = [[round(math.dist(one, other)) for other in cities] for one in cities]
    model.minimize(sum(map(element, lengths, after)))
    return model


@pytest.mark.parametrize("seed", range(12))
def test_cuts_against_subtours_lose_no_tour(seed):
    model = tour(random.Random(seed), 7 + seed % 4, [None, 2, 4][seed % 3])
    result = solve(model, "learning-repair", relaxation=True, audit=seed < 6)
    assert (result.status, result.objective) == ("optimal", solve(model, "cp-sat").objective)
    model = tour(random.Random(seed), 6, [None, 2, 4][seed % 3])
    listed = solutions(model, "learning-repair", relaxation=True)
    assert {tuple(found[model.variables]) for found in listed} == set(brute_force(model).solutions)


def test_auto_and_cp_sat_both_prove_a_tour_of_40_cities():
    model = tour(random.Random(1), 40)
    ours, theirs = solve(model, work_limit=200_000), solve(model, "cp-sat", work_limit=2000)
    assert ours.status == theirs.status == "optimal"
    assert ours.objective == theirs.objective


def test_auto_and_cp_sat_both_prove_a_set_cover():
    draw, model = random.Random(1), Model()
    sets = [model.bool_var() for _ in range(600)]
    model.add([sum(draw.sample(sets, 20)) >= 1 for _ in range(150)])
    model.minimize(sum(draw.randint(1, 100) * taken for taken in sets))
    ours, theirs = solve(model, work_limit=20_000), solve(model, "cp-sat", work_limit=2000)
    assert ours.status == theirs.status == "optimal"
    assert ours.objective == theirs.objective


def test_auto_proves_a_knapsack():
    draw, model = random.Random(1), Model()
    items = [(model.bool_var(), draw.randint(10, 99), draw.randint(10, 99)) for _ in range(80)]
    model.add(sum(taken * weight for taken, weight, _ in items) <= 2000)
    model.maximize(sum(taken * worth for taken, _, worth in items))
    best = [0] * 2001
    for _, weight, worth in items:
        for room in range(2000, weight - 1, -1):
            best[room] = max(best[room], best[room - weight] + worth)
    result = solve(model, work_limit=20_000)
    assert (result.status, result.objective) == ("optimal", best[2000])


def test_auto_proves_an_assignment():
    from scipy.optimize import linear_sum_assignment

    draw, model = random.Random(1), Model()
    costs = [[draw.randrange(100) for _ in range(25)] for _ in range(25)]
    jobs = model.int_vars(25, 0, 24)
    model.add(all_different(jobs))
    model.minimize(sum(map(element, costs, jobs)))
    least = sum(costs[a][b] for a, b in zip(*linear_sum_assignment(costs), strict=True))
    result = solve(model, work_limit=20_000)
    assert (result.status, result.objective) == ("optimal", least)


def test_auto_refutes_sums_that_would_creep_through_wide_domains():
    model = Model()
    a, b, c = model.int_vars(3, 0, 10**10)
    model.add([a + c < b, b + c < a])
    assert solve(model, time_limit=30).status == "infeasible"
