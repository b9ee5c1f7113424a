"""Refusing a plan whose times are too far off to be written down."""

from datetime import datetime

from planner.model.errors import InputError
from planner.model.fields import LAST_PLAN_YEAR
from planner.model.problem import Problem
from planner.pricing.quay.handling import nearest_metres
from planner.pricing.whole_plan import PricedPlan

# A zone that slows loading this many times is the likely cause.
SUSPECT_FACTOR = 100


def refuse_endless(problem: Problem, priced: PricedPlan) -> None:
    if priced.departures.max() < problem.hour(datetime(LAST_PLAN_YEAR, 1, 1)):
        return
    terminal, choices = problem.terminal, priced.state.calls
    index = int(choices["handling"].argmax())
    call, berth = problem.calls[index], terminal.berths[choices["berth"][index]]
    if (
        call.load_teu
        and choices["handling"][index] > SUSPECT_FACTOR * priced.tables.calls["quickest"][index]
    ):
        zone = terminal.zones[choices["zone"][index]]
        raise InputError(
            f"{call.label} would load from zone {zone.name} for many years. That zone's distance_m "
            f"to {berth.name} is {zone.distance_m[berth.name]:,.10g} m, and the nearest zone's is "
            f"{nearest_metres(terminal, berth):,.10g} m. Loading slows by that proportion, so "
            "correct the distances."
        )
    raise InputError(
        f"{call.label} would not be done until after the year {LAST_PLAN_YEAR - 1}. Check the "
        f"dates, the volumes and the handling rate of {berth.name}."
    )
