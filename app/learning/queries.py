"""Accepted figures. Those that a terminal has keys for go into it, and the rest beside it."""

from collections.abc import Collection
from datetime import datetime

from pydantic_core import to_jsonable_python
from sqlalchemy.orm import Session

from app.core.formats.learning import Accepted, Learnt
from app.core.tables.columns import now
from app.core.tables.learning import LearntRow
from app.core.tables.rows import editing
from app.core.tables.terminals import TerminalRow
from app.ships.fleet import Fleet
from app.ships.queries import enter_ships, list_ships
from app.terminals.queries import update_terminal
from planner.learn import Lessons, Topic, changed, figure_at

BESIDE_THE_TERMINAL: tuple[Topic, ...] = ("volumes", "lengths", "spreads")


def get_learnt(db: Session, terminal_id: int) -> Learnt:
    row = db.get(LearntRow, terminal_id)
    return row.figures if row else Learnt()


def learnt_keys(db: Session, terminal: TerminalRow) -> dict[str, datetime]:
    """When each figure was accepted. One that has been edited since is no longer learnt."""
    return {
        key: accepted.at
        for key, accepted in get_learnt(db, terminal.id).keys.items()
        if key in BESIDE_THE_TERMINAL
        or to_jsonable_python(figure_at(terminal.definition, key)) == accepted.value
    }


def accept(
    db: Session, terminal: TerminalRow, lessons: Lessons, topics: Collection[Topic], version: int
) -> None:
    changes = [change for topic in topics for change in lessons.findings[topic].changes]
    update_terminal(db, terminal.id, changed(terminal.definition, changes), version=version)
    learnt, at = get_learnt(db, terminal.id), now()
    kept = (one for one in changes if not (one.berth and one.after is None))
    keys = {one.key: Accepted(at=at, value=to_jsonable_python(one.after)) for one in kept}
    keys |= {topic: Accepted(at=at) for topic in BESIDE_THE_TERMINAL if topic in topics}
    figures = Learnt(
        volumes=lessons.volumes if "volumes" in topics else learnt.volumes,
        spreads=learnt.spreads | (lessons.spreads if "spreads" in topics else {}),
        keys=learnt.keys | keys,
    )
    db.merge(LearntRow(terminal_id=terminal.id, figures=figures))
    if "lengths" in topics:
        fleet = Fleet(list_ships(db, terminal.id))
        known = ((ship, fleet.find(ship.name, ship.imo)) for ship in lessons.ships)
        new = [ship for ship, row in known if not (row and row.entered and row.loa_m)]
        enter_ships(db, terminal.id, new)


def forget(db: Session, terminal: TerminalRow, topic: Topic, version: int) -> None:
    """The usual volumes, or the spreads."""
    with editing(db, terminal, version):
        learnt = get_learnt(db, terminal.id)
        keys = {key: accepted for key, accepted in learnt.keys.items() if key != topic}
        figures = learnt.model_copy(update={topic: {}, "keys": keys})
        db.merge(LearntRow(terminal_id=terminal.id, figures=figures))
