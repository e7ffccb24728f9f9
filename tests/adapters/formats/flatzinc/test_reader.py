"""FlatZinc declarations, folding, unbounded variables, refusals and limits."""

import pickle
import random
import re
import signal

import pytest

from adapters import solutions, solve
from adapters.conformance import brute_force
from adapters.errors import FormatError
from adapters.formats.flatzinc import read_flatzinc
from adapters.formats.source import Source
from tests.adapters.formats.damage import ROUNDS, survives_damage

SAMPLE = """% a comment; with "a quote
predicate fzn_all_different_int(array [int] of var int: x);
int: n = 2;
float: unused = 1.5;
set of int: odd = {1, 3};
array [1..2] of int: step = [1,-1];
var 0..3: x :: output_var :: mzn_path("a;b%c");
var {0,2,3}: y;
var int: same :: output_var = y;
var bool: before ::var_is_introduced :: is_defined_var;
var bool: after ::var_is_introduced :: is_defined_var;
var 0..1: cost ::var_is_introduced :: is_defined_var;
array [1..4] of var int: grid :: output_array([1..2, 0..1]) = [x, y, 7, n];
array [1..1] of var bool: flags :: output_array([1..1]) = [true];
constraint bool_clause([before, after], []) :: mzn_constraint_name("one; machine");
constraint bool2int(after,cost):: defines_var(cost);
constraint int_lin_le_reif(step,[x,y],-2,before):: defines_var(before);
constraint int_lin_le_reif(step,
    [y, grid[1]], -3, after):: defines_var(after);
constraint set_in(x, odd); constraint set_in(y, 0..3);
constraint pathmend_table([x,y],[1,3,3,0]);
solve :: seq_search([int_search([x],input_order,indomain_min,complete)]) minimize cost;
"""


def load(text):
    return read_flatzinc(Source("case.fzn", text.encode()))


def test_definitions_fold_into_the_constraints_that_use_them():
    model = load(SAMPLE)
    assert [variable.name for variable in model.variables] == ["x", "y", "same"]
    assert [repr(rule) for rule in model.rules[:4]] == [
        "declaration of same (line 9): same == y",
        "one; machine (line 15): (x - y <= -2) | (y - x <= -3)",
        "set_in (line 20): x in {1, 3}",
        "set_in (line 20, no. 2): y in 0..3",
    ]
    assert brute_force(model).solutions == {(1, 3, 3): 0, (3, 0, 0): 1}


def test_solutions_print_in_the_output_format():
    model = pickle.loads(pickle.dumps(load(SAMPLE)))
    assert model.solution_text(dict(zip(model.variables, (1, 3, 3), strict=True))) == (
        "x = 1;\nsame = 3;\ngrid = array2d(1..2, 0..1, [1, 3, 7, 2]);\n"
        "flags = array1d(1..1, [true]);\n"
    )


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("var 1..2: x; var 1..5: free :: var_is_introduced;", 2),
        ("var 1..2: x; var 1..5: shown :: var_is_introduced :: output_var;", 10),
        ("var 1..0: x;", 0),
        ("var 1..3: x = 4;", 0),
        ("var 1..9: x; array [1..1] of var 2..4: a = [x];", 3),
        ("array [1..2] of var 1..3: a; constraint int_lt(a[1], a[2]);", 3),
        ("array [1..0] of var int: a :: output_array([1..0]) = [];", 1),
        ("var int: x; constraint int_le(x, 1); constraint int_le(2, x);", 0),
    ],
)
def test_declarations_decide_what_counts_as_a_solution(text, count):
    assert len(brute_force(load(text + "solve satisfy;")).solutions) == count


def test_a_long_chain_of_definitions_stays_shallow():
    names = [f"b{at}" for at in range(3000)]
    text = "var bool: b0;" + "".join(f"var bool: {b} :: var_is_introduced;" for b in names[1:])
    text += "".join(f"constraint bool_not({a},{b});" for a, b in zip(names, names[1:]))  # noqa: B905, RUF007
    model = load(text + f"constraint bool_eq({names[-1]},true); solve satisfy;")
    assert max(len(rule.nodes) for rule in model.rules) < 40
    assert len(model.variables) < 300


def test_bounds_are_inferred_through_definitions_in_any_order():
    model = load(
        "var int: z; var int: y; var 1..3: x; constraint int_times(y,y,z);"
        "constraint int_lin_eq([30,-3],[x,y],0); solve satisfy;"
    )
    assert [str(variable.domain) for variable in model.variables] == ["100..900", "10..30", "1..3"]
    assert not model.assumed


