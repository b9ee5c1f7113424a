"""What each kind of study's page shows."""

from typing import Any

from sqlalchemy.orm import Session

from app.core.tables.studies import StudyRow
from app.runs.queries import get_plan
from app.studies import charts
from app.studies.documents import stress_conclusion
from app.studies.heat_maps import heat_maps
from app.studies.queries import grid_of
from app.studies.results import cells_of, outcomes_of, searches_of
from app.studies.sizing import GRADES, Sizing
from planner.model import Mode
from planner.studies import (
    LATE_H,
    Cell,
    bill,
    cheapest_point,
    map_conclusion,
    nearest_plan,
    non_dominated,
    own_capacity,
    teu_days,
    tradeoff_conclusion,
)

Context = dict[str, Any]


def so_far(db: Session, study: StudyRow) -> Context:
    return _maps(study, cells_of(db, study.id)) if study.kind == "capacity" else {}


def of_capacity(db: Session, study: StudyRow, yard_teu: float | None) -> Context:
    numbered = cells_of(db, study.id)
    cells, own = list(numbered.values()), own_capacity(study.terminal)
    yards = sorted({cell.yard_teu for cell in cells})
    served = [yard for yard in yards if any(c.integrated.feasible for c in _at(yard, cells))]
    wanted = yard_teu if yard_teu in yards else None
    yard_teu = wanted or min(served or yards, key=lambda yard: abs(yard - own.yard_teu))
    return _maps(study, numbered) | {
        "conclusion": map_conclusion(cells),
        "sizing": Sizing(cells),
        "own_cell": next((cell for cell in cells if cell.capacity == own), None),
        "largest": max(numbered, key=lambda number: numbered[number].capacity),
        "planned_yards": yards,
        "yard": yard_teu,
        "column": _at(yard_teu, cells),
        "figure": charts.losses_figure(_at(yard_teu, cells)) if yard_teu in served else None,
    }


def of_tradeoff(db: Session, study: StudyRow) -> Context:
    found, costs = searches_of(db, study.id), study.terminal.costs
    front = non_dominated(found)
    cheapest = cheapest_point(front, costs)
    links = [f"/studies/{study.id}/plans/{place + 1}" for place in range(len(front))]
    return {
        "conclusion": tradeoff_conclusion(front, costs),
        "costs": costs,
        "points": [(plan, teu_days(plan), bill(plan, costs)) for plan in front],
        "cheapest": cheapest,
        "nearest": nearest_plan(found),
        "figure": charts.front_figure(front, cheapest, links),
    }


def of_stress(db: Session, study: StudyRow, mode: Mode) -> Context:
    assert study.run
    outcomes = outcomes_of(db, study.id)
    mode = mode if mode in outcomes else next(iter(outcomes))
    plan = get_plan(db, study.run.id, mode)
    return {
        "conclusion": stress_conclusion(outcomes),
        "outcomes": outcomes,
        "broken": [row.mode for row in study.run.plans if not row.feasible],
        "mode": mode,
        "plan": plan,
        "late_h": LATE_H,
        "board": charts.banded_gate_board(study.terminal, plan, outcomes[mode].gate),
    }


def _maps(study: StudyRow, cells: dict[int, Cell]) -> Context:
    grid, rules = grid_of(study), study.terminal.rules
    weighted = bool(rules.truck_hour_weight or rules.patience_h)
    return {
        "maps": heat_maps(grid, cells, weighted),
        "yards": sorted({cell.yard_teu for cell in grid}),
        "gates": sorted({cell.gate_per_h for cell in grid}),
        "own": own_capacity(study.terminal),
        "grades": GRADES,
        "weighted": weighted,
    }


def _at(yard_teu: float, cells: list[Cell]) -> list[Cell]:
    column = (cell for cell in cells if cell.yard_teu == yard_teu)
    return sorted(column, key=lambda cell: cell.gate_per_h)
