"""Quaygate's engine. The names below are its public library; all else is internal."""

from planner.api import check, solve
from planner.intake import read_schedule, read_terminal
from planner.model.call import Call
from planner.model.errors import InputError
from planner.model.plan import Decision, Decisions, Plan
from planner.model.problem import make_problem
from planner.model.settings import Search
from planner.model.terminal import Terminal

__all__ = [
    "Call",
    "Decision",
    "Decisions",
    "InputError",
    "Plan",
    "Search",
    "Terminal",
    "check",
    "make_problem",
    "read_schedule",
    "read_terminal",
    "solve",
]
