"""The one check before every route, so that a new route is closed without anyone's remembering."""

from collections.abc import Callable
from urllib.parse import urlencode

from fastapi import Request, Response
from fastapi.concurrency import run_in_threadpool
from starlette.types import ASGIApp, Receive, Scope, Send

from app.accounts import credentials, queries, roles
from app.core.guards.addresses import READING, SIGN_IN, is_open
from app.core.guards.sites import Site, as_address
from app.core.services import Services
from app.core.tables.accounts import ROLES, AccountRow
from app.core.web.refusals import OUTAGES, database_away, refuse
from app.core.web.templating import redirect

COOKIE = "quaygate_session"
# The router would crash on an id of thousands of digits, which Python refuses to read.
MAX_PATH = 2000


class Guard:
    """Leaves the account in `request.state.user`. While there are no accounts, that is None."""

    def __init__(self, app: ASGIApp, get_services: Callable[[], Services]) -> None:
        services = get_services()
        self.app, self._database, self._site = app, services.database, Site(services.settings)
        # The last account cannot be removed, so once this is true it stays true.
        self._needs_account = self._site.shared

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            return await self.app(scope, receive, send)
        if scope["type"] == "websocket":
            return await send({"type": "websocket.close"})
        request = Request(scope)
        request.state.user = None
        refusal = self._check_address(request)
        if refusal is None and not is_open(scope["path"]):
            try:
                refusal = await run_in_threadpool(self._check_account, request)
            except OUTAGES as error:
                refusal = database_away(request, error)
        return await (refusal or self.app)(scope, receive, send)

    def _check_address(self, request: Request) -> Response | None:
        host = request.headers.get("host", "")
        if not self._site.is_called(host):
            return refuse(
                request,
                400,
                f"This server does not answer to the name {host!r:.100}. If that is its address, "
                "set QUAYGATE_PUBLIC_URL or QUAYGATE_ALLOWED_HOSTS.",
            )
        if len(request.scope["path"]) > MAX_PATH:
            return refuse(request, 404, "There is nothing at so long an address.")
        if self._site.is_over_tls(host):
            request.scope["scheme"] = "https"
        if request.method not in READING and self._site.is_cross_site(request.headers):
            return refuse(request, 403, "Another site sent this request, so nothing was changed.")
        return None

    def _check_account(self, request: Request) -> Response | None:
        with self._database.session() as db:
            self._needs_account = self._needs_account or queries.any_account(db)
            if not self._needs_account:
                return _only_from_here(request)
            if token := _bearer_token(request):
                user = credentials.account_of_token(db, token)
            else:
                user = credentials.account_of_session(db, request.cookies.get(COOKIE, ""))
        if user is None:
            return _ask_to_sign_in(request)
        request.state.user = user
        if token and roles.is_about_accounts(request.scope["path"]):
            return refuse(request, 403, "An API token cannot manage accounts. Sign in to do that.")
        return _check_role(request, user)


def _bearer_token(request: Request) -> str:
    scheme, _, token = request.headers.get("authorization", "").partition(" ")
    return token.strip() if scheme.lower() == "bearer" else ""


def _only_from_here(request: Request) -> Response | None:
    """A proxy on this machine may pass on the whole network's requests."""
    client = as_address(request.client.host) if request.client else None
    if client is None or client.is_loopback:
        return None
    return refuse(
        request,
        403,
        "Quaygate serves other machines only once it has an account. On the server, run: "
        "quaygate account add NAME",
    )


def _ask_to_sign_in(request: Request) -> Response:
    path, query = request.scope["path"], request.scope["query_string"].decode("latin-1")
    # A script's request must fail, or it would take the sign-in page for its answer.
    if request.method == "GET" and "text/html" in request.headers.get("accept", ""):
        wanted = f"{path}?{query}" if query else path
        return redirect(SIGN_IN + ("" if wanted == "/" else f"?{urlencode({'next': wanted})}"))
    if _bearer_token(request):
        message = "That API token is not valid. It may have been revoked."
    elif path.startswith("/api/"):
        message = "Send an API token, in the header Authorization: Bearer TOKEN."
    else:
        message = "You are not signed in, or your session has ended. Nothing was changed."
    response = refuse(request, 401, message)
    response.headers["WWW-Authenticate"] = "Bearer"
    return response


def _check_role(request: Request, user: AccountRow) -> Response | None:
    needed = roles.role_needed(request.method, request.scope["path"])
    if ROLES.index(user.role) >= ROLES.index(needed):
        return None
    return refuse(
        request, 403, f"That needs the role {needed}, and {user.name} has the role {user.role}."
    )
