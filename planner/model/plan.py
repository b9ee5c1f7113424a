"""A plan: what it decides, and what follows from that."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import datetime
from typing import Any, Literal, get_args

from pydantic import ConfigDict, Field

from planner.model.fields import Frozen, Moment, Name, Text

Horizon = Literal["dated", "repeating"]
Mode = Literal["integrated", "sequential", "fixed"]
MODES: tuple[Mode, ...] = get_args(Mode)

# "impossible" is proved for every plan. "none_found" speaks only of the plan in hand.
Verdict = Literal["feasible", "impossible", "none_found"]
Pinned = Literal["berth", "order", "zone", "window"]
PINNABLE: tuple[Pinned, ...] = get_args(Pinned)
Rule = Literal[
    "berth",
    "latest_departure",
    "cutoff",
    "window",
    "stay",
    "yard",
    "berth_week",
    "gate_week",
    "pin",
]


class Decision(Frozen):
    """What a plan decides for one call. `planned_berthing` gives its place at the berth."""

    model_config = ConfigDict(extra="ignore")

    vessel: Name
    voyage: Text | None = ""
    call_id: Name | None = None
    eta: Moment | None = None
    berth: Name
    zone: Name | None = None
    window_opens: Moment | None = None
    window_closes: Moment | None = None
    planned_berthing: Moment
    not_before: Moment | None = None
    pinned: tuple[Pinned, ...] = ()

    @property
    def label(self) -> str:
        return f"{self.vessel} {self.voyage or ''}".strip()


class Decisions(Frozen):
    """As much of a plan as it takes to price it."""

    model_config = ConfigDict(extra="ignore")

    horizon: Horizon = "dated"
    start: Moment
    days: int | None = Field(default=None, ge=1, description="Set when the period was limited.")
    calls: tuple[Decision, ...]


class PlannedCall(Decision):
    key: str = Field(description="The call's identity within its schedule.")
    voyage: Text = ""
    eta: Moment
    service: Text = ""
    carrier: Text = ""
    imo: Text = ""
    discharge_teu: float
    load_teu: float
    estimated: bool = False
    priority: float = 1
    trucks: float
    cargo_ready: Moment | None = Field(description="When the gate has served the last of it.")
    work_starts: Moment
    departure: Moment
    receiving_opens: Moment | None = Field(
        description="The window, trimmed to the gate's open hours. Null: nothing to announce."
    )
    cut_off: Moment | None

    @property
    def loads(self) -> bool:
        """It has a zone and a window. It may still send no trucks."""
        return self.load_teu > 0


class Breach(Frozen):
    """A broken rule, or the proof that no plan can keep it."""

    rule: Rule
    message: str
    cure: str = ""
    proved: bool = Field(default=False, description="Every plan breaks this rule.")
    calls: tuple[str, ...] = Field(default=(), description="Keys of the calls concerned.")
    berth: str | None = None
    zone: str | None = None
    begins: Moment | None = None
    ends: Moment | None = None


class Breakdown(Frozen):
    """The parts of `vessel_hours`. They add up to it."""

    handling: float
    farther_zone: float
    berth_wait: float
    gate_delay: float
    knock_on: float


class Profile(Frozen):
    """Gate and yard by the hour. Item n is hour `first_hour + n`, counted from the plan's start.

    A repeating week has the hours 0 to 167.
    """

    first_hour: int
    lanes: tuple[int, ...]
    capacity: tuple[float, ...] = Field(description="Trucks, overtime included.")
    arrivals: tuple[float, ...]
    queue: tuple[float, ...] = Field(description="Trucks in line at the end of the hour.")
    yard_teu: dict[str, tuple[float, ...]]


class Plan(Decisions):
    mode: Mode | None = Field(default=None, description="Null for a plan that was only checked.")
    timezone: str
    feasible: bool
    verdict: Verdict
    vessel_hours: float
    truck_wait_hours: float
    objective: float
    lower_bound: float | None = Field(default=None, description="On `vessel_hours`.")
    evaluations: int = 0
    breakdown: Breakdown
    problems: tuple[Breach, ...]
    calls: tuple[PlannedCall, ...] = Field(description="In order of planned berthing.")
    profile: Profile

    def document(self) -> dict[str, Any]:
        """The plan as the command line and the API give it: JSON, without the hourly profile."""
        document = self.model_dump(mode="json", exclude={"profile"})
        for call in document["calls"]:
            for key in ("not_before", "pinned"):
                if not call[key]:
                    del call[key]
        document["calls"] = document.pop("calls")
        return document


def window_of(decision: Decision) -> tuple[datetime, datetime] | None:
    opens, closes = decision.window_opens, decision.window_closes
    return (opens, closes) if opens and closes else None


def berth_orders(calls: Iterable[PlannedCall]) -> dict[str, list[PlannedCall]]:
    """A plan lists its calls in order of berthing."""
    orders = defaultdict(list)
    for call in calls:
        orders[call.berth].append(call)
    return orders
