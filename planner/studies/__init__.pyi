from .capacity import neighbours, passed_on, plan_cell, plan_map
from .cells import Cell, capacity_needs, map_conclusion
from .expected.figures import Estimate, Expected, Hours, Saving
from .expected.rehearsal import Rehearsal
from .figures import Bill, Figures, bill, teu_days
from .front import cheapest_point, nearest_plan, non_dominated, tradeoff_conclusion
from .gate_strain import TRUSTED_LOAD, gate_load
from .grid import (
    DEFAULT_CELL_SECONDS,
    MAX_CELLS,
    Capacity,
    make_grid,
    own_capacity,
    parse_amounts,
    proposed_gates,
    proposed_yards,
    scaled_terminal,
)
from .steps import STEPS, TRADEOFF_SECONDS
from .stress.outcome import (
    LATE_H,
    Band,
    GateBands,
    LateShips,
    Outcome,
    Spread,
    Upsets,
    as_percent,
    outcome_conclusion,
)
from .stress.simulate import compile_simulation, problem_behind, simulate
from .tradeoff import plan_step, plan_steps

__all__ = [
    "DEFAULT_CELL_SECONDS",
    "LATE_H",
    "MAX_CELLS",
    "STEPS",
    "TRADEOFF_SECONDS",
    "TRUSTED_LOAD",
    "Band",
    "Bill",
    "Capacity",
    "Cell",
    "Estimate",
    "Expected",
    "Figures",
    "GateBands",
    "Hours",
    "LateShips",
    "Outcome",
    "Rehearsal",
    "Saving",
    "Spread",
    "Upsets",
    "as_percent",
    "bill",
    "capacity_needs",
    "cheapest_point",
    "compile_simulation",
    "gate_load",
    "make_grid",
    "map_conclusion",
    "nearest_plan",
    "neighbours",
    "non_dominated",
    "outcome_conclusion",
    "own_capacity",
    "parse_amounts",
    "passed_on",
    "plan_cell",
    "plan_map",
    "plan_step",
    "plan_steps",
    "problem_behind",
    "proposed_gates",
    "proposed_yards",
    "scaled_terminal",
    "simulate",
    "teu_days",
    "tradeoff_conclusion",
]
