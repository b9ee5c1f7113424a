"""Signing in and out."""

import logging
import re
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from app.accounts.credentials import close_session
from app.accounts.guard import COOKIE
from app.accounts.pages.session import ShortForm, check_password, signed_in, typed_password
from app.accounts.queries import any_account
from app.core.errors import TooMany
from app.core.guards.addresses import SIGN_IN
from app.core.web.dependencies import Db
from app.core.web.forms import typed_text
from app.core.web.templating import redirect, render

# A browser reads `//host` and `/\host` as another site, and skips tabs and line breaks in them.
_OWN_ADDRESS = re.compile(r"/(?!/)[^\\\x00-\x1f]*")

router = APIRouter()
log = logging.getLogger(__name__)


@router.get(SIGN_IN)
def sign_in_page(
    request: Request, db: Db, wanted: Annotated[str, Query(alias="next")] = "/"
) -> Response:
    return _page(request, wanted) if any_account(db) else redirect("/")


@router.post(SIGN_IN)
def sign_in(request: Request, form: ShortForm, db: Db) -> Response:
    name, wanted = typed_text(form, "name"), typed_text(form, "next")
    try:
        account = check_password(request, db, name, typed_password(form))
    except TooMany as error:
        response = _page(request, wanted, name, str(error), 429)
        response.headers["Retry-After"] = str(error.retry_after_s)
        return response
    if account is None:
        return _page(request, wanted, name, "That name and password do not match.", 401)
    log.info("%s signed in", account.name)
    return signed_in(request, db, account, wanted if _OWN_ADDRESS.fullmatch(wanted) else "/")


@router.post("/sign-out")
def sign_out(request: Request, db: Db) -> Response:
    close_session(db, request.cookies.get(COOKIE, ""))
    response = redirect(SIGN_IN)
    response.delete_cookie(COOKIE)
    return response


def _page(
    request: Request, wanted: str, name: str = "", fault: str = "", status_code: int = 200
) -> Response:
    values = {"wanted": wanted, "name": name, "fault": fault}
    return render(request, "accounts/sign_in.html", values, status_code=status_code)
