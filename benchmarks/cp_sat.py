"""The berth-only problem for OR-Tools CP-SAT.

Each ship has an optional interval at each berth that takes it. A cumulative constraint over all
berths is redundant but propagates better, and the solver is given the fixed plan to start from.
"""

from ortools.sat.python import cp_model

from benchmarks.cases import NOT_ALLOWED, Case
from benchmarks.quay_cases import QuayCase
from planner import solve


def solve_with_cp_sat(case: Case, seconds: float, workers: int, seed: int) -> float | None:
    instance, problem = case.instance, case.problem
    assert instance is not None
    first_come = {call.vessel: call for call in solve(problem, mode="fixed")["fixed"].calls}
    model = cp_model.CpModel()
    at_berth: list[list[cp_model.IntervalVar]] = [[] for _ in instance.opens]
    stays, costs = [], []
    for ship, row in enumerate(instance.hours.tolist()):
        arrival, deadline = int(instance.arrivals[ship]), int(instance.deadlines[ship])
        hours = {berth: time for berth, time in enumerate(row) if time < NOT_ALLOWED}
        start, end = (model.new_int_var(arrival, deadline, "") for _ in range(2))
        length = model.new_int_var_from_domain(
            cp_model.Domain.from_values(sorted(set(hours.values()))), ""
        )
        taken = {berth: model.new_bool_var("") for berth in hours}
        model.add_exactly_one(taken.values())
        model.add(length == sum(hours[berth] * there for berth, there in taken.items()))
        hint = first_come[f"S{ship + 1}"]
        for berth, there in taken.items():
            at_berth[berth].append(
                model.new_optional_fixed_size_interval_var(start, hours[berth], there, "")
            )
            model.add(start >= int(instance.opens[berth])).only_enforce_if(there)
            model.add(end <= int(instance.closes[berth])).only_enforce_if(there)
            model.add_hint(there, hint.berth == f"B{berth + 1}")
        begins, ends = round(problem.hour(hint.work_starts)), round(problem.hour(hint.departure))
        for variable, value in ((start, begins), (length, ends - begins), (end, ends)):
            model.add_hint(variable, value)
        stays.append(model.new_interval_var(start, length, end, ""))
        costs.append(int(instance.weights[ship]) * (end - arrival))
    for intervals in at_berth:
        model.add_no_overlap(intervals)
    model.add_cumulative(stays, [1] * len(stays), len(at_berth))
    model.minimize(sum(costs))
    return _least(model, seconds, workers, seed)


def quay_with_cp_sat(case: QuayCase, seconds: float, workers: int, seed: int) -> float | None:
    """Ships are boxes in time and metres that may not overlap, with a cumulative on the metres."""
    problem, length = case.problem, int(case.length)
    first_come = {call.vessel: call for call in solve(problem, mode="fixed")["fixed"].calls}
    # No better plan than the fixed one lets any ship wait longer than all do in it.
    most_wait = round(
        sum(problem.hour(c.work_starts) - problem.hour(c.eta) for c in first_come.values())
    )
    model = cp_model.CpModel()
    stays, hulls, costs = [], [], []
    for number, ship in enumerate(case.ships):
        arrival, handling, size = map(int, ship)
        start = model.new_int_var(arrival, arrival + most_wait, "")
        position = model.new_int_var(0, length - size, "")
        hint = first_come[f"S{number}"]
        model.add_hint(start, round(problem.hour(hint.work_starts)))
        model.add_hint(position, round(hint.position_m or 0))
        stays.append(model.new_fixed_size_interval_var(start, handling, ""))
        hulls.append(model.new_fixed_size_interval_var(position, size, ""))
        costs.append(start + handling - arrival)
    model.add_no_overlap_2d(stays, hulls)
    model.add_cumulative(stays, [int(ship.length) for ship in case.ships], length)
    model.minimize(sum(costs))
    return _least(model, seconds, workers, seed)


def _least(model: cp_model.CpModel, seconds: float, workers: int, seed: int) -> float | None:
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = workers
    solver.parameters.random_seed = seed
    found = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return float(solver.objective_value) if found else None
