"""Which columns were taken and which were not, with a warning where that may be a mistake."""

from collections.abc import Mapping
from difflib import get_close_matches

from planner.intake.columns import FIELDS
from planner.intake.context import Context
from planner.intake.fits import POSSIBLE_M
from planner.intake.headings import ARRIVALS, DEPARTURES, WINDOW
from planner.intake.layout import Column, Layout
from planner.intake.remarks import listing, map_cure
from planner.intake.schedule import Columns
from planner.model.call import Call

MEASURES = {"draft_m": "a draft", "loa_m": "a length"}
# Where the figures of most ships lie. Under an unknown name, that is all there is to go by.
USUAL_M = {"draft_m": (4, 17), "loa_m": (80, 400)}
NAMED_ONLY = ("discharge_teu", "load_teu", "priority", "max_cranes", "imo")
# The berth plan's file adds these to the plain form. They are a plan's results, and no input.
RESULTS = ("zones", "note")
TIME_WORDS = frozenset({*ARRIVALS, *DEPARTURES, *WINDOW})


def account_for_columns(context: Context, mapping: Mapping[str, str]) -> None:
    layout, schedule = context.layout, context.schedule
    used = layout.used()
    # These are asked whether a call is cancelled, and for a missing year.
    consulted = layout.meaning("skipped", "year")
    unused = [each for each in layout.columns if each.index not in used and each not in consulted]
    taken = {
        name: tuple(" + ".join(c.name for c in (s.column, s.clock) if c) for s in sources)
        for name, sources in layout.sources.items()
        if name != "eta_time"
    }
    taken |= {each.heading.meanings[0]: (each.name,) for each in consulted}
    ignored = tuple(each.name for each in unused if each.sample or not each.name.startswith("#"))
    schedule.columns.append(Columns(context.name, taken, ignored))
    _mention_guesses(context, mapping)
    unused = [column for column in unused if column.sample]
    if layout.plain:
        results = RESULTS if "etb" in layout.sources else ()
        for column in (each for each in unused if each.name not in results):
            free = Call.model_fields.keys() - layout.sources
            near = get_close_matches(column.name.lower(), free, 1, 0.75)
            advice = f" Is it {near[0]}?" if near else ""
            schedule.assumed.add(f"This column is not read.{advice}", column=column.name)
        return
    for column in unused:
        _mention_named(context, column, mapping)
        _mention_measure(context, column)
    if times := [column.name for column in unused if _looks_like_a_time(column)]:
        many = len(times) > 1
        text = (
            "These columns look like times, and are" if many else "This looks like a time, and is"
        )
        text += f" not read: {listing(times, 8)}." if many else " not read."
        schedule.assumed.add(text, "map", column="" if many else times[0])


def _mention_guesses(context: Context, mapping: Mapping[str, str]) -> None:
    for name, sources in context.layout.sources.items():
        for column in (source.column for source in sources if name not in mapping):
            if column.heading.guess in FIELDS.get(name, ()):
                text = f"Read as {name}, by a part of its name and by its values."
                context.schedule.assumed.add(text, "map", column=column.name)


def _mention_named(context: Context, column: Column, mapping: Mapping[str, str]) -> None:
    heading = column.heading
    for name in NAMED_ONLY:
        source, (meaning,) = context.layout.source(name), FIELDS[name]
        # "Import 20" and "Reefer load" are parts of a volume.
        way = {"discharge": "in", "load": "out"}.get(meaning)
        part = way and not source and heading.words & {meaning, way} and column.figures
        if name in mapping or not (heading.meanings == (meaning,) or part):
            continue
        if source:
            why = f"that is taken from {source.column.name} alone"
        elif heading.meanings != (meaning,):
            why = "it may be only a part of that, so it is not read"
        else:
            why = f"it holds no {'IMO numbers' if name == 'imo' else 'figures'}, so it is not read"
        context.schedule.assumed.add(
            f"Its name suggests {name}, but {why}.", "map", column=column.name
        )


def _mention_measure(context: Context, column: Column) -> None:
    layout, words = context.layout, column.heading.words
    for name, what in MEASURES.items():
        if name not in words and not _could_be(name, column, layout):
            continue
        source = layout.source(name)
        text = f"This looks like {what}, and is not read."
        text += f" {name} is taken from {source.column.name}." if source else ""
        alone = name in words and not source and words <= {name, "vessel"}
        sure = alone and column.is_mostly_between(*POSSIBLE_M[name])
        way = map_cure(name, column.name) if sure else "map"
        context.schedule.assumed.add(text, way, column=column.name)


def _could_be(name: str, column: Column, layout: Layout) -> bool:
    heading = column.heading
    if name in layout.sources or heading.meanings or heading.words - {"vessel", "filler", "feet"}:
        return False
    decimals = name == "loa_m" or any(value % 1 for value in column.figures)
    return decimals and column.is_mostly_between(*USUAL_M[name])


def _looks_like_a_time(column: Column) -> bool:
    words = column.heading.words
    named = words & TIME_WORDS and (
        words & {"date", "time"} or words & {"eta", "etb", "etd", "ata"}
    )
    return (
        column.holds_times
        or bool(named and column.sample[0][0].isdigit())
        or bool(words & TIME_WORDS and column.holds_dates)
    )
