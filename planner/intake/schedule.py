"""A schedule file, read into calls."""

import csv
import io
from dataclasses import dataclass
from typing import Any

from planner.intake.options import ReadOptions
from planner.model.call import Call
from planner.model.errors import InputError
from planner.model.terminal import Terminal


@dataclass(frozen=True)
class Schedule:
    calls: tuple[Call, ...]
    warnings: tuple[str, ...]


def read_schedule(
    data: bytes, name: str, terminal: Terminal | None = None, options: ReadOptions | None = None
) -> Schedule:
    calls = []
    try:
        for row in csv.DictReader(io.StringIO(data.decode("utf-8-sig"))):
            cells: dict[str, Any] = {key: text for key, text in row.items() if text}
            hours = {key[6:]: cells.pop(key) for key in list(cells) if key.startswith("hours@")}
            if "allowed_berths" in cells:
                cells["allowed_berths"] = cells["allowed_berths"].split("|")
            calls.append(Call(**cells, hours=hours))
    except ValueError as error:
        raise InputError(f"{name}: {error}") from None
    return Schedule(tuple(calls), ())
