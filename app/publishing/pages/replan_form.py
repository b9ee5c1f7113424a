"""The fields of Replan, and of Plan the rest."""

from pydantic import ValidationError
from starlette.datastructures import FormData

from app.core.formats.runs import ReplanOptions
from app.core.web.forms import FormError, as_text, errors_by_field, filled, typed_text
from app.core.web.typed_numbers import read_typed
from planner import Terminal

TYPED = ("now", "freeze_hours", "move_price", "seconds")


def shown_options(options: ReplanOptions, terminal: Terminal) -> dict[str, str]:
    return {name: as_text(getattr(options, name), terminal) for name in TYPED}


def typed_options(form: FormData) -> dict[str, str]:
    return {name: typed_text(form, name) for name in TYPED}


def read_options(form: FormData) -> ReplanOptions:
    values = filled(typed_options(form)) | {"keep_pins": "release_pins" not in form}
    try:
        return read_typed(ReplanOptions, values)
    except ValidationError as error:
        raise FormError(errors_by_field(error)) from None
