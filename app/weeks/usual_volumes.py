"""A file with no volumes gets those that its terminal has learnt for each service."""

from collections.abc import Mapping

from sqlalchemy.orm import object_session

from app.core.tables.learning import LearntRow
from app.core.tables.terminals import TerminalRow
from app.weeks.queries import Upload
from planner.intake import ReadOptions, Schedule, examine_schedule
from planner.learn import with_usual_volumes


def examine_upload(
    terminal: TerminalRow, upload: Upload, options: ReadOptions, remembered: Mapping[str, str]
) -> Schedule:
    def read(options: ReadOptions) -> Schedule:
        return examine_schedule(upload.data, upload.name, terminal.definition, options, remembered)

    schedule, db = read(options), object_session(terminal)
    # An empty cell among filled ones may well mean no cargo.
    if not (db and schedule.wants_defaults and all(call.estimated for call in schedule.calls)):
        return schedule
    learnt = db.get(LearntRow, terminal.id)
    if not (learnt and learnt.figures.volumes):
        return schedule
    rules = terminal.definition.rules
    schedule = read(with_usual_volumes(options, learnt.figures.volumes, schedule.services, rules))
    schedule.assumed.add(
        "The file has no volumes. Each service gets its usual volumes, as learnt from the "
        "terminal's history. You can enter other volumes for a service."
    )
    return schedule
