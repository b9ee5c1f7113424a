import io
import json
from datetime import datetime

import pytest
import xlsxwriter

from tests.intake.files import (
    CALLS,
    PLAIN,
    ROWS,
    berlin,
    delimited,
    facts,
    faults,
    ods,
    read,
    said,
    xls,
    xlsx,
    zipped,
)
from tests.support.samples import golden_terminal

RECORDS = [dict(zip(ROWS[0], row, strict=True)) for row in ROWS[1:]]
HTML_ROWS = "".join(f"<tr>{''.join(f'<td> {cell}&nbsp;' for cell in row)}" for row in ROWS)
XML_ROWS = "".join(
    f"<Row>{''.join(f'<Cell><Data>{cell}</Data></Cell>' for cell in row)}</Row>" for row in ROWS
)
FILES = {
    "tabs": delimited(ROWS).encode(),
    "semicolons": delimited(ROWS, ";").encode("utf-8-sig"),
    "bars": delimited(ROWS, " | ").encode(),
    "quoted": delimited([[f'"{cell}"' for cell in row] for row in ROWS], ", ").encode(),
    "excel's hint": f"sep=;\n{delimited(ROWS, ';')}".encode(),
    "old mac": delimited(ROWS).replace("\n", "").encode(),
    "utf-16": delimited(ROWS).encode("utf-16"),
    "utf-16 unmarked": delimited(ROWS).encode("utf-16-be"),
    "xlsx": xlsx(Week=ROWS),
    "xls": xls(ROWS),
    "ods": ods(ROWS),
    "html": f"<html><table><tr><td>Menu<td><table>{HTML_ROWS}</table></table>".encode(),
    "excel 2003": f'<?xml version="1.0"?><Workbook><Worksheet><Table>{XML_ROWS}</Table>'.encode(),
    "json": json.dumps(RECORDS).encode(),
    "json under a key": json.dumps({"ok": 1, "data": {"rows": RECORDS}}).encode(),
    "json lines": "\n".join(map(json.dumps, RECORDS)).encode(),
}


@pytest.mark.parametrize("kind", FILES)
def test_every_kind_of_file_gives_the_same_calls(kind):
    assert facts(read(FILES[kind])) == CALLS


@pytest.mark.parametrize(
    ("codec", "header", "vessel"),
    [
        ("cp1252", "Navio,Previsão Chegada", "São Tomé"),
        ("cp949", "선명,접안예정일시", "푸른 바다"),
        ("gbk", "船名,计划靠泊", "蓝色海洋"),
        ("big5", "船名,預計靠泊", "藍色海洋"),
        ("cp932", "船名,着岸予定日時", "さくら丸"),
        ("euc_jp", "船名,着岸予定日時", "さくら丸"),
        ("cp1254", "Gemi Adı,Varış", "Işık Doğan"),
        ("cp1251", "vessel,eta", "Белая Чайка"),
        ("cp1252", "vessel,eta", "Conceição Möwe"),
        ("cp949", "vessel,eta", "푸른 바다"),
        ("gbk", "vessel,eta", "远洋之星"),
        ("cp932", "vessel,eta", "さくら丸"),
    ],
)
def test_code_pages_are_told_apart_and_named(codec, header, vessel):
    schedule = read(f"{header}\n{vessel},2027-03-24 05:30\n".encode(codec))
    assert schedule.calls[0].vessel == vessel
    assert "--encoding" in said(schedule)


@pytest.mark.parametrize(
    ("timezone", "vessel"), [("Asia/Shanghai", "锦江"), ("Asia/Seoul", "쏩쉭")]
)
def test_where_the_terminal_is_settles_names_that_read_as_chinese_or_korean(timezone, vessel):
    terminal = golden_terminal().model_copy(update={"timezone": timezone})
    data = "vessel,eta\n锦江,2027-03-24 05:30\n".encode("gbk")
    assert read(data, terminal=terminal).calls[0].vessel == vessel


def test_the_planner_can_name_the_encoding():
    data = "vessel,eta\nЧайка,2027-03-24 05:30".encode("cp1251")
    assert read(data, encoding="cp1251").calls[0].vessel == "Чайка"
    assert "Line 2 is not valid utf-8" in faults(data, encoding="utf-8")
    assert "no text encoding" in faults(data, encoding="morse")


