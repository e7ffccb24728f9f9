"""`fzn-pathmend` obeys the standard flags and prints the right markers."""

import pytest

from adapters import solve
from comparisons.cli import fzn_pathmend, stopping
from comparisons.cli.fzn_pathmend import main

X = "var 1..3: x :: output_var; var 1..2: hidden;"
DASHES, COMPLETE = "----------", "=========="


@pytest.fixture
def run(tmp_path, capsys):
    def run(text, *flags, status=0, engine="cp-sat"):
        (tmp_path / "model.fzn").write_text(text)
        assert main([*flags, "--engine", engine, str(tmp_path / "model.fzn")]) == status
        printed = capsys.readouterr()
        run.errors = printed.err
        return printed.out.splitlines()

    return run


def test_one_solution_of_a_satisfaction_problem_claims_no_completeness(run):
    text = X + "constraint int_lt(2,x); solve satisfy;"
    assert run(text, "-f", "-p", "2", "-r", "-5") == ["x = 3;", DASHES]


def test_all_solutions_are_those_that_print_differently(run):
    lines = run(X + "solve satisfy;", "-a")
    assert sorted(lines[:-1:2]) == ["x = 1;", "x = 2;", "x = 3;"]
    assert lines[1::2] == [DASHES] * 3 and lines[-1] == COMPLETE


@pytest.mark.parametrize(
    ("most", "printed", "last"), [(1, 1, DASHES), (2, 2, DASHES), (9, 3, COMPLETE)]
)
def test_n_stops_after_that_many_solutions(run, most, printed, last):
    lines = run(X + "solve satisfy;", "-n", str(most))
    assert (lines.count(DASHES), lines[-1]) == (printed, last)


def test_an_optimum_is_marked_and_alone_unless_improvements_are_asked_for(run):
    assert run(X + "solve maximize x;") == ["x = 3;", DASHES, COMPLETE]
    assert run(X + "solve maximize x;", "-a")[-3:] == ["x = 3;", DASHES, COMPLETE]


@pytest.mark.parametrize("flags", [(), ("-a",)])
def test_no_solution_is_unsatisfiable_only_with_a_proof(run, flags):
    assert run(X + "constraint int_lt(3,x); solve satisfy;", *flags) == ["=====UNSATISFIABLE====="]
    far = "var int: x; var int: y; constraint int_lin_le([1,-1],[x,y],-3000000000); solve satisfy;"
    assert run(far, *flags) == ["=====UNKNOWN====="]
    assert "is unbounded" in run.errors


def test_the_time_limit_covers_reading(run):
    many = "".join(f"var 1..9: v{at};" for at in range(5000))
    assert run(many + "solve satisfy;", "-t", "1") == ["=====UNKNOWN====="]


def test_statistics_are_one_closed_block(run):
    block = [line for line in run(X + "solve minimize x;", "-s") if line.startswith("%")]
    assert {"%%%mzn-stat: objective=1", "%%%mzn-stat: nSolutions=1"} <= set(block)
    assert block[-1] == "%%%mzn-stat-end"
    assert {"nodes", "failures", "restarts"} <= {line[13:].partition("=")[0] for line in block}


def test_a_refusal_is_an_error_marker_and_one_line(run):
    assert run("var float: f; solve satisfy;", status=2) == ["=====ERROR====="]
    assert run.errors.count("\n") == 1 and "model.fzn:1: floats are not supported" in run.errors


@pytest.mark.parametrize("engine", ["auto", "cp-sat"])
def test_annotations_are_followed_unless_the_search_is_free(run, engine):
    text = """var 1..9: x :: output_var; var set of 1..2: s :: output_var;
        var 1..9: y :: output_var;
        constraint int_ne(x,y); solve :: restart_luby(5) :: warm_start([y],[9]) :: seq_search([
        set_search([s],input_order,indomain_min,complete),
        int_search([y,3,x],input_order,indomain_max,complete)]) satisfy;"""
    unstarted = text.replace(":: warm_start([y],[9])", "")
    assert run(unstarted, "-v", engine=engine) == ["x = 8;", "s = {1, 2};", "y = 9;", DASHES]
    assert "following the annotations" in run.errors
    assert "y = 4;" in run(text.replace("[9]", "[4]"), "-f", "-v", engine=engine)
    assert "as advice" in run.errors


def test_a_model_that_was_slow_to_read_stops_its_search_early_enough(run, monkeypatch):
    limits = []

    def solving(*arguments, time_limit, **options):
        limits.append(time_limit)
        return solve(*arguments, **options)

    monkeypatch.setattr(stopping, "perf_counter", iter([0, 10]).__next__)
    monkeypatch.setattr(fzn_pathmend, "solve", solving)
    run(X + "solve satisfy;", "-t", "60000")
    assert limits == [49]
