"""Numbering a terminal's hours, for a gate log's totals."""

from datetime import datetime

from planner.model.terminal import Terminal


def hour_number(terminal: Terminal, moment: datetime) -> int:
    """Its hours begin with those of the local clock, also where that is half an hour off UTC."""
    local = terminal.local(moment)
    return int(local.replace(minute=0, second=0).timestamp() // 3600)


def hour_start(terminal: Terminal, number: int) -> datetime:
    moment = datetime.fromtimestamp(3600 * number + 3599, terminal.tz)
    return terminal.local(moment).replace(minute=0, second=0)
