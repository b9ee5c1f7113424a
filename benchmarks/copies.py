"""Large problems, made of copies of one week at one quay."""

from datetime import timedelta

from planner import make_problem
from planner.model.problem import Problem


def weeks_in_a_row(week: Problem, weeks: int) -> Problem:
    calls = [
        call.model_copy(
            update={"vessel": f"{call.vessel} {number}", "eta": call.eta + timedelta(weeks=number)}
        )
        for number in range(weeks)
        for call in week.calls
    ]
    return make_problem(week.terminal, calls)


def quays_in_a_row(week: Problem, quays: int, any_quay: bool) -> Problem:
    """Each quay has its own blocks and calls, and one gate has the lanes of all.

    With `any_quay` a ship may use another copy's quay too.
    """
    terminal, (quay,) = week.terminal, week.terminal.berths
    names = [f"{quay.name} {number}" for number in range(quays)]
    berths = tuple(quay.model_copy(update={"name": name, "sections": ()}) for name in names)
    zones = tuple(
        zone.model_copy(
            update={
                "name": f"{zone.name} {home}",
                "distance_m": {
                    name: zone.distance_m[quay.name] + abs(number - home) * (quay.length_m or 0)
                    for number, name in enumerate(names)
                },
                "opposite_m": dict.fromkeys(names, zone.opposite_m[quay.name]),
            }
        )
        for home in range(quays)
        for zone in terminal.zones
    )
    gate = terminal.gate.model_copy(
        update={
            "lanes": quays * terminal.gate.lanes,
            "other_trucks_per_week": quays * terminal.gate.other_trucks_per_week,
        }
    )
    calls = [
        call.model_copy(
            update={
                "vessel": f"{call.vessel} {number}",
                "allowed_berths": () if any_quay else (name,),
            }
        )
        for number, name in enumerate(names)
        for call in week.calls
    ]
    copies = terminal.model_copy(update={"berths": berths, "zones": zones, "gate": gate})
    return make_problem(copies, calls)
