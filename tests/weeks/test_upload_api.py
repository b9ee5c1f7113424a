import pytest

from tests.intake.files import PLAIN

FILE = "Quay,Boot,ETA,Service\nEast,A,03/04/2027 08:00,X1\nWest,B,04/04/2027 08:00,X2"


@pytest.fixture
def upload(client, terminal_id):
    def send(text, **fields):
        address = f"/api/v1/terminals/{terminal_id}/schedules"
        return client.post(address, files={"file": ("주간 plan.csv", text.encode())}, data=fields)

    return send


def test_it_takes_the_options_of_read_and_keeps_the_original(client, upload):
    fields = {"map": "vessel=Boot", "where": ["Quay=East"], "service_default": "X1=5/"}
    answer = upload(FILE, **fields, day_first="true", **{"default-load": "7"})
    assert answer.status_code == 201
    (call,) = answer.json()["calls"]
    assert (call["eta"], call["discharge_teu"], call["load_teu"]) == (
        "2027-04-03T08:00:00+02:00",
        5,
        7,
    )
    assert any("row 3: left out" in warning for warning in answer.json()["warnings"])
    original = client.get(f"/schedules/{answer.json()['id']}/original")
    assert original.text == FILE
    assert original.headers["content-disposition"].startswith("attachment")


def test_the_terminal_remembers_columns_but_not_the_order_of_day_and_month(upload):
    upload(FILE, map="vessel=Boot", day_first="true")
    assert upload(f"{PLAIN}\nA,1,2027-03-24 08:00,1,2").status_code == 201
    assert "(day_first or month_first)" in upload(FILE).json()["detail"]
    assert upload(FILE, month_first="true").json()["calls"][0]["vessel"] == "A"


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({}, "row 3, column load_teu"),
        ({"shet": "1"}, "shet: unknown key"),
        ({"where": "East"}, "COLUMN=VALUE"),
        ({"default_load": "-1"}, "default_load"),
    ],
)
def test_a_fault_saves_nothing(client, terminal_id, upload, fields, message):
    answer = upload(f"{PLAIN}\nA,1,2027-03-24 08:00,1,2\nB,1,2027-03-24 08:00,1,-2", **fields)
    assert answer.status_code == 422
    assert message in answer.json()["detail"]
    assert client.get(f"/api/v1/terminals/{terminal_id}/schedules").json() == []
