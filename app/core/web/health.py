"""For load balancers and container health checks."""

from fastapi import APIRouter
from sqlalchemy import select

from app.core.tables.terminals import TerminalRow
from app.core.web.api import Refusal
from app.core.web.dependencies import Db

router = APIRouter(tags=["health"])


@router.get("/healthz", responses={503: {"model": Refusal, "description": "It does not."}})
def health(db: Db) -> dict[str, str]:
    """200 when the database answers."""
    db.execute(select(TerminalRow.id).limit(1))
    return {"status": "ok"}
