"""Terminals, in the shape of the terminal file."""

from typing import Annotated

from fastapi import Query
from pydantic import BaseModel, Field

from app.core.tables.terminals import TerminalRow
from app.core.web.api import api_router
from app.core.web.dependencies import Db
from app.terminals import queries
from app.terminals.renames import Renames, stated_renames
from planner import Terminal
from planner.intake import pairs

router = api_router("terminals")
Renamed = Annotated[
    list[str] | None, Query(description="OLD=NEW, where the order of the names does not show it.")
]


class TerminalSummary(BaseModel):
    id: int
    version: int = Field(description="Raised by each edit.")
    name: str


class StoredTerminal(TerminalSummary):
    terminal: Terminal


def _stored(row: TerminalRow) -> StoredTerminal:
    return StoredTerminal(id=row.id, version=row.version, name=row.name, terminal=row.definition)


@router.post("/terminals", status_code=201)
def create_terminal(db: Db, terminal: Terminal) -> StoredTerminal:
    return _stored(queries.create_terminal(db, terminal))


@router.get("/terminals")
def list_terminals(db: Db) -> list[TerminalSummary]:
    rows = queries.list_terminals(db)
    return [TerminalSummary.model_validate(row, from_attributes=True) for row in rows]


@router.get("/terminals/{terminal_id}")
def get_terminal(db: Db, terminal_id: int) -> StoredTerminal:
    return _stored(queries.get_terminal(db, terminal_id))


@router.put("/terminals/{terminal_id}")
def replace_terminal(
    db: Db,
    terminal_id: int,
    terminal: Terminal,
    version: Annotated[int, Query(description="The version that you read; 409 if it has moved.")],
    rename_berth: Renamed = None,
    rename_zone: Renamed = None,
) -> StoredTerminal:
    """Runs that were already started keep the terminal as it was.

    A new name where an old one stood is a rename, and carries over to what is published. 422 if a
    berth or a zone is gone that a published call is still to use.
    """
    renames = Renames(
        berths=pairs(rename_berth or [], "rename_berth", "OLD=NEW"),
        zones=pairs(rename_zone or [], "rename_zone", "OLD=NEW"),
    )
    former = stated_renames(queries.get_terminal(db, terminal_id).definition, terminal, renames)
    return _stored(
        queries.update_terminal(db, terminal_id, terminal, version=version, former=former)
    )
