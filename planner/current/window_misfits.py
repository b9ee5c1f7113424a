"""The file's windows against the terminal's rules for a window."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from planner.current.misfit import Misfit, Offer, Table, ships
from planner.current.stated import due_h, stated_of, too_long_a_lead_h
from planner.explain.wording import figure
from planner.model.call import Call
from planner.model.plan import Plan
from planner.model.problem import Problem
from planner.pricing.gate.hours import lanes_between

# Fewer cut-offs than this that are all early may be chance.
A_HABIT = 3


class _Window(NamedTuple):
    """As the file states it, in hours from the start."""

    call: Call
    trucks: float
    opens: int | None
    closes: int | None
    berths: float
    leaves: float
    planned_opens: float | None
    """In the current plan."""


def window_misfits(problem: Problem, current: Plan) -> Iterator[Misfit]:
    planned, windows = {call.key: call for call in current.calls}, []
    for key, call, trucks in zip(problem.keys, problem.calls, problem.trucks, strict=True):
        said, made = stated_of(problem, call), planned[key]
        berths = due_h(problem, call) if call.etb else problem.hour(made.planned_berthing)
        leaves = berths + problem.hour(made.departure) - problem.hour(made.work_starts)
        opens = problem.hour(made.window_opens) if made.window_opens else None
        windows.append(_Window(call, trucks, said.opens, said.closes, berths, leaves, opens))
    yield from _leads(problem, windows)
    yield from _lengths(problem, windows)
    yield from _clock_hours(problem, windows)
    if lost := [
        one.call
        for one in windows
        if one.call.load_teu
        and one.call.receiving_opens
        and (one.opens is None or (one.closes is None and one.planned_opens != one.opens))
    ]:
        yield Misfit(
            f"The file's opening leaves no usable window for {ships(lost)}, so another was chosen.",
            advice="Check the dates.",
        )


def _leads(problem: Problem, windows: list[_Window]) -> Iterator[Misfit]:
    rules = problem.terminal.rules
    leads = [(one.berths - one.closes, one.call) for one in windows if one.closes is not None]
    if late := [call for hours, call in leads if hours < 0]:
        yield Misfit(
            f"The cut-off comes after the berthing for {ships(late)}. Work then waits for it.",
            advice="Check whether the cut-off or the berthing time is out of date.",
        )
    leads = [(hours, call) for hours, call in leads if hours >= 0]
    if not leads:
        return
    least = min(hours for hours, _ in leads)
    offer = Offer("rules", "cutoff_lead_h", rules.cutoff_lead_h, math.floor(least + 1e-6), "h")
    short = [call for hours, call in leads if hours < rules.cutoff_lead_h - 1e-6]
    if short:
        yield Misfit(
            f"The latest cut-off in the file is {figure(least)} h before berthing. "
            f"The setting does not fit {ships(short)}.",
            offer,
        )
    elif least >= too_long_a_lead_h(rules) and len(leads) >= A_HABIT:
        yield Misfit(
            f"Every cut-off in the file is at least {figure(least)} h before berthing.", offer
        )


def _lengths(problem: Problem, windows: list[_Window]) -> Iterator[Misfit]:
    rules, rate = problem.terminal.rules, problem.terminal.gate.trucks_per_lane_h
    open_hours, lengths, stays, rates = [], [], [], []
    for call, trucks, opens, closes, _, leaves, _ in windows:
        if opens is not None and closes is not None:
            lanes = lanes_between(problem, opens, closes)
            open_hours.append((int((lanes > 0).sum()), call))
            lengths.append((closes - opens, call))
            stays.append((math.ceil(leaves - 1e-6) - opens, call))
            rates.append((math.ceil(trucks / lanes.sum() - 1e-9) if lanes.any() else 0, call))
    if short := [(hours, call) for hours, call in open_hours if hours < rules.min_window_h]:
        least, calls = min(hours for hours, _ in short), [call for _, call in short]
        yield Misfit(
            f"The shortest window in the file has {least} h with the gate open. "
            f"The setting does not fit {ships(calls)}.",
            Offer("rules", "min_window_h", rules.min_window_h, least, "h") if least else None,
            "Check the gate's shifts and holidays.",
        )
    longest, stay = rules.max_window_h or math.inf, rules.max_stay_h
    yield from _beyond(lengths, longest, "Windows last up to {:,} h", "rules", "max_window_h", "h")
    yield from _beyond(stays, stay, "Exports stay up to {:,} h", "rules", "max_stay_h", "h")
    text = "A lane must serve up to {:,} trucks an hour"
    yield from _beyond(rates, rate, text, "gate", "trucks_per_lane_h")


def _beyond(
    values: list[tuple[int, Call]], limit: float, text: str, table: Table, key: str, unit: str = ""
) -> Iterator[Misfit]:
    """The values are rounded up, so they may pass a limit by less than 1."""
    if over := [(value, call) for value, call in values if value >= limit + 1]:
        most = max(value for value, _ in over)
        yield Misfit(
            f"{text.format(most)}, for {ships([call for _, call in over])}.",
            Offer(table, key, limit, most, unit),
        )


def _clock_hours(problem: Problem, windows: list[_Window]) -> Iterator[Misfit]:
    rules = problem.terminal.rules
    for key, verb, listed, hours in (
        ("opening_hours", "opens", rules.opening_hours, [one.opens for one in windows]),
        ("cutoff_hours", "closes", rules.cutoff_hours, [one.closes for one in windows]),
    ):
        clock = [None if hour is None else problem.moment(hour).hour for hour in hours]
        odd = [n for n, hour in enumerate(clock) if listed and hour not in (None, *listed)]
        if listed and odd:
            fits = tuple(sorted({*listed, *(hour for hour in clock if hour is not None)}))
            yield Misfit(
                f"Receiving {verb} at another hour for {ships([windows[n].call for n in odd])}.",
                Offer("rules", key, tuple(sorted(set(listed))), fits),
            )
