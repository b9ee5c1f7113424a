"""What the chart sends of a drag, and what it is told before the drag is let go."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any

from pydantic import Field, ValidationError

from app.announce import ships
from app.charts.lanes import lanes_of
from app.charts.timeline import Timeline, hours_between
from app.core.setting_names import labelled
from app.core.web.templating import count
from app.publishing.pages.difference import difference
from app.publishing.proposal import Proposal
from planner import InputError
from planner.model import MAX_DAYS, Frozen, Name, PlannedCall, Position, Problem, describe
from planner.replan import Drop

# From the plan's start, as on the chart's axis.
Hour = Annotated[float, Field(ge=-48 * MAX_DAYS, le=48 * MAX_DAYS)]


class _Dragged(Frozen):
    call: str
    berth: Name | None = None
    position_m: Position | None = None
    cranes: int | None = None
    berthing_h: Hour | None = None
    opens_h: Hour | None = None
    closes_h: Hour | None = None


def read_drop(sent: Mapping[str, Any], problem: Problem) -> Drop:
    given = {name: sent[name] for name in _Dragged.model_fields if name in sent}
    try:
        one = _Dragged.model_validate(given)
    except ValidationError as error:
        raise InputError(*describe(error)) from None
    hours = (one.berthing_h, one.opens_h, one.closes_h)
    moments = (None if hour is None else problem.moment(hour) for hour in hours)
    return Drop(one.call, one.berth, one.position_m, one.cranes, *moments)


def foresee(draft: Proposal, sent: Mapping[str, Any]) -> dict[str, Any]:
    """The verdict, in words, and the boxes of the ships that would move."""
    from planner.replan import land

    terminal, constraints = draft.terminal, draft.assumptions.constraints
    try:
        drop = read_drop(sent, draft.problem)
        plan, _, cautions = land(terminal, draft.calls, constraints, draft.plan, draft.held, drop)
    except InputError as error:
        return {"verdict": "refused", "says": labelled(error.messages[0]), "boxes": []}
    timeline, lanes = Timeline(terminal, [plan]), lanes_of(terminal)
    change = difference(draft.plan, plan)
    call = next(one for one in plan.calls if one.key == drop.key)
    pushed = [one for one in change.effects if one.later_h and one.call is not call]
    later = sum(one.later_h > 0 for one in pushed)
    said = [*_where(call, drop, timeline), f"{change.vessel_hours:+z,.1f} vessel hours."]
    for number, when in ((later, "later"), (len(pushed) - later, "sooner")):
        if number:
            said.append(f"{count(number, 'other ship sails', 'other ships sail')} {when}.")
    if cautions:
        said += [labelled(cautions[0]), "“Plan the rest” may mend that."]
    return {
        "verdict": "caution" if cautions or later else "fits",
        "says": " ".join(said),
        "boxes": [
            {
                "key": one.key,
                "hours": (timeline.hour(one.work_starts), timeline.hour(one.departure)),
                "heights": lanes[one.berth].across(one.hull_m),
            }
            for one in (call, *(effect.call for effect in pushed))
        ],
    }


def _where(call: PlannedCall, drop: Drop, timeline: Timeline) -> Iterator[str]:
    opens, closes = call.receiving_opens or call.window_opens, call.cut_off or call.window_closes
    if (drop.opens or drop.closes) and opens and closes:
        yield f"{call.label}: receiving {timeline.period(opens, closes)}."
        yield f"It sails on {timeline.label(call.departure)}."
        return
    stay = timeline.period(call.work_starts, call.departure)
    yield f"{call.label}: {', '.join(filter(None, (call.berth, ships.place(call), stay)))}."
    if delay_h := hours_between(call.planned_berthing, call.work_starts):
        yield f"The gate delays it by {delay_h:,.1f} h."
