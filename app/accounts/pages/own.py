"""One's own password and API tokens."""

from typing import Any

from fastapi import APIRouter, Request, Response

from app.accounts import credentials, queries
from app.accounts.pages.session import Me, ShortForm, check_password, signed_in, typed_password
from app.accounts.passwords import MIN_PASSWORD
from app.core.web.dependencies import Db
from app.core.web.forms import typed_text
from app.core.web.templating import redirect, render, site_url
from planner import InputError

router = APIRouter(prefix="/account")


@router.get("")
def own_account(request: Request, db: Db, me: Me) -> Response:
    return _page(request, db, me, changed="changed" in request.query_params)


@router.post("/password")
def change_password(request: Request, form: ShortForm, db: Db, me: Me) -> Response:
    password = typed_password(form)
    if not check_password(request, db, me.name, typed_password(form, "current")):
        return _page(request, db, me, {"current": "That is not your password."})
    if password != typed_password(form, "again"):
        return _page(request, db, me, {"again": "The two new passwords differ."})
    try:
        queries.set_password(db, me, password)
    except InputError as error:
        return _page(request, db, me, {"password": str(error)})
    return signed_in(request, db, me, "/account?changed")


@router.post("/tokens")
def make_token(request: Request, form: ShortForm, db: Db, me: Me) -> Response:
    try:
        secret = credentials.create_token(db, me, typed_text(form, "label"))
    except InputError as error:
        return _page(request, db, me, {"label": str(error)})
    response = _page(request, db, me, secret=secret)
    response.headers["Cache-Control"] = "no-store"
    return response


@router.post("/tokens/{token_id:int}/delete")
def revoke_token(db: Db, me: Me, token_id: int) -> Response:
    credentials.revoke_token(db, me, token_id)
    return redirect("/account")


def _page(
    request: Request, db: Db, me: Me, errors: dict[str, str] | None = None, **values: Any
) -> Response:
    context = {
        "me": me,
        "tokens": credentials.list_tokens(db, me),
        "site": site_url(request),
        "shortest": MIN_PASSWORD,
        "errors": errors or {},
        "changed": False,
        "secret": "",
    }
    return render(
        request, "accounts/own.html", context | values, status_code=422 if errors else 200
    )
