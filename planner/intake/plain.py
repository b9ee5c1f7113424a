"""Writing the plain form, so that it reads back to the same calls."""

import csv
import io
import re
from collections.abc import Sequence
from datetime import datetime
from typing import Any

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
    stated = [vars(call) for call in calls]
    columns = {name: [each[name] for each in stated] for name in FIRST if name != "hours"}
    for berth in dict.fromkeys(berth for call in calls for berth in call.hours):
        columns[f"hours@{berth}"] = [call.hours.get(berth) for call in calls]
    columns |= {name: [each[name] for each in stated] for name in LAST}
    texts = {
        name: _cells(values, DEFAULTS.get(name), terminal)
        for name, values in columns.items()
        if name in ALWAYS or values.count(DEFAULTS.get(name)) < len(values)
    }
    output = io.StringIO()
    writer = csv.writer(output, lineterminator="\n")
    writer.writerow(texts)
    writer.writerows(zip(*texts.values(), strict=True))
    return output.getvalue()


def guard(text: str) -> str:
    return f"'{text}" if FORMULA.match(text) else text


def unguard(text: str) -> str:
    return text[1:] if text.startswith("'") and FORMULA.match(text) else text


def _cells(values: list[Any], default: object, terminal: Terminal | None) -> list[str]:
    if any(isinstance(value, datetime) for value in values):  # Equal ones may differ in offset.
        return [_time(value, terminal) if value else "" for value in values]
    texts = {value: "" if value == default else _cell(value) for value in set(values)}
    return [texts[value] for value in values]


def _time(moment: datetime, terminal: Terminal | None) -> str:
    if (
        terminal
        and moment.tzinfo
        and moment.tzinfo == steady_offset(moment.date(), terminal.timezone)
    ):
        return moment.isoformat(" ")[: 19 if moment.second else 16]
    if terminal:
        local = terminal.local(moment)
        wall = local.replace(tzinfo=None)
        moment = local if clocks_change_at(wall, terminal) else wall
    return moment.isoformat(" ", "seconds" if moment.second else "minutes")


def _cell(value: str | float | tuple[str, ...]) -> str:
    if isinstance(value, str):
        return guard(value.replace("\r\n", "\n").replace("\r", "\n"))
    if isinstance(value, tuple):
        return guard("|".join(value))
    return "yes" if value is True else write_number(value)
