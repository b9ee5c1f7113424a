"""What every response tells the browser not to do."""

from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from app.core.guards.addresses import PUBLIC

# Plotly adds a style sheet of its own, and saves a chart as a picture through data: and blob:.
POLICY = (
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
    "object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)

_EVERYWHERE = {
    "Content-Security-Policy": POLICY,
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
}
# With no referrer at all, a browser would send our own forms with `Origin: null`.
_PRIVATE = _EVERYWHERE | {"Referrer-Policy": "same-origin", "Cache-Control": "private, no-cache"}
# The address is the secret.
_PUBLIC = _EVERYWHERE | {"Referrer-Policy": "no-referrer", "X-Robots-Tag": "noindex, nofollow"}


class SafeHeaders:
    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _headers_for(scope["path"]).items():
                    headers.setdefault(name, value)
            await send(message)

        await self.app(scope, receive, send_with_headers)


def _headers_for(path: str) -> dict[str, str]:
    if path.startswith("/static/"):
        return _EVERYWHERE
    return _PUBLIC if path.startswith(PUBLIC) else _PRIVATE