def test_a_sheet_is_asked_for_only_when_several_hold_schedules():
    assert facts(read(xlsx(Cover=[["Berth plan"]], Week=ROWS))) == CALLS
    two = xlsx(East=ROWS, West=ROWS[:2])
    assert "East, West. (such as --sheet East)" in faults(two)
    assert facts(read(two, sheet="west")) == CALLS[:1]
    assert 'no sheet "North"' in faults(two, sheet="North")


def test_a_workbook_s_own_dates_and_numbers_are_taken_as_they_are():
    almost_eight = datetime(2027, 3, 4, 7, 59, 59, 900_000)
    rows = [
        PLAIN.split(","),
        ["A", 12, almost_eight, 1.125, 2],
        ["B", "", datetime(2027, 3, 5), 0, 0],
    ]
    schedule = read(xlsx(Week=rows))
    assert facts(schedule) == [
        ("A", "12", "2027-03-04 08:00", 1.125, 2),
        ("B", "", "2027-03-05 00:00", 0, 0),
    ]
    assert not schedule.warnings


def test_a_cell_that_spans_rows_speaks_for_each():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["ETA", "Vessel"])
        sheet.merge_range(1, 0, 2, 0, "2027-03-24 05:30")
        sheet.write_column(1, 1, ["A", "B"])
    page = "<table><tr><th>ETA<th>Vessel<tr><td rowspan=2>2027-03-24 05:30<td>A<tr><td>B</table>"
    for data in (file.getvalue(), page.encode()):
        assert [(call.vessel, call.eta.day) for call in read(data).calls] == [("A", 24), ("B", 24)]


def test_dcsa_gives_the_latest_forecast_and_leaves_out_omitted_calls():
    def call(reference, status, *stamps):
        keys = ("eventTypeCode", "eventClassifierCode", "eventDateTime")
        return {
            "transportCallReference": reference,
            "carrierExportVoyageNumber": "007E",
            "location": {"UNLocationCode": "DEHAM"},
            "statusCodes": status,
            "timestamps": [dict(zip(keys, stamp, strict=True)) for stamp in stamps],
        }

    planned, late = ("ARRI", "PLN", "2027-03-24T05:00:00Z"), ("ARRI", "EST", "2027-03-24T09:00:00Z")
    calls = [call("C1", ["DRYD"], late, planned), call("C2", ["OMIT"], planned), call("C3", [])]
    ships = [{"vesselName": "Amber Reach", "transportCalls": calls}]
    schedule = read(
        json.dumps([{"carrierServiceCode": "X1", "vesselSchedules": ships}]), terminal=berlin()
    )
    assert facts(schedule) == [("Amber Reach", "007E", "2027-03-24 10:00", 0, 0)]
    assert (schedule.calls[0].call_id, schedule.calls[0].service) == ("C1", "X1")
    assert "row 2: left out: Amber Reach: cancelled or omitted" in said(schedule)
    assert schedule.left_out.rows() == {2, 3}


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b" \n", "is empty"),
        (PLAIN.encode(), "no rows below the header"),
        (b"%PDF-1.7", "is a PDF"),
        (FILES["xlsx"][:900], "damaged"),
        (b'[{"vessel": }]', "line 1, column 13"),
        (b"[" * 100_000, "nested too deeply"),
        (b"<html><p>Please sign in", "no table"),
        (
            f'{PLAIN}\n"A,1,2027-03-24 05:30,1,2\nB,1,2027-03-24 06:30,1,2'.encode(),
            "row 2 opens a quote",
        ),
        (b"x" * (10 * 1024 * 1024 + 1), "limit of 10 MB"),
        (delimited([ROWS[0], *[ROWS[1]] * 20_001]).encode(), "limit of 20,000 rows"),
        (xlsx(Week={0: ROWS[0], 900_000: ROWS[1]}), "limit of 20,000 rows"),
        (ods(ROWS, repeat=900_000), "limit of 20,000 rows"),
        (xlsx(Week=[ROWS[0] + [None] * 9000 + ["far"]]), "limit of 500 columns"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_read_is_refused_with_the_cause(data, message):
    assert message in faults(data)


def test_a_workbook_that_unpacks_too_far_is_refused():
    assert "limit of 100 MB" in faults(zipped({"xl/big.xml": bytes(101 * 1024 * 1024)}))
