"""Names and times as a dispatcher reads them."""

import re
from datetime import datetime
from zoneinfo import ZoneInfo

_BREAKS_AND_CONTROLS = re.compile(r"[\s\x00-\x1f\x7f-\x9f]+")


def one_line(text: str) -> str:
    return _BREAKS_AND_CONTROLS.sub(" ", text).strip()


def offset_note(moment: datetime, timezone: str) -> str:
    """` UTC+01:00` in the hour that the clocks repeat, when the time alone is ambiguous."""
    local = moment.astimezone(ZoneInfo(timezone))
    if local.utcoffset() == local.replace(fold=1 - local.fold).utcoffset():
        return ""
    offset = f"{local:%z}"
    return f" UTC{offset[:3]}:{offset[3:]}"


def clock_time(moment: datetime, timezone: str) -> str:
    """`Mon 4 Jan 08:00`, on the terminal's clock."""
    local = moment.astimezone(ZoneInfo(timezone))
    return local.strftime(f"%a {local.day} %b %H:%M") + offset_note(local, timezone)
