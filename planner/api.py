"""Planning and checking. Numba loads on first use, so that reading a file need not wait for it."""

from collections.abc import Callable, Sequence

from planner.model.call import Call
from planner.model.plan import Decisions, Mode, Plan
from planner.model.problem import Problem
from planner.model.settings import Progress, Search
from planner.model.terminal import Terminal


def solve(
    problem: Problem,
    search: Search | None = None,
    *,
    mode: Mode = "integrated",
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> dict[Mode, Plan]:
    """Plan in `mode`, and in the simpler modes that it starts from: integrated gives all three.

    The mode "current" gives only the plan that the calls themselves state.

    Both callbacks run in the caller's thread, many times a second. Once `should_stop` is true,
    the best plans so far are returned, one for each mode all the same.
    """
    from planner.search.solve import run

    if mode == "current":
        from planner.current.solve import plan_current

        tell, stop = on_progress or (lambda _: None), should_stop or (lambda: False)
        return {mode: plan_current(problem, search or Search(), tell, stop)}
    return run(problem, search or Search(), mode, on_progress, should_stop)


def check(terminal: Terminal, calls: Sequence[Call], decisions: Decisions) -> Plan:
    """Price a plan's decisions, and list the rules that they break.

    A plan that was made with stand-ins or with the file's stays says so, and is priced with them.
    """
    from planner.explain.check import check_decisions

    return check_decisions(terminal, calls, decisions, surrounded=_surrounded)


def _surrounded(problem: Problem) -> Problem:
    from planner.replan.stand_ins import surrounded

    return surrounded(problem)
