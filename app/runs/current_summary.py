"""Integrated against the current plan, in words. It never claims what only our rules have made."""

from collections.abc import Iterator

from app.core.web.templating import count, number
from app.runs.comparison_summary import LEVEL, gains, savings
from planner import Plan
from planner.current import Gain, stay_fit
from planner.model import Problem

# Pages show a tenth of an hour.
NOTABLE_H = 0.05


def _as_claimed(ours: Plan, gain: Gain) -> Plan:
    """A rival that is worse than `ours` by just what may be claimed."""
    notable = abs(gain.truck_hours) >= LEVEL * (ours.truck_wait_hours + gain.truck_hours)
    truck_hours = round(ours.truck_wait_hours) + notable * int(gain.truck_hours)
    vessel_hours = round(ours.vessel_hours, 1) + round(gain.vessel_hours, 1)
    return ours.model_copy(update={"vessel_hours": vessel_hours, "truck_wait_hours": truck_hours})


def gains_anything(problem: Problem, ours: Plan, gain: Gain) -> bool:
    """By the terminal's own worth of a truck hour, or in truck hours at no cost to the ships."""
    vessel_hours, truck_hours = savings(ours, _as_claimed(ours, gain))
    worth = vessel_hours + problem.terminal.rules.truck_hour_weight * truck_hours
    return ours.feasible and (worth > 0 or (vessel_hours >= 0 and truck_hours > 0))


def headline(problem: Problem, ours: Plan, gain: Gain) -> str:
    """For an integrated plan that keeps every rule."""
    if gains_anything(problem, ours, gain):
        return gains(ours, _as_claimed(ours, gain), "the current plan")
    return "Integrated gains nothing over the current plan."


def caveats(problem: Problem, ours: Plan, gain: Gain) -> Iterator[str]:
    """What the gain leaves out, and what it rests on."""
    if gain.added_h >= NOTABLE_H:
        held = count(sum(one.added_h >= 1 / 120 for one in gain.changes), "ship")
        yield (
            f"With this terminal's settings, work on {held} starts later than the file says. "
            f"That adds {number(gain.added_h, 1)} vessel hours to the current "
            "plan. These hours are not counted as a gain."
        )
    if not ours.feasible:
        return
    rules = problem.terminal.rules
    if ruled := sum(one.only_follows(rules) for one in gain.changes):
        yield (
            f"Integrated changes {count(ruled, 'cut-off')} because the terminal's settings put a "
            f"cut-off {rules.cutoff_lead_h:g} h before berthing. To keep the file's cut-offs, "
            "publish the current plan, and then replan."
        )
    if gain.by_distance_h >= NOTABLE_H:
        yield (
            f"Nearer zones save integrated {number(gain.by_distance_h, 1)} vessel hours. "
            "The file names no zones, so that is not counted as a gain."
        )
    if gain.vessel_hours <= -NOTABLE_H:
        yield f"Integrated needs {number(-gain.vessel_hours, 1)} vessel hours more than the file."
    if not gains_anything(problem, ours, gain):
        if gain.vessel_hours >= NOTABLE_H:
            yield (
                f"Integrated saves {number(gain.vessel_hours, 1)} vessel hours. But trucks wait "
                f"{number(-gain.truck_hours)} hours more, and that costs more than it saves."
            )
        return
    if (sooner_h := min(gain.sooner_h, gain.vessel_hours)) >= NOTABLE_H:
        yield (
            f"Of the gain, {number(sooner_h, 1)} h come from berthing ships sooner than the file "
            "does. A ship may wait for a reason that is not in the file. Then her gain is not real."
        )
    if (by_formula_h := min(gain.by_formula_h, gain.vessel_hours)) >= NOTABLE_H:
        yield (
            f"Of the gain, {number(by_formula_h, 1)} h come from shorter stays. They depend on the "
            "handling formula, with its rates and cranes."
        )
    untimed = sum(call.etb is None for call in problem.calls)
    if untimed and gain.vessel_hours - gain.sooner_h - gain.by_formula_h >= NOTABLE_H:
        yield (
            f"The file gives no berthing time for {count(untimed, 'call')}. Their waits in the "
            "current plan are worked out with the handling formula."
        )
    if not gain.whole_windows:
        yield "The file does not give whole windows, so no gain in truck hours is claimed."
    elif gain.truck_hours >= 1:
        yield "The truck hours are worked out from the gate's settings. They are not measured."


def formula_lines(problem: Problem) -> Iterator[str]:
    """How far the handling formula is from the file's stays, if it has any."""
    if not (fit := stay_fit(problem)):
        return
    used = "the file's own stays" if problem.stays == "file" else "the handling formula"
    ship, file_h, formula_h = fit.worst
    yield (
        f"The file gives the stays of {count(fit.calls, 'call')}: {number(fit.file_h, 1)} h on "
        f"average. The handling formula gives {number(fit.formula_h, 1)} h, and is "
        f"{number(fit.error_h, 1)} h off for an average call. These plans use {used}."
    )
    if fit.calls > 1 and abs(file_h - formula_h) >= 1:
        yield (
            f"It is furthest off for {ship.label}: {number(formula_h, 1)} h, against "
            f"{number(file_h, 1)} h in the file."
        )
