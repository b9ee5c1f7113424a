"""Opening a plan as a draft, and changing it by hand."""

from collections.abc import Sequence

from sqlalchemy.orm import Session

from app.announce import ships
from app.announce.text import clock_time
from app.core.formats.runs import ReplanOptions
from app.core.tables.columns import storable
from app.core.tables.publishing import DraftRow
from app.core.tables.weeks import ScheduleRow
from app.publishing.proposal import Proposal, of_plan
from app.publishing.queries import drafts
from app.publishing.run_inputs import replan_inputs
from app.weeks.queries import get_schedule, latest_revision
from planner import Call, Plan, Terminal
from planner.model import PlannedCall, berth_orders, same_zones, window_of
from planner.replan import Drop, Edit, Held, all_of


def draft_from_plan(
    db: Session,
    schedule_id: int,
    plan: Plan,
    terminal: Terminal,
    calls: Sequence[Call],
    *,
    actor: str,
    source: str,
) -> str:
    """Make any plan of a week's `calls` a draft. Gives the address of its page."""
    proposal = of_plan(db, get_schedule(db, schedule_id), plan, terminal, calls)
    return f"/drafts/{open_draft(db, proposal, actor, source).id}"


def draft_from_revision(db: Session, schedule: ScheduleRow, actor: str) -> DraftRow:
    """The published decisions, on the week's calls as they are now."""
    from planner.replan import carry_over, with_stand_ins

    revision, terminal = latest_revision(db, schedule), schedule.terminal.definition
    calls, assumptions = replan_inputs(db, schedule, last_replan_options(db, schedule))
    if revision and revision.assumptions and not revision.outdated:
        assumptions = assumptions.model_copy(update={"free": revision.assumptions.free})
    constraints = with_stand_ins(assumptions.constraints, terminal, calls)
    assumptions = assumptions.model_copy(update={"constraints": constraints})
    plan = carry_over(constraints.problem(terminal, calls), constraints.earlier)
    proposal = Proposal(
        schedule, schedule.versions, terminal, calls, assumptions, plan, assumptions.held
    )
    return open_draft(db, proposal, actor, f"Revision {assumptions.revision}")


def last_replan_options(db: Session, schedule: ScheduleRow) -> ReplanOptions:
    """Those of the week's newest revision, but for its time, which will not come again."""
    revision = latest_revision(db, schedule)
    options = revision.assumptions.options if revision and revision.assumptions else ReplanOptions()
    return options.model_copy(
        update={"now": None, "keep_pins": True, "surround": None, "stays": None}
    )


def open_draft(
    db: Session, proposal: Proposal, actor: str, source: str, run_id: int | None = None
) -> DraftRow:
    draft = DraftRow(
        schedule=proposal.schedule,
        run_id=run_id,
        schedule_version=proposal.versions[0],
        terminal_version=proposal.versions[1],
        source=storable(source),
        terminal=proposal.terminal,
        calls=proposal.calls,
        assumptions=proposal.assumptions,
        updated_by=actor,
    )
    db.add(draft)
    db.flush()
    drafts.add_step(db, draft, 0, "", proposal.plan, proposal.held)
    return draft


def edit_draft(
    db: Session, draft: DraftRow, edit: Edit | Drop, *, version: int, actor: str
) -> None:
    from planner.replan import apply_edit, land

    (step,) = drafts.last_steps(db, draft)
    drafts.check_version(draft, version)
    given = (draft.terminal, draft.calls, draft.assumptions.constraints, step.plan, step.held)
    plan, held = land(*given, edit)[:2] if isinstance(edit, Drop) else apply_edit(*given, edit)
    if summary := _summary(edit.key, (step.plan, step.held), (plan, held)):
        drafts.advance(db, draft, version, actor)
        drafts.add_step(db, draft, step.number + 1, summary, plan, held)


def pin_all(db: Session, draft: DraftRow, *, pinned: bool, version: int, actor: str) -> None:
    from planner.replan import with_pins

    (step,) = drafts.last_steps(db, draft)
    drafts.check_version(draft, version)
    held = all_of(step.plan) if pinned else {}
    plan = with_pins(draft.terminal, draft.calls, draft.assumptions.constraints, step.plan, held)
    drafts.advance(db, draft, version, actor)
    summary = "Everything pinned" if pinned else "Every pin released"
    drafts.add_step(db, draft, step.number + 1, summary, plan, held)


def _summary(key: str, before: tuple[Plan, Held], after: tuple[Plan, Held]) -> str:
    """What an edit did to its call, or nothing."""
    (old, old_place), (new, new_place) = _placed(before[0], key), _placed(after[0], key)
    old_pins, new_pins = before[1].get(key, ()), after[1].get(key, ())
    pinned = ", ".join(name for name in new_pins if name not in old_pins)
    released = ", ".join(name for name in old_pins if name not in new_pins)
    slid = bool(new.hull_m) and (old.berth, old.position_m) != (new.berth, new.position_m)
    retimed = "time" in new_pins and old.not_before != new.not_before
    # At a quay her turn only follows from her place and time.
    turned = (old.berth, old_place) != (new.berth, new_place) and not (
        new.hull_m and (slid or retimed)
    )
    done = {
        f"call {new_place + 1} at {new.berth}": turned,
        f"{ships.metres(new)} at {new.berth}": slid,
        ships.cranes(new): bool(new.cranes) and old.cranes != new.cranes,
        f"to berth on {clock_time(new.not_before or new.eta, after[0].timezone)}": retimed,
        f"zone{'s' * bool(new.zones)} {ships.zones(new)}": not same_zones(old, new),
        "new window": window_of(old) != window_of(new),
        f"{pinned} pinned": bool(pinned),
        f"{released} released": bool(released),
    }
    parts = [text for text, is_so in done.items() if is_so]
    return f"{new.label}: {'; '.join(parts)}" if parts else ""


def _placed(plan: Plan, key: str) -> tuple[PlannedCall, int]:
    call = next(call for call in plan.calls if call.key == key)
    return call, berth_orders(plan.calls)[call.berth].index(call)
