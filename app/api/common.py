"""What the API's routers share."""

from typing import Any

from fastapi import APIRouter
from pydantic import BaseModel, Field

PREFIX = "/api/v1"


class Refusal(BaseModel):
    """Why a request was not carried out."""

    detail: str = Field(description="All of the messages, one a line.")
    messages: list[str] = Field(description="One for each fault. It names the field, row or rule.")


_REFUSALS: dict[int | str, dict[str, Any]] = {
    status: {"model": Refusal, "description": description}
    for status, description in {
        400: "The body cannot be parsed.",
        404: "There is no such thing.",
        409: "It is not in the state that the request assumes.",
        413: "The request is too large.",
        422: "The input is wrong. Nothing was saved.",
    }.items()
}


def api_router(tag: str) -> APIRouter:
    return APIRouter(prefix=PREFIX, tags=[tag], responses=_REFUSALS)
