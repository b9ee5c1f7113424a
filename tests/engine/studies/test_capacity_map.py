"""Planning a capacity map, and reading it."""

from itertools import product

import pytest

from planner import InputError, Search, make_problem
from planner.intake import read_terminal
from planner.model.plan import Breakdown
from planner.studies.capacity import plan_cell, plan_map
from planner.studies.cells import Cell
from planner.studies.cells import map_conclusion as conclusion
from planner.studies.figures import Figures
from planner.studies.grid import Capacity, make_grid, own_capacity, parse_amounts, scaled_terminal
from tests.support.samples import ROOT, golden_terminal, reference_week

BRIEF = Search(evaluations=4000, threads=1)


def test_the_reference_terminals_are_cells_of_one_another():
    wanted = read_terminal((ROOT / "examples/reference/yard40-gate212.toml").read_bytes(), "")

    got = scaled_terminal(reference_week()[0], Capacity(20_000, 106))

    assert (got.zones, got.gate) == (wanted.zones, wanted.gate)


def test_the_proposed_grid_surrounds_the_terminals_own_peak():
    grid = make_grid(golden_terminal(), None, None)

    assert own_capacity(golden_terminal()) == (10_000, 8 * 25)
    assert (10_000, 200) in grid
    assert (grid[0], grid[-1]) == ((5000, 140), (20_000, 400))
    assert not any(later.within(at) for n, at in enumerate(grid) for later in grid[n + 1 :])


@pytest.mark.parametrize("horizon", ["repeating", "dated"])
def test_more_capacity_is_never_worse_and_only_integrated_is_helped(horizon):
    problem = make_problem(*reference_week(), horizon=horizon)
    # The cells are so alike, and the searches so short, that luck alone would reorder them.
    grid = make_grid(problem.terminal, [20_000, 20_100, 20_200], [125, 126])

    plans = dict(plan_map(problem, grid, BRIEF))

    assert all(cell["integrated"].feasible for cell in plans.values())
    for small, large in product(grid, grid):
        if small.within(large):
            ours, theirs = plans[large]["integrated"], plans[small]["integrated"]
            assert ours.vessel_hours <= theirs.vessel_hours + 1e-6
    alone, helped = plan_cell(problem, grid[-1], BRIEF), plans[grid[-1]]
    assert helped["sequential"] == alone["sequential"]
    assert helped["integrated"].vessel_hours < alone["integrated"].vessel_hours


def cells_of(*rows):
    """A row for each gate of 10, 20..., and a column for each yard of 100, 200..."""
    parts = Breakdown(**dict.fromkeys(Breakdown.model_fields, 0))
    for gate, row in enumerate(rows, start=1):
        for yard, hours in enumerate(row, start=1):
            figures = Figures(
                feasible=bool(hours),
                verdict="feasible" if hours else "none_found",
                **dict.fromkeys(("vessel_hours", "objective"), hours or 1),
                truck_wait_hours=0,
                breakdown=parts,
            )
            sizes = {"yard_teu": 100 * yard, "gate_per_h": 10 * gate}
            yield Cell(**sizes, integrated=figures, sequential=figures)


@pytest.mark.parametrize(
    ("rows", "ending"),
    [
        (
            [(0, 0, 0, 0), (0, 990, 950, 950), (0, 920, 901, 901), (0, 910, 900, 900)],
            "200 TEU and 20 trucks an hour. More than 300 TEU and 30 trucks an hour gains nothing.",
        ),
        (
            [(0, 990), (950, 900)],
            "100 TEU or 10 trucks an hour, but not with both at once. The plans still got better "
            "at the largest yard and gate.",
        ),
        (
            [(990, 990), (900, 900)],
            "still got better at the largest gate. There, more than 100 TEU gains nothing.",
        ),
        ([(0, 900, 900)], "200 TEU and 10 trucks an hour. More than 200 TEU gains nothing."),
        ([(900,)], "as little as 100 TEU and 10 trucks an hour."),
        ([(0, 0)], "No feasible plan was found with any yard and gate that were tried."),
    ],
)
def test_the_conclusion_claims_only_what_the_cells_show(rows, ending):
    assert conclusion(list(cells_of(*rows))).endswith(ending)


@pytest.mark.parametrize(
    "text", ["100,102.5", " 100, 102.5, ", "100 102.5", "100 , 102.5", "1e2,102.5,"]
)
def test_sizes_are_read_however_they_are_parted(text):
    assert parse_amounts(text, "--gate") == [100, 102.5]


@pytest.mark.parametrize("text", ["", "16,000", "16,500, 20,500", "-1", "nan", "inf", "9;10"])
def test_doubtful_sizes_are_refused(text):
    with pytest.raises(InputError, match="--yard"):
        parse_amounts(text, "--yard")
