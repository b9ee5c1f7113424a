"""An announcement as an HTTP answer."""

from fastapi import Response

from app.announce.formats import FORMATS, Extension, file_name
from app.core.formats.announcement import Announcement


def download(announcement: Announcement, extension: Extension) -> Response:
    form = FORMATS[extension]
    disposition = f'attachment; filename="{file_name(announcement, extension)}"'
    return Response(
        form.write(announcement),
        media_type=form.media_type,
        headers={"Content-Disposition": disposition},
    )
