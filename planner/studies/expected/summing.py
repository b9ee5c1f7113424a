"""From the random weeks to expected figures, and to savings that are paired week by week."""

from collections.abc import Mapping, Sequence

from planner.model.plan import Mode
from planner.model.problem import Problem
from planner.studies.expected.figures import Choice, Expected, Hours, Saving
from planner.studies.expected.weeks import Tried, estimate
from planner.studies.stress.outcome import Upsets


def sum_up(
    problem: Problem, tried: Mapping[Mode, Tried], upsets: Upsets, choice: Choice | None
) -> Expected:
    ours = tried["integrated"]
    return Expected(
        weeks=ours.weeks,
        truck_weeks=len(ours.truck_hours),
        eta_spread_h=upsets.eta_spread_h,
        handling_spread=upsets.handling_spread,
        late_ships=upsets.late_ships,
        plans={
            mode: Hours(
                vessel_hours=estimate(one.vessel_hours), truck_wait_hours=estimate(one.truck_hours)
            )
            for mode, one in tried.items()
        },
        savings={
            mode: _saving(problem, ours, theirs)
            for mode, theirs in tried.items()
            if mode != "integrated"
        },
        choice=choice,
    )


def saved(ours: Tried, theirs: Tried) -> Hours:
    return Hours(
        vessel_hours=estimate(theirs.vessel_hours - ours.vessel_hours),
        truck_wait_hours=estimate(theirs.truck_hours - ours.truck_hours),
    )


def _saving(problem: Problem, ours: Tried, theirs: Tried) -> Saving:
    by_call = (theirs.by_call - ours.by_call).mean(axis=0)
    guessed = {c.key for one in (ours, theirs) for c in one.plan.calls if c.loa_estimated}

    def on(chosen: Sequence[bool]) -> float:
        return round(float(by_call[list(chosen)].sum()), 3)

    return Saving(
        **dict(saved(ours, theirs)),
        at_the_gate_h=round(by_call.sum() - (theirs.without_trucks - ours.without_trucks), 3),
        # Work is as planned on average, and so is what distance adds to it.
        by_distance_h=round(
            theirs.plan.breakdown.farther_zone - ours.plan.breakdown.farther_zone, 3
        ),
        default_volumes_h=on([call.estimated for call in problem.calls]),
        estimated_lengths_h=on([key in guessed for key in problem.keys]),
    )
