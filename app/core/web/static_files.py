"""The scripts, styles and pictures of the pages."""

from os import PathLike
from pathlib import Path
from typing import Any

from fastapi import Response
from fastapi.staticfiles import StaticFiles

# Python asks the Windows registry, which may call a script text/plain. No browser would run it.
MEDIA_TYPES = {
    ".css": "text/css; charset=utf-8",
    ".js": "text/javascript; charset=utf-8",
    ".svg": "image/svg+xml",
}


class TypedStaticFiles(StaticFiles):
    def file_response(self, full_path: str | PathLike[str], *args: Any, **kwargs: Any) -> Response:
        response = super().file_response(full_path, *args, **kwargs)
        if "content-type" in response.headers and (kind := MEDIA_TYPES.get(Path(full_path).suffix)):
            response.headers["content-type"] = kind
        return response
