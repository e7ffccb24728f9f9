"""Elimination draws only conclusions that every solution meets."""

import pytest

from native.arithmetic.lemmas import leap
from native.kernel.kernel import Kernel
from native.kernel.lookahead import bounds_under
from native.kernel.notation import TRUE


@pytest.mark.parametrize("value", [-7, 7])
@pytest.mark.parametrize("side", [0, 1])
def test_a_suspect_that_has_come_to_rest_keeps_its_value(value, side):
    kernel = Kernel()
    resting, other = kernel.new_variable([(value, value)]), kernel.new_variable([(-99, 99)])
    kernel.add_edge(resting, other, 1)
    assert bounds_under(kernel, TRUE, [other], 1000) == [value + 1]
    assert not leap(kernel, [resting ^ side, other], 1000)
    assert bounds_under(kernel, TRUE, [resting, other], 1000) == [value, value + 1]
