"""A plan that might be published, with all that it was made from."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import timedelta
from functools import cached_property

from sqlalchemy.orm import Session

from app.core.formats.runs import Assumptions
from app.core.tables.publishing import DraftRow, DraftStepRow
from app.core.tables.weeks import ScheduleRow
from app.publishing.matching import match_week
from app.publishing.queries.drafts import last_steps
from app.runs.queries import get_plan, get_run, problem_of
from app.ships.queries import measured_calls
from planner import Call, Plan, Terminal
from planner.current import announced_in_the_file, times_of_the_file
from planner.model import WEEK_H, Booking, Pin, PlannedCall, Problem, berth_orders
from planner.replan import Constraints, Held


@dataclass(frozen=True)
class Proposal:
    schedule: ScheduleRow
    versions: tuple[int, int]
    """Of the week and of the terminal, as they were copied."""
    terminal: Terminal
    calls: tuple[Call, ...]
    assumptions: Assumptions
    plan: Plan
    held: Held

    @property
    def outdated(self) -> bool:
        return self.versions != self.schedule.versions

    @cached_property
    def problem(self) -> Problem:
        return self.assumptions.constraints.problem(self.terminal, self.calls)

    @property
    def lasting_pins(self) -> Held:
        """Those that outlive publishing. The file's own windows become promises like any other."""
        if self.assumptions.keeps_promises:
            return self.held
        own = announced_in_the_file(self.problem, self.plan)
        held = {
            key: tuple(name for name in names if name != "window" or key not in own)
            for key, names in self.held.items()
        }
        return {key: names for key, names in held.items() if names}

    def repriced_beside(
        self, bookings: tuple[Booking, ...], holding: Iterable[PlannedCall] = ()
    ) -> Plan:
        """The same decisions, priced beside this fixed load. Those in `holding` berth no sooner."""
        from planner.replan import as_it_stands

        pins = dict(self.assumptions.constraints.pins)
        for call in holding:
            held = {"not_before": call.planned_berthing}
            pins[call.key] = pins.get(call.key, Pin()).model_copy(update=held)
        constraints = self.assumptions.constraints.model_copy(
            update={"bookings": bookings, "pins": pins}
        )
        return as_it_stands(self.terminal, self.calls, constraints, self.plan, self.held)


def of_run(db: Session, run_id: int, mode: str) -> Proposal:
    run, plan = get_run(db, run_id), get_plan(db, run_id, mode)
    if run.assumptions is None:
        return of_plan(db, run.schedule, plan, run.terminal, run.calls)
    assumptions, held = run.assumptions, run.assumptions.held
    if mode == "current":
        # The file's times and windows are not in the run's constraints, which the others share.
        pins = times_of_the_file(assumptions.constraints.pins, plan)
        constraints = assumptions.constraints.model_copy(update={"pins": pins})
        assumptions = assumptions.model_copy(update={"constraints": constraints})
        held = dict.fromkeys(sorted(announced_in_the_file(problem_of(run), plan)), ("window",))
    return Proposal(run.schedule, run.versions, run.terminal, run.calls, assumptions, plan, held)


def of_draft(db: Session, draft: DraftRow, step: DraftStepRow | None = None) -> Proposal:
    """By default at its last step."""
    step = step or last_steps(db, draft)[0]
    return Proposal(
        draft.schedule,
        draft.versions,
        draft.terminal,
        draft.calls,
        draft.assumptions,
        step.plan,
        step.held,
    )


def of_plan(
    db: Session, schedule: ScheduleRow, plan: Plan, terminal: Terminal, calls: Sequence[Call]
) -> Proposal:
    """Any plan of these calls, as a dated one beside the terminal's published weeks."""
    from planner.replan import as_it_stands, with_stand_ins

    matched = match_week(db, schedule)
    current = tuple(calls) in (schedule.calls, measured_calls(db, schedule), matched.calls)
    calls = matched.calls if current else tuple(calls)
    same_terminal = terminal == schedule.terminal.definition
    # No row has version 0.
    versions = (schedule.version * current, schedule.terminal.version * same_terminal)
    keys = tuple(call.key for call in plan.calls)
    held_up = _first_calls(plan, terminal) if plan.horizon == "repeating" else []
    pins = {call.key: Pin(not_before=call.not_before) for call in plan.calls if call.not_before}
    pins |= {
        c.key: Pin(not_before=c.planned_berthing) for c in held_up if c.planned_berthing > c.eta
    }
    constraints = Constraints(
        start=plan.start,
        days=plan.days,
        keys=keys,
        pins=pins,
        bookings=matched.bookings(set(keys), plan) if current else (),
        stays=plan.stays,
        surround=matched.surround(keys) if plan.surround else None,
        gave_way=plan.gave_way,
    )
    constraints = with_stand_ins(constraints, terminal, calls)
    held = {call.key: call.pinned for call in plan.calls if call.pinned}
    if plan.mode == "current":
        held = {key: ("window",) for key, names in held.items() if "window" in names}
    dated = as_it_stands(terminal, calls, constraints, plan, held).model_copy(
        update={"mode": plan.mode}
    )
    assumptions = Assumptions(constraints=constraints, revision=matched.number)
    return Proposal(schedule, versions, terminal, calls, assumptions, dated, held)


def _first_calls(plan: Plan, terminal: Terminal) -> list[PlannedCall]:
    """Those that a repeating week's week before may have held up. Their windows allow for that."""
    firsts = []
    for order in berth_orders(plan.calls).values():
        gone = max(call.departure for call in order) - timedelta(hours=WEEK_H)
        free = gone + timedelta(hours=terminal.rules.changeover_h, seconds=1)
        # At a quay, several can wait side by side.
        firsts += [order[0], *(c for c in order[1:] if c.hull_m and c.planned_berthing <= free)]
    return firsts
