"""A plan file's names, as the terminal and the schedule spell them."""

from collections.abc import Sequence

from planner.model.call import Call
from planner.model.names import as_spelt_in
from planner.model.plan import Decision, Decisions
from planner.model.terminal import Terminal


def respelt(plan: Decisions, terminal: Terminal, calls: Sequence[Call]) -> Decisions:
    known = {
        "berth": dict.fromkeys(terminal.place_names),
        "zone": dict.fromkeys(zone.name for zone in terminal.zones),
    } | {
        field: dict.fromkeys(getattr(call, field) or "" for call in calls)
        for field in ("vessel", "voyage", "call_id")
    }

    def one(decision: Decision) -> Decision:
        given = {field: name for field in known if (name := getattr(decision, field))}
        names = {field: as_spelt_in(known[field], name) for field, name in given.items()}
        parts = tuple(
            part.model_copy(update={"zone": as_spelt_in(known["zone"], part.zone)})
            for part in decision.zones
        )
        return decision.model_copy(update={**names, "zones": parts})

    return plan.model_copy(update={"calls": tuple(map(one, plan.calls))})
