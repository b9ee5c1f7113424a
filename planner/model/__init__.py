"""Terminals, calls and plans: validated and immutable."""

from planner.model.berth import Berth, Period, Section
from planner.model.errors import about, describe
from planner.model.fields import LAST_YEAR, NO_FLAG, Frozen, Moment, Name, Position, Positive, rare
from planner.model.gave_way import GaveWay
from planner.model.limits import MAX_BERTHS, MAX_CALLS, MAX_DAYS, MAX_TEU, MAX_ZONES
from planner.model.names import tidy_name
from planner.model.parts import Part, same_zones, shares_of
from planner.model.pins import Booking, Pin, names_of
from planner.model.plan import (
    MODES,
    Breach,
    Breakdown,
    Decision,
    Decisions,
    Horizon,
    Mode,
    Pinned,
    PlannedCall,
    Profile,
    Rule,
    Verdict,
    berth_orders,
    window_of,
)
from planner.model.problem import WEEK_H, Problem, without_length
from planner.model.settings import DEFAULT_SECONDS, MAX_SECONDS, MAX_SEED, Engine, Progress, Stage
from planner.model.stays import Stays, file_stay_h
from planner.model.terminal import DAYS, Costs, Gate, Rules, Terminal, Zone, time_zone_names
from planner.model.tide import Tide, Water

__all__ = [
    "DAYS",
    "DEFAULT_SECONDS",
    "LAST_YEAR",
    "MAX_BERTHS",
    "MAX_CALLS",
    "MAX_DAYS",
    "MAX_SECONDS",
    "MAX_SEED",
    "MAX_TEU",
    "MAX_ZONES",
    "MODES",
    "NO_FLAG",
    "WEEK_H",
    "Berth",
    "Booking",
    "Breach",
    "Breakdown",
    "Costs",
    "Decision",
    "Decisions",
    "Engine",
    "Frozen",
    "Gate",
    "GaveWay",
    "Horizon",
    "Mode",
    "Moment",
    "Name",
    "Part",
    "Period",
    "Pin",
    "Pinned",
    "PlannedCall",
    "Position",
    "Positive",
    "Problem",
    "Profile",
    "Progress",
    "Rule",
    "Rules",
    "Section",
    "Stage",
    "Stays",
    "Terminal",
    "Tide",
    "Verdict",
    "Water",
    "Zone",
    "about",
    "berth_orders",
    "describe",
    "file_stay_h",
    "names_of",
    "rare",
    "same_zones",
    "shares_of",
    "tidy_name",
    "time_zone_names",
    "window_of",
    "without_length",
]
