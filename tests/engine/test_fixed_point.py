"""The queue's trucks as whole numbers."""

import pytest

from planner.pricing.gate.queue_curve import in_fixed_point


@pytest.mark.parametrize("dust", [-1e-13, -1e-9, -1e-6])
def test_arrivals_that_rounding_left_below_zero_count_as_none(dust):
    assert in_fixed_point.py_func(dust) == 0
