"""Files in: bytes -> table -> columns -> calls, and the terminal file."""

from planner.intake.columns import FIELDS
from planner.intake.encoding import CODE_PAGES
from planner.intake.limits import MAX_UPLOAD_BYTES, MB, check_size, too_large
from planner.intake.numbers import parse_number
from planner.intake.options import (
    ReadOptions,
    Unit,
    date_order,
    pairs,
    read_options,
    service_volumes,
)
from planner.intake.plain import guard, write_schedule
from planner.intake.reader import examine_schedule, read_schedule
from planner.intake.schedule import Schedule
from planner.intake.terminal_file import read_terminal, write_terminal

__all__ = [
    "CODE_PAGES",
    "FIELDS",
    "MAX_UPLOAD_BYTES",
    "MB",
    "ReadOptions",
    "Schedule",
    "Unit",
    "check_size",
    "date_order",
    "examine_schedule",
    "guard",
    "pairs",
    "parse_number",
    "read_options",
    "read_schedule",
    "read_terminal",
    "service_volumes",
    "too_large",
    "write_schedule",
    "write_terminal",
]
