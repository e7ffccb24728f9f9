"""What flattening makes of a model: few variables, shared parts, linear size, clear refusals."""

import gc
import subprocess
import sys

import pytest

from adapters import (
    Model,
    Unsupported,
    all_different,
    all_of,
    any_of,
    array,
    element,
    if_then_else,
    maximum,
    no_overlap,
    predicate,
)
from adapters.flat import Flattener, flatten
from adapters.flat import primitives as p
from adapters.model.domain import Domain


@pytest.fixture
def model():
    model = Model()
    for name in "xyz":
        model.int_var(0, 9, name)
    model.bool_var("b")
    return model


def kinds(flat):
    return [type(primitive) for primitive in flat.primitives]


def linears(flat):
    return [
        (dict(zip(c.variables, c.coefficients, strict=True)), c.op, c.bound, c.when)
        for c in flat.primitives
        if isinstance(c, p.Linear)
    ]


@pytest.mark.parametrize(
    ("build", "expected"),
    [
        (lambda x, y, z, b: x + 3 <= y, [({0: 1, 1: -1}, "<=", -3, ())]),
        (lambda x, y, z, b: x > 4, [({0: -1}, "<=", -5, ())]),
        (lambda x, y, z, b: 4 * x + z + 6 * y - z <= 15, [({0: 2, 1: 3}, "<=", 7, ())]),
        (lambda x, y, z, b: x + y <= 18, []),
        (lambda x, y, z, b: b.implies(x != y), [({0: 1, 1: -1}, "!=", 0, (3,))]),
        (
            lambda x, y, z, b: b == (x < y),
            [({0: 1, 1: -1}, "<=", -1, (3,)), ({0: -1, 1: 1}, "<=", 0, (~3,))],
        ),
        (
            lambda x, y, z, b: maximum(x + 1, y) <= z,
            [({0: 1, 2: -1}, "<=", -1, ()), ({1: 1, 2: -1}, "<=", 0, ())],
        ),
    ],
)
def test_linear_rules_need_no_new_variable(model, build, expected):
    rule = model.add(build(*model.variables))
    flat = flatten(model, [p.Extremum])
    assert (linears(flat), len(flat.primitives), len(flat.domains)) == (expected, len(expected), 4)
    assert all(c.origin is rule and not c.defines for c in flat.primitives)


def test_a_junction_shares_its_boolean_with_its_negation_and_a_settled_one_has_none():
    model = Model()
    a, b, c = model.bool_vars(3)
    model.minimize((a & b) + 3 * (~b | ~a) + (c & ~c & a))
    flat = flatten(model, [])
    assert kinds(flat) == [p.Clause] * 3 and flat.cost in [([-2], [3], 3), ([2], [3], 1)]


def test_multiples_share_one_product_and_those_of_booleans_need_none(model):
    x, y, z, b = model.variables
    model.add((3 * x) * y + (2 * y) * (-5 * x) + (7 * b) * (4 * (z != 2)) >= -40)
    flat = flatten(model, [p.Product])
    assert kinds(flat) == [p.Atom, p.Product, p.Clause, p.Clause, p.Clause, p.Linear]


def test_a_distance_is_one_boolean_and_two_guarded_differences(model):
    x, y, *_ = model.variables
    model.add(abs(x - y) >= 3)
    assert linears(flatten(model, [p.Absolute])) == [
        ({0: -1, 1: 1}, "<=", -3, (4,)),
        ({0: 1, 1: -1}, "<=", -3, (~4,)),
    ]


def test_unary_comparisons_share_their_atoms(model):
    x, y, _, b = model.variables
    model.add((x >= 5) | (y == 2))
    model.add((2 * x < 9) | (y + 1 != 3) | b)
    assert kinds(flatten(model, [])) == [p.Atom, p.Atom, p.Clause, p.Clause]


def test_equal_expressions_are_defined_once(model):
    x, y, z, _ = model.variables
    model.add(x * y + z <= 20)
    model.add(y * x - z >= 4)
    assert kinds(flatten(model, [p.Product])) == [p.Product, p.Linear, p.Linear]


