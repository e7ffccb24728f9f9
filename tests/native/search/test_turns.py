"""Searches that take turns in one kernel prove what one search proves, and learn for each other."""

import random
from itertools import cycle

import pytest

from adapters import Model, Run, all_different, element, solve, table
from adapters.model.search_order import Phase
from native.search.cores import CoreBounds, summands
from native.search.engine import Problem
from native.search.plm import Outcome
from native.search.probing import Probing
from native.solvers.prober import Prober
from native.solvers.repair import LearningRepair, NeighbourhoodRepair


def assignment(seed, size=7):
    """Long sums, look-ups and a table, under a cost of many terms."""
    draw, model = random.Random(seed), Model()
    places = list(model.int_vars(size, 1, size))
    model.add(all_different(places))
    for _ in range(3):
        uses = [draw.randint(0, 6) * (x == v) for x in places for v in range(1, size)]
        model.add(sum(uses) <= draw.randint(2 * size, 3 * size))
    for _ in range(3):
        a, b, c = draw.sample(places, 3)
        model.add(element(places, a - 1) != b + c)
    rows = [[draw.randint(1, size) for _ in range(3)] for _ in range(20 * size)]
    model.add(table(places[:3], rows))
    pairs = [draw.sample(places, 2) for _ in range(2 * size)]
    model.minimize(sum(draw.randint(-3, 9) * abs(a - b) for a, b in pairs))
    model.follow(Phase(places, "first_fail", "median"), free=True)
    return model


def shared(model):
    run, solver = Run(model, "in turns"), LearningRepair()
    flat = solver.presolve(solver.prepare(model, run), run)
    return run, solver, solver.problem(flat, run)


@pytest.mark.parametrize("seed", range(12))
def test_the_shortest_turns_reach_the_optimum(seed):
    model = assignment(seed)
    run, solver, problem = shared(model)
    searches = [
        solver.engine_in(problem, run, 0),
        Prober(problem),
        solver.engine_in(problem, run, 1, order=model.search_order),
        CoreBounds(solver.engine_in(problem, run, 2), summands(problem.translation.flat)),
        NeighbourhoodRepair().engine_in(problem, run, 3),
    ]
    for turn, search in enumerate(cycle(searches)):
        if run.stopped():
            break
        search.pursue(run, 1 + turn % 97, None)
    assert run.result().objective == solve(model, "cp-sat").objective
    assert all(search.work for search in searches[2:])


def test_a_search_gains_from_the_turns_of_another():
    run, solver, problem = shared(assignment(1, 9))
    first, second = (solver.engine_in(problem, run, seed) for seed in range(2))
    while first.advance(run) != Outcome.EXHAUSTED:
        pass
    assert second.advance(run) == Outcome.EXHAUSTED
    assert second.work <= 1 < first.work


def test_a_turn_lasts_only_where_the_kernel_is_shared():
    run, solver, problem = shared(assignment(1, 12))
    first = solver.engine_in(problem, run, 0)
    first.pursue(run, 100, None)
    assert not first.engaged
    second = solver.engine_in(problem, run, 1)
    second.pursue(run, 100, None)
    assert second.engaged
    assert not first.engaged
    second.pursue(run, 100_000, None)
    assert not second.engaged


def test_probing_finds_what_holds_on_both_sides_and_what_fails():
    model = Model()
    a, b, x = model.bool_var(), model.bool_var(), model.int_var(0, 100)
    model.add([a.implies(x >= 30), (~a).implies(x >= 20), b.implies(x >= 60), b.implies(x <= 50)])
    run = Run(model, "test")
    problem = Problem(LearningRepair().prepare(model, run), run)
    Probing(problem.kernel).advance(10**6)
    bounds = [problem.kernel.root_bounds(problem.variables[each]) for each in (a, b, x)]
    assert bounds == [(0, 1), (0, 0), (20, 100)]
