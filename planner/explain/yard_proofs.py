"""Proofs that the yard is too small. `quickest` is each call's least handling."""

from collections.abc import Iterator
from itertools import accumulate

import numpy as np

from planner.explain.wording import figure, listing, when
from planner.model.limits import MAX_PARTS
from planner.model.plan import Breach, Rule
from planner.model.problem import WEEK_H, Problem
from planner.pricing.tables import FIRM_PROMISE, NONE, PINNED, SAILED, Floats, Tables
from planner.pricing.yard.stock import leaving_hour, times_held
from planner.pricing.yard.table import full_room


def proof(problem: Problem, rule: Rule, message: str, cure: str, *calls: int) -> Breach:
    keys = tuple(problem.keys[index] for index in calls)
    return Breach(rule=rule, message=message, cure=cure, proved=True, calls=keys)


def no_zone(problem: Problem, tables: Tables, index: int) -> Iterator[Breach]:
    """However it fills, the whole load is there at the close."""
    call, zones, row = problem.calls[index], problem.terminal.zones, tables.calls[index]
    if row["pinned_zone"] != NONE:
        for number, teu in zip(
            tables.given_zones[index, PINNED], tables.given_teu[index, PINNED], strict=True
        ):
            if number != NONE and teu > full_room(zone := zones[number], tables.by_parts) + 1e-5:
                message = (
                    f"{call.label} loads {figure(teu)} TEU{'' if teu == row['load'] else ' there'},"
                    f" and its pinned zone, {zone.name}, holds {figure(zone.capacity_teu)}."
                )
                yield proof(problem, "yard", message, "Release its zone.", index)
        return
    largest = sorted(zones, key=lambda zone: -zone.capacity_teu)
    room = list(accumulate(full_room(zone, tables.by_parts) for zone in largest))
    allowed, needed = (
        min(tables.max_parts, len(zones)),
        1 + sum(row["load"] > teu + 1e-5 for teu in room),
    )
    if needed <= allowed:
        return
    holds = (
        f"the {allowed} largest zones hold"
        if allowed > 1
        else f"the largest zone, {largest[0].name}, holds"
    )
    cure = "Merge zones into one that holds the whole load"
    cure += (
        f", or raise max_zones_per_call to {needed}."
        if needed <= min(len(zones), MAX_PARTS)
        else "."
    )
    if needed > len(zones) and tables.max_parts > 1:
        cure = "Give exports more of the yard, or check the load."
    teu = sum(zone.capacity_teu for zone in largest[:allowed])
    message = f"{call.label} loads {figure(call.load_teu)} TEU, and {holds} {figure(teu)}."
    yield proof(problem, "yard", message, cure, index)


def pinned_yard(problem: Problem, tables: Tables, quickest: Floats) -> Iterator[Breach]:
    calls = tables.calls
    firm = (calls["promise"] == FIRM_PROMISE) & np.isfinite(quickest) & (calls["phase"] < SAILED)
    for number, zone in enumerate(problem.terminal.zones):
        teu = (tables.given_teu[:, PINNED] * (tables.given_zones[:, PINNED] == number)).sum(axis=1)
        there = np.flatnonzero(firm & (teu > 0))
        whole_from = calls["promised_closes" if tables.gradual else "promised_opens"][there]
        leaves = leaving_hour(calls["kept_release"][there] + quickest[there])
        for hour in whole_from.tolist():
            slot = hour % WEEK_H if tables.repeating else hour - tables.first_hour
            together = there[times_held(whole_from, leaves, hour, False) > 0].tolist()
            if (excess := teu[together].sum() - tables.room[number, slot]) > 0:
                names = listing([problem.calls[index].label for index in together])
                message = (
                    f"The pinned windows of {names} overfill zone {zone.name} by "
                    f"{figure(excess)} TEU from {when(problem, hour)}."
                )
                cure = "Release the window or the zone of one of them."
                yield proof(problem, "yard", message, cure, *together).model_copy(
                    update={"zone": zone.name}
                )
                break


def yard_week(problem: Problem, tables: Tables, quickest: Floats) -> Iterator[Breach]:
    calls, rules = tables.calls, problem.terminal.rules
    window_h = np.where(calls["trucks"] > 0, calls["least_hours"], rules.min_window_h)
    stays = window_h * (not tables.gradual) + rules.cutoff_lead_h + quickest
    needed = float(calls["load"] @ stays) / WEEK_H
    capacity = sum(full_room(zone, tables.by_parts) for zone in problem.terminal.zones)
    if needed > capacity + 1e-6:
        yield proof(
            problem,
            "yard",
            f"Even with the shortest windows the week's exports fill {figure(needed)} TEU on "
            f"average; the zones hold {figure(capacity)}.",
            "Give exports more of the yard, or lower min_window_h or cutoff_lead_h.",
        )
