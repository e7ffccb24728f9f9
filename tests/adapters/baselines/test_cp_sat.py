"""CP-SAT's traps, its parameters and its cores."""

import random

import pytest

from adapters import (
    Interval,
    Model,
    OptionError,
    Run,
    Unavailable,
    Unsupported,
    all_different,
    any_of,
    no_overlap,
    solve,
)
from adapters.baselines.cp_sat import CpSat
from adapters.baselines.cp_sat.openings import openings
from adapters.baselines.cp_sat.settings import own_parameters, parameters_for
from adapters.conformance import KINDS, brute_force, random_model
from adapters.flat import flatten
from adapters.flat.primitives import Linear, NoOverlap
from adapters.formats.shop import flexible_job_shop, job_shop


def test_a_task_of_no_length_may_sit_inside_another():
    model = Model()
    length = model.int_var(0, 3, "length")
    model.add(no_overlap([Interval(0, 10), Interval(5, 0), Interval(4, length)]))
    assert solve(model, "cp-sat")[length] == 0


def test_a_gap_limit_is_not_a_proof(endless):
    result = solve(endless, "cp-sat", absolute_gap_limit=1e9, time_limit=60)
    assert result.status == "feasible"


def test_objectives_beyond_floating_point_stay_exact():
    model = Model()
    x, y = model.int_var(2**58, 2**58 + 9, "x"), model.int_var(0, 9, "y")
    model.add(x + 2 * y == 2**58 + 7)
    model.minimize(x + y)
    result = solve(model, "cp-sat")
    assert (result.status, result.objective, result.bound) == ("optimal", 2**58 + 4, 2**58 + 4)


def test_large_values_do_not_lead_presolve_to_a_false_proof():
    model = Model()
    x, y = model.int_var_from([2**45 - 2, 2**45]), model.int_var_from([0, 1, 3])
    z = model.int_var_from([-2, 2**44 - 1, 2**44])
    model.add((x * y <= 2**45) | (z == 2**44))
    model.add(all_different([x, y, z]))
    model.maximize(y)
    assert solve(model, "cp-sat").objective == 3


def test_rounded_bounds_are_not_passed_on():
    model = Model()
    x, y = model.int_var_from([-(2**60), 2 - 2**60, 0]), model.int_var(0, 2)
    model.minimize(abs(x) - y)
    result = solve(model, "cp-sat")
    assert (result.status, result.objective, result.bound) == ("optimal", -2, -2)


def test_a_product_beyond_64_bits_is_refused_by_name():
    model = Model()
    x, y = model.int_vars(2, 0, 2**40, "x")
    model.add(x * y % 7 == 5, "area")
    with pytest.raises(Unsupported, match="'area'"):
        solve(model, "cp-sat")


def test_domains_that_overflow_only_together_are_refused():
    model = Model()
    model.int_vars(5, 0, 2**61, "x")
    with pytest.raises(Unsupported, match="int64"):
        solve(model, "cp-sat")


def test_parameters_reach_the_solver_and_its_log_avoids_standard_output(shop, capfd):
    options = {"search_branching": "fixed_search", "ignore_subsolvers": "core,max_lp"}
    assert solve(shop, "cp-sat", log_search_progress=True, **options).objective == 11
    out, log = capfd.readouterr()
    assert out == ""
    assert "search_branching: FIXED_SEARCH" in log
    assert 'ignore_subsolvers: "max_lp"' in log


@pytest.mark.parametrize(
    ("option", "value", "words"),
    [
        ("linearization_level", "high", "a whole number"),
        ("linearization_level", 2**40, "range"),
        ("cp_model_presolve", 3, "true or false"),
        ("search_branching", "best", "FIXED_SEARCH"),
        ("subsolvers", 3, "a list"),
        ("subsolvers", "nonesuch", "nonesuch"),
        ("num_workers", -3, "num_workers"),
        ("fix_variables_to_their_hinted_value", True, "Model.pin"),
    ],
)
def test_a_bad_parameter_is_an_option_error(shop, capfd, option, value, words):
    with pytest.raises(OptionError, match=words):
        solve(shop, "cp-sat", **{option: value})
    assert capfd.readouterr() == ("", "")


def test_a_clash_at_import_is_explained(monkeypatch):
    def clash(name):
        raise ImportError("undefined symbol: _ZN5Highs")

    monkeypatch.setattr("adapters.baselines.cp_sat.solver.import_module", clash)
    with pytest.raises(Unavailable, match="import ortools first"):
        CpSat.load()


