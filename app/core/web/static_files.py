"""The scripts, styles and pictures of the pages."""

from os import PathLike, stat_result
from pathlib import Path

from fastapi import Response
from fastapi.responses import FileResponse
from fastapi.staticfiles import StaticFiles
from starlette.types import Scope

FOR_GOOD = "max-age=31536000, immutable"
# Plotly fits in one. Each chunk is read in a thread, which must take turns with the busy ones.
CHUNK_BYTES = 2 * 2**20
# Python asks the Windows registry, which may call a script text/plain. No browser would run it.
MEDIA_TYPES = {
    ".css": "text/css; charset=utf-8",
    ".js": "text/javascript; charset=utf-8",
    ".svg": "image/svg+xml",
}


class TypedStaticFiles(StaticFiles):
    def file_response(
        self,
        full_path: str | PathLike[str],
        stat_result: stat_result,
        scope: Scope,
        status_code: int = 200,
    ) -> Response:
        response = super().file_response(full_path, stat_result, scope, status_code)
        if isinstance(response, FileResponse):
            response.chunk_size = CHUNK_BYTES
        # One script imports another by its plain address, which stays the same after an upgrade.
        versioned = scope["query_string"].startswith(b"v=")
        response.headers["cache-control"] = FOR_GOOD if versioned else "no-cache"
        if "content-type" in response.headers and (kind := MEDIA_TYPES.get(Path(full_path).suffix)):
            response.headers["content-type"] = kind
        return response
