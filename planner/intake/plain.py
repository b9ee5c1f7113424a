"""Writing the plain form, so that it reads back to the same calls."""

import csv
import io
import re
from collections.abc import Sequence
from datetime import datetime

from planner.intake.numbers import write_number
from planner.intake.times import clocks_change_at, steady_offset
from planner.model.call import OWN_PLAN, Call
from planner.model.terminal import Terminal

ALWAYS = ("vessel", "voyage", "call_id", "eta", "discharge_teu", "load_teu")
# Programs may count on the places of the first release's columns, so later ones follow hours@.
LAST = ("max_cranes", *OWN_PLAN)
FIRST = tuple(name for name in Call.model_fields if name not in LAST)
DEFAULTS = {name: field.default for name, field in Call.model_fields.items()}
# What a spreadsheet would run as a formula, behind any number of the apostrophes that disarm it.
FORMULA = re.compile(r"'*[=+\-@]")


def write_schedule(calls: Sequence[Call], terminal: Terminal | None = None) -> str:
    """CSV, with the optional columns that any call uses. A repeated hour keeps its offset."""
    records = [_record(call, terminal) for call in calls]
    used = {name for record in records for name in record}
    hours = dict.fromkeys(f"hours@{berth}" for call in calls for berth in call.hours)
    columns = [name for name in FIRST if name in ALWAYS or name in used]
    output = io.StringIO()
    writer = csv.writer(output, lineterminator="\n")
    writer.writerow(header := [*columns, *hours, *(name for name in LAST if name in used)])
    writer.writerows(map(record.get, header) for record in records)
    return output.getvalue()


def guard(text: str) -> str:
    return f"'{text}" if FORMULA.match(text) else text


def unguard(text: str) -> str:
    return text[1:] if text.startswith("'") and FORMULA.match(text) else text


def _record(call: Call, terminal: Terminal | None) -> dict[str, str]:
    stated = {name: value for name, value in vars(call).items() if value != DEFAULTS[name]}
    for berth, hours in stated.pop("hours", {}).items():
        stated[f"hours@{berth}"] = hours
    return {name: _cell(value, terminal) for name, value in stated.items()}


def _cell(value: str | float | datetime | tuple[str, ...], terminal: Terminal | None) -> str:
    if isinstance(value, str):
        return guard(value.replace("\r\n", "\n").replace("\r", "\n"))
    if isinstance(value, datetime):
        shown = _on_the_clock(value, terminal) if terminal else value
        return shown.isoformat(" ", "seconds" if shown.second else "minutes")
    if isinstance(value, tuple):
        return guard("|".join(value))
    return "yes" if value is True else write_number(value)


def _on_the_clock(moment: datetime, terminal: Terminal) -> datetime:
    day = moment.date()
    if moment.tzinfo and moment.tzinfo == steady_offset(day, terminal.timezone):
        return datetime.combine(day, moment.time())
    local = terminal.local(moment)
    wall = local.replace(tzinfo=None)
    return local if clocks_change_at(wall, terminal) else wall
