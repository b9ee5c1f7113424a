"""For load balancers and container health checks."""

from fastapi import APIRouter
from sqlalchemy import select

from app.api.common import Refusal
from app.dependencies import Db
from app.store.tables import TerminalRow

router = APIRouter(tags=["health"])


@router.get("/healthz", responses={503: {"model": Refusal, "description": "It does not."}})
def health(db: Db) -> dict[str, str]:
    """200 when the database answers."""
    db.execute(select(TerminalRow.id).limit(1))
    return {"status": "ok"}
