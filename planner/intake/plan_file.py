"""A plan file: JSON, of which the decisions are read."""

from pydantic import ValidationError

from planner.intake.code_fence import refuse_a_code_fence
from planner.intake.encoding import decode
from planner.intake.limits import check_size
from planner.model.errors import InputError, about, describe
from planner.model.plan import Decisions


def read_decisions(data: bytes, name: str) -> Decisions:
    with about(name):
        check_size(data)
        text, guessed_page = decode(data)
        if guessed_page:
            raise InputError("A plan is JSON text in UTF-8, and this is not.")
        try:
            return Decisions.model_validate_json(text)
        except ValidationError as error:
            refuse_a_code_fence(text)
            raise InputError(*describe(error)) from None
