"""The berth-only problem for OR-Tools CP-SAT.

Each ship has an optional interval at each berth that takes it. A cumulative constraint over all
berths is redundant but propagates better, and the solver is given the fixed plan to start from.
"""

from ortools.sat.python import cp_model

from benchmarks.cases import NOT_ALLOWED, Case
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

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = workers
    solver.parameters.random_seed = seed
    found = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return float(solver.objective_value) if found else None