def unbounded(text):
    with pytest.warns(UserWarning, match="x.* is unbounded"):
        return load("var int: x;" + text)


def test_an_assumed_range_never_gives_a_false_proof():
    beyond = unbounded("var int: y; constraint int_lin_le([-1,1],[x,y],-3000000000);solve satisfy;")
    assert solve(beyond, "cp-sat").status == "unknown"
    listed = solutions(beyond, "cp-sat")
    assert list(listed) == [] and not listed.complete
    endless = solve(unbounded("constraint int_le(0,x); solve maximize x;"), "cp-sat")
    assert (endless.status, endless.bound) == ("feasible", None)


def test_an_optimum_that_the_assumed_range_cannot_affect_is_proved():
    text = "var int: end; constraint int_le(4,x); constraint int_lt(x,end); solve minimize end;"
    result = solve(unbounded(text), "cp-sat")
    assert (result.status, result.objective) == ("optimal", 5)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("var float: f;", "floats are not supported"),
        ("var 0.0..1.5: f;", "floats are not supported"),
        ("constraint float_le(1.0, 2.0);", "floats are not supported"),
        ("constraint int_le(x, 2.5);", "floats are not supported"),
        ("array [1..2] of var set of int: s;", "the set 's[1]' is unbounded"),
        ("var set of 1..9999999999: s;", "2,000,000 variables"),
        ("constraint set_card(x, x);", "expected a set of integers"),
        ("constraint fzn_bin_packing(1,[x],[-1]);", "cannot be negative"),
        ("constraint gecode_circuit(1,[x]);", "unknown predicate 'gecode_circuit'"),
        ("constraint int_le(x);", "int_le takes 2 arguments, not 1"),
        ("constraint int_le(x,,1);", "misplaced brackets or commas"),
        ("constraint bool_clause([],[);", "misplaced brackets or commas"),
        ("constraint int_le((x), 1);", "cannot read the item"),
        ("var 1..2 y;", "cannot read the item"),
        ("constraint int_le(x, y);", "'y' is not declared"),
        ("constraint int_le(x, 1 2);", "a comma or a semicolon is missing"),
        ("constraint int_le(x, 1) constraint int_le(x, 0);", "expected a semicolon"),
        ("var 1..2: y :: output_var var 1..2: z;", "expected a semicolon"),
        ("constraint bool_clause([x],[]);", "expected Booleans"),
        ("constraint int_lin_le([x],[x],1);", "expected a fixed value"),
        ("constraint int_lin_le([1,2],[x],1);", "equally long, not 2 and 1"),
        ("constraint pathmend_table([x,x],[1,2,3]);", "whole rows"),
        ("constraint fzn_cumulative([x],[1,1],[1],1);", "equally long"),
        ("constraint int_le(x, 99999999999999999999);", "does not fit in 64 bits"),
        ("array [1..3] of int: a = [1,2];", "declared with 3 items but has 2"),
        ("var bool: x;", "declared twice"),
        ("array [1..999999999999] of var 1..2: a;", "2,000,000 variables"),
        pytest.param(f"var bool: b :: {'f(' * 5000}{')' * 5000};", "nested", id="deep annotation"),
    ],
)
def test_a_bad_item_is_refused_with_its_line_and_cause(text, cause):
    with pytest.raises(FormatError, match=rf"^case\.fzn:3: .*{re.escape(cause)}"):
        load(f"var 0..3: x;\n\n{text}\nsolve satisfy;")


def test_white_space_may_stand_between_any_two_tokens():
    plain = SAMPLE.partition("\n")[2]
    spaced = re.sub(r"::|[][(){},=]", lambda mark: f" \t{mark[0]}\xa0", plain)
    assert list(map(repr, load(spaced).rules)) == list(map(repr, load(plain).rules))


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs POSIX timers")
def test_a_signal_is_heard_while_compiled_code_parses():
    source = Source("case.fzn", b"var 1..2: x;" + b"constraint int_le(x,x);" * 100_000)
    callers = []
    previous = signal.signal(signal.SIGPROF, lambda _, frame: callers.append(frame.f_code.co_name))
    signal.setitimer(signal.ITIMER_PROF, 0.001, 0.001)
    try:
        with pytest.raises(FormatError, match="no solve item"):
            read_flatzinc(source)
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, previous)
    assert {"heed_signals", "_constraint"} & set(callers)


def test_every_truncation_is_refused():
    for end in range(len(SAMPLE) - 1):
        with pytest.raises(FormatError):
            load(SAMPLE[:end])


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_damaged_files_load_or_are_refused_in_one_line():
    assert 0 < survives_damage(read_flatzinc, SAMPLE, random.Random(1)) < ROUNDS
