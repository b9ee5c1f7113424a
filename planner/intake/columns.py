"""Which column each field comes from: by its name, checked against its values."""

import re
from collections.abc import Iterator, Mapping

from planner.intake.headings import ARRIVALS, DEPARTURES
from planner.intake.layout import Column, Layout, Source
from planner.intake.vocabulary import key
from planner.model.errors import InputError

# Each field that can be mapped, with the meanings that can fill it, best first.
FIELDS: dict[str, tuple[str, ...]] = {
    "vessel": ("vessel",),
    "eta": ARRIVALS,
    "eta_time": (),
    "discharge_teu": ("discharge",),
    "load_teu": ("load",),
    "total": ("total",),
    "voyage": ("voyage_out", "voyage", "voyage_in"),
    "call_id": ("call_id",),
    "service": ("service",),
    "carrier": ("carrier",),
    "terminal": ("terminal",),
    "status": ("status",),
    "etd": DEPARTURES,
    "imo": ("imo",),
    "loa_m": ("loa_m",),
    "draft_m": ("draft_m",),
    "priority": ("priority",),
    "max_cranes": ("max_cranes",),
    "truck_share": ("truck_share",),
    "allowed_berths": ("allowed_berths",),
    "latest_departure": ("latest_departure",),
}
SHORT_NAMES = {"discharge": "discharge_teu", "load": "load_teu", "loa": "loa_m", "draft": "draft_m"}
# Fields whose next best column is asked when the best one's cell is empty, or always.
WITH_SPARES = ("eta", "voyage", "status")
NUMERIC = ("discharge", "load", "total", "loa_m", "draft_m", "priority", "max_cranes")


def field_named(name: str) -> str:
    name = SHORT_NAMES.get(name.lower(), name.lower())
    if name not in FIELDS:
        raise InputError(f"There is no field {name!r:.60} to map. They are: {', '.join(FIELDS)}.")
    return name


def assign_columns(layout: Layout, mapping: Mapping[str, str]) -> None:
    """Fill `layout.sources`. The planner's `mapping` goes before anything that a name suggests."""
    chosen = {name: layout.find(column) if column else None for name, column in mapping.items()}
    taken = {column.index for column in chosen.values() if column and not _packing(column)}
    for name in FIELDS:
        if name in chosen:
            sources = [_chosen_source(name, column, chosen)] if (column := chosen[name]) else []
        else:
            ranked = sorted(_candidates(name, layout), key=lambda each: each[0])
            free = [source for _, source in ranked if source.column.index not in taken]
            sources = free if name in WITH_SPARES else free[:1]
            taken |= {source.column.index for source in sources if not source.packing}
        if sources:
            layout.sources[name] = sources
    if "discharge_teu" in layout.sources or "load_teu" in layout.sources:
        layout.sources.pop("total", None)
    _unpack_only_beside_the_vessel(layout)
    _pair_dates_with_clocks(layout, chosen)
    for column in layout.columns:
        if berth := re.fullmatch(r"hours\s*@\s*(.+)", column.name, re.I):
            layout.sources[f"hours@{berth[1]}"] = [Source(column)]
        elif layout.plain and key(column.name) == "estimated":
            layout.sources["estimated"] = [Source(column)]


def _packing(column: Column) -> tuple[str, ...]:
    meanings = column.heading.meanings
    if meanings == ("total",) and any("/" in text for text in column.sample):
        return ("load", "discharge") if key(column.name).endswith("ld") else ("discharge", "load")
    return meanings if len(meanings) > 1 else ()


def _chosen_source(name: str, column: Column, chosen: Mapping[str, Column | None]) -> Source:
    packing = _packing(column)
    if not packing and chosen.get("discharge_teu") is chosen.get("load_teu") is column:
        packing = ("discharge", "load") if any("/" in text for text in column.sample) else ()
    part = next((packing.index(each) for each in FIELDS[name] if each in packing), None)
    return Source(column) if part is None else Source(column, packing, part)


