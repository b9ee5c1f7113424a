"""Refuses a huge request before it fills the memory or the disk.

Starlette has such a limit too, but its refusal is bare text that does not say what the limit is.
"""

from starlette.datastructures import Headers
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from app.core.guards.addresses import is_open
from planner.intake import MAX_UPLOAD_BYTES, MB

# A form's encoding can make the largest file three times as long.
MAX_BODY_BYTES = 4 * MAX_UPLOAD_BYTES
# Where anyone may send without signing in, nothing is uploaded.
MAX_OPEN_BODY_BYTES = 64 * 1024


class BodyLimit:
    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)
        length = Headers(scope=scope).get("content-length", "")
        declared, received = int(length) if length.isdecimal() else 0, 0

        async def receive_within_limit() -> Message:
            nonlocal received
            _check(declared, scope["path"])
            message = await receive()
            received += len(message.get("body", b""))
            _check(received, scope["path"])
            return message

        return await self.app(scope, receive_within_limit, send)


def _check(size: int, path: str) -> None:
    if size > MAX_OPEN_BODY_BYTES and is_open(path):
        raise HTTPException(413, "That is too large for this form.")
    if size > MAX_BODY_BYTES:
        raise HTTPException(
            413, f"That is too large: the limit on a file is {MAX_UPLOAD_BYTES // MB} MB."
        )
