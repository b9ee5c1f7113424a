"""A stored study's results, whatever its kind."""

from sqlalchemy.orm import Session

from app.core.errors import Conflict, NotFound
from app.core.tables.studies import StudyRow
from app.studies import documents, sheets
from app.studies.results import cells_of, outcomes_of, searches_of
from planner import Plan
from planner.studies import Capacity, non_dominated


def results_document(db: Session, study: StudyRow) -> documents.Json:
    if study.kind == "stress":
        return documents.stress_document(outcomes_of(db, study.id))
    if study.kind == "tradeoff":
        return documents.tradeoff_document(searches_of(db, study.id), study.terminal.costs)
    cells = cells_of(db, study.id)
    numbers = {cell.capacity: number for number, cell in cells.items()}
    document = documents.capacity_document(list(cells.values()))
    for cell in document["cells"]:
        cell["number"] = numbers[Capacity(cell["yard_teu"], cell["gate_per_h"])]
    return document


def results_sheet(db: Session, study: StudyRow) -> bytes:
    if study.kind == "stress":
        return sheets.stress_sheet(outcomes_of(db, study.id))
    if study.kind == "tradeoff":
        return sheets.tradeoff_sheet(front_of(db, study), study.terminal.costs)
    return sheets.capacity_sheet(list(cells_of(db, study.id).values()))


def front_of(db: Session, study: StudyRow) -> list[Plan]:
    return non_dominated(searches_of(db, study.id)) if study.kind == "tradeoff" else []


def front_plan(db: Session, study: StudyRow, number: int) -> Plan:
    """Plans are numbered from 1, once the study has ended and the numbers can no longer move."""
    require_ended(study)
    front = front_of(db, study)
    if not 1 <= number <= len(front):
        raise NotFound(f"Study {study.id} has no plan {number}.")
    return front[number - 1]


def require_ended(study: StudyRow) -> None:
    if study.active:
        raise Conflict(f"Study {study.id} is still {study.status}. Its results come when it ends.")