def _candidates(name: str, layout: Layout) -> Iterator[tuple[tuple[int, ...], Source]]:
    """Each column that could be this field, with its rank."""
    # In our own form nothing stands in for a named column: an empty ETA is a slip to be reported.
    if layout.plain and (own := [each for each in layout.columns if key(each.name) == key(name)]):
        yield (0,), Source(own[0])
        return
    if name == "eta" and not any(each.holds_dates for each in layout.meaning(*ARRIVALS)):
        for column in layout.columns:
            if _is_bare(column, "date") and column.holds_dates:
                yield (-1,), Source(column)
    for column in layout.columns:
        heading, packing = column.heading, _packing(column)
        for preference, meaning in enumerate(FIELDS[name]):
            rank = int(meaning not in (packing or heading.meanings)), preference, heading.doubt
            named = not packing and meaning in (*heading.meanings, heading.weak_meaning)
            if meaning in packing:
                yield rank, Source(column, packing, packing.index(meaning))
            elif named and _fits(meaning, column):
                yield rank, Source(column)


def _is_bare(column: Column, qualifier: str) -> bool:
    heading = column.heading
    return not heading.meanings and qualifier in heading.qualifiers <= {"date", "time", "planned"}


def _fits(meaning: str, column: Column) -> bool:
    """False friends show in their values: a side, a voyage or an hour under a time's name."""
    sample = column.sample
    if meaning in ARRIVALS or meaning in DEPARTURES:
        certain = meaning in ("eta", "etb") or column.heading.qualifiers & {"date", "time"}
        return column.holds_dates or (bool(certain) and not column.holds_clock_times)
    if meaning in NUMERIC:
        figures = any(text[-1].isdigit() or text[0].isdigit() for text in sample)
        return not sample or (figures and not _holds_times(column))
    if meaning.startswith("voyage"):
        return not _holds_times(column)
    if meaning == "terminal":
        return not _holds_call_numbers(column)
    if meaning == "call_id" and column.heading.weak_meaning == meaning:
        return _holds_call_numbers(column)
    if meaning == "call_id" and key(column.name) != "callid":
        return 2 * len(set(sample)) >= len(sample) and any(re.search(r"\d", t) for t in sample)
    return True


def _holds_times(column: Column) -> bool:
    """Beyond doubt: 45000 can pass for a spreadsheet's day, and 12.50 for a time."""
    spelled = any(re.search(r"\d:\d|\d[-/]\w+[-/]\d", text) for text in column.sample)
    return spelled and (column.holds_dates or column.holds_clock_times)


def _holds_call_numbers(column: Column) -> bool:
    codes = [text for text in column.sample if re.fullmatch(r"[A-Z][A-Z\d]{3}-?\d{2,}", text)]
    return bool(codes) and len(set(codes)) >= 0.8 * len(column.sample)


def _unpack_only_beside_the_vessel(layout: Layout) -> None:
    """ "Vessel voyage" is just the voyage when the vessel has a column of its own."""
    vessel = layout.source("vessel")
    for name in ("voyage", "service"):
        for place, source in enumerate(layout.sources.get(name, ())):
            apart = vessel and source.packing[:1] == ("vessel",) and source.column != vessel.column
            if apart and not re.search(r"[/(]", source.column.name):
                layout.sources[name][place] = Source(source.column)


def _pair_dates_with_clocks(layout: Layout, chosen: Mapping[str, Column | None]) -> None:
    for name in ("eta", "etd", "latest_departure"):
        for place, source in enumerate(layout.sources.get(name, ())):
            by_hand = (name, place) == ("eta", 0) and "eta_time" in chosen
            clock = chosen["eta_time"] if by_hand else _clock_for(source.column, layout)
            layout.sources[name][place] = Source(source.column, clock=clock)
    if (eta := layout.source("eta")) and eta.clock:
        layout.sources["eta_time"] = [Source(eta.clock)]


def _clock_for(dates: Column, layout: Layout) -> Column | None:
    meanings = dates.heading.meanings
    kin = next((times for times in (ARRIVALS, DEPARTURES) if set(meanings) <= set(times)), ())
    namesakes = layout.meaning(*meanings) or layout.meaning(*kin)
    beside = [
        column
        for column in layout.columns[dates.index + 1 : dates.index + 2]
        if _is_bare(column, "time") or column.name.startswith("#") or column in layout.meaning(*kin)
    ]
    return next((each for each in (*namesakes, *beside) if each.holds_clock_times), None)
