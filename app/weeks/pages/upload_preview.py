"""The preview of an upload. It knows nothing of what saving does, so any page can use it."""

from dataclasses import dataclass
from typing import Any

from fastapi import Request, Response
from sqlalchemy.orm import Session
from starlette.datastructures import FormData

from app.core.tables.terminals import TerminalRow
from app.core.tables.weeks import ScheduleRow
from app.core.web.templating import period, render
from app.weeks.pages.upload_form import MOST_SERVICES, NO_COLUMN, Choices, carried, sent_upload
from app.weeks.queries import MAX_NAME, Upload
from app.weeks.uploads import last_options, lies_in_the_past, recent_uploads, with_part_picked
from app.weeks.usual_volumes import examine_upload
from planner.intake import (
    CODE_PAGES,
    MAX_UPLOAD_BYTES,
    ReadOptions,
    Schedule,
    check_size,
)
from planner.model import MAX_CALLS, MAX_DAYS

FIELD_LABELS = {
    "vessel": "Vessel",
    "voyage": "Voyage",
    "call_id": "Call number",
    "service": "Service",
    "eta": "ETA",
    "eta_time": "ETA's time of day, if apart",
    "discharge_teu": "Discharge",
    "load_teu": "Load",
    "total": "Both volumes in one total",
    "terminal": "Terminal",
    "status": "Status",
    "carrier": "Carrier",
    "etd": "ETD",
    "imo": "IMO number",
    "loa_m": "Length",
    "draft_m": "Draft",
    "priority": "Priority",
    "truck_share": "Share by truck",
    "allowed_berths": "Allowed berths",
    "latest_departure": "Latest departure",
    "max_cranes": "Most cranes",
    "ship_type": "Type of ship",
    "direction": "Import or export row",
    "berth": "Berth",
    "position_m": "Position, in metres",
    "bow": "Mark at the bow",
    "stern": "Mark at the stern",
    "cranes": "Cranes",
    "etb": "Berthing (ETB)",
    "receiving_opens": "Receiving opens",
    "cut_off": "Cut-off",
}
SHOWN_CALLS = 1000
# A weekly schedule often runs a day or two into the next.
LONGEST_WEEK_DAYS = 9


@dataclass(frozen=True)
class UploadPurpose:
    """What the file is being uploaded for, in the words of the page."""

    address: str
    title: str
    save: str
    week: ScheduleRow | None = None
    """The one that the file is to update."""


@dataclass(frozen=True)
class Preview:
    terminal: TerminalRow
    upload: Upload
    choices: Choices
    options: ReadOptions
    choice_faults: list[str]
    schedule: Schedule

    @property
    def ready(self) -> bool:
        schedule = self.schedule
        held_up = self.choice_faults or schedule.faults or schedule.lacks_volumes
        return bool(schedule.calls) and not held_up

    @property
    def week_name(self) -> str:
        """Its dates and the part of the file that was picked: `Week of 4 Jan 2027, VIG`."""
        schedule = self.schedule
        days = [self.terminal.definition.local(call.eta).date() for call in schedule.calls]
        if not days:
            return ""
        first, last = min(days), max(days)
        is_a_week = (last - first).days < LONGEST_WEEK_DAYS
        dates = f"Week of {period(first, first)}" if is_a_week else period(first, last)
        return with_part_picked(dates, schedule, self.options)[:MAX_NAME]


def preview_upload(
    db: Session, terminal: TerminalRow, form: FormData, week: ScheduleRow | None = None
) -> Preview:
    """A newer file for a `week` is offered the choices that its last one was read with."""
    upload, choices = sent_upload(form), Choices.sent(form)
    check_size(upload.data)
    preview = _read(terminal, upload, choices)
    if not choices.fresh:
        return preview
    earlier = (
        ReadOptions.model_validate(week.read_options) if week else last_options(db, terminal.id)
    )
    sheets = (*preview.schedule.sheets, *preview.schedule.tables)
    if week and not choices["sheet"] and earlier.sheet in sheets:
        choices.typed["sheet"] = earlier.sheet
        preview = _read(terminal, upload, choices)
    repeated = _repeat_last_choices(preview, earlier)
    if week and "shown" not in form:
        # Default volumes are offered in TEU, whatever unit they were given in.
        names = {"start", "days"} | (set() if preview.schedule.lacks_volumes else {"unit"})
        kept = earlier.model_dump(mode="json", include=names, exclude_none=True)
        choices.typed |= {name: str(value) for name, value in kept.items()}
        repeated |= bool(kept)
    return _read(terminal, upload, choices) if repeated else preview


