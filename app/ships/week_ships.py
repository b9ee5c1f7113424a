"""A week's ships: where each figure comes from, and which lengths must still be asked for."""

from dataclasses import dataclass
from typing import Literal

from pydantic import BaseModel, Field
from sqlalchemy.orm import Session

from app.core.tables.weeks import ScheduleRow
from app.ships.fleet import identity
from app.ships.queries import fleet_of
from planner import Call
from planner.model import without_length

Source = Literal["week", "remembered", "estimated", "missing", "none"]


class CallFigures(BaseModel):
    vessel: str
    voyage: str
    imo: str
    loa_m: float | None
    loa_from: Source = Field(description="`missing`: the week cannot be planned without it.")
    draft_m: float | None
    draft_from: Source


@dataclass(frozen=True)
class WeekShips:
    figures: list[CallFigures]
    """In the order of the week's calls."""
    unmeasured: list[Call]
    """One call of each ship whose length is missing or estimated."""
    to_ask: list[Call]
    """Those, and where there is a tide also the ships with no draft."""

    def count(self, figure: str, source: Source) -> int:
        return sum(getattr(one, f"{figure}_from") == source for one in self.figures)


def week_ships(db: Session, week: ScheduleRow) -> WeekShips:
    terminal = week.terminal.definition
    calls = fleet_of(db, week).measured(terminal, week.calls)
    default_m = terminal.rules.default_loa_m
    rules = terminal.rules.model_copy(update={"default_loa_m": None})
    lacking = without_length(terminal.model_copy(update={"rules": rules}), calls)
    needy = set(map(id, lacking))

    def figures(own: Call, call: Call) -> CallFigures:
        length = _source(own.loa_m, call.loa_m)
        if id(call) in needy:
            length = "estimated" if default_m else "missing"
        return CallFigures(
            vessel=call.vessel,
            voyage=call.voyage,
            imo=call.imo,
            loa_m=default_m if length == "estimated" else call.loa_m,
            loa_from=length,
            draft_m=call.draft_m,
            draft_from=_source(own.draft_m, call.draft_m),
        )

    def one_each(wanted: list[Call]) -> list[Call]:
        in_order = sorted(wanted, key=lambda call: terminal.local(call.eta))
        return list({identity(call): call for call in in_order}.values())

    draftless = [call for call in calls if terminal.tide and not call.draft_m]
    shown = list(map(figures, week.calls, calls))
    return WeekShips(shown, one_each(lacking), one_each(lacking + draftless))


def _source(own: float | None, planned: float | None) -> Source:
    return "week" if own else "remembered" if planned else "none"
