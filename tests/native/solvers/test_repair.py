"""The repair solvers on shops: answers, stopping rules, initial paths and symmetry."""

import random

import pytest

from adapters import Model, OptionError, all_different, element, no_overlap, solve
from adapters.formats.shop import job_shop, open_shop
from comparisons.suites import load


def random_open_shop(seed, size=4):
    draw = random.Random(seed)
    return open_shop([[draw.randint(0, 20) for _ in range(size)] for _ in range(size)])


@pytest.mark.parametrize(("name", "optimum"), [("ta4x4_1os", 193), ("ta5x5_3os", 323)])
@pytest.mark.parametrize("edge_finding", [None, True, False])
def test_learning_repair_proves_published_optima(name, optimum, edge_finding):
    result = solve(load(name), "learning-repair", edge_finding=edge_finding)
    assert (result.status, result.objective, result.bound) == ("optimal", optimum, optimum)


@pytest.mark.parametrize("seed", range(25))
def test_breaking_the_reversal_symmetry_keeps_the_optimum(seed):
    model = random_open_shop(seed)
    assert solve(model, "learning-repair").objective == solve(model, "cp-sat").objective


def test_a_release_date_leaves_no_symmetry_to_break():
    for seed in range(25):
        model = random_open_shop(seed, 3)
        model.add(model.variables[seed % 9] >= 9)
        assert solve(model, "learning-repair").objective == solve(model, "cp-sat").objective


def test_the_published_rule_gives_up_without_a_claim():
    result = solve(load("ta7x7_6os"), "decision-repair", published=True, idle_limit=20)
    assert (result.status, result.stop_reason) == ("feasible", "gave_up")
    assert result.objective >= 451


def test_the_papers_weights_and_negations_each_change_the_search():
    model = load("ta7x7_6os")
    rules = [{}, {"published": True}, {"published": True, "free_negations": True}]
    results = [solve(model, "decision-repair", gives_up=True, idle_limit=200, **r) for r in rules]
    assert {result.stop_reason for result in results} == {"gave_up"}
    assert len({result.stats["conflicts"] for result in results}) == 3


def test_by_default_decision_repair_carries_on():
    result = solve(load("ta7x7_6os"), "decision-repair", idle_limit=20, work_limit=400)
    assert result.stop_reason == "work_limit"
    assert result.stats["restarts"] > 0


def test_the_initial_path_is_followed_and_repaired_where_it_fails():
    model = Model()
    a, b, c = (model.interval(3, 0, 20, name) for name in "abc")
    model.add(no_overlap([a, b, c]))
    result = solve(model, "decision-repair", path=[c.before(b), b.before(a), a.start >= 11])
    assert result[c.end] <= result[b.start] < result[b.end] <= result[a.start] >= 11
    clashing = [c.before(b), b.before(a), a.before(c)]
    result = solve(model, "decision-repair", path=clashing)
    assert result.status == "feasible"
    assert result.stats["conflicts"] > 0


@pytest.mark.parametrize("options", [{"tabu_size": -1}, {"idle_limit": 0}, {"path": 3}])
def test_bad_options_are_refused(options):
    with pytest.raises(OptionError):
        solve(Model(), "decision-repair", **options)


def test_neighbourhoods_improve_an_objective_that_is_no_makespan():
    draw = random.Random(1)
    jobs = [[(m, draw.randint(1, 30)) for m in draw.sample(range(8), 8)] for _ in range(12)]
    model = job_shop(jobs)
    model.minimize(sum(model.variable(f"start[{job},7]") for job in range(12)))
    plain, relaxing = (
        sum(solve(model, solver, work_limit=2000, seed=seed).objective for seed in range(5))
        for solver in ("learning-repair", "neighbourhood-repair")
    )
    assert relaxing < plain


def test_neighbourhoods_follow_the_constraints_whatever_the_order_of_the_variables(monkeypatch):
    draw, model = random.Random(1), Model()
    xs = list(model.int_vars(240, 0, 5))
    draw.shuffle(xs)
    for at in range(0, 240, 6):
        model.add(all_different(xs[at : at + 6]))
    model.minimize(sum(element([draw.randint(0, 50) for _ in range(6)], x) for x in xs))
    linked = solve(model, "neighbourhood-repair", work_limit=3000).objective
    monkeypatch.setattr("native.solvers.repair.group_links", lambda *_: None)
    assert linked < solve(model, "neighbourhood-repair", work_limit=3000).objective
