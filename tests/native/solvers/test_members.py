"""Each member of the portfolio is offered where it suits, and all of them together stay right."""

import random

import pytest

from adapters import Model, Run, any_of, solve
from adapters.conformance import brute_force, random_model
from adapters.model.search_order import Phase
from native.search import turns
from native.solvers import auto, members, portfolio
from native.solvers.survey import Survey


def soft_clauses(count):
    draw, model = random.Random(0), Model()
    items = list(model.bool_vars(100))
    for _ in range(count):
        clause = any_of([draw.choice([item, ~item]) for item in draw.sample(items, 3)])
        model.add(clause, weight=draw.randint(1, 9))
    return model


def test_the_walk_is_only_for_many_soft_rules_and_improves_on_nogoods():
    few, many = soft_clauses(10), soft_clauses(800)
    assert members.walk(Survey(few, Run(few, "test")), 0) is None
    run = Run(many, "test", work_limit=50_000)
    portfolio.cooperate(run, [[members.walk(Survey(many, run), 0)]])
    assert run.best.objective < solve(many, "learning-repair", work_limit=5000).objective


@pytest.mark.parametrize(("named", "is_new"), [(10, True), (30, False)])
def test_a_second_kind_of_neighbourhood_needs_an_order_that_names_fewer_variables(named, is_new):
    model = Model()
    items = list(model.int_vars(30, 0, 9))
    model.add([items[at] + items[at - 1] >= 7 for at in range(30)])
    model.minimize(sum(items))
    model.follow(Phase(items[:named]), free=True)
    member = members.searched_neighbourhoods(Survey(model, Run(model, "test")), 0)
    assert (member.build() is not None) == is_new


@pytest.fixture
def crowded(monkeypatch):
    """Every member starts at once and gets the shortest slices, so none finishes alone."""
    lane = auto._lane

    def at_once(survey, number):
        found = lane(survey, number)
        for member in found:
            member.delay = member.warm_up = 0
        return found

    monkeypatch.setattr(auto, "_lane", at_once)
    monkeypatch.setattr(portfolio, "_LONGEST_SLICE", 1)
    monkeypatch.setattr(portfolio, "check_effort", lambda model: 0)
    monkeypatch.setattr(turns, "_SHORTEST", 0)


@pytest.mark.parametrize("first", range(0, 300, 100))
def test_all_members_at_once_agree_with_brute_force(crowded, first):
    for seed in range(first, first + 100):
        model = random_model(seed)
        truth, result = brute_force(model), solve(model, seed=seed)
        assert result.stop_reason == "finished", seed
        assert (result.solution is not None, result.objective) == (
            bool(truth.solutions),
            truth.optimum,
        ), seed
