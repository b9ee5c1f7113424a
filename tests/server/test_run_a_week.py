def test_a_new_run_waits_in_the_queue(client, week):
    answer = client.post(f"/api/v1/schedules/{week.id}/runs")
    assert answer.status_code == 202
    assert client.get(answer.headers["Location"]).json()["status"] == "queued"
    assert client.get("/nothing").status_code == 404
