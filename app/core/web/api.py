"""What the API's routers share."""

from typing import Annotated, Any, get_args

from fastapi import APIRouter, Depends, Path
from fastapi.security import HTTPBearer
from pydantic import BaseModel, Field

from planner.model import Mode

PREFIX = "/api/v1"


class Refusal(BaseModel):
    """Why a request was not carried out."""

    detail: str = Field(description="All of the messages, one a line.")
    messages: list[str] = Field(description="One for each fault. It names the field, row or rule.")


_REFUSALS: dict[int | str, dict[str, Any]] = {
    status: {"model": Refusal, "description": description}
    for status, description in {
        400: "The body cannot be parsed, or the Host header is not this server's.",
        401: "There are accounts, and the request has no valid token.",
        403: "The account's role does not allow it, or another site sent it.",
        404: "There is no such thing.",
        409: "It is not in the state that the request assumes.",
        413: "The request is too large.",
        422: "The input is wrong. Nothing was saved.",
        429: "Too much is waiting for a worker. See the Retry-After header.",
        503: "The database does not answer.",
    }.items()
}


# This only describes the token in OpenAPI. app.accounts.guard checks it.
_TOKEN = HTTPBearer(
    scheme_name="token", description="Needed once an account exists.", auto_error=False
)


def api_router(tag: str) -> APIRouter:
    return APIRouter(prefix=PREFIX, tags=[tag], responses=_REFUSALS, dependencies=[Depends(_TOKEN)])


ModeName = Annotated[str, Path(json_schema_extra={"enum": list(get_args(Mode))})]
