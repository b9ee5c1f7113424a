"""A plan: what it decides, and what follows from that."""

from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from datetime import datetime
from typing import Annotated, Any, Literal, get_args

from pydantic import ConfigDict, Field, model_validator

from planner.model.fields import NO_FLAG, Cranes, Frozen, Name, PlanMoment, Position, Text, rare
from planner.model.gave_way import GaveWay
from planner.model.parts import Parts
from planner.model.stays import Stays

Horizon = Literal["dated", "repeating"]
Mode = Literal["integrated", "sequential", "fixed", "current"]
# Every run has these. The current plan is the file's own, and only some files state one.
MODES: tuple[Mode, ...] = ("integrated", "sequential", "fixed")

# "impossible" is proved for every plan. "none_found" speaks only of the plan in hand.
Verdict = Literal["feasible", "impossible", "none_found"]
Pinned = Literal["berth", "order", "zone", "window", "cranes", "time"]
PINNABLE: tuple[Pinned, ...] = get_args(Pinned)
# How much of a call was past when its plan was made: its window, its berthing too, or all of it.
Phase = Literal["received", "berthed", "sailed"]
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
    "tide",
]


class Decision(Frozen):
    """What a plan decides for one call. Without `order`, its time gives its turn."""

    model_config = ConfigDict(extra="ignore")

    vessel: Name
    voyage: Text | None = ""
    call_id: Name | None = None
    eta: PlanMoment | None = None
    berth: Name
    zone: Name | None = None
    window_opens: PlanMoment | None = None
    window_closes: PlanMoment | None = None
    planned_berthing: PlanMoment
    not_before: PlanMoment | None = None
    pinned: tuple[Pinned, ...] = ()
    order: Annotated[int, Field(ge=1), NO_FLAG] | None = rare(None, description="At its berth.")
    position_m: Position | None = rare(None, description="At a quay: the hull's lower end.")
    cranes: Cranes | None = rare(None)
    zones: Parts = rare((), description="If the load lies in several. `zone` is the largest.")
    phase: Phase | None = rare(None, description="What is past is not judged by the rules.")
    lead_h: Annotated[float, Field(ge=-1e5, le=1e5), NO_FLAG] | None = rare(
        None, description="For a pinned window, in place of a longer cutoff_lead_h."
    )

    @model_validator(mode="before")
    @classmethod
    def _zone_from_zones(cls, given: Any) -> Any:
        if not isinstance(given, dict) or "zones" not in given:
            return given
        given = given | {"zones": given["zones"] or ()}
        if given["zones"] and not given.get("zone"):
            # Parts that cannot be read are reported by their own field.
            with suppress(KeyError, TypeError, ValueError):
                given["zone"] = max(map(dict, given["zones"]), key=lambda part: part["teu"])["zone"]
        return given

    @property
    def label(self) -> str:
        return f"{self.vessel} {self.voyage or ''}".strip()


class Decisions(Frozen):
    """As much of a plan as it takes to price it."""

    model_config = ConfigDict(extra="ignore")

    horizon: Horizon = "dated"
    start: PlanMoment
    days: int | None = Field(default=None, ge=1, description="Set when the period was limited.")
    stays: Stays = rare("model", description="With `file`, a call lies from its etb to its etd.")
    surround: bool = rare(False, description="Stand-ins fill the weeks either side.")
    gave_way: tuple[GaveWay, ...] = rare((), description="Stand-ins that made room for the plan.")
    calls: tuple[Decision, ...]


class PlannedCall(Decision):
    key: str = Field(description="The call's identity within its schedule.")
    voyage: Text = ""
    eta: PlanMoment
    service: Text = ""
    carrier: Text = ""
    imo: Text = ""
    discharge_teu: float
    load_teu: float
    estimated: bool = False
    priority: float = 1
    trucks: float
    cargo_ready: PlanMoment | None = Field(description="When the gate has served the last of it.")
    work_starts: PlanMoment
    departure: PlanMoment
    receiving_opens: PlanMoment | None = Field(
        description="The window, trimmed to the gate's open hours. Null: nothing to announce."
    )
    cut_off: PlanMoment | None
    loa_m: float | None = rare(None)
    loa_estimated: bool = rare(False, description="The length is the terminal's default_loa_m.")
    draft_m: float | None = rare(None)
    work_ends: PlanMoment | None = rare(None, description="Set if it then waits for the tide.")

    @property
    def hull_m(self) -> tuple[float, float] | None:
        if self.position_m is None or self.loa_m is None:
            return None
        return self.position_m, self.position_m + self.loa_m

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
    begins: PlanMoment | None = None
    ends: PlanMoment | None = None
    resource: Literal["quay", "yard", "gate"] | None = rare(
        None, description="What falls short, if the rule does not say."
    )


class Breakdown(Frozen):
    """The parts of `vessel_hours`. They add up to it."""

    handling: float
    farther_zone: float
    berth_wait: float
    gate_delay: float
    knock_on: float
    tide_wait: float = 0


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
    other_trucks: tuple[float, ...] = rare((), description="Of the arrivals: not for export.")


class Plan(Decisions):
    mode: Mode | None = Field(default=None, description="Null for a plan that was only checked.")
    timezone: str
    feasible: bool
    verdict: Verdict
    vessel_hours: float
    truck_wait_hours: float
    objective: float
    long_wait_cost: float = Field(default=0, description="Part of the objective: see patience_h.")
    lower_bound: float | None = Field(default=None, description="On `vessel_hours`.")
    evaluations: int = 0
    breakdown: Breakdown
    problems: tuple[Breach, ...]
    calls: tuple[PlannedCall, ...] = Field(description="In order of planned berthing.")
    profile: Profile
    teu_days: float | None = rare(
        None, description="The yard that it uses, if that fills gradually."
    )
    warnings: tuple[str, ...] = rare(())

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
    """Each berth's calls in their turn. A plan with no `order` lists them so."""
    orders = defaultdict(list)
    for call in sorted(calls, key=lambda call: call.order or 0):
        orders[call.berth].append(call)
    return orders
