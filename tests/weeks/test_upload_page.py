import base64

import pytest
from playwright.sync_api import expect

from tests.intake.files import PLAIN, xlsx

SHEET = [
    ["Terminal", "Boot", "ETA", "Service"],
    ["East", "<script>A", "03/04/2027 08:00", "X1"],
    ["East", "B", "04/04/2027 08:00", "X2"],
    ["West", "C", "05/04/2027 08:00", "X2"],
]


def saved(client, terminal_id):
    return client.get(f"/api/v1/terminals/{terminal_id}/schedules").json()


def test_the_planner_answers_what_the_file_leaves_open(page, client, terminal_id):
    def open_the_sheet():
        page.goto(f"/terminals/{terminal_id}/upload")
        file = {"name": "port.xlsx", "mimeType": "", "buffer": xlsx(Old=SHEET, New=SHEET)}
        page.get_by_label("Drop the schedule").set_input_files(file)
        page.get_by_role("button", name="Preview the file").click()
        page.get_by_label("Sheet").select_option("New")

    open_the_sheet()
    page.get_by_label("Vessel", exact=True).select_option("Boot")
    page.get_by_label("03/04 means").select_option(label="3 April (day first)")
    page.get_by_label("Terminal in the file").select_option("East")
    page.get_by_label("Default discharge").fill("1,200")
    page.get_by_label("Default load").fill("300")
    page.get_by_text("By service").click()
    page.get_by_label("Load of X2").fill("50")
    expect(page.get_by_label("Totals")).to_contain_text("350 TEU")
    expect(page.locator("#calls")).to_contain_text("<script>A")
    assert saved(client, terminal_id) == []

    page.get_by_role("button", name="Save this week").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Week of 3 Apr 2027, New, East")
    calls = client.get("/api/v1/schedules/1").json()["calls"]
    assert [(call["discharge_teu"], call["load_teu"]) for call in calls] == [
        (1200, 300),
        (1200, 50),
    ]

    open_the_sheet()
    page.get_by_label("03/04 means").select_option(label="3 April (day first)")
    expect(page.get_by_label("Totals")).to_contain_text("350 TEU")


def test_pasted_rows_are_previewed_and_not_saved(client, terminal_id):
    rows = "Ship\tETA\tLoad\tDischarge\nAmber\t2027-03-24 08:00\t100\t0\nBirch\tTBA\t5\t5"
    page = client.post(f"/terminals/{terminal_id}/upload", data={"pasted": rows}).text
    for text in ("1 call read", "160 TEU", "names no unit", "Birch: no ETA"):
        assert text in page
    assert saved(client, terminal_id) == []


@pytest.mark.parametrize(
    ("text", "fields", "message"),
    [
        (f"{PLAIN}\nA,1,2027-03-24 08:00,1,2\nB,1,never,1,2", {}, "1 row cannot be read"),
        ("Ship,ETA\nA,2027-03-24 08:00", {}, "gives no volumes"),
        (f"{PLAIN}\nA,1,2027-03-24 08:00,1,2", {"default_load": "lots"}, "must be a number"),
        (f"{PLAIN}\nA,1,2027-03-24 08:00,1,2", {"days": "0"}, "days: "),
    ],
)
def test_what_is_not_ready_is_not_saved(client, terminal_id, text, fields, message):
    form = {"content": base64.b64encode(text.encode()).decode(), "shown": "|", "save": "", **fields}
    assert message in client.post(f"/terminals/{terminal_id}/upload", data=form).text
    assert saved(client, terminal_id) == []


@pytest.mark.parametrize("megabytes", [11, 16])
def test_a_file_over_the_limit_is_refused(client, terminal_id, megabytes):
    file = {"file": ("big.csv", bytes(megabytes * 1024 * 1024))}
    answer = client.post(f"/terminals/{terminal_id}/upload", files=file)
    assert (answer.status_code, "limit of 10 MB" in answer.text) == (422, True)


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_the_templates_read_with_nothing_assumed(client, terminal_id, kind):
    file = {"file": ("template", client.get(f"/schedule-template.{kind}").content)}
    week = client.post(f"/api/v1/terminals/{terminal_id}/schedules", files=file).json()
    assert ([call["voyage"] for call in week["calls"]], week["warnings"]) == (["007E", "112W"], [])
