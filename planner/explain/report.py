"""From priced decisions to a Plan."""

from datetime import datetime

import numpy as np

from planner.explain.breaches import find_breaches
from planner.explain.cautions import cautions
from planner.explain.endless import refuse_endless
from planner.explain.profile import gradual_teu_days, profile_of
from planner.explain.proofs import find_proofs
from planner.model.fields import SECOND_H
from planner.model.parts import Part
from planner.model.pins import NO_PIN, Pin
from planner.model.plan import Breach, Breakdown, Pinned, Plan, PlannedCall, Verdict
from planner.model.problem import Problem
from planner.pricing.quay.handling import with_fewer_cranes
from planner.pricing.quay.limits import length_of
from planner.pricing.tables import Floats, Records, Tables
from planner.pricing.whole_plan import PricedPlan, price


def report(problem: Problem, tables: Tables, choices: Records) -> Plan:
    priced = price(tables, choices)
    refuse_endless(problem, priced)
    proofs = find_proofs(problem, tables)
    problems = [*proofs, *(b for b in find_breaches(problem, priced) if not _repeats(b, proofs))]
    verdict: Verdict = "impossible" if proofs else "none_found" if problems else "feasible"
    vessel_hours = priced.score.vessel_hours
    waiting = max(0.0, priced.score.truck_wait_hours)
    long_wait = max(0.0, float(priced.state.totals["long_wait"][0]))
    in_order = np.lexsort((choices["berth"], choices["place"], priced.state.calls["planned"]))
    calls = tuple(_planned_call(problem, priced, index) for index in in_order.tolist())
    return Plan(
        horizon=problem.horizon,
        start=problem.start,
        days=problem.days,
        stays=problem.stays,
        surround=problem.surround,
        gave_way=problem.gave_way,
        timezone=problem.terminal.timezone,
        feasible=not problems,
        verdict=verdict,
        vessel_hours=round(vessel_hours, 7),
        truck_wait_hours=round(waiting, 7),
        objective=round(vessel_hours + tables.truck_hour_weight * waiting + long_wait, 7),
        long_wait_cost=round(long_wait, 7),
        breakdown=_breakdown(priced),
        problems=tuple(problems),
        calls=calls,
        profile=profile_of(problem, priced, calls),
        teu_days=gradual_teu_days(problem, calls),
        warnings=cautions(problem, choices, calls),
    )


def in_place_of(found: Plan, plan: Plan) -> Plan:
    """`plan`, with what the search that gave `found` says of itself."""
    bound = found.lower_bound and min(found.lower_bound, plan.vessel_hours)
    return plan.model_copy(
        update={"mode": found.mode, "evaluations": found.evaluations, "lower_bound": bound}
    )


def _short_lead_h(problem: Problem, key: str) -> float | None:
    pin = problem.pins.get(key, NO_PIN)
    is_short = pin.lead_h is not None and pin.lead_h < problem.terminal.rules.cutoff_lead_h
    return pin.lead_h if pin.window and is_short else None


def _repeats(breach: Breach, proofs: list[Breach]) -> bool:
    """A proof about one call's berth or deadline has already said all that the breach would."""
    return breach.rule in ("berth", "latest_departure", "tide") and any(
        (proof.rule, proof.calls) == (breach.rule, breach.calls) for proof in proofs
    )


def _breakdown(priced: PricedPlan) -> Breakdown:
    tables, choices, times = priced.tables, priced.state.calls, priced.state.times
    calls = np.arange(len(choices))
    powers = tables.crane_powers[
        np.maximum([tables.most_cranes[calls, choices["berth"]], choices["cranes"]], 1)
    ]
    work = with_fewer_cranes(tables.work[calls, choices["berth"]], *powers)
    nearest = np.where(tables.calls["set_stay"] >= 0, choices["handling"], tables.mooring_h + work)
    tide_in, tide_out = np.zeros(len(choices)), np.zeros(len(choices))
    for index in np.flatnonzero(tables.calls["tidal"]):
        stay = priced.state.stays[choices["berth"][index], 0, choices["place"][index]]
        tide_in[index] = stay["starts"] - stay["clear"]
        tide_out[index] = (
            times["departs"][index] - times["starts"][index] - choices["handling"][index]
        )
    delay = times["starts"] - choices["planned"]
    direct = np.where(tables.calls["load"] == 0, 0, times["ready"] - choices["planned"])
    direct = np.clip(direct, 0, np.maximum(delay, 0))

    def weighted(hours: Floats) -> float:
        return round(float(tables.calls["priority"] @ hours), 7) + 0.0

    return Breakdown(
        handling=weighted(nearest),
        farther_zone=weighted(choices["handling"] - nearest),
        berth_wait=weighted(choices["planned"] - tables.calls["eta"] - tide_in),
        gate_delay=weighted(direct),
        knock_on=weighted(delay - direct),
        tide_wait=weighted(tide_in + tide_out),
    )


