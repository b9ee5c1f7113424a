"""The admin's pages: everyone's accounts."""

import logging
from typing import Any

from fastapi import APIRouter, Request, Response

from app.accounts import credentials, queries
from app.accounts.pages.session import Me, ShortForm, signed_in, typed_password
from app.accounts.passwords import MIN_PASSWORD
from app.accounts.throttle import forgive
from app.core.tables.accounts import AccountRow
from app.core.web.dependencies import Db
from app.core.web.forms import typed_text
from app.core.web.templating import redirect, render
from planner import InputError

router = APIRouter(prefix="/accounts")
log = logging.getLogger(__name__)


@router.get("")
def account_list(request: Request, db: Db, _me: Me) -> Response:
    return _list_page(request, db, {"name": "", "role": "planner"})


@router.post("")
def add_account(request: Request, form: ShortForm, db: Db, me: Me) -> Response:
    name, role = typed_text(form, "name"), typed_text(form, "role")
    try:
        account = queries.create_account(db, name, typed_password(form), role)
    except InputError as error:
        return _list_page(request, db, {"name": name, "role": role}, str(error))
    log.info("%s added %s, as %s", me.name, account.name, account.role)
    return redirect(f"/accounts#account-{account.id}")


@router.get("/{account_id:int}")
def account_page(request: Request, db: Db, _me: Me, account_id: int) -> Response:
    account = queries.get_account(db, account_id)
    return _account_page(request, db, account, changed="changed" in request.query_params)


@router.post("/{account_id:int}/role")
def change_role(form: ShortForm, db: Db, me: Me, account_id: int) -> Response:
    account = queries.get_account(db, account_id)
    queries.set_role(db, account, typed_text(form, "role"))
    log.info("%s gave %s the role %s", me.name, account.name, account.role)
    return redirect(f"/accounts#account-{account.id}" if me.role == "admin" else "/")


@router.post("/{account_id:int}/password")
def reset_password(request: Request, form: ShortForm, db: Db, me: Me, account_id: int) -> Response:
    account = queries.get_account(db, account_id)
    try:
        queries.set_password(db, account, typed_password(form))
    except InputError as error:
        return _account_page(request, db, account, fault=str(error))
    forgive(db, account)
    log.info("%s set the password of %s", me.name, account.name)
    address = f"/accounts/{account.id}?changed"
    return signed_in(request, db, me, address) if account is me else redirect(address)


@router.post("/{account_id:int}/tokens/{token_id:int}/delete")
def revoke_their_token(db: Db, _me: Me, account_id: int, token_id: int) -> Response:
    credentials.revoke_token(db, queries.get_account(db, account_id), token_id)
    return redirect(f"/accounts/{account_id}")


@router.post("/{account_id:int}/delete")
def remove_account(db: Db, me: Me, account_id: int) -> Response:
    account = queries.get_account(db, account_id)
    queries.delete_account(db, account)
    log.info("%s removed %s", me.name, account.name)
    return redirect("/accounts")


def _list_page(request: Request, db: Db, typed: dict[str, str], fault: str = "") -> Response:
    values = {"accounts": queries.list_accounts(db), "typed": typed}
    return _render(request, "accounts/list.html", fault, values)


def _account_page(
    request: Request, db: Db, account: AccountRow, fault: str = "", changed: bool = False
) -> Response:
    tokens = credentials.list_tokens(db, account)
    values = {"account": account, "tokens": tokens, "changed": changed}
    return _render(request, "accounts/one.html", fault, values)


def _render(request: Request, template: str, fault: str, values: dict[str, Any]) -> Response:
    status = 422 if fault else 200
    return render(request, template, values, status_code=status, fault=fault, shortest=MIN_PASSWORD)
