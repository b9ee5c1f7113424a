"""A terminal's figures that are still those which the form, or a key left out, gave it."""

from collections.abc import Collection
from typing import NamedTuple

from app.terminals.pages import layout
from app.terminals.pages.typed_terminal import TypedTerminal
from app.terminals.starting_figures import (
    ANY_GATE,
    FIRST_RULES,
    TEU_PER_BERTH_H,
    TEU_PER_CRANE_H,
    real_figures,
)
from planner import Terminal
from planner.model import Rules

AT_THE_GATE = {
    "rules.arrival_shape": "arrival shape",
    "rules.truck_share": "truck share",
    "rules.teu_per_truck": "TEU a truck",
    "gate.popularity": "rush hours",
    "gate.other_trucks_per_week": "other trucks",
}


class Unconfirmed(NamedTuple):
    """Their names, by the part of a plan's hours that rests on them."""

    quay: list[str]
    distance: list[str]
    gate: list[str]


def unconfirmed(terminal: Terminal, learnt: Collection[str] = ()) -> Unconfirmed:
    """A `learnt` figure is confirmed, even if it came out as it started."""
    rules = terminal.rules
    blocks = [zone.capacity_teu for zone in terminal.zones]
    starts = real_figures(terminal.gate, rules.fixed_window_h, blocks)
    starts |= {f"rules.{key}": value for key, value in FIRST_RULES.items()}

    def is_untouched(place: str) -> bool:
        table, key = place.split(".")
        left_out = getattr(Rules() if table == "rules" else ANY_GATE, key)
        value = getattr(getattr(terminal, table), key)
        return place not in learnt and value in (left_out, starts.get(place, left_out))

    quay = {
        "handling rate": any(
            berth.teu_per_h == TEU_PER_BERTH_H or berth.teu_per_crane_h == TEU_PER_CRANE_H
            for berth in terminal.berths
            if not any(key.startswith(f"berths.{berth.name}.") for key in learnt)
        ),
        "mooring time": is_untouched("rules.mooring_h"),
        "time between ships": is_untouched("rules.changeover_h"),
    }
    distance = {
        "distances to the zones": layout.is_untouched(TypedTerminal.of(terminal)),
        "slowing by distance": is_untouched("rules.distance_effect"),
    }
    gate = {name: is_untouched(place) for place, name in AT_THE_GATE.items()}
    return Unconfirmed._make(
        [name for name, is_so in group.items() if is_so] for group in (quay, distance, gate)
    )
