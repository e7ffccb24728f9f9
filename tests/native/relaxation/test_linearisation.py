"""Every solution meets the rows, and they are tight for what modellers commonly write."""

import random
from itertools import pairwise

from adapters import Model, Run, all_of, any_of, element, implies, maximum, minimum, solve, table
from adapters.conformance import random_model
from native.search.engine import Engine, Problem
from native.search.plm import Outcome
from native.solvers.repair import LearningRepair
from native.translation.linearisation import linearise


def tariff(model, amount, pieces):
    """Return the price of an amount, given the (start, slope, offset) of each piece."""
    price = model.int_var(-200, 2000)
    for (start, slope, offset), (end, *_) in pairwise([*pieces, (10**6,)]):
        model.add(
            implies(all_of([amount >= start, amount < end]), price == slope * amount + offset)
        )
    return price


def mixed_model(seed):
    draw, model = random.Random(seed), Model()
    small = [model.int_var_from(draw.sample(range(-1, 4), draw.randint(2, 5))) for _ in range(3)]
    wide = model.int_var(draw.randint(-40, 0), draw.randint(1, 12))

    def literal():
        var, value = draw.choice([*small, wide]), draw.randint(-2, 4)
        return draw.choice([var == value, var != value, var >= value, var < value])

    def term():
        one, other = draw.sample(small, 2)
        numbers = [draw.randint(-3, 6) for _ in range(25)]
        starts = sorted(draw.sample(range(-12, 10), 3))
        pieces = [(start, draw.randint(-2, 2), draw.randint(-9, 9)) for start in starts]
        return draw.choice(
            [
                lambda: element(numbers, 5 * one + other + 6),
                lambda: element([wide, other, 2, one, 0], one + 1),
                lambda: draw.choice([maximum, minimum])(one, other + 1, wide),
                lambda: tariff(model, wide, pieces),
                lambda: wide * draw.choice([wide, one]),
                literal,
            ]
        )()

    terms = [term() for _ in range(3)]
    model.add([any_of([literal() for _ in range(3)]) for _ in range(2)])
    model.add(implies(literal(), draw.choice(terms) == draw.choice([2, small[0], wide - 1])))
    if draw.random() < 0.4:
        model.add(table(small, [[draw.randint(-1, 3) for _ in small] for _ in range(50)]))
    model.minimize(
        sum(draw.randint(-5, 5) * each for each in terms) + sum(literal() for _ in small)
    )
    return model


def check_rows(model):
    """Return how many times a row was checked against a solution."""
    run, solver = Run(model, "rows"), LearningRepair()
    problem = Problem(solver.prepare(model, run), run)
    rows = linearise(problem.translation, problem.goal).rows
    search, checked = Engine(problem, solver.components(problem), 0).search, 0
    search.minimise(None)
    while checked < 3000 and rows and search.advance(10**9) == Outcome.SOLVED:
        for terms, lo, hi in rows:
            values = search.solution(terms)
            assert lo <= sum(map(int.__mul__, terms.values(), values)) <= hi, model
        checked += len(rows)
        search.exclude(problem.counted())
    return checked


def test_every_solution_meets_the_rows():
    assert sum(check_rows(mixed_model(seed)) for seed in range(100)) > 50_000
    assert sum(check_rows(random_model(seed)) for seed in range(100)) > 1000


def shared_out(price_of):
    """Return a model in which 40 amounts, each with a price, add up to 1000."""
    model = Model()
    amounts = model.int_vars(40, 0, 30)
    model.add(sum(amounts) == 1000)
    model.minimize(sum(price_of(model, amount) for amount in amounts))
    return solve(model, "learning-repair", relaxation=True, work_limit=200)


def test_a_convex_tariff_needs_no_search():
    pieces = [(0, 0, 0), (10, 1, -10), (20, 5, -90)]
    result = shared_out(lambda model, amount: tariff(model, amount, pieces))
    assert (result.status, result.objective) == ("optimal", 40 * (5 * 25 - 90))


def test_a_sum_of_squares_needs_no_search():
    result = shared_out(lambda model, amount: amount * amount)
    assert (result.status, result.objective) == ("optimal", 40 * 25 * 25)