def _read(terminal: TerminalRow, upload: Upload, choices: Choices) -> Preview:
    options, faults = choices.options()
    # Once remembered columns are on the page they are the planner's to keep or to undo.
    remembered = terminal.column_mapping if choices.fresh else {}
    schedule = examine_upload(terminal, upload, options, remembered)
    return Preview(terminal, upload, choices, options, faults, schedule)


def _repeat_last_choices(preview: Preview, earlier: ReadOptions) -> bool:
    """Next week's file has the same terminals in it, and lacks the same volumes."""
    schedule, choices = preview.schedule, preview.choices
    before = dict(choices.typed)
    column = schedule.mapping.get("terminal", "")
    if earlier.where.get(column) in schedule.terminals:
        choices.typed |= {"terminal_column": column, "terminal": earlier.where[column]}
    for cure in schedule.cures:
        # The container ships again, however this file spells them.
        if (
            cure.option == "where"
            and not cure.is_example
            and cure.value.partition("=")[0] in earlier.where
        ):
            choices.apply(cure.option, cure.value)
    if schedule.lacks_volumes:
        choices.take_defaults(earlier, preview.terminal.definition)
    return any(text and name not in before for name, text in choices.typed.items())


def choose_page(
    request: Request,
    db: Session,
    terminal: TerminalRow,
    purpose: UploadPurpose,
    faults: tuple[str, ...] = (),
) -> Response:
    values = {"terminal": terminal, "purpose": purpose, "faults": faults, "limit": MAX_UPLOAD_BYTES}
    earlier = recent_uploads(db, terminal.id)
    return render(
        request,
        "weeks/upload/choose.html",
        values,
        earlier=earlier,
        status_code=422 if faults else 200,
    )


def preview_page(
    request: Request, preview: Preview, purpose: UploadPurpose, **values: Any
) -> Response:
    schedule, choices = preview.schedule, preview.choices
    etas = [call.eta for call in schedule.calls]
    typed_services = choices.services()
    return render(
        request,
        "weeks/upload/preview.html",
        vars(preview) | reading_view(schedule),
        purpose=purpose,
        ready=preview.ready,
        in_the_past=lies_in_the_past(preview.terminal.definition, schedule.calls),
        content=carried(preview.upload),
        suggested_name=preview.week_name,
        rows=list(zip(schedule.call_rows, schedule.calls, strict=True))[:SHOWN_CALLS],
        span=(min(etas), max(etas)) if etas else None,
        too_much=len(etas) > MAX_CALLS or bool(etas and (max(etas) - min(etas)).days >= MAX_DAYS),
        plan_limits=(MAX_CALLS, MAX_DAYS),
        suggested=[each for each in schedule.assumed.all() if any(c.label for c in each.cures)],
        mixed_terminals=len(schedule.terminals) > 1 and not choices["terminal"],
        services=[
            (name, count, typed_services.get(name, ("", "")))
            for name, count in list(schedule.services.items())[:MOST_SERVICES]
        ],
        field_labels=FIELD_LABELS,
        **values,
    )


def reading_view(schedule: Schedule) -> dict[str, Any]:
    """What a page needs to offer the choices that this file leaves open."""
    asked = {option for remark in schedule.faults.all() for option in remark.options}
    return {
        "asked": asked,
        "offered": asked | {one for remark in schedule.assumed.all() for one in remark.options},
        "encodings": [(page.codec, f"{page.name} ({page.codec})") for page in CODE_PAGES],
        "no_column": NO_COLUMN,
    }
