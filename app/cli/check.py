"""`quaygate check`."""

import planner
from app.cli.files import (
    PlanFile,
    ScheduleFile,
    TerminalFile,
    load_calls,
    load_decisions,
    load_terminal,
)
from app.cli.messages import say
from app.cli.options import takes_read_options
from app.cli.output import AsJson, finish_with
from app.cli.surround import StaysOption, Surround
from planner.intake import ReadOptions
from planner.model import about


@takes_read_options
def check(
    schedule: ScheduleFile,
    terminal: TerminalFile,
    plan: PlanFile,
    surround: Surround = None,
    stays: StaysOption = None,
    as_json: AsJson = False,
    *,
    reading: ReadOptions,
) -> None:
    """Price a plan's decisions, and list the rules that it breaks."""
    site = load_terminal(terminal)
    calls = load_calls(schedule, site, reading)
    decisions = load_decisions(plan, surround=surround, stays=stays)
    with about(plan):
        checked = planner.check(site, calls, decisions)
    if (left_out := len(calls) - len(checked.calls)) and not checked.surround:
        say(f"warning: {left_out} calls outside the plan's period are left out.")
    finish_with(checked, as_json)
