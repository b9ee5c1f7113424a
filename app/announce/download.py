"""An announcement, or another file of a plan, as an HTTP answer."""

from datetime import datetime

from fastapi import Response

from app.announce.formats import FORMATS, Extension, file_name, name_parts
from app.core.formats.announcement import Announcement
from app.core.web.downloads import attachment


def download(announcement: Announcement, extension: Extension) -> Response:
    name = file_name(announcement, extension)
    return _as_file(FORMATS[extension].write(announcement), name, extension)


def _as_file(body: bytes, name: str, extension: Extension) -> Response:
    return Response(body, media_type=FORMATS[extension].media_type, headers=attachment(name))


def plan_file(
    body: bytes, extension: Extension, *, terminal: str, kind: str, start: datetime, edition: str
) -> Response:
    """Named like `north-quay-berths-2027-01-04-revision-2.csv`."""
    parts = [*name_parts(terminal), kind, f"{start:%Y-%m-%d}", *name_parts(edition)]
    return _as_file(body, f"{'-'.join(parts)}.{extension}", extension)
