"""A call that a file lists twice. A ship that calls twice has two ETAs, and is no duplicate."""

from collections import Counter
from collections.abc import Iterable

from planner.intake.context import BadCell, Context
from planner.intake.schedule import quoted
from planner.intake.table import Row
from planner.model.call import Call
from planner.model.names import tidy_name


def distinct_calls(context: Context, read: Iterable[tuple[Row, Call]]) -> list[tuple[Row, Call]]:
    first: dict[tuple[object, ...], tuple[Row, Call]] = {}
    for row, call in read:
        earlier_row, earlier = first.setdefault(_identity(context, row, call), (row, call))
        if earlier_row is row:
            continue
        differences = [name for name, value in call if _differ(value, getattr(earlier, name))]
        if not differences:
            context.leave_out(row, f"a duplicate of row {earlier_row.number}.")
            continue
        text = (
            f"duplicate of the call in row {earlier_row.number}, "
            f"with another {', '.join(differences)}."
        )
        if context.layout.plain:
            which = f"call_id {quoted(call.call_id)}" if call.call_id else quoted(call.label)
            column = context.layout.column_name("call_id" if call.call_id else "vessel")
            context.refuse(row, BadCell(f"{which} is a {text} Keep one of them.", column))
        else:
            context.leave_out(row, f"a {text} The first is kept.")
    return _without_shared_ids(context, list(first.values()))


def _differ(one: object, other: object) -> bool:
    if isinstance(one, str) and isinstance(other, str):
        return tidy_name(one) != tidy_name(other)
    return one != other


def _identity(context: Context, row: Row, call: Call) -> tuple[object, ...]:
    vessel, voyage, call_id = map(tidy_name, (call.vessel, call.voyage, call.call_id or ""))
    if call_id and context.layout.plain:
        return (call_id,)
    if context.layout.plain:
        # Our form has no terminal column, so the service tells apart two stops in one port.
        return vessel, voyage, call.eta, tidy_name(call.service)
    terminal = context.layout.text("terminal", row)
    return terminal, vessel.casefold(), voyage, call_id or call.eta


def _without_shared_ids(context: Context, calls: list[tuple[Row, Call]]) -> list[tuple[Row, Call]]:
    """A number that different ships or voyages share cannot be the identity of either."""
    uses = Counter(call.call_id for _, call in calls)
    for place, (row, call) in enumerate(calls):
        if call.call_id and uses[call.call_id] > 1:
            text = (
                f"Different calls share {quoted(call.call_id)}, so it is not used as their call_id."
            )
            column = context.layout.column_name("call_id")
            context.schedule.assumed.add(text, row=row.number, column=column)
            calls[place] = row, call.model_copy(update={"call_id": None})
    return calls
