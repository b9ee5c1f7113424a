"""What trucking firms are told. Every file is written from this, so none can leak a figure."""

from typing import TYPE_CHECKING, Literal, NamedTuple
from uuid import UUID

from pydantic import ConfigDict, Field, computed_field
from pydantic.json_schema import SkipJsonSchema

from planner.model import Frozen, Moment, Part, rare, same_zones


class DcsaTime(Frozen):
    code: Literal["EFC", "FCO"] = Field(
        serialization_alias="cutOffDateTimeCode",
        description="EFC: earliest full-container delivery. FCO: full-container cut-off.",
    )
    time: Moment = Field(serialization_alias="cutOffDateTime")


class Load(NamedTuple):
    zone: str
    zones: tuple[Part, ...]


class InZones:
    """For a model with these three fields."""

    if TYPE_CHECKING:
        zone: str
        zones: tuple[str, ...]
        zone_shares: tuple[float, ...]

    @property
    def all_zones(self) -> tuple[str, ...]:
        return self.zones or (self.zone,)

    @property
    def parts(self) -> Load:
        """As a load of 1 TEU."""
        shares = zip(self.zones, self.zone_shares, strict=True)
        return Load(self.zone, tuple(Part(zone=zone, teu=share) for zone, share in shares))

    def lies_as(self, other: "InZones") -> bool:
        return same_zones(self.parts, other.parts)


class Window(Frozen, InZones):
    """When, and in which zones, the terminal receives one call's export boxes."""

    # So that its own JSON, which has the computed field, can be read back.
    model_config = ConfigDict(extra="ignore")

    uid: UUID = Field(description="The same for this call in every plan of its week.")
    vessel: str
    voyage: str
    service: str
    receiving_opens: Moment
    cut_off: Moment
    zone: str = Field(description="Of a load in several zones, the one that takes the most.")
    zones: tuple[str, ...] = rare((), description="All of them, if there are several.")
    zone_shares: tuple[float, ...] = rare((), description="What each takes. They add up to 1.")

    @computed_field(alias="cutOffTimes", description="The two times again, with DCSA's codes.")  # type: ignore[prop-decorator]
    @property
    def dcsa_times(self) -> tuple[DcsaTime, DcsaTime]:
        return DcsaTime(code="EFC", time=self.receiving_opens), DcsaTime(
            code="FCO", time=self.cut_off
        )


class Announcement(Frozen):
    terminal: str
    timezone: str
    issued: Moment
    windows: tuple[Window, ...] = Field(description="In order of cut-off.")
    sequence_base: SkipJsonSchema[int] = Field(default=0, exclude=True)
    """Added to each calendar event's SEQUENCE, and written nowhere else."""
