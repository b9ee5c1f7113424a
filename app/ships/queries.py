"""Remembered ships. A week stores only its own figures, and gets the others when it is planned."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

from pydantic import ValidationError
from sqlalchemy import exists, func, or_, select, update
from sqlalchemy.orm import Session, undefer

from app.core.errors import NotFound
from app.core.tables.columns import now, storable
from app.core.tables.publishing import RevisionRow
from app.core.tables.rows import find
from app.core.tables.ships import ShipRow
from app.core.tables.weeks import ScheduleRow
from app.ships.fleet import FIGURES, Fleet
from app.terminals.queries import get_terminal
from planner import Call
from planner.intake import Ship, imo_number, lasting_key, name_key


def list_ships(
    db: Session, terminal_id: int, search: str = "", limit: int | None = None
) -> Sequence[ShipRow]:
    own = select(ShipRow).where(ShipRow.terminal_id == get_terminal(db, terminal_id).id)
    if key := name_key(storable(search)):
        own = own.where(or_(ShipRow.name_key.contains(key, autoescape=True), ShipRow.imo == key))
    return db.scalars(own.order_by(ShipRow.name_key, ShipRow.id).limit(limit)).all()


def count_ships(db: Session, terminal_id: int) -> int:
    own = select(func.count()).where(ShipRow.terminal_id == terminal_id)
    return db.execute(own).scalar_one()


def get_ship(db: Session, terminal_id: int, ship_id: int) -> ShipRow:
    row = find(db, ShipRow, ship_id, "ship")
    if row.terminal_id != terminal_id:
        raise NotFound(f"This terminal has no ship {ship_id}.")
    return row


def fleet_of(db: Session, week: ScheduleRow) -> Fleet:
    """Just the ships that may be the week's."""
    names = {name_key(call.vessel) for call in week.calls}
    numbers = {imo_number(call.imo) for call in week.calls} - {""}
    own = select(ShipRow).where(ShipRow.terminal_id == week.terminal_id).order_by(ShipRow.id)
    return Fleet(db.scalars(own.where(ShipRow.name_key.in_(names) | ShipRow.imo.in_(numbers))))


def measured_calls(db: Session, week: ScheduleRow) -> tuple[Call, ...]:
    """The week's calls as they are planned: with a remembered figure where they have none."""
    return fleet_of(db, week).measured(week.terminal.definition, week.calls)


def enter_ships(db: Session, terminal_id: int, ships: Sequence[Ship]) -> None:
    """The planner's figures replace any others. One that is left out stays as it was."""
    with changing_ships(db, terminal_id):
        fleet = Fleet(list_ships(db, terminal_id))
        for ship in ships:
            row = _row_for(db, fleet, terminal_id, ship)
            row.entered = True
            for name in FIGURES:
                setattr(row, name, getattr(ship, name) or getattr(row, name))


def learn_from(db: Session, week: ScheduleRow) -> None:
    """Remember the week's figures.

    A length that was entered stays. A draft changes with the load, so the deepest is kept: that
    can hold a ship back for the tide, but never lets her pass where she could not have.
    """
    ships = list(_ships_in(week.calls))
    if not ships:
        return
    with changing_ships(db, week.terminal_id, spared=week.id):
        fleet = fleet_of(db, week)
        for ship in ships:
            row = _row_for(db, fleet, week.terminal_id, ship)
            if not (row.entered and row.loa_m):
                row.loa_m = ship.loa_m or row.loa_m
            row.draft_m = max(row.draft_m or 0, ship.draft_m or 0) or None


def forget_ship(db: Session, terminal_id: int, ship_id: int) -> None:
    row = get_ship(db, terminal_id, ship_id)
    with changing_ships(db, terminal_id):
        db.delete(row)


@contextmanager
def changing_ships(db: Session, terminal_id: int, spared: int = 0) -> Iterator[None]:
    """A week that now gets other figures has changed, and its plans are out of date.

    One that was published and has passed stays as it is.
    """
    published = exists().where(RevisionRow.schedule_id == ScheduleRow.id)
    open_weeks = select(ScheduleRow).where(
        ScheduleRow.terminal_id == terminal_id,
        ScheduleRow.id != spared,
        ~published | (ScheduleRow.last_eta > now()),
    )
    weeks = db.scalars(open_weeks.options(undefer(ScheduleRow.calls))).all()
    before = [measured_calls(db, week) for week in weeks]
    yield
    db.flush()
    for week, calls in zip(weeks, before, strict=True):
        if measured_calls(db, week) != calls:
            raised = {"version": ScheduleRow.version + 1, "updated_at": now()}
            db.execute(update(ScheduleRow).where(ScheduleRow.id == week.id).values(raised))


def _ships_in(calls: Sequence[Call]) -> Iterator[Ship]:
    for call in calls:
        if (call.loa_m or call.draft_m) and lasting_key(call.vessel):
            # A figure that no real ship has stays in its own week.
            with suppress(ValidationError):
                imo = imo_number(call.imo)
                yield Ship(name=call.vessel, imo=imo, loa_m=call.loa_m, draft_m=call.draft_m)


def _row_for(db: Session, fleet: Fleet, terminal_id: int, ship: Ship) -> ShipRow:
    row = fleet.find(ship.name, ship.imo)
    if row is None:
        db.add(row := ShipRow(terminal_id=terminal_id, name="", imo="", entered=False))
    row.name, row.imo = ship.name or row.name, ship.imo or row.imo
    row.name_key = name_key(row.name)
    fleet.add(row)
    return row
