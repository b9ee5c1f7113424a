import io
import struct

import pytest
import xlsxwriter

from tests.intake.files import CALLS, ROWS, facts, faults, ods, pdf, read, said, xls

LEFT = (20, 140, 200, 320, 420, 520)
NAMES = ["Vessel", "Voyage", "ETA", "Discharge TEU", "Load TEU"]


def lines(rows, top=700):
    return [
        (x + 4, top - 20 * n, text)
        for n, row in enumerate(rows)
        for x, text in zip(LEFT, row, strict=False)
    ]


def rules(count, top=712):
    across = [(LEFT[0], top - 20 * n, LEFT[-1], top - 20 * n) for n in range(count + 1)]
    return across + [(x, top, x, top - 20 * count) for x in LEFT]


@pytest.mark.parametrize(
    "pages",
    [
        [[(20, 760, "Vessel schedule, week 12"), *lines([NAMES, *ROWS[1:]])]],
        [[*lines([NAMES, *ROWS[1:]]), *rules(3)]],
        [lines([NAMES, ROWS[1]]), lines([NAMES, ROWS[2]])],
        [lines([NAMES, ROWS[1]]), lines([ROWS[2]])],
        [[*lines([NAMES, ROWS[1]]), *rules(2)], [*lines([ROWS[2]]), *rules(1)]],
        # A name on two lines, and figures at the far side of their columns.
        [
            [
                *lines([NAMES, ["Amber", *ROWS[1][1:3]]]),
                (24, 670, "Reach"),
                (400, 680, "900"),
                (495, 680, "1,100"),
                *lines([ROWS[2][:3]], 650),
                (400, 650, "250"),
                (500, 650, "400"),
            ]
        ],
    ],
)
def test_a_pdf_s_text_table(pages):
    schedule = read(pdf(*pages))
    assert facts(schedule) == CALLS
    assert "Check the calls against it" in said(schedule)


def test_an_empty_cell_of_a_pdf_shifts_nothing():
    schedule = read(
        pdf(lines([NAMES, ["A", "", ROWS[1][2], "", "7"], ROWS[2]])), default_discharge=0
    )
    assert facts(schedule)[0] == ("A", "", ROWS[1][2], 0, 7)


def test_a_picture_is_named_as_one():
    assert "only a picture" in faults(pdf(["picture"]))
    assert "Page 2 is only a picture" in said(read(pdf(lines([NAMES, ROWS[1]]), ["picture"])))
    assert "no table" in faults(pdf([(20, 700, "The port is closed.")]))


def test_errors_at_the_edge_of_a_later_sheet():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        book.add_worksheet("Cover")
        sheet = book.add_worksheet("Week")
        sheet.write_row(2, 1, ["Ship", "ETA", "Load"])
        sheet.write_row(3, 1, ["A", ROWS[1][2]])
        sheet.write_formula(3, 3, "=1/0", None, "#DIV/0!")
        sheet.write_formula(4, 1, "=X1", None, "#REF!")
        sheet.write_row(4, 2, [ROWS[1][2], 5])
    message = faults(file.getvalue())
    assert 'row 4, column Load: "#DIV/0!"' in message
    assert 'row 5, column Ship: "#REF!"' in message


def test_errors_and_hidden_rows_in_the_other_kinds_of_workbook():
    error = struct.pack("<HHHHHBB", 0x205, 8, 1, 4, 0, 0x17, 1)
    hidden = struct.pack("<HHHHHH4xI", 0x208, 16, 2, 0, 5, 255, 0x120)
    assert 'row 2, column Load (TEU): "#REF!"' in faults(
        xls([ROWS[0], ROWS[1][:4], ROWS[2]], error)
    )
    assert "row 3: Hidden" in said(read(xls(ROWS, hidden)))
    assert "row 2: Hidden" in said(read(ods(ROWS[:2], about='table:visibility="collapse"')))
    page = f"<table><tr><th>Ship<th>ETA<tr style='display: none'><td>A<td>{ROWS[1][2]}</table>"
    assert "row 2: Hidden" in said(read(page))
