"""Which column each field comes from: by its name, checked against its values."""

import re
from collections.abc import Iterator, Mapping

from planner.intake.fits import fits, fits_a_guess, holds_directions, names_berths
from planner.intake.headings import ARRIVALS, DEPARTURES, WINDOW
from planner.intake.hull import find_ends
from planner.intake.layout import Column, Layout, Source
from planner.intake.vocabulary import key
from planner.model.call import OWN_PLAN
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
    "ship_type": ("ship_type",),
    "direction": ("direction",),
    # The terminal's own plan comes last, and so takes no column from another field.
    "etb": ("etb", "berthing", "atb"),
    "berth": ("berth",),
    "position_m": ("position_m",),
    "bow": (),
    "stern": (),
    "cranes": ("cranes",),
    "receiving_opens": ("receiving_opens",),
    "cut_off": ("cut_off",),
}
TIMES = ("eta", "etd", "latest_departure", "etb", *WINDOW)
# Whatever is wrong with one of these, the file is read.
UNNEEDED = frozenset({*OWN_PLAN, "bow", "stern", "ship_type", "direction"})
SHORT_NAMES = {"discharge": "discharge_teu", "load": "load_teu", "loa": "loa_m", "draft": "draft_m"}
# Fields whose next best column is asked when the best one's cell is empty, or always.
WITH_SPARES = ("eta", "voyage", "status", "etb")
# On a Korean terminal's berth list, "arrival" is the time alongside: the real one, or the planned.
ALONGSIDE = ("입항일시", "입항예정일시")
# How well a column's name fits a field.
BARE_DATE, NAMED, WEAK, GUESSED, CLOCK_ONLY = range(-1, 4)
Rank = tuple[float, ...]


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
            sources = _best_sources(name, layout, taken)
            taken |= {source.column.index for source in sources if not source.packing}
        if sources:
            layout.sources[name] = sources
    if "discharge_teu" in layout.sources or "load_teu" in layout.sources:
        layout.sources.pop("total", None)
    elif "total" not in chosen:
        _total_by_direction(layout, taken)
    if not chosen.keys() & {"bow", "stern", "position_m"} and (ends := find_ends(layout)):
        layout.sources["bow"], layout.sources["stern"] = ([Source(each)] for each in ends)
        layout.sources.pop("position_m", None)
    if "etb" not in chosen and "etb" not in layout.sources and "berth" in layout.sources:
        alongside = [c for name in ALONGSIDE for c in layout.columns if key(c.name) == name]
        if sources := [Source(column) for column in alongside if column.holds_dates]:
            layout.sources["etb"] = sources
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
    return meanings if len(meanings) > 1 and not holds_directions(column) else ()


def _chosen_source(name: str, column: Column, chosen: Mapping[str, Column | None]) -> Source:
    packing = _packing(column)
    if not packing and chosen.get("discharge_teu") is chosen.get("load_teu") is column:
        packing = ("discharge", "load") if any("/" in text for text in column.sample) else ()
    part = next((packing.index(each) for each in FIELDS[name] if each in packing), None)
    return Source(column) if part is None else Source(column, packing, part)


def _best_sources(name: str, layout: Layout, taken: set[int]) -> list[Source]:
    ranked = sorted(_candidates(name, layout), key=lambda each: each[0])
    # One column can be both the ETA and the ETB.
    free = [(rank, s) for rank, s in ranked if s.column.index not in taken or name == "etb"]
    if name == "draft_m" and free and free[0][0][0] == GUESSED:
        return [source for _, source in free]  # Fore and aft, or in and out: the deepest counts.
    spares = [source for rank, source in free[1:] if rank[0] < GUESSED and name in WITH_SPARES]
    if name in ("discharge_teu", "load_teu") and len(free) > 1 and free[0][0][0] == GUESSED:
        return []  # Each is probably a part of the volume.
    return [free[0][1], *spares] if free else []


def _candidates(name: str, layout: Layout) -> Iterator[tuple[Rank, Source]]:
    """Each column that could be this field, with its rank."""
    # In our own form only the ETB stands in for a named column: an empty cell is a slip.
    own = [each for each in layout.columns if key(each.name) == key(name)] if layout.plain else []
    if own and (name not in ("berth", "direction", "bow", "stern") or names_berths(own[0])):
        yield (NAMED,), Source(own[0])
        if name == "eta":
            yield from (((WEAK,), Source(each)) for each in layout.columns if each.name == "etb")
        return
    if name == "eta" and not any(each.holds_dates for each in layout.meaning(*ARRIVALS)):
        for column in layout.columns:
            if _is_bare(column, "date") and column.holds_dates:
                yield (BARE_DATE,), Source(column)
    for column in layout.columns:
        packing = _packing(column)
        if name == "eta" and _is_bare(column, "time") and column.holds_clock_times:
            yield from [((CLOCK_ONLY, len(ARRIVALS)), Source(column))] * column.holds_times
        for preference, meaning in enumerate(FIELDS[name]):
            if meaning in packing:
                rank = NAMED, preference, column.heading.doubt
                yield rank, Source(column, packing, packing.index(meaning))
            elif not packing and (level := _level(name, meaning, column)) is not None:
                yield _rank(name, level, preference, column), Source(column)


