"""Past calls. The schedule reader keeps one time of each kind, and a history may have two."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime, time

from planner.explain.wording import hours_from
from planner.intake.dates import parse_date
from planner.intake.headings import read_heading
from planner.intake.options import ReadOptions
from planner.intake.reader import examine_schedule
from planner.intake.remarks import Remarks, listing
from planner.intake.schedule import Schedule
from planner.intake.vocabulary import fold
from planner.model.call import Call
from planner.model.terminal import Terminal

# Beside a planned time, a bare "Arrival" is the real one.
REAL_TIMES = {"ata": ("ata", "arrival"), "atb": ("atb", "berthing"), "atd": ("atd", "departure")}
PLANNED_TIMES = ("eta", "etb", "etd")
FINISHED = re.compile(
    r"departed|sailed|closed|complete|finished|archived|desatracado|zarpado|abgefahren"
    r"|출항$|이안$|완료|已离|已離|离港$|離港$|出港済|完了"
)


@dataclass(frozen=True)
class PastCall:
    call: Call
    row: int
    times: Mapping[str, datetime]
    """Those of `PLANNED_TIMES` and `REAL_TIMES` that the file gives her."""
    berthed: datetime | None
    sailed: datetime | None
    finished: bool
    has_total: bool
    """Her discharge and load add up to the file's own figure, and not to a default."""

    @property
    def stay_h(self) -> float | None:
        hours = hours_from(self.berthed, self.sailed) if self.berthed and self.sailed else 0
        return hours if hours > 0 and self.finished else None

    @property
    def due(self) -> datetime:
        """The berthing that her window was set by."""
        return self.times.get("etb") or self.times.get("eta") or self.berthed or self.call.eta

    @property
    def teu(self) -> float:
        return self.call.discharge_teu + self.call.load_teu


@dataclass
class History:
    schedule: Schedule
    calls: list[PastCall] = field(default_factory=list)
    """In the order of time."""
    columns: dict[str, str] = field(default_factory=dict)
    """The column of each kind of time."""

    def with_calls(self, calls: tuple[Call, ...]) -> "History":
        """The same calls, with something added to them."""
        pairs = zip(self.calls, calls, strict=True)
        return replace(self, calls=[replace(past, call=call) for past, call in pairs])


def examine_history(
    data: bytes,
    name: str,
    terminal: Terminal,
    options: ReadOptions,
    remembered: Mapping[str, str] | None = None,
) -> History:
    """Faults are in the result's schedule. `options` may also map ata, atb and atd."""
    asked = {kind.lower(): column for kind, column in options.mapping.items()}
    real = {kind: asked.pop(kind) for kind in REAL_TIMES if kind in asked}
    options = options.model_copy(update={"mapping": asked})
    schedule = examine_schedule(data, name, terminal, options, remembered)
    if schedule.faults:
        return History(schedule)

    def read_as(**mapping: str) -> dict[int, Call]:
        """The calls by row, with another column in the place of a field."""
        kept = {k: v for k, v in schedule.corrections.items() if k != "eta_time"}
        again = {"mapping": kept | mapping, "skip_bad_rows": True, "start": None, "days": None}
        other = examine_schedule(data, name, terminal, options.model_copy(update=again))
        for fault in other.faults.all():
            schedule.faults.add(fault.text, *fault.ways, column=fault.column)
        return dict(zip(other.call_rows, other.calls, strict=True))

    columns = _time_columns(schedule, real)
    calls = dict(zip(schedule.call_rows, schedule.calls, strict=True))
    read: dict[str, dict[int, datetime]] = {}
    for kind, column in columns.items():
        if column == schedule.mapping.get("etd"):
            read[kind] = {row: call.etd for row, call in calls.items() if call.etd}
        else:
            read[kind] = {row: call.eta for row, call in read_as(eta=column).items()}
    _account_for(schedule, columns)
    read = _with_clocks(schedule, columns, read)
    ends = next((kind for kind in ("atd", "etd") if read.get(kind)), "")
    starts = ("atb", "ata", "etb", "eta") if ends == "atd" else ("atb", "etb", "ata", "eta")
    begins = next((kind for kind in starts if read.get(kind)), "")
    _describe_stay(schedule, columns, begins, ends)
    unfinished = set()
    if status := schedule.mapping.get("status"):
        unfinished = _unfinished(schedule, status, read_as(service=status))
    halved = "total" in schedule.mapping and not (
        options.default_discharge or options.default_load or options.service_defaults
    )
    past = [
        PastCall(
            call,
            row,
            times := {kind: found[row] for kind, found in read.items() if row in found},
            times.get(begins),
            times.get(ends),
            finished=row not in unfinished and times.keys() >= {begins, ends} & REAL_TIMES.keys(),
            has_total=halved or not call.estimated,
        )
        for row, call in calls.items()
    ]
    return History(schedule, sorted(past, key=lambda one: one.berthed or one.call.eta), columns)


