"""Running a plan through the random weeks, and summing them up."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from planner.model.call import Call, call_keys
from planner.model.errors import InputError
from planner.model.fields import SECOND_H
from planner.model.pins import Pin
from planner.model.plan import Plan, PlannedCall, window_of
from planner.model.problem import WEEK_H, Problem, in_eta_order
from planner.model.terminal import Terminal, Zone
from planner.pricing.sample import smallest_problem
from planner.pricing.state import new_state
from planner.pricing.tables import Floats, Ints
from planner.pricing.tabulate import tabulate
from planner.studies.stress.arrivals import SharesOf, Windows
from planner.studies.stress.draws import MAX_TRUCKS, draw_ships, draw_trucks, expected_trucks
from planner.studies.stress.filling import FillingYard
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
from planner.studies.stress.quay import Stays, Weeks, sail_weeks, sailing_of
from planner.studies.stress.reordering import AsPlanned
from planner.studies.stress.yard import peak_teu

MAX_CALL_WEEKS = 5_000_000


def problem_behind(terminal: Terminal, calls: Sequence[Call], plan: Plan) -> Problem:
    """What a checked plan is a plan for. `calls` are the whole schedule's."""
    calls, planned = in_eta_order(terminal, calls), {call.key for call in plan.calls}
    keyed = list(zip(call_keys(calls), calls, strict=True))
    taken = {key: call for key, call in keyed if key in planned}
    pins = {call.key: Pin(phase=call.phase) for call in plan.calls if call.phase}
    others = (call for key, call in keyed if key not in planned)
    period = (plan.horizon, plan.start, plan.days)
    made = (terminal, (*taken.values(),), (*taken,), *period, (*others,), pins)
    return Problem(*made, stays=plan.stays, gave_way=plan.gave_way)


def simulate(
    problem: Problem,
    plan: Plan,
    upsets: Upsets,
    on_progress: Callable[[float], None] = lambda _: None,
    should_stop: Callable[[], bool] = lambda: False,
) -> Outcome:
    """`plan` is one for the problem's calls. Once stopped, the weeks done so far are summed up."""
    calls = _in_key_order(problem, plan)
    _refuse_too_much(problem, upsets, plan)
    gate, windows = gate_of(problem, plan, upsets.seed)
    weeks = _gate_weeks(gate, upsets.weeks, on_progress, should_stop)
    ships = draw_ships(problem, upsets, len(weeks))
    through = np.array([week.through for week in weeks])
    stays = sailing_of(problem, plan).sail(ships, through, upsets.late_ships)
    priorities = np.array([call.priority for call in calls])
    rules = problem.terminal.rules
    boxes = np.array(problem.trucks) * rules.teu_per_truck / rules.teu_per_box
    missed = np.array([week.late_shares for week in weeks]) * boxes
    risks = [_call_risk(problem, n, call, stays, missed[:, n]) for n, call in enumerate(calls)]
    waiting = np.array([week.waiting_h for week in weeks])
    still_working = partial(on_progress, len(weeks) / upsets.weeks)
    peaks = _yard_peaks(problem, plan, windows, upsets.seed, stays, still_working)
    return Outcome(
        **upsets.model_dump(include=set(Upsets.model_fields)) | {"weeks": len(weeks)},
        vessel_hours=_total((stays.departures - ships.arrivals) @ priorities, plan.vessel_hours),
        truck_wait_hours=_total(waiting, plan.truck_wait_hours),
        minutes_a_truck=_spread(np.array([week.minutes_a_truck for week in weeks])),
        missed_boxes=_spread(missed.sum(axis=1)),
        zones=tuple(map(_zone_risk, problem.terminal.zones, peaks)),
        calls=tuple(sorted(risks, key=lambda risk: -risk.delay_h.mean)),
        gate=GateBands(
            first_hour=plan.profile.first_hour,
            arrivals=_band([week.arrivals for week in weeks]),
            queue=_band([week.queue for week in weeks]),
        ),
    )


def gate_of(
    problem: Problem, plan: Plan, seed: int, shares_of: SharesOf | None = None
) -> tuple[Gate, Windows]:
    calls, first = _in_key_order(problem, plan), plan.profile.first_hour
    shown = range(first, first + len(plan.profile.queue))
    spans = [one and problem.whole_hours(one) for one in map(window_of, calls)]
    windows = Windows(problem, spans, shares_of)
    deadlines = np.array([problem.hour(call.planned_berthing) for call in calls])
    return Gate(problem, windows, deadlines, shown, seed), windows


def trucks_followed(problem: Problem, plan: Plan) -> float:
    """In one random week."""
    others = problem.terminal.gate.other_trucks_per_week * (1 + len(plan.profile.queue) / WEEK_H)
    return float(expected_trucks(problem).sum() + others)


def _refuse_too_much(problem: Problem, upsets: Upsets, plan: Plan) -> None:
    others = problem.terminal.gate.other_trucks_per_week
    if (trucks := trucks_followed(problem, plan)) > MAX_TRUCKS:
        raise InputError(
            f"A stress test follows at most {MAX_TRUCKS:,} trucks, and this plan has "
            f"{trucks:,.0f}{', with the other trucks' if others else ''}. Check the volumes and "
            "teu_per_truck, or plan a shorter period."
        )
    if upsets.weeks > (most := MAX_CALL_WEEKS // len(problem.calls)):
        raise InputError(f"With {len(problem.calls):,} calls, simulate at most {most:,} weeks.")


def _gate_weeks(
    gate: Gate, count: int, on_progress: Callable[[float], None], should_stop: Callable[[], bool]
) -> list[GateWeek]:
    weeks = []
    for number in range(1, count + 1):
        weeks.append(gate.run(number))
        on_progress(number / count)
        if should_stop():
            break
    return weeks


def _yard_peaks(
    problem: Problem,
    plan: Plan,
    windows: Windows,
    seed: int,
    stays: Stays,
    after_each_week: Callable[[], None],
) -> list[Floats]:
    """By zone and week."""
    if problem.terminal.rules.yard_fill != "gradual":
        return [peak_teu(problem, plan, z.name, stays.departures) for z in problem.terminal.zones]
    # Drawing the trucks again is quick, and keeping every week's would take gigabytes.
    yard = FillingYard(problem, _in_key_order(problem, plan), windows)
    peaks = []
    for number, departures in enumerate(stays.departures, start=1):
        peaks.append(yard.peaks(draw_trucks(problem, seed, number), departures))
        after_each_week()
    return list(np.transpose(peaks))


def _in_key_order(problem: Problem, plan: Plan) -> list[PlannedCall]:
    by_key = {call.key: call for call in plan.calls}
    return [by_key[key] for key in problem.keys]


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


def _zone_risk(zone: Zone, peaks: Floats) -> ZoneRisk:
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
    state = new_state(tables)
    planned = AsPlanned(state.order, np.zeros(1), np.zeros(1))
    sail_weeks(tables, state, Weeks._make(np.zeros((5, 0, 1))), planned, False)
