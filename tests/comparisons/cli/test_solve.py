"""`solve`, `check` and `solvers` as a user and a script see them."""

import inspect
import io
import json
import signal
import subprocess
import sys
import time
import warnings

import pytest

from adapters import Model, Solver
from adapters.formats import save_model
from adapters.solver import registry
from comparisons.cli import COMMANDS, main
from comparisons.cli import solve as flags
from comparisons.cli.request import Request, quick_request

pytestmark = pytest.mark.filterwarnings("ignore:.*read as an open shop")

CP_SAT = ["--solver", "cp-sat"]


class Scripted(Solver):
    """Acts out what a test asks for."""

    def __init__(self, act="solve"):
        self.act = act

    def solve(self, model, run):
        print("chatter")
        lowest = {variable: variable.domain.lo for variable in model.variables}
        if self.act == "lie":
            run.report(lowest)
        elif self.act == "miss":
            run.report_near_miss(lowest)
        elif self.act != "idle":
            run.report(dict(zip(model.variables, (0, 3, 5, 6), strict=True)))
        if self.act == "interrupt":
            signal.raise_signal(signal.SIGINT)
        while self.act == "wait" and "objective" not in sys.stderr.getvalue():
            assert run.elapsed() < 30
            time.sleep(0.01)


def scripted(act):
    return ["solve", "shop.txt", "--solver", "scripted", "-o", f"act={act}"]


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Run the command line in a folder with a 2x2 open shop; give its status and both outputs."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "shop.txt").write_text("2 2\n3 2\n1 4\n")
    real = registry.solver_class
    monkeypatch.setattr(
        registry, "solver_class", lambda n: Scripted if n == "scripted" else real(n)
    )
    return lambda *arguments: (main(arguments), *capsys.readouterr())


def test_json_is_one_object_and_nothing_else(run):
    status, out, err = run(*scripted("solve"), "--json")
    found = json.loads(out)
    assert (status, err) == (0, "chatter\n")
    assert found.keys() >= {"bound", "seconds", "stats"}
    assert (found["status"], found["stop_reason"], found["objective"]) == (
        "feasible",
        "gave_up",
        10,
    )
    assert found["solution"] == {"start[0,0]": 0, "start[0,1]": 3, "start[1,0]": 5, "start[1,1]": 6}


def test_text_shows_arrays_by_row(run):
    out = run(*scripted("solve"))[1]
    assert out.startswith("start[0,0..1] = 0 3\nstart[1,0..1] = 5 6\n\nstatus     feasible")


@pytest.mark.parametrize("form", [[], ["-q"], ["--json"], ["--competition"]])
def test_every_form_says_what_was_read_and_what_was_guessed(run, form):
    warnings.simplefilter("always")
    _, out, err = run(*scripted("solve"), *form)
    assert "open shop: 2 jobs, 2 machines, 4 operations" in out
    assert "warning: shop.txt: a matrix of durations is read as an open shop" in err


def test_a_wrong_answer_is_status_1(run):
    status, out, err = run(*scripted("lie"))
    assert (status, out) == (1, "")
    assert "solver 'scripted' gave a wrong solution" in err


def test_ctrl_c_prints_and_saves_the_best_so_far(run, tmp_path):
    status, out, _ = run(*scripted("interrupt"), "--output", "best.json")
    assert status == 130
    assert "feasible (interrupted)" in out and "objective  10" in out
    assert json.loads((tmp_path / "best.json").read_text())["objective"] == 10


def test_a_near_miss_is_no_solution_and_overwrites_nothing(run, tmp_path):
    (tmp_path / "best.json").write_text("old")
    _, out, err = run(*scripted("miss"), "--output", "best.json")
    assert "NOT a solution" in out and "start[" not in out
    assert "not written" in err and (tmp_path / "best.json").read_text() == "old"
    found = json.loads(run(*scripted("miss"), "--json")[1])
    assert found["solution"] is None and "machine 0" in found["near_miss"]["broken"]


def test_a_terminal_gets_a_live_line_that_is_wiped(run, monkeypatch):
    terminal = io.StringIO()
    terminal.isatty = lambda: True
    monkeypatch.setattr(sys, "stderr", terminal)
    run(*scripted("wait"))
    assert "solutions 1  objective 10" in terminal.getvalue()
    assert terminal.getvalue().endswith("  \r")


@pytest.mark.parametrize("name", ["best.json", "best.csv"])
def test_a_saved_solution_checks_and_warm_starts(run, name):
    assert run("solve", "shop.txt", *CP_SAT, "--output", name)[0] == 0
    assert run("check", "shop.txt", name) == (0, "valid, objective 6\n", "")
    assert json.loads(run(*scripted("idle"), "--start", name, "--json")[1])["objective"] == 6


