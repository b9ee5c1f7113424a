"""Files in: bytes -> table -> columns -> calls, and the terminal file."""

from planner.intake.options import ReadOptions
from planner.intake.plain import write_schedule
from planner.intake.reader import examine_schedule, read_schedule
from planner.intake.schedule import Schedule
from planner.intake.terminal_file import read_terminal, write_terminal

__all__ = [
    "ReadOptions",
    "Schedule",
    "examine_schedule",
    "read_schedule",
    "read_terminal",
    "write_schedule",
    "write_terminal",
]
