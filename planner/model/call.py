"""One visit of one ship."""

from collections import Counter
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Annotated

from pydantic import Field

from planner.model.fields import (
    NO_FLAG,
    Frozen,
    Hours,
    Moment,
    Name,
    Position,
    Positive,
    Share,
    SomeCranes,
    Teu,
    Text,
    rare,
)

# What a file says of the terminal's own plan. None of it is a limit on ours.
OWN_PLAN = ("berth", "position_m", "cranes", "etb", "receiving_opens", "cut_off")


class Call(Frozen):
    vessel: Name
    voyage: Text = ""
    call_id: Name | None = None
    eta: Moment
    discharge_teu: Teu
    load_teu: Teu
    service: Text = ""
    carrier: Text = ""
    imo: Text = ""
    loa_m: Positive | None = None
    draft_m: Positive | None = None
    priority: Annotated[float, Field(ge=0, le=10_000), NO_FLAG] = 1
    truck_share: Share | None = None
    allowed_berths: tuple[Name, ...] = Field(default=(), description="Empty: any berth.")
    latest_departure: Moment | None = None
    hours: dict[Name, Hours] = Field(default={}, description="Working hours, by berth.")
    etd: Moment | None = Field(default=None, description="Shown, never enforced.")
    estimated: bool = Field(default=False, description="A volume is a default, not the file's.")
    max_cranes: SomeCranes | None = rare(None, description="In place of what her length allows.")
    berth: Name | None = rare(None, description="In the terminal's own plan. May name a section.")
    position_m: Position | None = rare(None, description="Her hull's lower end in that plan.")
    cranes: SomeCranes | None = rare(None, description="Her cranes in that plan.")
    etb: Moment | None = rare(None, description="When she berths in that plan.")
    receiving_opens: Moment | None = rare(None, description="As the terminal has announced it.")
    cut_off: Moment | None = rare(None, description="As the terminal has announced it.")

    @property
    def label(self) -> str:
        return f"{self.vessel} {self.voyage}".strip()


def call_keys(calls: Sequence[Call]) -> list[str]:
    """Each call's identity, which outlives a change of its ETA or volumes.

    That is its `call_id`, or else its vessel, its voyage and which of their calls it is.
    """
    keys = [""] * len(calls)
    seen: Counter[tuple[str, str]] = Counter()
    for index in sorted(range(len(calls)), key=lambda index: _comparable(calls[index].eta)):
        call = calls[index]
        seen[call.vessel, call.voyage] += 1
        parts = (call.vessel, call.voyage, str(seen[call.vessel, call.voyage]))
        keys[index] = call.call_id or "|".join(part.replace("|", r"\|") for part in parts)
    return keys


def _comparable(moment: datetime) -> datetime:
    return moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)
