"""Where the file's plan and the terminal's settings disagree. The settings are likelier wrong."""

import math
from collections.abc import Iterator

from planner.current.misfit import Misfit, Offer
from planner.current.quay_misfits import quay_misfits
from planner.current.window_misfits import window_misfits
from planner.explain.wording import figure
from planner.model.plan import Plan
from planner.model.problem import Problem

# In an emptier yard, an overfull zone is no sign that its capacity is set too low.
TIGHT = 0.85


def find_misfits(problem: Problem, current: Plan) -> list[Misfit]:
    """Those with a value to offer come first."""
    found = [*quay_misfits(problem), *window_misfits(problem, current), *_yard(problem, current)]
    return sorted(found, key=lambda one: one.offer is None)


def is_only_a_matter_of_zones(plan: Plan) -> bool:
    """It overfills some zone, and nothing proves that it must."""
    yard = [one for one in plan.problems if one.rule == "yard"]
    return bool(yard) and not any(one.proved for one in yard)


def _yard(problem: Problem, current: Plan) -> Iterator[Misfit]:
    """The file names no zones, so this rests on the best that were found for its windows."""
    zones, most = problem.terminal.zones, problem.terminal.rules.max_zones_per_call
    overfull = {one.zone for one in current.problems if one.rule == "yard" and one.zone}
    if not overfull:
        return
    largest = max(call.load_teu for call in problem.calls)
    room = sorted((zone.capacity_teu for zone in zones), reverse=True)
    needed = next((n for n in range(1, len(room) + 1) if sum(room[:n]) >= largest), None)
    if needed and needed > most:
        message = f"The largest load, {figure(largest)} TEU, needs {needed} zones."
        yield Misfit(message, Offer("rules", "max_zones_per_call", most, needed))
        return
    fullest = max(map(sum, zip(*current.profile.yard_teu.values(), strict=True))) / sum(room)
    if is_only_a_matter_of_zones(current) and fullest < TIGHT:
        yield Misfit(
            f"No zones were found that hold the file's plan, though the yard is at most "
            f"{fullest:.0%} full.",
            advice="Search for longer, or raise max_zones_per_call.",
        )
        return
    for zone in zones:
        peak = math.ceil(max(current.profile.yard_teu[zone.name]))
        if zone.name in overfull and peak > zone.capacity_teu:
            yield Misfit(
                f"With the file's plan, zone {zone.name} holds up to {peak:,} TEU.",
                Offer("zones", "capacity_teu", zone.capacity_teu, peak, "TEU", zone.name),
            )
