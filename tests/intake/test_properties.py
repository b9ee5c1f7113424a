"""Whatever comes in, the reader gives calls or a clear error, and accounts for every row."""

import csv
import io
from contextlib import suppress
from datetime import UTC, datetime

from hypothesis import given, settings
from hypothesis import strategies as st

from planner import Call, InputError
from planner.intake import examine_schedule, read_schedule, read_terminal, write_schedule
from tests.intake.files import PLAIN, berlin
from tests.intake.test_containers import FILES
from tests.intake.test_terminal_file import TEXT

TERMINAL = berlin()
seeded = settings(derandomize=True, max_examples=100, deadline=None, database=None)

HEADERS = [
    f"{PLAIN},call_id,truck_share,latest_departure,hours@North",
    "Terminal,Ship,eta_date,eta_time,Load,Status,ETD,LOA",
    "선명(ROUTE),모선항차(선사항차),접안예정일시,양하/적하/Shift,연도",
]
cells = st.one_of(
    st.sampled_from(
        ["", "--", "A", "Total", "OMIT", "007", "1,250", "-3", "1/2", "24:00", "Mar 3"]
    ),
    st.sampled_from(
        ["2027-03-28 02:30", "13/04/27", "04/05/2027 9:00", "9999-12-31 24:00", "46470"]
    ),
    st.text("0123456789-/:., TZ+", max_size=22),
    st.text(max_size=8),
)
edits = st.lists(st.tuples(st.integers(0, 10_000), st.binary(max_size=3)), min_size=1, max_size=4)


def damaged(data, changes):
    for place, patch in changes:
        place %= len(data)
        data = data[:place] + patch + data[place + 1 :]
    return data


@seeded
@given(st.sampled_from(sorted(FILES)), edits)
def test_a_damaged_file_gives_calls_or_a_fault(kind, changes):
    schedule = examine_schedule(damaged(FILES[kind], changes), "f", TERMINAL)
    assert schedule.calls or schedule.faults


@seeded
@given(st.sampled_from(HEADERS), st.lists(st.lists(cells, max_size=10), max_size=6))
def test_every_row_is_read_or_listed(header, rows):
    text = io.StringIO()
    csv.writer(text).writerows([header.split(","), *rows])
    schedule = examine_schedule(text.getvalue().encode(), "f", TERMINAL)
    filled = {number for number, row in enumerate(rows, 2) if "".join(row).strip()}
    assert schedule.faults or filled == {*schedule.call_rows, *schedule.left_out.rows()}


names = st.text("aZ é선,;\t\"'=+-@/\n0", min_size=1, max_size=8).filter(str.strip)
teu = st.integers(0, 9_999_999).map(lambda thousandths: thousandths / 1000)
moments = st.datetimes(datetime(2027, 10, 30, 23), datetime(2027, 10, 31, 3)).map(
    lambda moment: TERMINAL.local(moment.replace(tzinfo=UTC))
)
calls = st.builds(
    Call,
    vessel=names,
    voyage=names | st.just("007"),
    eta=moments,
    etd=st.none() | moments,
    discharge_teu=teu,
    load_teu=teu,
    priority=teu,
    allowed_berths=st.sampled_from([(), ("North", "South")]),
    hours=st.sampled_from([{}, {"South": 1.125}]),
    estimated=st.booleans(),
)


@seeded
@given(st.lists(calls, min_size=1, max_size=3, unique_by=lambda call: call.label))
def test_the_plain_form_reads_back_to_the_same_calls(written):
    data = write_schedule(written, TERMINAL).encode()
    assert list(read_schedule(data, "f", TERMINAL).calls) == written


@seeded
@given(edits)
def test_a_damaged_terminal_file_gives_a_terminal_or_an_error(changes):
    with suppress(InputError):
        assert read_terminal(damaged(TEXT.encode(), changes), "t").berths
