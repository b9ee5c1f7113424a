"""A terminal's link for trucking firms: making, replacing and revoking it, and what it shows."""

from typing import Annotated

from fastapi import APIRouter, Form, Request, Response

from app.core.errors import Conflict
from app.core.web.dependencies import Actor, Db
from app.core.web.templating import redirect, render, site_url
from app.publishing.queries import links
from app.publishing.queries.revisions import edition
from app.terminals.queries import get_terminal

router = APIRouter(prefix="/terminals/{terminal_id:int}/link")


@router.get("")
def link_page(request: Request, db: Db, terminal_id: int) -> Response:
    return render(
        request,
        "publishing/link.html",
        row=get_terminal(db, terminal_id),
        link=links.find_link(db, terminal_id),
        published=bool(edition(db, terminal_id)),
        site=site_url(request),
    )


@router.post("")
def make_link(
    db: Db, actor: Actor, terminal_id: int, seen: Annotated[str, Form()] = ""
) -> Response:
    _check_seen(db, terminal_id, seen)
    links.make_link(db, terminal_id, actor)
    return redirect(f"/terminals/{terminal_id}/link")


@router.post("/revoke")
def revoke_link(db: Db, terminal_id: int, seen: Annotated[str, Form()] = "") -> Response:
    _check_seen(db, terminal_id, seen)
    links.revoke_link(db, terminal_id)
    return redirect(f"/terminals/{terminal_id}/link")


@router.post("/eta")
def show_or_hide_etas(db: Db, terminal_id: int, show: Annotated[bool, Form()] = False) -> Response:
    links.get_link(db, terminal_id).show_eta = show
    return redirect(f"/terminals/{terminal_id}/link")


def _check_seen(db: Db, terminal_id: int, seen: str) -> None:
    """A page left open must not end a link that a colleague has since handed out."""
    link = links.find_link(db, terminal_id)
    if link and link.token != seen:
        raise Conflict(f"{link.created_by} has since made a link, and it stays. Reload to see it.")
