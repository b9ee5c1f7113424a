from playwright.sync_api import expect

from tests.intake.files import fault_file


def test_one_click_applies_a_suggested_option(page, terminal_id):
    def preview(data):
        page.goto(f"/terminals/{terminal_id}/upload")
        file = {"name": "port.csv", "mimeType": "", "buffer": data}
        page.get_by_label("Drop the schedule").set_input_files(file)
        page.get_by_role("button", name="Preview the file").click()

    data = fault_file("ship_types.csv").replace(b"VESSEL_NAME", b"<b>Boot") + b"DUNE,CONTAINER,soon"
    preview(data)
    page.get_by_role("button", name="Read vessel from <b>Boot").click()
    page.get_by_role("button", name="Leave out the rows that cannot be read").click()
    page.get_by_role("button", name="Keep only container ships").click()
    expect(page.locator("#calls tbody th")).to_have_text(["ALDER BAY"])
    page.get_by_label("Keep only the rows where SHIP_TYPE is CONTAINER").uncheck()
    expect(page.locator("#calls tbody th")).to_have_count(3)


def test_the_next_file_keeps_only_container_ships_too(client, terminal_id):
    file = {"file": ("port.csv", fault_file("ship_types.csv"))}
    client.post(
        f"/api/v1/terminals/{terminal_id}/schedules",
        files=file,
        data={"where": "SHIP_TYPE=CONTAINER"},
    )
    assert "1 call read" in client.post(f"/terminals/{terminal_id}/upload", files=file).text


def test_the_api_suggests_fields_and_names_the_columns(client, terminal_id):
    def upload(suggestions):
        file = {"file": ("port.csv", b"Flag,Ship,ETA\nMT,A,2027-06-14 06:00\nMT,B,soon")}
        fields = {each["field"]: each["value"] for each in suggestions}
        return client.post(f"/api/v1/terminals/{terminal_id}/schedules", files=file, data=fields)

    refused = upload([])
    assert refused.status_code == 422
    week = upload(refused.json()["suggestions"]).json()
    assert [call["vessel"] for call in week["calls"]] == ["A"]
    assert (week["columns"], week["ignored_columns"]) == (
        {"vessel": "Ship", "eta": "ETA"},
        ["Flag"],
    )
