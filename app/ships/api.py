"""A terminal's ships, and the figures that a week is planned with."""

from typing import Annotated

from fastapi import Body, UploadFile
from pydantic import BaseModel, ConfigDict, Field

from app.core.tables.rows import find
from app.core.tables.weeks import ScheduleRow
from app.core.web.api import api_router
from app.core.web.dependencies import Db
from app.core.web.forms import content_of
from app.ships import queries
from app.ships.week_ships import CallFigures, week_ships
from app.terminals.queries import get_terminal
from planner.intake import MAX_ROWS, Ship, read_ship_list

router = api_router("ships")


class StoredShip(Ship):
    model_config = ConfigDict(from_attributes=True)

    id: int
    entered: bool = Field(description="False: she was only seen in a schedule.")


class ShipsRead(BaseModel):
    ships: int
    notes: list[str] = Field(description="The columns that were read, and the rows left out.")


@router.get("/terminals/{terminal_id}/ships")
def list_ships(db: Db, terminal_id: int) -> list[StoredShip]:
    return [StoredShip.model_validate(row) for row in queries.list_ships(db, terminal_id)]


@router.post("/terminals/{terminal_id}/ships")
def enter_ships(
    db: Db, terminal_id: int, ships: Annotated[list[Ship], Body(max_length=MAX_ROWS)]
) -> list[StoredShip]:
    """Adds or corrects these ships, and answers with all. A figure that is left out stays."""
    queries.enter_ships(db, get_terminal(db, terminal_id).id, ships)
    return list_ships(db, terminal_id)


@router.post("/terminals/{terminal_id}/ships/file")
def upload_ships(db: Db, terminal_id: int, file: UploadFile) -> ShipsRead:
    row = get_terminal(db, terminal_id)
    found = read_ship_list(content_of(file), row.definition.timezone)
    queries.enter_ships(db, row.id, found.ships)
    return ShipsRead(ships=len(found.ships), notes=found.notes)


@router.delete("/terminals/{terminal_id}/ships/{ship_id}", status_code=204)
def forget_ship(db: Db, terminal_id: int, ship_id: int) -> None:
    queries.forget_ship(db, terminal_id, ship_id)


@router.get("/schedules/{schedule_id}/ships")
def list_call_figures(db: Db, schedule_id: int) -> list[CallFigures]:
    """For each call, the length and the draft that a run would use."""
    return week_ships(db, find(db, ScheduleRow, schedule_id, "schedule")).figures
