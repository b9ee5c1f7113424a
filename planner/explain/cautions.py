"""What a planner should know of a plan, though it breaks no rule."""

from collections.abc import Iterator, Sequence

from planner.explain.gave_way import what_gave_way
from planner.explain.same_ship import twice_at_once
from planner.explain.wording import hours_from, listing
from planner.model.fields import SECOND_H
from planner.model.plan import PlannedCall
from planner.model.problem import Problem
from planner.pricing.tables import Records


def cautions(problem: Problem, choices: Records, calls: Sequence[PlannedCall]) -> tuple[str, ...]:
    return (
        *_assumptions(problem, choices),
        *twice_at_once(calls, repeating=problem.repeating),
        *_short_leads(problem, calls),
        *what_gave_way(problem),
    )


def _assumptions(problem: Problem, choices: Records) -> Iterator[str]:
    terminal = problem.terminal
    if terminal.tide and problem.repeating:
        yield "A repeating week ignores the tide. Plan these dates to take it into account."
    at_quay = (terminal.berths[berth].is_quay for berth in choices["berth"])
    if guessed := [
        c.label for c, is_so in zip(problem.calls, at_quay, strict=True) if is_so and not c.loa_m
    ]:
        yield (
            f"No length is given for {listing(guessed)}. The plan takes"
            f" {terminal.rules.default_loa_m:g} m."
        )


def _short_leads(problem: Problem, calls: Sequence[PlannedCall]) -> Iterator[str]:
    lead_h = problem.terminal.rules.cutoff_lead_h
    if short := [
        call.label
        for call in calls
        if call.lead_h is not None
        and call.window_closes
        and not call.phase
        and hours_from(call.window_closes, call.planned_berthing) < lead_h - SECOND_H
    ]:
        yield (
            f"The terminal's own cut-off is less than cutoff_lead_h ({lead_h:g} h) before berthing"
            f" for {listing(short)}. No ship waits for that."
        )
