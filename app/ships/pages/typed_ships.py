"""A table of ships as a form sends it. A cell is named `ships.ROW.COLUMN`."""

from itertools import count, takewhile

from pydantic import ValidationError
from starlette.datastructures import FormData

from app.core.web.forms import FormError, explain, filled, typed_text
from app.core.web.typed_numbers import read_typed
from planner.intake import Ship

Row = dict[str, str]
COLUMNS = ("name", "imo", "loa_m", "draft_m")


def typed_rows(form: FormData, *more: str) -> list[Row]:
    return [
        {column: typed_text(form, f"ships.{index}.{column}") for column in (*COLUMNS, *more)}
        for index in takewhile(lambda index: f"ships.{index}.name" in form, count())
    ]


def to_ships(rows: dict[int, Row]) -> dict[int, Ship]:
    """By row number. Raises `FormError`, with all the faults at once."""
    ships, errors = {}, {}
    for index, row in rows.items():
        try:
            ships[index] = read_typed(Ship, filled({column: row[column] for column in COLUMNS}))
        except ValidationError as error:
            for fault in error.errors():
                errors[f"ships.{index}.{(*fault['loc'], 'name')[0]}"] = explain(fault)
    if errors:
        raise FormError(errors)
    return ships
