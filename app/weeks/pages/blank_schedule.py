"""The plain form with two example calls, to fill in."""

import csv
import io
from datetime import datetime

import xlsxwriter

# Each column, its format in Excel, and what goes in it.
COLUMNS = {
    "vessel": ("@", "The ship's name. Required."),
    "voyage": ("@", "As the carrier names it. May be empty."),
    "eta": ("yyyy-mm-dd hh:mm", "Local time at the terminal, such as 2027-01-04 08:00. Required."),
    "discharge_teu": ("General", "TEU off the ship. Write 0 for none."),
    "load_teu": ("General", "TEU on to the ship. Write 0 for none."),
    "service": ("@", "Optional. Shown to trucking firms."),
    "carrier": ("@", "Optional."),
    "call_id": ("@", "Optional. The terminal's own number for this call."),
    "loa_m": ("General", "Optional. Length overall in metres."),
    "draft_m": ("General", "Optional. Draft in metres."),
    "priority": ("General", "Optional. The weight of this call's hours; 1 if empty."),
    "truck_share": ("General", "Optional. The share of the load that comes by truck, 0 to 1."),
    "allowed_berths": ("@", "Optional. Berth names joined by |. Empty means any berth."),
    "latest_departure": ("yyyy-mm-dd hh:mm", "Optional. A hard limit, not an ETD."),
}
EXAMPLES = (
    ("Example Star", "007E", datetime(2027, 1, 4, 8), 900, 1100, "AE1"),
    ("Example Moon", "112W", datetime(2027, 1, 5, 14, 30), 400, 0, "FDR"),
)


def csv_template() -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(COLUMNS)
    for example in EXAMPLES:
        cells = [
            f"{cell:%Y-%m-%d %H:%M}" if isinstance(cell, datetime) else cell for cell in example
        ]
        writer.writerow(cells + [""] * (len(COLUMNS) - len(cells)))
    # The mark makes Excel save it back as UTF-8.
    return text.getvalue().encode("utf-8-sig")


def excel_template() -> bytes:
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Schedule")
        heading = book.add_format({"bold": True, "bottom": 1, "bg_color": "#E8F2FA"})
        for index, (name, (spelling, advice)) in enumerate(COLUMNS.items()):
            sheet.set_column(index, index, 18, book.add_format({"num_format": spelling}))
            sheet.write_string(0, index, name, heading)
            hint = {"validate": "any", "input_title": name, "input_message": advice}
            sheet.data_validation(0, index, 2000, index, hint)
        for number, example in enumerate(EXAMPLES, 1):
            sheet.write_row(number, 0, example)
        sheet.freeze_panes(1, 1)
    return file.getvalue()
