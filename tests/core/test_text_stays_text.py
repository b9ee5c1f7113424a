"""Names that look like code, in every page and download that the application has."""

import csv
import io
import re

import icalendar
import lxml.html
import openpyxl
from sqlalchemy import func, select

from app.core.tables.accounts import GuessRow
from app.core.tables.base import Base
from tests.support.furnished import (
    FORMULA,
    SCRIPT,
    furnish,
    look_everywhere,
    schedule_file,
    sign_in_as_admin,
)

SAFE_DOWNLOAD = r"""attachment; filename(="[\w.-]+"|\*=UTF-8''[\w%.~-]+)"""


def check_page(answer):
    page = lxml.html.fromstring(answer.text)
    assert not page.xpath("//script[not(@src) and not(@type='application/json')]")
    assert not page.xpath("//@*[starts-with(name(), 'on')] | //img[@src='x']")
    assert not page.xpath("//a[starts-with(@href, '//boom')]")
    return SCRIPT in page.text_content()


def check_csv(answer):
    rows = list(csv.reader(io.StringIO(answer.content.decode("utf-8-sig"), newline="")))
    cells = [cell for row in rows for cell in row]
    assert not [cell for cell in cells if re.match(r"[=@+\t\r]|-(?![\d.]+$)", cell)]
    return any(FORMULA in cell for cell in cells)


def check_workbook(answer):
    book = openpyxl.load_workbook(io.BytesIO(answer.content))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert not [cell for cell in cells if cell.data_type == "f" or cell.hyperlink]
    return any(cell.value == FORMULA for cell in cells)


def check_calendar(answer):
    lines = answer.text.splitlines()
    events = icalendar.Calendar.from_ical(answer.content).walk("VEVENT")
    assert lines.count("END:VEVENT") == lines.count("BEGIN:VEVENT") == len(events)
    assert not any(line.startswith("Set-Cookie") for line in lines)
    return any(SCRIPT in event["SUMMARY"] for event in events)


CHECKS = {
    "text/html": check_page,
    "text/csv": check_csv,
    "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet": check_workbook,
    "text/calendar": check_calendar,
}


def test_no_page_or_download_takes_a_name_for_code(app, client, services, db, work):
    furnish(client, services, work)
    found = look_everywhere(app, sign_in_as_admin(client))
    for table in set(Base.metadata.tables.values()) - {GuessRow.__table__}:
        assert db.scalar(select(func.count()).select_from(table)), f"furnish() leaves out {table}"
    upload = {"file": (SCRIPT, schedule_file("20:00", SCRIPT, "21:00"))}
    found["faults"] = {
        "preview": client.post("/terminals/1/upload", files=upload),
        "newer file": client.post("/schedules/1/upload", files=upload),
        "terminal": client.post("/terminals/import", files=upload),
        "search": client.get(next(iter(found["/public/{token}"])), params={"q": f'">{SCRIPT}'}),
    }

    shown_in = set()
    for route, answers in found.items():
        assert any(answer.is_success for answer in answers.values()), f"{route} was not seen"
        for address, answer in answers.items():
            print(address)  # Pytest shows the last one if a check fails.
            assert answer.status_code < 500
            assert "Set-Cookie" not in answer.headers
            if download := answer.headers.get("Content-Disposition"):
                assert re.fullmatch(SAFE_DOWNLOAD, download, re.ASCII)
            kind = answer.headers.get("Content-Type", "").partition(";")[0]
            if answer.content and kind in CHECKS and CHECKS[kind](answer):
                shown_in.add(kind)
    assert shown_in == set(CHECKS)