def _planned_call(problem: Problem, priced: PricedPlan, index: int) -> PlannedCall:
    call, key, terminal = problem.calls[index], problem.keys[index], problem.terminal
    choice, times = priced.state.calls[index], priced.state.times[index]
    loads, berth = call.load_teu > 0, terminal.berths[choice["berth"]]
    receiving_opens, cut_off = _announced_hours(problem, priced, index)
    pin = problem.pins.get(key) or Pin()
    pinned: dict[Pinned, object] = {
        "berth": pin.berth,
        "order": pin.place is not None,
        "zone": loads and pin.zone,
        "window": choice["keeps"],
        "cranes": pin.cranes and berth.cranes,
        "time": pin.on_time,
    }
    worked = times["starts"] + choice["handling"]
    # Where the call was held to leave time for a window, `check` must be told so.
    held = not choice["keeps"] and choice["release"] > priced.tables.calls["eta"][index]
    not_before = problem.moment(choice["release"]) if held else pin.not_before
    return PlannedCall(
        **call.model_dump(include=_COPIED),
        key=key,
        berth=berth.name,
        order=int(choice["place"]) + 1,
        position_m=round(float(choice["position"]), 7) + 0.0 if berth.is_quay else None,
        cranes=int(choice["cranes"]) if berth.cranes else None,
        loa_m=length_of(call, terminal.rules) if berth.is_quay else call.loa_m,
        loa_estimated=berth.is_quay and not call.loa_m,
        phase=pin.phase,
        lead_h=_short_lead_h(problem, key) if loads else None,
        work_ends=problem.moment(worked) if times["departs"] > worked + SECOND_H else None,
        zone=terminal.zones[choice["zone"]].name if loads else None,
        zones=_parts(problem, priced, index),
        window_opens=problem.moment(choice["opens"]) if loads else None,
        window_closes=problem.moment(choice["closes"]) if loads else None,
        receiving_opens=receiving_opens,
        cut_off=cut_off,
        trucks=problem.trucks[index],
        planned_berthing=problem.moment(choice["planned"]),
        cargo_ready=problem.moment(times["ready"]) if loads else None,
        work_starts=problem.moment(times["starts"]),
        departure=problem.moment(times["departs"]),
        not_before=terminal.local(not_before) if not_before else None,
        pinned=tuple(name for name, is_pinned in pinned.items() if is_pinned),
    )


_COPIED = {
    *("vessel", "voyage", "call_id", "eta", "service", "carrier", "imo"),
    *("discharge_teu", "load_teu", "estimated", "priority", "draft_m"),
}


def _parts(problem: Problem, priced: PricedPlan, index: int) -> tuple[Part, ...]:
    """Largest first. A load in one zone lists none."""
    choice, zones = priced.state.calls[index], problem.terminal.zones
    parts = priced.state.parts[index, : choice["parts"]].tolist()
    parts.sort(key=lambda part: (part[1] != choice["zone"], -part[0]))
    if len(parts) < 2:
        return ()
    return tuple(Part(zone=zones[zone].name, teu=round(teu, 5) or teu) for teu, zone in parts)


def _announced_hours(
    problem: Problem, priced: PricedPlan, index: int
) -> tuple[datetime, datetime] | tuple[None, None]:
    choice, open_hours = priced.state.calls[index], priced.tables.open_hours
    if choice["sent_to"] <= choice["sent_from"]:
        return None, None
    first, last = open_hours[choice["sent_from"]], open_hours[choice["sent_to"] - 1]
    return problem.moment(first), problem.moment(last + 1)