def test_check_rejects_broken_incomplete_and_overstated_solutions(run, tmp_path):
    good = json.loads(run(*scripted("solve"), "--json")[1])
    for document, fault in [
        (good["solution"] | {"start[1,1]": 4}, "'machine 1' is broken"),
        ({"start[0,0]": 0}, "'start[0,1]' has no integer value"),
        (good | {"objective": 6}, "states the objective 6, not 10"),
    ]:
        (tmp_path / "s.json").write_text(json.dumps(document))
        status, out, _ = run("check", "shop.txt", "s.json")
        assert status == 1 and out.startswith("invalid\n") and fault in out
        assert json.loads(run("check", "shop.txt", "s.json", "--json")[1])["valid"] is False


def test_counting_says_whether_it_is_complete(run):
    model = Model()
    x = model.int_var(0, 5, "[bold]x\x1b[2J")
    model.add(x != 2)
    model.maximize(x)
    save_model(model, "model.json")
    found = json.loads(run("solve", "model.json", *CP_SAT, "--count", "--json")[1])
    assert [found[key] for key in ("solutions", "complete", "objective")] == [5, True, 5]
    assert run("solve", "model.json", *CP_SAT, "--count")[1].startswith("[bold]x [2J = 5\n")
    assert "at least 0" in run("solve", "model.json", *CP_SAT, "--count", "--time-limit", "0")[1]


def test_the_competition_form(run):
    assert "s SATISFIABLE" in run(*scripted("solve"), "--competition")[1].splitlines()


def test_a_gantt_chart_is_saved(run, tmp_path):
    assert run(*scripted("solve"), "--gantt", "chart.png")[0] == 0
    assert (tmp_path / "chart.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("slove", "Did you mean 'solve'?"),
        ("solve", "Missing argument"),
        ("solve shop.txt more", "extra argument"),
        ("solve shop.txt --sede 1", "No such option"),
        ("solve shop.txt --seed x", "--seed"),
        ("solve shop.txt --seed", "--seed"),
        ("solve absent.txt", "no such file"),
        ("solve .", "cannot be read"),
        ("solve shop.txt --format job-shop", "shop.txt:2: machine 3 is outside"),
        ("solve shop.txt --format nonsense", "unknown format"),
        ("solve shop.txt --solver cpsat", "Did you mean 'cp-sat'?"),
        ("solve shop.txt --solver scripted --time-limit -1", "0 or more seconds"),
        ("solve shop.txt --solver scripted --time-limit nan", "0 or more seconds"),
        ("solve shop.txt --solver scripted -o atc=1", "no option 'atc'"),
        ("solve shop.txt --solver scripted --count", "incomplete"),
        ("solve shop.txt --count --work-limit 5", "--count takes no"),
        ("solve shop.txt --output absent/s.json", "does not exist"),
        ("solve shop.txt --gantt chart.doc", "ending in .png"),
        ("solve table.csv --output table.csv", "overwrite the instance"),
        ("solve shop.txt --start absent.json", "no such file"),
        ("check shop.txt shop.txt", "expected a JSON solution"),
        ("solvers nonesuch", "unknown solver"),
    ],
)
def test_bad_input_is_one_line_and_status_2(run, tmp_path, line, expected):
    (tmp_path / "table.csv").write_text("job,machine,duration\nA,Saw,1\n")
    status, out, err = run(*line.split())
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert expected in err


def test_help_version_and_solvers(run):
    assert all(f"\n  {name} " in run()[1] for name in COMMANDS)
    assert "--time-limit S" in run("solve", "--help")[1]
    assert "patterson" in run("solve", "--help")[1]
    assert run("--version")[1].startswith("pathmend 1.")
    assert "complete" in run("solvers", "cp-sat")[1].splitlines()[0]
    assert json.loads(run("solvers", "cp-sat", "--json")[1])[0]["threads"] is True


def test_the_quick_parser_agrees_with_typer(monkeypatch):
    parameters = inspect.signature(flags.solve).parameters
    assert {
        n: p.default for n, p in parameters.items() if n != "instance"
    } == Request._field_defaults
    seen = []
    monkeypatch.setattr(flags, "carry_out", lambda request: seen.append(request) or 0)
    line = (
        "--solver s --time-limit 1.5 --work-limit 2 --seed 3 --workers 4 -o a=1 --option b=2 name "
        "--format f --data d --start s --count --output o --gantt g --json --competition --stats -q"
    )
    arguments = line.split()
    assert main(["solve", "--seed=3", *arguments]) == 0
    assert repr(seen) == repr([quick_request(arguments)])


def test_a_plain_solve_imports_no_heavy_library():
    code = (
        "import sys; from comparisons.cli import main\n"
        "assert main(['solve', 'ta4x4_1os', '--time-limit', '0']) == 0\n"
        "assert not {'numpy', 'typer', 'rich', 'matplotlib', 'ortools'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True, capture_output=True)