def test_a_variable_serves_as_the_result_of_its_function(model):
    x, y, z, _ = model.variables
    model.add(z == maximum(x + 2, maximum(y, x - 1)))
    (only,) = flatten(model, [p.Extremum]).primitives
    assert (only.result, only.variables, only.offsets) == (2, [0, 1, 0], [2, 0, -1])
    assert not only.defines


def test_offsets_stay_in_all_different(model):
    x, y, z, _ = model.variables
    model.add(all_different([x, y + 1, z - 2]))
    (only,) = flatten(model, [p.AllDifferent]).primitives
    assert (only.variables, only.offsets) == ([0, 1, 2], [0, 1, -2])


def test_an_element_of_constants_has_a_sparse_domain_and_keeps_its_index():
    model = Model()
    model.minimize(element([10**9, 7, 500], model.int_var(1, 3) - 1))
    flat = flatten(model, [p.Element])
    (only,) = flat.primitives
    assert (only.index, list(flat.domains[only.result])) == (0, [7, 500, 10**9])


def test_a_matrix_entry_is_a_table_over_its_row_and_column():
    model = Model()
    model.minimize(array([[4, 1, 9], [0, 7, 2]])[model.int_var(0, 1), model.int_var(0, 2)])
    (only,) = flatten(model, [p.Table, p.Element]).primitives
    assert only.rows.tolist() == [[0, 0, 4], [0, 1, 1], [0, 2, 9], [1, 0, 0], [1, 1, 7], [1, 2, 2]]


def test_wide_domains_cost_by_use():
    model = Model()
    x, y, z = (model.int_var(0, 10**9) for _ in range(3))
    model.add([all_different([x, y, z]), x * y == z, x % 7 == 3, element([y, 5], z) >= x])
    model.add(x.among(Domain.from_ranges([(3, 10**4), (10**8, 10**9)])), weight=1)
    assert len(flatten(model, []).primitives) < 300


@pytest.mark.parametrize(
    "step",
    [
        lambda deep, x: maximum(deep, x),
        lambda deep, x: abs(deep - x),
        lambda deep, x: if_then_else(x > 3, deep, x),
        lambda deep, x: ((deep >= 1) & (x > 1)) | (x == 0),
        lambda deep, x: all_of(any_of(part := deep != 0, x > 3), any_of(part, x < 2)),
    ],
)
def test_deep_nesting_needs_no_recursion_and_stays_linear(step):
    model = Model()
    deep = model.int_var(0, 9)
    for _ in range(1200):
        deep = step(deep, model.int_var(0, 9))
    model.add(deep == 1)
    assert 0 < len(flatten(model, []).primitives) < 20 * 1200


def test_refusals_name_the_rule():
    for build in (lambda x, y: predicate(max, [x, y]), lambda x, y: x**y % 7 == 5):
        model = Model()
        model.add(build(model.int_var(0, 10**6), model.int_var(0, 10**6)), "vast")
        with pytest.raises(Unsupported, match="'vast'"):
            flatten(model, [])


def interrupt():
    raise TimeoutError


def test_a_checkpoint_ends_a_decomposition_and_leaves_only_definitions():
    model = Model()
    rule = model.add(no_overlap([model.interval(2, 0, 500) for _ in range(100)]))
    flattener = Flattener([], interrupt)
    with pytest.raises(TimeoutError):
        flattener.add_model(model)
    assert 100 < len(flattener.flat.domains) < 1000
    assert not [c for c in flattener.flat.primitives if c.origin is rule and not c.defines]
    assert gc.isenabled()


def test_a_renumbered_variable_shares_nothing_with_its_old_self(model):
    x, y, z, _ = model.variables
    rule = model.add(x * y <= z)
    flattener = Flattener([p.Product])
    flattener.add_model(model)
    number = flattener.add_variable(x, Domain.between(0, 99))
    flattener.add_rule(rule)
    flat = flattener.flat
    products = [{c.left, c.right} for c in flat.primitives if isinstance(c, p.Product)]
    assert (products, flat.domains[number].hi) == ([{0, 1}, {number, 1}], 99)


def test_flattening_a_shop_does_not_import_numpy():
    script = (
        "import sys; from adapters.flat import flatten; from adapters.conformance import samples;"
        "flatten(samples.job_shop(False)[0], []); sys.exit('numpy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
