"""A flat model has exactly the user's solutions and costs, whatever the solver accepts."""

import os
from itertools import islice, product
from random import Random

import pytest

from adapters import Model, all_different, check, distinct_count, element, regular
from adapters.conformance import CONTEXTS, KINDS, random_model
from adapters.conformance.edges import EDGES, degenerate_models, edge_models
from adapters.flat import Flattener, flatten
from adapters.flat.primitives import Clause, Regular
from adapters.model.expressions import COMPARISONS, Comparison, Const
from tests.adapters.flat.meaning import MEANINGS, Search, assert_well_formed, true

SEEDS = range(int(os.environ.get("PATHMEND_SEEDS", 1)))
EVERYTHING = list(MEANINGS)


def assert_equivalent(model, accepts):
    flat = flatten(model, accepts)
    assert_well_formed(flat, accepts)
    assert [flat.domains[flat.index[v]] for v in model.variables] == [
        v.domain for v in model.variables
    ]
    whole = Search(flat.domains, flat.primitives)
    definitions = Search(flat.domains, [c for c in flat.primitives if c.defines])
    for fixed in whole.assignments(list(flat.index.values())):
        verdict = check(model, flat.decode(fixed))
        found = list(islice(whole.extensions(fixed), 4))
        assert bool(found) == verdict.ok, (str(model), fixed)
        if not found:
            assert next(definitions.extensions(fixed), None) is not None, "a definition is partial"
        for values in found:
            for task in (task for c in flat.primitives for task in getattr(c, "tasks", ())):
                assert task.end is None or (
                    values[task.end] == values[task.start] + values[task.duration]
                )
            if model.optimizes:
                weights, variables, cost = flat.cost
                cost += sum(a * values[x] for a, x in zip(weights, variables, strict=True))
                assert cost == model.sign * verdict.objective, (str(model), fixed)


@pytest.mark.parametrize("kind", KINDS)
def test_each_constraint_in_each_context(kind):
    for seed in SEEDS:
        for context in CONTEXTS:
            for accepts in ([], EVERYTHING):
                assert_equivalent(random_model(seed, kind, context), accepts)


@pytest.mark.parametrize("op", COMPARISONS)
def test_a_variable_beside_a_constant_in_either_order(op):
    for values, value, step in product([[1], [0, 1], [0, 3], [0, 2, 3]], range(-1, 5), [1, -1]):
        model = Model()
        sides = model.int_var_from(values), Const(value)
        model.add(model.bool_var() == Comparison(op, *sides[::step]))
        assert_equivalent(model, [])


@pytest.mark.parametrize("op", ["==", "!=", "<="])
def test_a_conditional_sum_of_two_booleans_is_clauses(op):
    for first, second, bound in product([1, 2], [-2, -1, 1], range(-2, 4)):
        model = Model()
        x, y, z = model.bool_vars(3)
        model.add(z.implies(Comparison(op, first * x + second * y, Const(bound))))
        assert_equivalent(model, [])
        assert {type(primitive) for primitive in flatten(model, []).primitives} <= {Clause}


def test_mixed_models_with_some_primitives():
    for seed in range(30 * len(SEEDS)):
        assert_equivalent(random_model(seed), Random(seed).sample(EVERYTHING, 10))


@pytest.mark.parametrize("accepts", [[], EVERYTHING], ids=["decomposed", "native"])
def test_edges(accepts):
    for model in [*degenerate_models(), *(m for edge in EDGES for m in edge_models(edge))]:
        assert_equivalent(model, accepts)


@pytest.mark.parametrize(
    "build",
    [
        lambda x, y, z: x * y == 70 * z,
        lambda x, y, z: (2 * x) * (-3 * y) + (-x) * (-y) <= 5 * z,
        lambda x, y, z: (3 * (x > 0)) * (-2 * (y != 1)) + (5 - 5 * (y > 0)) * (2 * x) <= z,
        lambda x, y, z: (2 * (x > 0)) * (1 - (y > 0)) == z,
        lambda x, y, z: all_different([x, 10 * y, 1000 * z], [0]),
        lambda x, y, z: distinct_count([x, 10 * y, x + y]) == z + 1,
        lambda x, y, z: element([5, y, 1], x) == z,
        lambda x, y, z: x.among([-3, 1, 69]) ^ (z == 1),
    ],
)
def test_decompositions_for_wider_domains(build):
    model = Model()
    x, y, z = model.int_var(-3, 69), model.int_var(0, 70), model.int_var(0, 1)
    model.add(build(x, y, z))
    flat = flatten(model, [])
    search = Search(flat.domains, flat.primitives)
    for values in [(1, 70, 1), (1, 1, 1), (2, 35, 1), (-3, 0, 0), (0, 0, 0), (20, 2, 1), (2, 5, 1)]:
        found = next(search.extensions(dict(enumerate(values))), None)
        assert (found is not None) == check(model, flat.decode(values)).ok


def test_automaton_that_is_too_costly_to_determinise():
    """The seventh letter from the end is a 1."""
    model = Model()
    steps = [(0, 0, 0), (0, 1, 0), (0, 1, 1)] + [(q, v, q + 1) for q in range(1, 7) for v in (0, 1)]
    model.add(regular(model.bool_vars(7), steps, 0, [7]))
    assert not any(isinstance(c, Regular) for c in flatten(model, [Regular]).primitives)
    assert_equivalent(model, [Regular])


@pytest.mark.parametrize("seed", range(20 * len(SEEDS)))
def test_each_rule_stands_alone(seed):
    """With all definitions kept, a rule's other primitives mean that rule, as does its literal."""
    model, accepts = random_model(seed), EVERYTHING if seed % 2 else []
    rules = [*model.rules, model.add(model.rules[0].constraint, "again")]
    flattener = Flattener(accepts)
    numbers = [flattener.add_variable(variable) for variable in model.variables]
    for rule in rules:
        flattener.add_rule(rule)
    flat, posted = flattener.flat, len(flattener.flat.primitives)
    literals = [flattener.literal(rule) for rule in rules]
    assert all(c.defines for c in flat.primitives[posted:])
    for rule, literal in zip(rules, literals, strict=True):
        search = Search(flat.domains, [c for c in flat.primitives if c.defines or c.origin is rule])
        loose = Search(flat.domains, [c for c in flat.primitives if c.defines])
        for fixed in list(search.assignments(numbers))[seed % 5 :: 5]:
            verdict = check(model, flat.decode(fixed), [rule])
            holds = not verdict.broken and not verdict.relaxed
            assert (next(search.extensions(fixed), None) is not None) == holds
            assert true(literal, next(loose.extensions(fixed))) == holds
