"""The files that an announcement can be downloaded as."""

import re
import unicodedata
from collections.abc import Callable
from typing import Any, Literal, NamedTuple

from app.announce.calendar import write_ics
from app.announce.sheets import write_csv, write_xlsx
from app.core.formats.announcement import Announcement
from app.core.formats.bulletin import Notice

Extension = Literal["csv", "xlsx", "ics", "json"]
# A calendar is of use only whole.
NoticeExtension = Literal["csv", "xlsx", "json"]


class Format(NamedTuple):
    label: str
    media_type: str
    write: Callable[[Announcement], bytes]


def write_json(announcement: Announcement) -> bytes:
    return announcement.model_dump_json(indent=2).encode()


FORMATS: dict[Extension, Format] = {
    "xlsx": Format(
        "Excel", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", write_xlsx
    ),
    "csv": Format("CSV", "text/csv", write_csv),
    "ics": Format("Calendar", "text/calendar", write_ics),
    "json": Format("JSON", "application/json", write_json),
}


def documented(*extensions: Extension) -> dict[int | str, dict[str, Any]]:
    """A route's `responses`, if it answers with files of these kinds."""
    return {200: {"content": {FORMATS[extension].media_type: {} for extension in extensions}}}


def name_parts(text: str) -> list[str]:
    plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    return re.findall(r"[a-z0-9]+", plain.lower()[:60])


def file_name(announcement: Announcement, extension: Extension) -> str:
    """`north-quay-windows-2027-01-04.csv`: safe in a header and on any file system."""
    terminal = name_parts(announcement.terminal)
    if isinstance(announcement, Notice):
        return "-".join([*terminal, f"changes-{announcement.issued:%Y-%m-%d-%H%M}.{extension}"])
    first_cut_off = [f"{window.cut_off:%Y-%m-%d}" for window in announcement.windows[:1]]
    return "-".join([*terminal, "windows", *first_cut_off]) + f".{extension}"
