"""What the account pages share: who is asking, and the cookie that says so."""

from datetime import timedelta
from typing import Annotated

from fastapi import Depends, Request, Response
from sqlalchemy.orm import Session
from starlette.datastructures import FormData

from app.accounts import credentials
from app.accounts.guard import COOKIE
from app.accounts.queries import get_account
from app.accounts.throttle import authenticate
from app.core.errors import NotFound
from app.core.tables.accounts import AccountRow
from app.core.web.dependencies import Db
from app.core.web.templating import redirect


def _me(request: Request, db: Db) -> AccountRow:
    if request.state.user is None:
        raise NotFound(
            "There are no accounts, so nobody signs in. To share Quaygate with a team, run: "
            "quaygate account add NAME"
        )
    return get_account(db, request.state.user.id)


async def _read_form(request: Request) -> FormData:
    # Anyone may send the sign-in form, so it gets none of the room that a terminal's form needs.
    return await request.form(max_files=0, max_fields=10, max_part_size=10_000)


Me = Annotated[AccountRow, Depends(_me)]
ShortForm = Annotated[FormData, Depends(_read_form)]


def typed_password(form: FormData, name: str = "password") -> str:
    """Spaces at its ends count."""
    return str(form.get(name, ""))


def check_password(request: Request, db: Session, name: str, password: str) -> AccountRow | None:
    return authenticate(db, name, password, request.client.host if request.client else "")


def signed_in(request: Request, db: Session, account: AccountRow, address: str) -> Response:
    """Go to `address` with a new session, in place of any that the browser had."""
    length = timedelta(hours=request.app.state.services.settings.session_hours)
    credentials.close_session(db, request.cookies.get(COOKIE, ""))
    response = redirect(address)
    response.set_cookie(
        COOKIE,
        credentials.open_session(db, account, length),
        max_age=max(1, round(length.total_seconds())),
        httponly=True,
        samesite="lax",
        secure=request.scope["scheme"] == "https",
    )
    return response
