"""An invented terminal and week, for `quaygate serve --demo`."""

import re
from datetime import date, timedelta
from importlib.resources import files

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.core.tables.weeks import ScheduleRow
from app.terminals.queries import create_terminal, list_terminals
from app.weeks.queries import Upload, create_schedule
from planner.intake import read_schedule, read_terminal

WEEK_NAME = "Demo week"
MONDAY_IN_THE_FILES = date(2027, 1, 4)

# More than the terminal's longest window and its cut-off, so that none has opened yet.
NOTICE = timedelta(days=8)


def load_demo(db: Session, today: date | None = None) -> None:
    """Add the demo, dated to start on a coming Monday, unless its terminal or week is there."""
    soonest = (today or date.today()) + NOTICE
    monday = soonest + timedelta(days=-soonest.weekday() % 7)
    terminal = read_terminal(dated("terminal.toml", monday), "terminal.toml")
    if any(row.name == terminal.name for row in list_terminals(db)):
        return
    if db.scalar(select(ScheduleRow.id).where(ScheduleRow.name == WEEK_NAME).limit(1)):
        return
    upload = Upload("demo-week.csv", dated("week.csv", monday))
    calls = read_schedule(upload.data, upload.name, terminal).calls
    create_schedule(db, create_terminal(db, terminal).id, WEEK_NAME, calls, upload=upload)


def dated(name: str, monday: date) -> bytes:
    """A demo file, with all its dates moved to the week of `monday`."""

    def moved(day: re.Match[str]) -> str:
        return (date.fromisoformat(day[0]) + (monday - MONDAY_IN_THE_FILES)).isoformat()

    return re.sub(r"\d{4}-\d\d-\d\d", moved, (files(__name__) / name).read_text("utf-8")).encode()
