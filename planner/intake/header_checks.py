"""What a header lacks, repeats or leaves unread."""

from collections.abc import Mapping
from difflib import get_close_matches

from planner.intake.columns import FIELDS
from planner.intake.context import BadCell, Context
from planner.intake.header import Header
from planner.intake.schedule import listing
from planner.model.call import Call


def check_columns(
    context: Context, header: Header, row: int | None, mapping: Mapping[str, str]
) -> bool:
    """Report what the header lacks or leaves in doubt. False if no row can be read."""
    layout, faults = context.layout, context.schedule.faults
    needed = ["vessel", "eta"]
    if layout.plain:
        sides = [
            side
            for side in ("discharge", "load")
            if getattr(context.options, f"default_{side}") is None
        ]
        needed += [f"{side}_teu" for side in sides if not context.options.service_defaults]
    for name in needed:
        if name not in layout.sources:
            faults.add(
                f"No column is known to hold {name}. The columns are: {listing(header.names)}.",
                "map",
                row=row,
            )
    used = layout.used()
    for column, label in zip(layout.columns, header.labels, strict=True):
        twin = header.labels.index(label)
        if twin != column.index and label and twin in used and not mapping.keys() & set(used[twin]):
            remarks = faults if layout.plain else context.schedule.assumed
            then = "Remove or rename one." if layout.plain else "The first is read."
            remarks.add(f"Two columns have this name. {then}", "map", row=row, column=label)
        elif column.index not in used and column.sample:
            _mention_unused(context, column.index, mapping)
    readable = not faults
    _settle_berths(context, row)
    return readable


def _mention_unused(context: Context, index: int, mapping: Mapping[str, str]) -> None:
    layout, assumed = context.layout, context.schedule.assumed
    column = layout.columns[index]
    if layout.plain:
        near = get_close_matches(
            column.name.lower(), Call.model_fields.keys() - layout.sources, 1, 0.75
        )
        advice = f" Is it {near[0]}?" if near else ""
        assumed.add(f"This column is not read.{advice}", column=column.name)
        return
    for name in ("discharge_teu", "load_teu"):
        if column.heading.meanings == FIELDS[name] and name not in mapping:
            source = layout.source(name)
            why = (
                f"that is taken from {source.column.name} alone"
                if source
                else "it holds no figures"
            )
            assumed.add(f"Its name suggests {name}, but {why}.", "map", column=column.name)


def _settle_berths(context: Context, row: int | None) -> None:
    """Give each hours@ column its berth's own spelling."""
    sources = context.layout.sources
    for name in [name for name in sources if name.startswith("hours@")]:
        column = sources[name][0].column
        try:
            proper = "hours@" + context.berth_named(name.removeprefix("hours@"), column.name)
            if proper != name and proper in sources:
                raise BadCell(f"Another column is {proper} too.", column.name)
            sources[proper] = sources.pop(name)
        except BadCell as fault:
            if column.sample:
                context.schedule.faults.add(fault.text, row=row, column=column.name)
