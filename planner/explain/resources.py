"""What holds a plan back: the quay, the yard or the gate."""

from typing import NamedTuple

from planner.explain.wording import hours_from
from planner.model.plan import Plan, Rule
from planner.model.terminal import Terminal

AT_FAULT: dict[Rule, str] = {
    "berth": "quay",
    "latest_departure": "quay",
    "berth_week": "quay",
    "tide": "tide",
    "yard": "yard",
    "stay": "yard",
    "window": "gate",
    "gate_week": "gate",
}
NEGLIGIBLE_H = 0.05
# A gate where the average truck waits this long is jammed, even if no ship feels it.
JAMMED_GATE_H = 0.5


class Resource(NamedTuple):
    name: str
    lost_h: float
    """Vessel hours that the plan loses here."""
    loss: str
    load: str


def resource_losses(plan: Plan, terminal: Terminal) -> list[Resource]:
    parts = plan.breakdown
    tide = Resource(
        "tide", parts.tide_wait, "waiting for the tide", "Deep ships pass near high water."
    )
    return [
        Resource("quay", parts.berth_wait, "waiting for a berth", _quay_load(plan)),
        Resource(
            "yard", parts.farther_zone, "loading from farther zones", _yard_load(plan, terminal)
        ),
        Resource("gate", parts.gate_delay + parts.knock_on, "waiting for trucks", _gate_load(plan)),
        *[tide] * (terminal.tide is not None and plan.horizon == "dated"),
    ]


def is_jammed(lost_h: float, handling_h: float) -> bool:
    """Ships lose more hours to one cause than it takes to work them."""
    return lost_h > handling_h > 0


def bottleneck(plan: Plan, terminal: Terminal) -> str | None:
    """What is proved too small, or else is jammed, or breaks a rule, or loses most vessel hours."""
    worst = max(resource_losses(plan, terminal), key=lambda resource: resource.lost_h)
    jammed = is_jammed(worst.lost_h, plan.breakdown.handling)
    for breach in sorted(plan.problems, key=lambda breach: not breach.proved):
        if jammed and not breach.proved:
            break
        if breach.resource:
            return breach.resource
        # This proof is that the gate cannot serve a call's trucks within the longest stay.
        if breach.proved and breach.rule == "stay":
            return "gate"
        if breach.rule in AT_FAULT:
            return AT_FAULT[breach.rule]
    if _mean_queue_h(plan) >= JAMMED_GATE_H and not jammed:
        return "gate"
    return worst.name if worst.lost_h >= NEGLIGIBLE_H else None


def _mean_queue_h(plan: Plan) -> float:
    trucks = sum(plan.profile.arrivals)
    return sum(plan.profile.queue) / trucks if trucks else 0.0


def _quay_load(plan: Plan) -> str:
    waits = [round(hours_from(call.eta, call.planned_berthing), 1) for call in plan.calls]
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
    queue = plan.profile.queue
    if plan.horizon == "dated":
        # Those who join the line after the last cut-off belong to the next week.
        last = max(call.window_closes or call.eta for call in plan.calls if call.trucks)
        hours = round(hours_from(plan.start, last))
        queue = queue[: hours - plan.profile.first_hour]
    longest = round(max(queue, default=0))
    return f"{trucks:,.0f} trucks; " + (f"up to {longest:,} in line." if longest else "no queue.")
