"""Where the yard's blocks lie until the planner says otherwise: evenly behind the water."""

import math

from app.core.web.forms import fingerprint_of
from app.terminals.pages.typed_terminal import BY_BERTH, Row, TypedTerminal, amount

NEAREST_M, STEP_M = 400, 100
# Behind a quay, blocks stand in rows.
BLOCK_LENGTH_M, FIRST_ROW_M, ROW_M, LAST_ROW_M = 280, 250, 150, 700
USUAL_QUAY_M = 1000


def suggested(draft: TypedTerminal) -> list[Row]:
    """Each zone's `distances` and `opposite`."""
    berths, zones = draft.tables["berths"], len(draft.tables["zones"])

    def place(zone: int, berth: int) -> tuple[str, str]:
        if berths[berth]["kind"] == "quay":
            return _behind_quay(zone, zones, amount(berths[berth]["length_m"]) or USUAL_QUAY_M)
        facing = (2 * zone + 1) * len(berths) // (2 * zones)
        return str(NEAREST_M + STEP_M * abs(berth - facing)), ""

    rows = ([place(zone, berth) for berth in range(len(berths))] for zone in range(zones))
    return [
        {"distances": [away for away, _ in row], "opposite": [mark for _, mark in row]}
        for row in rows
    ]


def _behind_quay(zone: int, zones: int, length_m: float) -> tuple[str, str]:
    rows = math.ceil(zones / max(1, round(length_m / BLOCK_LENGTH_M)))
    column, row = divmod(zone, rows)
    mark_m = (column + 0.5) * length_m / math.ceil(zones / rows)
    step_m = min(ROW_M, (LAST_ROW_M - FIRST_ROW_M) // max(1, rows - 1))
    return str(FIRST_ROW_M + step_m * row), str(round(mark_m))


def lay_out(draft: TypedTerminal) -> None:
    for zone, places in zip(draft.tables["zones"], suggested(draft), strict=True):
        zone |= places


def is_untouched(draft: TypedTerminal) -> bool:
    return _places(draft) == suggested(draft)


def fingerprint(draft: TypedTerminal) -> str:
    """Changes when any zone is moved."""
    return fingerprint_of(_places(draft))


def _places(draft: TypedTerminal) -> list[Row]:
    return [{column: zone[column] for column in BY_BERTH} for zone in draft.tables["zones"]]
