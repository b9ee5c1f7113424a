"""How long a problem's queues are, of ships and of trucks. The search suits itself to them."""

import numpy as np

from planner.pricing.tables import Tables


def ships_waiting(tables: Tables, scale: float) -> float:
    """As a share of their handling, in a plan whose average call takes `scale` vessel hours."""
    handling_h = float(np.mean(tables.calls["priority"] * tables.calls["quickest"]))
    return max(0.0, scale / (handling_h or scale) - 1)


def gate_load(tables: Tables) -> float:
    """The share of the gate's capacity that trucks take, in the hours when they may come."""
    if not tables.has_cargo:
        return 0.0
    slots, releases = tables.slots, tables.calls["release"] - tables.first_hour
    if not tables.repeating:
        first = max(0, int(releases.min()) - min(tables.max_window_h, tables.max_stay_h))
        slots = slots[first : int(releases.max()) + 1]
    trucks = tables.calls["trucks"].sum() + tables.booked_arrivals[slots["arrivals"]].sum()
    return float(trucks / max(slots["capacity"].sum(), 1e-9))