def _time_columns(schedule: Schedule, real: Mapping[str, str]) -> dict[str, str]:
    named: dict[str, str] = {}
    for column, example in schedule.examples.items():
        heading = read_heading(column)
        meanings = heading.meanings or (heading.guess or heading.weak_meaning,)
        if len(meanings) == 1 and parse_date(example) and column not in real.values():
            named.setdefault(meanings[0], column)
    if "etb" in named and "eta" not in named and "arrival" in named:
        named["eta"] = named.pop("arrival")  # No more real than the ETB beside it.
    columns = {kind: named[kind] for kind in PLANNED_TIMES if kind in named}
    for kind, meanings in REAL_TIMES.items():
        columns[kind] = real.get(
            kind, next((named[each] for each in meanings if each in named), "")
        )
    for kind, as_real in zip(PLANNED_TIMES, REAL_TIMES, strict=True):
        # A column that the reader was told of, or that it knew by more than its name.
        column = schedule.mapping.get(kind, "")
        if column and kind in schedule.corrections and column not in columns.values():
            columns[kind if as_real in real or kind in columns else as_real] = column
        elif column and column not in columns.values():
            columns.setdefault(kind, column)
    return {kind: column for kind, column in columns.items() if column}


def _account_for(schedule: Schedule, columns: Mapping[str, str]) -> None:
    """The reader has listed as unread some columns that are read here."""
    more = {kind: name for kind, name in columns.items() if name in schedule.ignored}
    schedule.columns = [
        table._replace(
            taken=table.taken | {kind: (name,) for kind, name in more.items()},
            ignored=tuple(name for name in table.ignored if name not in more.values()),
        )
        for table in schedule.columns
    ]
    earlier, schedule.assumed = schedule.assumed.all(), Remarks()
    for remark in earlier:
        about = any(name == remark.column or name in remark.text for name in more.values())
        if not (about and "not read" in remark.text):
            for row in remark.rows or [0]:
                schedule.assumed.add(remark.text, *remark.ways, row=row, column=remark.column)


def _with_clocks(
    schedule: Schedule, columns: Mapping[str, str], read: Mapping[str, dict[int, datetime]]
) -> dict[str, dict[int, datetime]]:
    timed = {}
    for kind, found in read.items():
        example = parse_date(schedule.examples.get(columns[kind], ""))
        bare = example and not example.clock
        if bare and all(moment.time() == time.min for moment in found.values()):
            text = "It has no time of day, so no stay or spread is learnt from it."
            schedule.assumed.add(text, column=columns[kind])
        else:
            timed[kind] = found
    return timed


def _describe_stay(schedule: Schedule, columns: Mapping[str, str], begins: str, ends: str) -> None:
    if not (begins and ends):
        return
    text = f"A stay is read from {listing([columns[begins]])} to {listing([columns[ends]])}."
    if begins in PLANNED_TIMES or ends in PLANNED_TIMES:
        text += " A time that is named as planned is taken to be what happened."
    if begins in ("ata", "eta") and columns[begins] != schedule.mapping.get("etb"):
        text += " If that includes a wait at anchor, the mooring time will be too long."
    schedule.assumed.add(text)


def _unfinished(schedule: Schedule, column: str, by_row: Mapping[int, Call]) -> set[int]:
    """`by_row` has each status in the place of the service. Unknown words say nothing."""
    done = {row for row, call in by_row.items() if FINISHED.search(fold(call.service))}
    stated = {row for row in schedule.call_rows if row in by_row and by_row[row].service}
    rows = stated - done if done else set()
    for row in sorted(rows):
        text = "The call is not finished, so its stay and its volumes are not used."
        schedule.assumed.add(text, row=row, column=column)
    return rows
