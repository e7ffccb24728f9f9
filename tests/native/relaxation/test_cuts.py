"""Cuts keep every solution, whatever the size of the numbers, and close gaps that search cannot."""

import random
from itertools import combinations, product

import numpy as np
import pytest

from adapters import Model, solutions, solve
from adapters.conformance.wide import random_wide_model

SEEDS = 250


def program(seed):
    """Return a small integer program of mixed rows, its variables, and its solutions by cost."""
    draw, model = random.Random(seed), Model()
    scale = draw.choice([1, 1, 1, 37, 10**5, 10**11])
    shift = draw.choice([0, 0, 0, 1000, -(10**5)]) * (scale < 10**6)
    wide = [
        (shift - draw.randint(0, 2), shift + draw.randint(2, 6)) for _ in range(draw.randint(0, 4))
    ]
    spans = wide + [(0, 1)] * (13 - 3 * len(wide) + (len(wide) > 2))
    items = [model.int_var(lo, hi) for lo, hi in spans]
    points = np.array(list(product(*[range(lo, hi + 1) for lo, hi in spans])))
    witness, kept = points[draw.randrange(len(points))], np.ones(len(points), bool)

    def require(row, slack, equal=False):
        total = sum(factor * item for factor, item in zip(row, items, strict=True))
        side = int(witness @ row) + slack
        model.add(total == side if equal else total <= side)
        kept[:] &= points @ row == side if equal else points @ row <= side

    def sparse(factors):
        return [factors.get(at, 0) for at in range(len(items))]

    places, least = range(len(items)), draw.choice([-9, 0])
    for _ in range(draw.randint(1, 5)):
        chosen = draw.sample(places, draw.randint(3, len(items)))
        factors = {at: draw.randint(least * scale, 9 * scale) for at in chosen}
        require(sparse(factors), draw.randint(-scale, 4 * scale))
    for at, (lo, hi) in enumerate(wide):
        if draw.random() < 0.7:
            switch = draw.choice(places[len(wide) :])
            require(sparse({at: draw.choice([1, 1, -1]), switch: lo - hi}), draw.randint(0, 1))
    for _ in range(draw.randint(0, 2)):
        require(sparse({at: draw.choice([1, -1, 1, 2]) for at in draw.sample(places, 4)}), 0, True)
    for pair in combinations(places[len(wide) :], 2) if seed % 3 == 0 else ():
        if draw.random() < 0.4 and witness[list(pair)].sum() < 2:
            require(sparse(dict.fromkeys(pair, 1)), 1 - int(witness[list(pair)].sum()))
    costs = [draw.randint(-30, 10) * draw.choice([1, scale]) for _ in items]
    model.minimize(sum(cost * item for cost, item in zip(costs, items, strict=True)))
    return (
        model,
        items,
        {tuple(point): int(np.dot(point, costs)) for point in points[kept].tolist()},
    )


def check(seed, **options):
    model, items, costs = program(seed)
    result = solve(model, "learning-repair", relaxation=True, seed=seed, **options)
    assert (result.stop_reason, result.objective) == ("finished", min(costs.values(), default=None))
    if len(costs) < 400 and not options:
        listed = solutions(model, "learning-repair", relaxation=True)
        assert {tuple(found[items]) for found in listed} == set(costs), seed


def test_cuts_lose_no_solution_of_a_small_integer_program():
    for seed in range(SEEDS):
        check(seed)


@pytest.mark.filterwarnings("ignore::native.audit.UnverifiedExplanation")
def test_the_audit_finds_no_fault_in_what_follows_from_cuts():
    for seed in range(SEEDS, SEEDS + 15):
        check(seed, audit=True)


@pytest.mark.parametrize("seed", [257, 279, 456, 491, 822, 887, 907, 1341, 1408, 2225, 2656])
def test_wide_domains_neither_overflow_a_cut_nor_creep(seed):
    model = random_wide_model(seed, None)
    ours, plain = (solve(model, "learning-repair", relaxation=each) for each in (True, False))
    assert (ours.status, ours.objective) == (plain.status, plain.objective)


def proved_in_few_conflicts(model, conflicts):
    ours = solve(model, "learning-repair", relaxation=True, work_limit=conflicts)
    assert (ours.status, ours.objective) == ("optimal", solve(model, "cp-sat").objective)


def test_cuts_along_the_stock_prove_a_plan_of_lots():
    draw, model, costs = random.Random(1), Model(), []
    for _ in range(4):
        stock = 0
        for _ in range(12):
            made, left, running = model.int_var(0, 300), model.int_var(0, 600), model.bool_var()
            model.add([stock + made == left + draw.randint(0, 45), made <= 300 * running])
            costs += [draw.randint(100, 300) * running, draw.randint(1, 3) * left]
            stock = left
    model.minimize(sum(costs))
    proved_in_few_conflicts(model, 300)


def test_cliques_of_pairs_bound_a_packing():
    model = Model()
    groups = model.int_vars((12, 8), 0, 1)
    model.add([a + b <= 1 for group in groups for a, b in combinations(group, 2)])
    model.maximize(sum(sum(group) for group in groups))
    proved_in_few_conflicts(model, 30)
