"""Files in: bytes -> table -> columns -> calls, and the terminal file."""

from planner.intake.options import ReadOptions
from planner.intake.schedule import Schedule, read_schedule
from planner.intake.terminal_file import read_terminal, write_terminal

__all__ = ["ReadOptions", "Schedule", "read_schedule", "read_terminal", "write_terminal"]