def _level(name: str, meaning: str, column: Column) -> int | None:
    heading = column.heading
    if meaning == "berth" and names_berths(column):
        return NAMED if heading.meanings else GUESSED
    if meaning == "direction" and holds_directions(column):  # Its values are proof enough.
        return NAMED if meaning in heading.meanings else WEAK
    if meaning in (*heading.meanings, heading.weak_meaning) and fits(meaning, column):
        return NAMED if meaning in heading.meanings else WEAK
    if meaning == heading.guess and fits_a_guess(meaning, column):
        return GUESSED
    if name == "eta" and meaning in (*heading.meanings, heading.guess) and column.holds_clock_times:
        return None if column.holds_small_numbers else CLOCK_ONLY
    return None


def _rank(name: str, level: int, preference: int, column: Column) -> Rank:
    if level in (WEAK, GUESSED) and name == "eta" == column.heading.guess and column.holds_dates:
        return NAMED, 0.5, level  # "Pilot ETA" is nearer to the ETA than "ETB" is.
    if level == GUESSED and name == "vessel" and "name" in column.heading.words:
        return WEAK, -1
    return level, preference, column.heading.doubt


def _is_bare(column: Column, qualifier: str) -> bool:
    heading = column.heading
    unknown = heading.meanings or heading.guess
    return not unknown and qualifier in heading.qualifiers <= {"date", "time", "planned"}


def _total_by_direction(layout: Layout, taken: set[int]) -> None:
    """Beside I and E, a bare "TEU" is each row's cargo, unless it is the ship's size."""
    vessel = layout.source("vessel")
    if "direction" not in layout.sources or "total" in layout.sources or vessel is None:
        return
    for column in layout.columns:
        bare = column.heading.words and column.heading.words <= {"teu", "amount"}
        varies = len(set(column.sample)) > len(set(vessel.column.sample))
        if bare and varies and column.figures and column.index not in taken:
            layout.sources["total"] = [Source(column)]
            return


def _unpack_only_beside_the_vessel(layout: Layout) -> None:
    """ "Vessel voyage" is just the voyage when the vessel has a column of its own."""
    vessel = layout.source("vessel")
    for name in ("voyage", "service"):
        for place, source in enumerate(layout.sources.get(name, ())):
            apart = vessel and source.packing[:1] == ("vessel",) and source.column != vessel.column
            if apart and not re.search(r"[/(]", source.column.name):
                layout.sources[name][place] = Source(source.column)


def _pair_dates_with_clocks(layout: Layout, chosen: Mapping[str, Column | None]) -> None:
    for name in TIMES:
        for place, source in enumerate(layout.sources.get(name, ())):
            by_hand = (name, place) == ("eta", 0) and "eta_time" in chosen
            clock = chosen["eta_time"] if by_hand else _clock_for(source.column, layout)
            layout.sources[name][place] = Source(source.column, clock=clock)
    if (eta := layout.source("eta")) and eta.clock:
        layout.sources["eta_time"] = [Source(eta.clock)]


def _clock_for(dates: Column, layout: Layout) -> Column | None:
    if dates.holds_clock_times:
        return None
    heading = dates.heading
    meanings = heading.meanings or ((heading.guess,) if heading.guess else ())
    kin = next((times for times in (ARRIVALS, DEPARTURES) if set(meanings) <= set(times)), ())
    namesakes = layout.meaning(*meanings) or layout.meaning(*kin)
    if heading.guess:
        namesakes = [each for each in layout.columns if each.heading.guess == heading.guess]
    if not meanings:
        namesakes += [each for each in layout.columns if each.heading.guess in ARRIVALS]
    # Of several, the one that follows the dates is theirs.
    namesakes.sort(key=lambda column: column.index != dates.index + 1)
    beside = [
        column
        for column in layout.columns[dates.index + 1 : dates.index + 2]
        if _is_bare(column, "time") or column.name.startswith("#") or column in layout.meaning(*kin)
    ]
    clocks = (each for each in (*namesakes, *beside) if each.holds_clock_times)
    return next((each for each in clocks if not _is_duration(each, meanings)), None)


def _is_duration(column: Column, meanings: tuple[str, ...]) -> bool:
    """14.50 is a time of day only under the dates' own name, and 14.5 never is."""
    if not column.holds_small_numbers:
        return False
    tenths = any(re.fullmatch(r"[1-9]\d*[.,]\d", text) for text in column.sample)
    return tenths or (bool(meanings) and column.heading.meanings not in ((), meanings))