def test_a_core_leaves_out_rules_that_play_no_part():
    model = Model()
    a, b = model.interval(4, 0, 20, "a"), model.interval(4, 0, 20, "b")
    model.add(no_overlap([a, b]), "bench")
    model.add(a.end <= 6, "a due")
    model.add(b.end <= 6, "b due")
    model.add(model.int_var(0, 9) != 3, "idle")
    run = Run(model, "cp-sat")
    core = CpSat().core(model, run, model.rules)
    assert [rule.name for rule in core] == ["bench", "a due", "b due"]
    assert run.result().status == "infeasible"


@pytest.mark.parametrize("kind", KINDS)
def test_cores_agree_with_brute_force(kind):
    """Pinning every variable makes most models clash, through the constraint under test."""
    for seed in range(3):
        model = random_model(seed, kind, "plain")
        model = model.copy(rule for rule in model.rules if rule.weight is None)
        model.clear_objective()
        for variable in model.variables:
            model.pin(variable, list(variable.domain)[seed % variable.domain.size])
        run = Run(model, "cp-sat")
        core = CpSat().core(model, run, model.rules)
        if brute_force(model).solutions:
            assert (core, run.result().status) == (None, "feasible")
        else:
            assert not brute_force(model.copy(core)).solutions


def test_soft_constraints_get_the_search_that_proves_them():
    draw, model = random.Random(1), Model()
    slots = [model.int_var(0, 9) for _ in range(60)]
    for _ in range(150):
        one, other = draw.sample(slots, 2)
        model.add(abs(one - other) > 1, weight=draw.randint(1, 20))
    result = solve(model, "cp-sat", work_limit=300)
    assert (result.status, result.objective) == ("optimal", 0)
    assert solve(model, "cp-sat", work_limit=300, optimize_with_core=False).status != "optimal"


def test_a_schedule_with_a_sum_to_minimise_runs_without_the_relaxation():
    model = Model()
    tasks = [model.interval(length, 0, 20) for length in (2, 3, 4)]
    model.add(no_overlap(tasks))
    model.minimize(sum(task.end for task in tasks))
    run = Run(model, "cp-sat")
    parameters = parameters_for(flatten(model, [NoOverlap, Linear]), run, own_parameters({}))
    assert parameters.linearization_level == 0


def test_a_schedule_that_chooses_machines_keeps_the_relaxation():
    model = flexible_job_shop([[[(0, 2), (1, 3)]], [[(0, 4), (1, 1)]]])
    run = Run(model, "cp-sat")
    assert parameters_for(flatten(model, [NoOverlap]), run, own_parameters({})).linearization_level


@pytest.fixture
def soft_clauses():
    draw, model = random.Random(1), Model()
    items = [model.bool_var() for _ in range(25)]
    for _ in range(200):
        model.add(any_of([draw.choice([x, ~x]) for x in draw.sample(items, 3)]), weight=1)
    return model


def test_soft_constraints_get_a_turn_of_local_search_unless_the_user_chose(soft_clauses):
    model = soft_clauses
    run = Run(model, "cp-sat", time_limit=10)
    cores, local = openings(flatten(model, []), run, {"log_search_progress"})
    assert local["use_ls_only"] and cores["max_time_in_seconds"] < local["max_time_in_seconds"] < 10
    assert not list(openings(flatten(model, []), run, {"optimize_with_core"}))


def test_several_workers_keep_only_the_turn_of_cores_on_a_makespan(soft_clauses):
    shop = job_shop([[(0, 3), (1, 2)], [(1, 4), (0, 1)]])
    turns = [
        list(openings(flatten(model, [NoOverlap]), Run(model, "cp-sat", workers=2), ()))
        for model in (shop, soft_clauses)
    ]
    assert [[turn["num_workers"] for turn in each] for each in turns] == [[1], []]
    assert solve(shop, "cp-sat", workers=2).objective == 6


def test_a_proof_follows_openings_that_end_without_one(soft_clauses, monkeypatch):
    monkeypatch.setattr(
        "adapters.baselines.cp_sat.openings._effort", lambda *_: {"max_deterministic_time": 1e-4}
    )
    model = soft_clauses
    result, direct = solve(model, "cp-sat"), solve(model, "cp-sat", optimize_with_core=True)
    assert (result.status, result.objective) == ("optimal", direct.objective)


def test_a_schedule_opens_with_cores_unless_its_run_must_repeat(shop):
    flat = flatten(shop, [NoOverlap])
    (opening,) = openings(flat, Run(shop, "cp-sat"), ())
    assert opening["optimize_with_core"]
    assert not list(openings(flat, Run(shop, "cp-sat", work_limit=100), ()))
