"""The comparison in words: what one plan gains over another, and how good it is."""

import math
from collections.abc import Mapping

from planner import Plan
from planner.explain import listing
from planner.model import Mode, Rule

WHAT_IT_BREAKS: dict[Rule, str] = {
    "berth": "puts a ship at a berth that cannot take it",
    "latest_departure": "sails a ship too late",
    "cutoff": "misplaces a cut-off",
    "window": "breaks the limits on a window",
    "stay": "holds cargo too long",
    "yard": "overfills the yard",
    "berth_week": "overruns the week at a berth",
    "gate_week": "brings more trucks than the gate serves",
    "pin": "breaks a pin",
    "tide": "misses the tide",
}
# A smaller share of the truck hours is within the search's luck, and no saving to speak of.
LEVEL = 0.02


def headline(plans: Mapping[Mode, Plan], rival: Mode) -> str:
    """Integrated against `rival`, in a sentence."""
    ours, theirs = plans["integrated"], plans[rival]
    if any(plan.verdict == "impossible" for plan in plans.values()):
        return "No plan can keep every rule: this is proved impossible."
    if not any(plan.feasible for plan in plans.values()):
        return "No plan that keeps every rule was found, though one may exist."
    if ours.feasible and theirs.feasible:
        return gains(ours, theirs, rival)
    return f"Integrated {_standing(ours)}; {rival} {_standing(theirs)}."


def savings(ours: Plan, theirs: Plan) -> tuple[float, int]:
    """Vessel hours and truck hours saved, from the figures as the page rounds them."""
    return (
        round(round(theirs.vessel_hours, 1) - round(ours.vessel_hours, 1), 1),
        round(theirs.truck_wait_hours) - round(ours.truck_wait_hours),
    )


def percent_above_bound(plan: Plan) -> float | None:
    """Rounded up to a tenth, so that it is a promise. None: no bound, or not feasible."""
    if not plan.feasible or not plan.lower_bound:
        return None
    gap = plan.vessel_hours / plan.lower_bound - 1
    return 0.0 if gap < 1e-6 else math.ceil(round(1000 * gap, 6)) / 10


def quality(plan: Plan) -> str:
    """How near the plan is to the lower bound."""
    percent = percent_above_bound(plan)
    # A bound that is so far below says nothing about the plan.
    if percent is None or percent > 100:
        return ""
    if not percent:
        return "Integrated's vessel hours are the best possible."
    return f"Integrated's vessel hours are within {percent:,.1f}% of the best possible."


def gains(ours: Plan, theirs: Plan, rival: str) -> str:
    vessel_hours, truck_hours = savings(ours, theirs)
    if not vessel_hours and 0 < abs(truck_hours) < LEVEL * theirs.truck_wait_hours:
        return f"Integrated and {rival} tie in vessel hours, and almost tie in truck hours."
    if said := trade(vessel_hours, truck_hours, rival):
        return f"Integrated {said}."
    return f"Integrated and {rival} tie, in vessel hours and in truck hours."


def trade(vessel_hours: float, truck_hours: float, rival: str) -> str:
    """What a plan does that saves these hours against `rival`. Nothing, if both are 0."""
    changes = [(vessel_hours, "vessel hour"), (truck_hours, "truck hour")]
    saved = listing([_amount(hours, unit) for hours, unit in changes if hours > 0])
    added = listing([_amount(-hours, unit) for hours, unit in changes if hours < 0])
    if saved:
        return f"saves {saved} against {rival}" + (added and f", at the cost of {added}")
    return added and f"costs {added} more than {rival}"


def _standing(plan: Plan) -> str:
    rules = dict.fromkeys(breach.rule for breach in plan.problems)
    return listing([WHAT_IT_BREAKS[rule] for rule in rules], len(rules)) or "keeps every rule"


def _amount(hours: float, unit: str) -> str:
    return f"{hours:,.1f}".removesuffix(".0") + f" {unit}{'' if hours == 1 else 's'}"
