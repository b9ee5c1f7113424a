"""Small files with invented ships, and short ways to read them."""

import io
import struct
import zipfile
from datetime import datetime
from xml.sax.saxutils import escape

import pytest
import xlsxwriter

from planner import InputError
from planner.intake import ReadOptions, read_schedule
from tests.support.samples import ROOT, golden_terminal

PLAIN = "vessel,voyage,eta,discharge_teu,load_teu"
ROWS = [
    ["Vessel", "Voyage", "ETA", "Discharge (TEU)", "Load (TEU)"],
    ["Amber Reach", "007", "2027-03-24 05:30", "900", "1,100"],
    ["Birch Strait", "027N", "2027-03-25 11:00", "250", "400"],
]
CALLS = [
    ("Amber Reach", "007", "2027-03-24 05:30", 900, 1100),
    ("Birch Strait", "027N", "2027-03-25 11:00", 250, 400),
]


def berlin():
    """Berths North and South, 1.6 TEU a box."""
    return golden_terminal("weekday-gate")


def read(*lines, terminal=None, **options):
    data = lines[0] if isinstance(lines[0], bytes) else "\n".join(lines).encode()
    return read_schedule(data, "week.csv", terminal, ReadOptions(**options))


def faults(*lines, **options):
    with pytest.raises(InputError) as caught:
        read(*lines, **options)
    return str(caught.value)


def facts(schedule):
    return [
        (call.vessel, call.voyage, f"{call.eta:%Y-%m-%d %H:%M}", call.discharge_teu, call.load_teu)
        for call in schedule.calls
    ]


def said(schedule):
    return "\n".join(schedule.warnings)


def delimited(rows, separator="\t"):
    return "".join(separator.join(row) + "\r\n" for row in rows)


def xlsx(**sheets):
    file = io.BytesIO()
    with xlsxwriter.Workbook(
        file, {"in_memory": True, "default_date_format": "d/m/yy h:mm"}
    ) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in rows.items() if isinstance(rows, dict) else enumerate(rows):
                sheet.write_row(number, 0, row)
    return file.getvalue()


def zipped(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def ods(rows, repeat=1, about=""):
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    body = "".join(
        f'<table:table-row table:number-rows-repeated="{repeat}" {about}>'
        f"{''.join(cell.format(escape(text)) for text in row)}</table:table-row>"
        for row in rows
    )
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": '<office:document-content xmlns:office="o" xmlns:table="t"'
            ' xmlns:text="x">'
            "<office:body><office:spreadsheet>"
            f'<table:table table:name="Week">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        }
    )


def xls(rows, more=b""):
    """The least that is an Excel 97 file: text cells in BIFF8, in a compound file."""

    def record(kind, body=b""):
        return struct.pack("<HH", kind, len(body)) + body

    def begin(part):
        return record(0x809, struct.pack("<HH12x", 0x600, part))

    def book(sheet_at):
        sheet = record(0x85, struct.pack("<IHBB", sheet_at, 0, 4, 0) + b"Week")
        return begin(5) + sheet + record(0xA)

    def entry(name, kind, child, start, size):
        name = f"{name}\0".encode("utf-16-le")
        return struct.pack("<64sHBBiii36xiQ", name, len(name), kind, 1, -1, -1, child, start, size)

    cells = b"".join(
        record(0x204, struct.pack("<HHHHB", r, c, 0, len(text), 1) + text.encode("utf-16-le"))
        for r, row in enumerate(rows)
        for c, text in enumerate(row)
    )
    stream = (book(len(book(0))) + begin(0x10) + cells + more + record(0xA)).ljust(4096, b"\0")
    head = bytes.fromhex("d0cf11e0a1b11ae1") + struct.pack(
        "<16x5H10x9i", 0x3E, 3, 0xFFFE, 9, 6, 1, 1, 0, 4096, -2, 0, -2, 0, 0
    )
    chain = struct.pack("<10i", -3, -2, *range(3, 10), -2)
    directory = entry("Root Entry", 5, 1, -2, 0) + entry("Workbook", 2, -1, 2, len(stream))
    return (
        head.ljust(512, b"\xff") + chain.ljust(512, b"\xff") + directory.ljust(512, b"\0") + stream
    )


def pdf(*pages):
    """Each page is a list of (x, y, text), of lines as (x, y, x, y), or of "picture"."""

    def drawn(thing):
        if thing == "picture":
            return "q 500 0 0 700 0 0 cm BI /W 1 /H 1 /BPC 8 /CS /G /F /AHx ID 80> EI Q"
        if len(thing) == 4:
            return "{} {} m {} {} l S".format(*thing)
        return "BT /F 9 Tf {} {} Td ({}) Tj ET".format(*thing)

    kids = " ".join(f"{3 + 2 * n} 0 R" for n in range(len(pages)))
    font = "<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>"
    objects = ["<</Type/Catalog/Pages 2 0 R>>", f"<</Type/Pages/Kids[{kids}]/Count {len(pages)}>>"]
    for n, page in enumerate(pages):
        content = "\n".join(map(drawn, page))
        objects += [
            f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 600 800]/Resources{font}"
            f"/Contents {4 + 2 * n} 0 R>>",
            f"<</Length {len(content)}>>\nstream\n{content}\nendstream",
        ]
    body = "".join(f"{n} 0 obj\n{each}\nendobj\n" for n, each in enumerate(objects, 1))
    return f"%PDF-1.4\n{body}trailer\n<</Root 1 0 R>>\n%%EOF".encode()


def fault_file(name):
    return (ROOT / "tests/data/faults" / name).read_bytes()


def column(schedule, name):
    """One field of every call. A time is given as day, hour and minute."""
    values = [getattr(call, name) for call in schedule.calls]
    return [f"{each:%d %H:%M}" if isinstance(each, datetime) else each for each in values]
