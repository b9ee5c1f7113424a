"""What a header lacks or repeats."""

from collections.abc import Mapping

from planner.intake.columns import UNNEEDED
from planner.intake.context import BadCell, Context
from planner.intake.fits import holds_names
from planner.intake.header import Header
from planner.intake.headings import DEPARTURES, WINDOW
from planner.intake.layout import Column, Layout
from planner.intake.remarks import listing, map_cure
from planner.intake.unused import account_for_columns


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
            _ask_for(name, context, row)
    used = layout.used()
    for column, label in zip(layout.columns, header.labels, strict=True):
        twin = header.labels.index(label)
        if twin != column.index and label and twin in used and not mapping.keys() & set(used[twin]):
            strict = layout.plain and not set(used[twin]) <= UNNEEDED
            remarks = faults if strict else context.schedule.assumed
            then = "Remove or rename one." if strict else "The first is read."
            remarks.add(f"Two columns have this name. {then}", "map", row=row, column=label)
    readable = not faults
    _settle_berths(context, row)
    account_for_columns(context, mapping)
    return readable


def _ask_for(name: str, context: Context, row: int | None) -> None:
    layout = context.layout
    likely = _likeliest(name, layout)
    text = f"No column is known to hold {name}."
    text += f" It may be {listing([likely.name])}." if likely else ""
    text += f" The columns are: {listing(column.name for column in layout.columns)}."
    way = "map" if name in ("vessel", "eta") else f"default_{name.removesuffix('_teu')}"
    context.schedule.faults.add(text, map_cure(name, likely.name) if likely else way, row=row)


def _likeliest(name: str, layout: Layout) -> Column | None:
    """By its values, since no name gave it away."""
    used = layout.used()
    free = [column for column in layout.columns if column.index not in used and column.sample]
    if name == "eta":
        others = {*DEPARTURES, *WINDOW, "elsewhere", "another_thing"}
        dated = [each for each in free if each.holds_dates and not each.heading.words & others]
        return max(dated, key=lambda each: each.holds_times, default=None)
    unknown = [column for column in free if not column.heading.meanings]
    if name != "vessel":
        whole = (each for each in unknown if len(each.figures) == len(each.sample))
        return next((each for each in whole if not each.holds_dates), None)
    named = [
        each for each in unknown if holds_names(each) and "elsewhere" not in each.heading.words
    ]
    # A ship's name changes from row to row, and has no figures in it as a code has.
    named = [each for each in named if len(set(each.sample)) > min(1, len(each.sample) - 1)]
    best = max(named, key=_likeness_to_ships, default=None)
    signs = [each for each in layout.meaning("call_sign", "imo") if each.sample]
    if signs and not (best and "vessel" in best.heading.words):
        return (
            best if best and _likeness_to_ships(best)[1] >= len(set(signs[0].sample)) else signs[0]
        )
    return best


def _likeness_to_ships(column: Column) -> tuple[bool, int, int]:
    names = {text for text in column.sample if sum(map(str.isdigit, text)) < len(text) / 3}
    words = column.heading.words
    return (
        "vessel" in words and "another_thing" not in words,
        len(names),
        sum(" " in n for n in names),
    )


def _settle_berths(context: Context, row: int | None) -> None:
    """Give each hours@ column its berth's own spelling."""
    sources, schedule = context.layout.sources, context.schedule
    for name in [name for name in sources if name.startswith("hours@")]:
        column = sources[name][0].column
        try:
            proper = "hours@" + context.berth_named(name.removeprefix("hours@"), column.name)
        except BadCell as fault:
            if not context.layout.plain:
                del sources[name]
            if column.sample:
                remarks = schedule.faults if context.layout.plain else schedule.assumed
                remarks.add(fault.text, row=row, column=column.name)
            continue
        if proper == name or proper not in sources:
            sources[proper] = sources.pop(name)
        elif column.sample:
            schedule.faults.add(f"Another column is {proper} too.", row=row, column=column.name)
