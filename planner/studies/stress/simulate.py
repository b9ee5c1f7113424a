"""Running a plan through the random weeks, and summing them up."""

from collections.abc import Callable, Sequence

import numpy as np

from planner.model.call import Call, call_keys
from planner.model.errors import InputError
from planner.model.fields import SECOND_H
from planner.model.pins import Pin
from planner.model.plan import Plan, PlannedCall
from planner.model.problem import Problem, in_eta_order
from planner.model.terminal import Terminal, Zone
from planner.pricing.sample import smallest_problem
from planner.pricing.state import new_state
from planner.pricing.tables import Floats, Ints
from planner.pricing.tabulate import tabulate
from planner.studies.stress.draws import draw_ships, draw_trucks, expected_trucks
from planner.studies.stress.gate import Gate, GateWeek
from planner.studies.stress.lanes import opening_of, service_starts
from planner.studies.stress.outcome import (
    LATE_H,
    Band,
    CallRisk,
    GateBands,
    Outcome,
    Spread,
    Total,
    Upsets,
    ZoneRisk,
)
from planner.studies.stress.quay import Stays, Weeks, sail, sail_weeks
from planner.studies.stress.yard import peak_teu

MAX_TRUCKS = 5_000_000
MAX_CALL_WEEKS = 5_000_000


def problem_behind(terminal: Terminal, calls: Sequence[Call], plan: Plan) -> Problem:
    """What a checked plan is a plan for. `calls` are the whole schedule's."""
    calls, planned = in_eta_order(terminal, calls), {call.key for call in plan.calls}
    taken = {key: call for key, call in zip(call_keys(calls), calls, strict=True) if key in planned}
    pins = {call.key: Pin(phase=call.phase) for call in plan.calls if call.phase}
    period = (plan.horizon, plan.start, plan.days)
    return Problem(terminal, (*taken.values(),), (*taken,), *period, pins=pins)


def simulate(
    problem: Problem,
    plan: Plan,
    upsets: Upsets,
    on_progress: Callable[[float], None] = lambda _: None,
    should_stop: Callable[[], bool] = lambda: False,
) -> Outcome:
    """`plan` is one for the problem's calls. Once stopped, the weeks done so far are summed up."""
    _refuse_too_much(problem, upsets)
    by_key = {call.key: call for call in plan.calls}
    calls = [by_key[key] for key in problem.keys]
    weeks = _gate_weeks(problem, plan, calls, upsets, on_progress, should_stop)
    ships = draw_ships(problem, upsets, len(weeks))
    stays = sail(problem, plan, ships, np.array([week.through for week in weeks]))
    priorities = np.array([call.priority for call in calls])
    rules = problem.terminal.rules
    boxes = np.array(problem.trucks) * rules.teu_per_truck / rules.teu_per_box
    missed = np.array([week.late_shares for week in weeks]) * boxes
    risks = [_call_risk(problem, n, call, stays, missed[:, n]) for n, call in enumerate(calls)]
    waiting = np.array([week.waiting_h for week in weeks])
    return Outcome(
        **upsets.model_dump(include=set(Upsets.model_fields)) | {"weeks": len(weeks)},
        vessel_hours=_total((stays.departures - ships.arrivals) @ priorities, plan.vessel_hours),
        truck_wait_hours=_total(waiting, plan.truck_wait_hours),
        missed_boxes=_spread(missed.sum(axis=1)),
        zones=tuple(_zone_risk(problem, plan, zone, stays) for zone in problem.terminal.zones),
        calls=tuple(sorted(risks, key=lambda risk: -risk.delay_h.mean)),
        gate=GateBands(
            first_hour=plan.profile.first_hour,
            arrivals=_band([week.arrivals for week in weeks]),
            queue=_band([week.queue for week in weeks]),
        ),
    )


def _refuse_too_much(problem: Problem, upsets: Upsets) -> None:
    if (trucks := expected_trucks(problem).sum()) > MAX_TRUCKS:
        raise InputError(
            f"A stress test follows at most {MAX_TRUCKS:,} trucks, and this plan has "
            f"{trucks:,.0f}. Check the volumes and teu_per_truck, or plan a shorter period."
        )
    if upsets.weeks > (most := MAX_CALL_WEEKS // len(problem.calls)):
        raise InputError(f"With {len(problem.calls):,} calls, simulate at most {most:,} weeks.")


def _gate_weeks(
    problem: Problem,
    plan: Plan,
    calls: Sequence[PlannedCall],
    upsets: Upsets,
    on_progress: Callable[[float], None],
    should_stop: Callable[[], bool],
) -> list[GateWeek]:
    windows = [
        problem.whole_hours((call.window_opens, call.window_closes))
        if call.window_opens and call.window_closes
        else None
        for call in calls
    ]
    deadlines = np.array([problem.hour(call.planned_berthing) for call in calls])
    first = plan.profile.first_hour
    gate = Gate(problem, windows, deadlines, range(first, first + len(plan.profile.queue)))
    weeks, before = [], gate.line_up(draw_trucks(problem, upsets.seed, 0))
    for number in range(1, upsets.weeks + 1):
        line = gate.line_up(draw_trucks(problem, upsets.seed, number))
        weeks.append(gate.run(line, before))
        before = line
        on_progress(number / upsets.weeks)
        if should_stop():
            break
    return weeks


def _call_risk(
    problem: Problem, index: int, call: PlannedCall, stays: Stays, missed: Floats
) -> CallRisk:
    departures, latest = stays.departures[:, index], problem.calls[index].latest_departure
    delays = departures - problem.hour(call.departure)
    overdue = departures > problem.hour(latest) + SECOND_H if latest else None
    return CallRisk(
        **call.model_dump(include={"key", "vessel", "voyage", "berth"}),
        late_chance=_chance(delays > LATE_H),
        delay_h=_spread(np.maximum(delays, 0)),
        gate_delay_chance=_chance(stays.held_by_gate[:, index] > 0),
        deadline_chance=None if overdue is None else _chance(overdue),
        missed_boxes=_spread(missed),
    )


def _zone_risk(problem: Problem, plan: Plan, zone: Zone, stays: Stays) -> ZoneRisk:
    peaks = peak_teu(problem, plan, zone.name, stays.departures)
    return ZoneRisk(
        zone=zone.name,
        capacity_teu=zone.capacity_teu,
        overflow_chance=_chance(peaks > zone.capacity_teu + 1e-6),
        peak_teu=_spread(peaks),
    )


def _chance(happened: np.typing.NDArray[np.bool_]) -> float:
    return round(float(happened.mean()), 5)


def _spread(values: Floats) -> Spread:
    mean, median, high = np.round([values.mean(), *np.percentile(values, [50, 90])], 3).tolist()
    return Spread(mean=mean, p50=median, p90=high)


def _total(values: Floats, planned: float) -> Total:
    return Total(**_spread(values).model_dump(), planned=planned)


def _band(weeks: Sequence[Ints]) -> Band:
    low, median, high = np.percentile(weeks, [10, 50, 90], axis=0).round(1).tolist()
    return Band(p10=low, p50=median, p90=high)


def compile_simulation() -> None:
    """Compile the stress test's kernels, or load them from the cache."""
    service_starts(np.zeros(1), np.zeros(1), opening_of(0, np.ones(1, np.int64), 0))
    tables = tabulate(smallest_problem())
    sail_weeks(tables, new_state(tables), Weeks._make(np.zeros((5, 0, 1))))
