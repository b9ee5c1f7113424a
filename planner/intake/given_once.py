"""What a file writes once for several rows: a group's name, a day, or a ship."""

from itertools import pairwise

from planner.intake.context import Context
from planner.intake.joint_calls import way
from planner.intake.layout import Column
from planner.intake.ships import ship_key
from planner.intake.table import Row
from planner.intake.vocabulary import says_total

DITTO = frozenset({'"', "''", "〃", "”", "„", "-do-", "ditto", "idem", "同上", "상동"})


def fill_down(context: Context, rows: list[Row]) -> None:
    """Write it into each of those rows."""
    layout = context.layout
    if layout.own_names:
        return
    _fill_dittos(rows)
    _continue_calls(context, rows)
    if "direction" in layout.sources:
        _date_export_rows(context, rows)
    for column in _group_columns(context, rows):
        name = ""
        for row in rows:
            if cell := row.cells[column.index]:
                name = name if says_total(cell) else cell
            elif name and _is_member(context, row, column):
                row.cells[column.index] = name
                text = "Empty, so the value above is taken: it is given once for its group."
                context.schedule.assumed.add(text, row=row.number, column=column.name)


def _fill_dittos(rows: list[Row]) -> None:
    for above, row in pairwise(rows):
        if not DITTO.isdisjoint(row.cells):
            pairs = zip(above.cells, row.cells, strict=True)
            row.cells[:] = [upper if cell in DITTO else cell for upper, cell in pairs]


def _continue_calls(context: Context, rows: list[Row]) -> None:
    """A row with a voyage but no ship and no time goes on with the call above.

    That is what merged cells become in a CSV file.
    """
    layout = context.layout
    used = layout.used()
    shared = {i for i, names in used.items() if {"vessel", "eta", "terminal"} & set(names)}
    ship = layout.sources["vessel"][0].column.index
    for place, (above, row) in enumerate(pairwise(rows), 1):
        if row.cells[ship] or not above.cells[ship] or row.number != above.number + 1:
            continue
        own = any(layout.text(name, row) for name in ("voyage", "direction", "carrier"))
        apart = layout.text("eta", row) or any(
            layout.text(name, row) not in ("", layout.text(name, above))
            for name in ("terminal", "call_id", "imo", "berth", "etd", "loa_m")
        )
        if own and not apart and not row.lone_text and not any(map(says_total, row.cells)):
            for index in shared:
                row.cells[index] = above.cells[index]
            rows[place] = row._replace(carried=row.carried | shared)


def _date_export_rows(context: Context, rows: list[Row]) -> None:
    """An export row may have only an ETD, below the import row with the ETA."""
    layout = context.layout
    for above, row in pairwise(rows):
        ways = way(context, above), way(context, row)
        same = ship_key(layout.text("vessel", row)) == ship_key(layout.text("vessel", above)) != ""
        if ways == ("discharge", "load") and same and not layout.text("eta", row):
            for source in layout.sources["eta"]:
                for column in filter(None, (source.column, source.clock)):
                    row.cells[column.index] = above.cells[column.index]


def _group_columns(context: Context, rows: list[Row]) -> list[Column]:
    layout = context.layout
    eta, terminal, berth = (layout.source(name) for name in ("eta", "terminal", "berth"))
    likely = [source.column for source in (terminal, eta if eta and eta.clock else None) if source]
    # Elsewhere an empty cell is as likely to mean "none yet", so the signs must be stronger.
    asked = [layout.find(name) for name in context.options.where if layout.has(name)]
    asked += [source.column for source in layout.sources.get("ship_type", ())]
    ship = layout.sources["vessel"][0].column.index
    possible = [each for each in (*asked, *([berth.column] if berth else [])) if each.index < ship]
    return [
        column
        for column in {each.index: each for each in (*likely, *possible)}.values()
        if _names_groups(
            rows, column, strictly=column not in likely, is_berth=column not in (*likely, *asked)
        )
    ]


def _names_groups(rows: list[Row], column: Column, *, strictly: bool, is_berth: bool) -> bool:
    cells = [row.cells[column.index] for row in rows]
    if all(cells):
        return False
    cells = [cell for cell, row in zip(cells, rows, strict=True) if cell or not row.lone_text]
    if not cells or not cells[0] or any(one and one == other for one, other in pairwise(cells)):
        return False
    names = [cell for cell in cells if cell]
    if strictly and len(set(names)) < len(names):
        return False
    # Ships with no berth yet come last, and those of a group between two names.
    return not is_berth or any(other and not one for one, other in pairwise(cells))


def _is_member(context: Context, row: Row, column: Column) -> bool:
    layout = context.layout
    vessel, eta = layout.text("vessel", row), layout.sources["eta"][0]
    if column is eta.column:
        return bool(vessel and eta.clock and row.cells[eta.clock.index])
    return bool(vessel) and not row.lone_text and (not says_total(vessel) or bool(eta.text(row)))
