"""Every error as an answer that names its cause: JSON for programs, a page for people."""

import logging
from collections.abc import Mapping
from http import HTTPStatus
from typing import Any, cast

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from pydantic import ValidationError
from sqlalchemy.exc import IntegrityError, OperationalError
from sqlalchemy.exc import TimeoutError as NoFreeConnection
from sqlalchemy.orm.exc import ObjectDeletedError
from starlette.exceptions import HTTPException

from app.core.errors import Conflict, NotFound, TooMany
from app.core.tables.columns import storable
from app.core.web.api import Refusal
from app.core.web.templating import render
from planner import InputError
from planner.model import describe

TITLES = {
    400: "That request cannot be used",
    401: "Please sign in",
    403: "Not allowed",
    404: "Not found",
    409: "That cannot be done now",
    413: "Too large",
    422: "That input cannot be used",
    429: "Please wait",
    500: "Something went wrong",
    503: "Please try again",
}

OUTAGES = (OperationalError, NoFreeConnection)

log = logging.getLogger(__name__)


def refuse(request: Request, status: int, *messages: str) -> Response:
    lines = [storable(message) for message in messages]
    if request.scope["path"].startswith(("/api/", "/healthz", "/openapi.json")):
        body = Refusal(detail="\n".join(lines), messages=lines).model_dump_json()
        return Response(body, status, media_type="application/json")
    title = TITLES.get(status, HTTPStatus(status).phrase)
    values = {"title": title, "messages": lines, "status": status}
    return render(request, "error.html", values, status_code=status)


def database_away(request: Request, error: Exception) -> Response:
    log.error("The database does not answer: %s", getattr(error, "orig", error))
    return refuse(request, 503, "The database does not answer. Try again in a moment.")


def handle_errors(app: FastAPI) -> None:
    @app.exception_handler(InputError)
    def bad_input(request: Request, error: InputError) -> Response:
        return refuse(request, 422, *error.messages)

    @app.exception_handler(RequestValidationError)
    def bad_request(request: Request, error: RequestValidationError) -> Response:
        if any(fault["loc"][0] == "path" for fault in error.errors()):
            return refuse(request, 404, _nothing_at(request))
        return refuse(request, 422, *_request_faults(error))

    @app.exception_handler(NotFound)
    def not_found(request: Request, error: NotFound) -> Response:
        return refuse(request, 404, str(error))

    @app.exception_handler(Conflict)
    def conflict(request: Request, error: Conflict) -> Response:
        return refuse(request, 409, str(error))

    @app.exception_handler(IntegrityError)
    @app.exception_handler(ObjectDeletedError)
    def overtaken(request: Request, error: Exception) -> Response:
        log.warning("%s %s was overtaken: %s", request.method, request.url.path, type(error))
        return refuse(request, 409, "Someone changed or deleted this just now. Reload it.")

    @app.exception_handler(TooMany)
    def too_many(request: Request, error: TooMany) -> Response:
        response = refuse(request, 429, str(error))
        response.headers["Retry-After"] = str(error.retry_after_s)
        return response

    for outage in OUTAGES:
        app.add_exception_handler(outage, database_away)

    @app.exception_handler(HTTPException)
    def http_error(request: Request, error: HTTPException) -> Response:
        unrouted = error.detail == HTTPStatus.NOT_FOUND.phrase
        message = _nothing_at(request) if unrouted else str(error.detail)
        response = refuse(request, error.status_code, message)
        response.headers.update(error.headers or {})
        return response

    @app.exception_handler(Exception)
    def fault(request: Request, _error: Exception) -> Response:
        return refuse(request, 500, "This is a fault in Quaygate. The server's log has the cause.")


def _nothing_at(request: Request) -> str:
    return f"There is nothing at {request.url.path:.200}."


def _request_faults(error: RequestValidationError) -> list[str]:
    faults = RequestValidationError([_as_the_client_sent_it(fault) for fault in error.errors()])
    # FastAPI's error lists its faults just as pydantic's does.
    return describe(cast(ValidationError, faults))


def _as_the_client_sent_it(fault: Mapping[str, Any]) -> dict[str, Any]:
    """FastAPI puts "body" or "query" before a field's name, which the client never wrote."""
    source, *field = fault["loc"]
    if fault["type"] == "json_invalid":
        message = f"is not JSON ({fault['ctx']['error']}, at character {field[0] + 1})"
    elif isinstance(fault["input"], bytes):
        message = "must be JSON, sent with Content-Type: application/json"
    else:
        return {**fault, "loc": field or [source]}
    return {"type": "value_error", "loc": [source], "msg": message}
