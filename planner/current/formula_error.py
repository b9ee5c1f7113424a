"""How far the handling formula is from the stays in the file."""

from statistics import fmean
from typing import NamedTuple

from planner.current.stated import stated_of
from planner.explain.delays import quickest_h
from planner.model.call import Call
from planner.model.problem import Problem
from planner.model.stays import file_stay_h
from planner.pricing.quay.handling import handling_of


class StayFit(NamedTuple):
    calls: int
    file_h: float
    """The mean stay in the file."""
    formula_h: float
    error_h: float
    """The mean distance between the two, whichever is longer."""
    worst: tuple[Call, float, float]
    """With her stay in the file, and by the formula."""


def stay_fit(problem: Problem) -> StayFit | None:
    """The formula is taken at her stated berth or else her quickest, from the nearest zone."""
    terminal, found = problem.terminal, []
    for timed in problem.calls:
        call = Call.model_construct(
            None, **{name: getattr(timed, name) for name in Call.model_fields}
        )
        if stay_h := file_stay_h(terminal, call):
            if berth := stated_of(problem, call).berth:
                formula_h = handling_of(terminal, call, berth, cranes=call.cranes)
            else:
                formula_h = quickest_h(terminal, call, call.cranes)
            found.append((call, stay_h, formula_h))
    if not found:
        return None
    return StayFit(
        calls=len(found),
        file_h=fmean(stay_h for _, stay_h, _ in found),
        formula_h=fmean(formula_h for *_, formula_h in found),
        error_h=fmean(abs(stay_h - formula_h) for _, stay_h, formula_h in found),
        worst=max(found, key=lambda one: abs(one[1] - one[2])),
    )
