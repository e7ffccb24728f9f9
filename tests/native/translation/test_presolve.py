"""Presolve keeps every solution and cost, with fewer variables."""

import random

import pytest

from adapters import (
    ANY,
    Model,
    Run,
    all_different,
    circuit,
    element,
    maximum,
    minimum,
    solve,
    table,
)
from adapters.conformance import brute_force
from adapters.flat import flatten
from native.search.engine import Problem
from native.search.plm import Outcome
from native.solvers.repair import LearningRepair
from native.translation import ACCEPTS
from native.translation.presolve import presolved

RULES = [
    lambda a, b, c, n: a == b + n,
    lambda a, b, c, n: a + n == c,
    lambda a, b, c, n: a == b,
    lambda a, b, c, n: n * a <= 3,
    lambda a, b, c, n: (n or 2) * a != 2,
    lambda a, b, c, n: 2 * a == n + 2,
    lambda a, b, c, n: a - b + n * c <= 1,
    lambda a, b, c, n: (c > 1).implies(a - b != n),
    lambda a, b, c, n: (a == n) | (b >= 2),
    lambda a, b, c, n: all_different([a, b + n, c]),
    lambda a, b, c, n: circuit([a - 1, b - 1, c - 1]),
    lambda a, b, c, n: element([b, c, 1, b + n], a - n) == c + 1,
    lambda a, b, c, n: maximum(a, b + n) == c - 1,
    lambda a, b, c, n: minimum(a, b) >= n,
    lambda a, b, c, n: a * b == c + n,
    lambda a, b, c, n: table([a, b + 1], [(ANY, 2), (n, 3), (2, 1), (3, 3), (1, ANY)]),
]


def drawn(seed):
    draw, model = random.Random(seed), Model()
    items = [model.int_var_from(draw.sample(range(-1, 5), 5)) for _ in range(4)]
    for rule in [draw.choice(RULES[:3]), *draw.choices(RULES, k=draw.randint(1, 3))]:
        model.add(rule(*draw.sample(items, 3), draw.randint(-2, 2)))
    return model, items, draw


@pytest.mark.parametrize("first", range(0, 400, 100))
def test_the_solutions_stay(first):
    merged = 0
    for seed in range(first, first + 100):
        model, items, _ = drawn(seed)
        run = Run(model, "test")
        flat = presolved(flatten(model, ACCEPTS), run.checkpoint)
        merged += len(set(flat.index.values())) < len(items)
        engine, found = LearningRepair().engine(flat, run, 0), set()
        while engine.search.advance(10**6) == Outcome.SOLVED:
            found.add(tuple(engine.values().values()))
            engine.search.exclude(engine.problem.counted())
        assert found == set(brute_force(model).solutions), seed
    assert merged > 50


@pytest.mark.parametrize("first", range(0, 400, 100))
def test_the_optimum_stays(first):
    for seed in range(first, first + 100):
        model, (a, b, c, d), draw = drawn(seed)
        top = maximum(a, b)
        model.add(draw.choice([top == c + 1, top >= 2, d <= 9]))
        model.minimize(draw.choice([top, a - b, 2 * a - c + d, c]))
        assert solve(model, "learning-repair").objective == brute_force(model).optimum, seed


def test_a_tour_that_counts_from_one_has_one_boolean_for_each_arc():
    model, size = Model(), 12
    after = list(model.int_vars(size, 1, size))
    model.add([circuit([each - 1 for each in after]), all_different(after)])
    run = Run(model, "test")
    flat = flatten(model, ACCEPTS)
    sizes = [Problem(each, run).kernel.size // 2 for each in (flat, presolved(flat, lambda: None))]
    assert sizes[0] > 2 * size * (size - 1)
    assert sizes[1] <= 1 + size + size * size


def test_a_warm_start_is_read_through_the_shifts():
    model = Model()
    x, y, z = model.int_vars(3, 0, 50)
    model.add(y == x + 7)
    model.add(z != x)
    assert solve(model, "learning-repair", start={y: 30}).solution[x] == 23


@pytest.mark.parametrize("distinct", [False, True])
def test_a_look_up_gives_its_result_booleans_only_if_another_rule_needs_them(distinct):
    model = Model()
    place, price, other = model.int_var(0, 5), model.int_var(0, 99), model.int_var(0, 99)
    model.add(element([7, 40, 9, 40, 88, 3], place) == price)
    model.add(all_different([price, other]) if distinct else price <= other)
    problem = Problem(flatten(model, ACCEPTS), Run(model, "test"))
    assert bool(problem.kernel.marked(problem.variables[price])) == distinct
