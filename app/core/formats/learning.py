"""What a terminal has learnt from its history, as it is stored."""

from datetime import datetime

from pydantic import Field, JsonValue

from planner.learn import Usual
from planner.model import Frozen


class Accepted(Frozen):
    at: datetime
    value: JsonValue = Field(default=None, description="So that a later edit can be told from it.")


class Learnt(Frozen):
    volumes: dict[str, Usual] = Field(default={}, description='By service. "" is any other call.')
    spreads: dict[str, float] = Field(default={}, description="By the stress test's own names.")
    keys: dict[str, Accepted] = Field(
        default={},
        description="Such as rules.mooring_h, berths.T1.teu_per_h, volumes, lengths or spreads.",
    )
