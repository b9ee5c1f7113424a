"""Which cells of a capacity map are enough. Yards are 100, 200, ... and gates 10, 20, ..."""

import pytest

from app.studies.sizing import Sizing
from planner.studies import Capacity
from tests.engine.studies.test_capacity_map import cells_of


def test_a_cell_is_graded_by_how_far_it_lies_above_the_best():
    sizing = Sizing(list(cells_of((0, 1151, 1150, 1051, 1050, 1000))))

    grades = [sizing.grade(Capacity(100 * yard, 10)) for yard in range(1, 7)]

    names = [None, "very tight", "tight", "tight", "enough", "enough"]
    assert [grade and grade.name for grade in grades] == names


@pytest.mark.parametrize(
    ("rows", "smallest"),
    [
        ([(0, 1200, 1040), (1300, 1030, 1010), (1200, 1020, 1000)], (300, 10)),
        ([(1010, 1000)], (100, 10)),
        # The plans still get much better at the largest cell, so it may be too small as well.
        ([(1500, 1200), (1200, 1000)], None),
        ([(1000,)], None),
        ([(0, 0)], None),
    ],
)
def test_sizes_are_called_enough_only_if_larger_ones_gain_little(rows, smallest):
    assert Sizing(list(cells_of(*rows))).smallest_enough == smallest
