"""A plan's figures for the dashboard: where its vessel hours go, and what holds it back."""

from collections.abc import Iterable
from typing import NamedTuple

from app.charts.timeline import hours_between
from planner import Plan, Terminal
from planner.model.plan import PlannedCall, Rule

# The fields of a plan's breakdown.
PARTS = {
    "handling": "Handling",
    "berth_wait": "Waiting for a berth",
    "farther_zone": "Loading from a farther zone",
    "gate_delay": "Gate delay",
    "knock_on": "Its knock-on to later ships",
}
AT_FAULT: dict[Rule, str] = {
    "berth": "quay",
    "latest_departure": "quay",
    "berth_week": "quay",
    "yard": "yard",
    "stay": "yard",
    "window": "gate",
    "gate_week": "gate",
}
NEGLIGIBLE_H = 0.05


class Resource(NamedTuple):
    name: str
    lost_h: float
    """Vessel hours that the plan loses here."""
    loss: str
    load: str


class Visit(NamedTuple):
    """A call's hours in one plan. Unlike the plan's total, they are not weighted by priority."""

    call: PlannedCall
    waiting_h: float
    in_port_h: float
    broken: list[str]


def resources(plan: Plan, terminal: Terminal) -> list[Resource]:
    parts = plan.breakdown
    return [
        Resource("quay", parts.berth_wait, "waiting for a berth", _quay_load(plan)),
        Resource(
            "yard", parts.farther_zone, "loading from farther zones", _yard_load(plan, terminal)
        ),
        Resource("gate", parts.gate_delay + parts.knock_on, "waiting for trucks", _gate_load(plan)),
    ]


def bottleneck(plan: Plan, terminal: Terminal) -> str | None:
    """The resource that breaks a rule, a proof first, or else that loses most vessel hours."""
    for breach in sorted(plan.problems, key=lambda breach: not breach.proved):
        # This proof is that the gate cannot serve a call's trucks within the longest stay.
        if breach.proved and breach.rule == "stay":
            return "gate"
        if breach.rule in AT_FAULT:
            return AT_FAULT[breach.rule]
    worst = max(resources(plan, terminal), key=lambda resource: resource.lost_h)
    return worst.name if worst.lost_h >= NEGLIGIBLE_H else None


def greatest_loss_h(plans: Iterable[Plan]) -> float:
    """The scale for the parts of vessel hours. Handling is no loss, and would dwarf the others."""
    return max(
        float(hours) for plan in plans for part, hours in plan.breakdown if part != "handling"
    )


def visits(plan: Plan) -> dict[str, Visit]:
    """By call key, in order of ETA."""
    return {
        call.key: Visit(
            call,
            waiting_h=hours_between(call.eta, call.work_starts),
            in_port_h=hours_between(call.eta, call.departure),
            broken=[breach.message for breach in plan.problems if call.key in breach.calls],
        )
        for call in sorted(plan.calls, key=lambda call: (call.eta, call.key))
    }


def _quay_load(plan: Plan) -> str:
    waits = [hours_between(call.eta, call.planned_berthing) for call in plan.calls]
    waiting = sum(hours > 0 for hours in waits)
    if not waiting:
        return "Every ship berths on arrival."
    verb = "waits" if waiting == 1 else "wait"
    return f"{waiting:,} of {len(waits):,} calls {verb}, for up to {max(waits):,.1f} h."


def _yard_load(plan: Plan, terminal: Terminal) -> str:
    peaks = {
        zone.name: max(plan.profile.yard_teu[zone.name], default=0) / zone.capacity_teu
        for zone in terminal.zones
    }
    if not any(peaks.values()):
        return "No export cargo is held."
    fullest = max(peaks, key=peaks.__getitem__)
    return f"The fullest zone, {fullest}, reaches {peaks[fullest]:.0%}."


def _gate_load(plan: Plan) -> str:
    trucks = sum(call.trucks for call in plan.calls)
    if not trucks:
        return "No export trucks come."
    longest = round(max(plan.profile.queue))
    return f"{trucks:,.0f} trucks; " + (f"up to {longest:,} in line." if longest else "no queue.")
