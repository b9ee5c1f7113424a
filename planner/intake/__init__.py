"""Files in: bytes -> table -> columns -> calls, and the terminal file."""

from planner.intake.columns import FIELDS
from planner.intake.encoding import CODE_PAGES, guessed_page
from planner.intake.limits import MAX_ROWS, MAX_UPLOAD_BYTES, MB, check_size, too_large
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
from planner.intake.ship_list import read_ship_list
from planner.intake.ships import Ship, imo_number, name_key, ship_key
from planner.intake.terminal_file import read_terminal, write_terminal
from planner.intake.tides.reader import TideOptions, TideReading, read_tides
from planner.intake.tides.series import join_tables
from planner.intake.tides.text import tide_text

__all__ = [
    "CODE_PAGES",
    "FIELDS",
    "MAX_ROWS",
    "MAX_UPLOAD_BYTES",
    "MB",
    "ReadOptions",
    "Schedule",
    "Ship",
    "TideOptions",
    "TideReading",
    "Unit",
    "check_size",
    "date_order",
    "examine_schedule",
    "guard",
    "guessed_page",
    "imo_number",
    "join_tables",
    "name_key",
    "pairs",
    "parse_number",
    "read_options",
    "read_schedule",
    "read_ship_list",
    "read_terminal",
    "read_tides",
    "service_volumes",
    "ship_key",
    "tide_text",
    "too_large",
    "write_schedule",
    "write_terminal",
]
