from .columns import FIELDS
from .encoding import CODE_PAGES, guess_warning
from .limits import MAX_ROWS, MAX_UPLOAD_BYTES, MB, check_size, too_large
from .numbers import parse_number, write_number
from .options import ReadOptions, Unit, date_order, pairs, read_options, service_volumes
from .plain import guard, write_schedule
from .plan_file import read_decisions
from .reader import examine_schedule, read_schedule
from .schedule import Schedule
from .ship_list import read_ship_list
from .ships import Ship, imo_number, lasting_key, name_key, ship_key
from .terminal_file import guessed_page, read_terminal, write_terminal
from .tides.reader import TideOptions, TideReading, read_tides
from .tides.series import join_tables
from .tides.text import tide_text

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
    "guess_warning",
    "guessed_page",
    "imo_number",
    "join_tables",
    "lasting_key",
    "name_key",
    "pairs",
    "parse_number",
    "read_decisions",
    "read_options",
    "read_schedule",
    "read_ship_list",
    "read_terminal",
    "read_tides",
    "service_volumes",
    "ship_key",
    "tide_text",
    "too_large",
    "write_number",
    "write_schedule",
    "write_terminal",
]
