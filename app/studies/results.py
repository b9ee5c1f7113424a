"""What a study's parts have found so far."""

from typing import TypeVar

from sqlalchemy import select
from sqlalchemy.orm import InstrumentedAttribute, Session

from app.core.errors import NotFound
from app.core.tables.studies import PartRow
from planner import Plan
from planner.model import MODES, Mode
from planner.studies import Cell, Outcome

Found = TypeVar("Found")


def cells_of(db: Session, study_id: int) -> dict[int, Cell]:
    """By part."""
    return _by_part(db, study_id, PartRow.cell)


def searches_of(db: Session, study_id: int) -> list[Plan]:
    """The plan from each search of a trade-off, dominated or not."""
    return list(_by_part(db, study_id, PartRow.integrated).values())


def first_plan_of(db: Session, study_id: int) -> Plan | None:
    plans = select(PartRow.integrated).where(PartRow.study_id == study_id)
    return db.scalar(plans.where(PartRow.integrated.is_not(None)).order_by(PartRow.number).limit(1))


def outcomes_of(db: Session, study_id: int) -> dict[Mode, Outcome]:
    found = _by_part(db, study_id, PartRow.outcome)
    return {MODES[number - 1]: outcome for number, outcome in found.items()}


def cell_plans(db: Session, study_id: int, number: int) -> dict[Mode, Plan]:
    both = select(PartRow.integrated, PartRow.sequential).where(PartRow.cell.is_not(None))
    row = db.execute(both.where(PartRow.study_id == study_id, PartRow.number == number)).first()
    if not (row and row.integrated and row.sequential):
        raise NotFound(f"Study {study_id} has not planned a cell {number}.")
    return {"integrated": row.integrated, "sequential": row.sequential}


def _by_part(
    db: Session, study_id: int, column: InstrumentedAttribute[Found | None]
) -> dict[int, Found]:
    rows = select(PartRow.number, column).where(PartRow.study_id == study_id)
    found = db.execute(rows.order_by(PartRow.number))
    return {number: value for number, value in found if value is not None}
