"""What a run of a week must take as given: other weeks' load, promises, and the planner's pins."""

from collections.abc import Mapping
from typing import NamedTuple

from sqlalchemy.orm import Session

from app.core.errors import Conflict
from app.core.formats.options import problem_in
from app.core.formats.runs import Assumptions, ReplanOptions, RunOptions
from app.core.tables.publishing import DraftRow
from app.core.tables.weeks import ScheduleRow
from app.publishing.as_of import is_over
from app.publishing.matching import MatchedWeek, match_week
from app.publishing.past import beyond_planning, has_begun
from app.publishing.queries.drafts import last_steps
from app.weeks.queries import is_published
from planner import Call, Plan
from planner.model import Decision, names_of
from planner.replan import (
    Constraints,
    Held,
    Keeping,
    Surround,
    keep_promises,
    keys_in_period,
    pair_versions,
    sightings,
    with_own_pins,
)


class RunInputs(NamedTuple):
    calls: tuple[Call, ...]
    assumptions: Assumptions


def plan_inputs(db: Session, schedule: ScheduleRow, options: RunOptions) -> RunInputs:
    """For a dated plan that is free of the week's own promises, but not of its past."""
    matched = match_week(db, schedule)
    # Only the period is wanted here, and a ship that has sailed may name a berth that is gone.
    anywhere = [c.model_copy(update={"allowed_berths": (), "hours": {}}) for c in matched.calls]
    problem = problem_in(options, schedule.terminal.definition, anywhere)
    constraints = Constraints(
        start=problem.start,
        days=problem.days,
        keys=problem.keys,
        stays=options.stays or "model",
        surround=Surround() if options.surround else None,
    )
    constraints = _keeping(matched, constraints, ReplanOptions(), own=False)
    return RunInputs(matched.calls, Assumptions(constraints=constraints, revision=matched.number))


def replan_inputs(db: Session, schedule: ScheduleRow, options: ReplanOptions) -> RunInputs:
    """For a plan that keeps the promises of the week's newest revision, in its period."""
    matched = match_week(db, schedule, now=options.now)
    revision = matched.revision
    if not (revision and revision.plan):
        raise Conflict(f"{schedule.name} is not published, so it has no windows to keep. Plan it.")
    planned = {call.key for call in revision.plan.calls}
    announced = [key for key, former in matched.former.items() if former in planned]
    constraints = _period(
        matched, revision.plan, options, announced, whole=len(planned) == len(revision.calls)
    )
    constraints = _keeping(matched, constraints, options, own=True)
    held = {
        key: revision.held[former]
        for key, former in matched.former.items()
        if options.keep_pins and former in revision.held
    }
    return _with_pins(matched, constraints, options, constraints.earlier, held)


def rest_inputs(db: Session, draft: DraftRow, options: ReplanOptions) -> RunInputs:
    """For a plan of the week as it is now, that keeps what is pinned in a draft."""
    schedule, (step,) = draft.schedule, last_steps(db, draft)
    plan, held = step.plan, step.held
    matched, terminal = match_week(db, schedule, now=options.now), schedule.terminal.definition
    # The draft's calls that are still in the week, in the draft's order, under today's keys.
    pairs = pair_versions(sightings(terminal, plan.calls), sightings(terminal, matched.calls))
    decisions = {
        matched.keys[new]: plan.calls[pairs[new]] for new in sorted(pairs, key=pairs.__getitem__)
    }
    constraints = _period(
        matched, plan, options, list(decisions), whole=len(plan.calls) == len(draft.calls)
    )
    constraints = _keeping(matched, constraints, options, own=is_published(matched.revision))
    held = {key: held[call.key] for key, call in decisions.items() if call.key in held}
    return _with_pins(matched, constraints, options, decisions, held)


def _period(
    matched: MatchedWeek, plan: Plan, options: ReplanOptions, planned: list[str], whole: bool
) -> Constraints:
    """The period of `plan`. One that had the `whole` week takes its new calls, however early."""
    terminal = matched.schedule.terminal.definition
    also = set(matched.keys if whole and plan.days is None else planned)
    keys = keys_in_period(terminal, matched.calls, plan.start, plan.days, also)
    surround = plan.surround if options.surround is None else options.surround
    return Constraints(
        start=plan.start,
        days=plan.days,
        keys=keys,
        stays=options.stays or plan.stays,
        surround=Surround() if surround else None,
        gave_way=plan.gave_way,
    )


def _keeping(
    matched: MatchedWeek, constraints: Constraints, options: ReplanOptions, *, own: bool
) -> Constraints:
    """Without `own`, of the week's own calls only those are kept that are already past."""
    schedule, now = matched.schedule, matched.now
    history = beyond_planning(matched)
    keys = tuple(key for key in constraints.keys if key not in history)
    bookings = matched.bookings(set(keys))
    surround = matched.surround(keys) if constraints.surround else None
    constraints = constraints.model_copy(
        update={"keys": keys, "bookings": bookings, "surround": surround}
    )

    rows = sorted(matched.published.items(), key=lambda pair: pair[1].call.planned_berthing)
    standing = {key: row for key, row in rows if not row.dropped}
    ours = {key for key, row in standing.items() if row.schedule_id == schedule.id}
    past = {key for key in ours if has_begun(standing[key].call, now)}
    free = set() if own else ours - past
    announced = {key: row.call for key, row in standing.items() if key not in free}
    # In a week that is over, a call that is added came when it was due, and does not wait for now.
    plan = matched.revision and matched.revision.plan
    from_now_on = (own or bool(past)) and not (plan and is_over(schedule, plan, now))
    keeping = Keeping(now=now, freeze_hours=options.freeze_hours, move_price=options.move_price)
    problem = constraints.problem(schedule.terminal.definition, matched.calls)
    return keep_promises(constraints, problem, announced, keeping, others_too=from_now_on)


def _with_pins(
    matched: MatchedWeek,
    constraints: Constraints,
    options: ReplanOptions,
    decisions: Mapping[str, Decision],
    held: Held,
) -> RunInputs:
    problem = constraints.problem(matched.schedule.terminal.definition, matched.calls)
    in_order = dict(sorted(decisions.items(), key=lambda pair: pair[1].planned_berthing))
    constraints = with_own_pins(constraints, problem, in_order, held)
    assumptions = Assumptions(
        constraints=constraints,
        revision=matched.number,
        options=options,
        keeps_promises=is_published(matched.revision),
        held={
            key: tuple(name for name in held[key] if name in names_of(pin))
            for key, pin in constraints.by_hand.items()
        },
    )
    return RunInputs(matched.calls, assumptions)
