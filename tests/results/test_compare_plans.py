from app.store.documents import RunOptions
from tests.results.plans import OVERFULL, call, plan


def test_the_page_leads_with_the_saving_and_the_bound(client, stored_run):
    run = stored_run(plan(lower_bound=10), sequential=plan(vessel_hours=14, truck_hours=7500))
    page = client.get(f"/runs/{run}/comparison").text
    assert "<h1>Integrated saves 4 vessel hours and 7,500 truck hours against sequential." in page
    assert "are the best possible" in page
    assert "Bear in mind" not in page


def test_without_a_feasible_plan_it_gives_cause_and_cure_and_offers_no_windows(client, stored_run):
    page = client.get(f"/runs/{stored_run(plan(problems=[OVERFULL]))}/comparison").text
    assert OVERFULL.message in page
    assert OVERFULL.cure in page
    assert "/announcement" not in page


def test_it_says_what_the_figures_leave_out(client, stored_run):
    run = stored_run(
        plan(call(estimated=True)),
        status="cancelled",
        others=[call("Next Week", eta=300)],
        options=RunOptions(days=2),
    )
    page = client.get(f"/runs/{run}/comparison").text
    for text in ("stopped early", "estimated for 1 of 1 call", "1 call left out", "Next Week"):
        assert text in page


def test_a_run_without_plans_leads_to_its_progress(client, stored_run):
    run = stored_run(status="running")
    response = client.get(f"/runs/{run}/comparison", follow_redirects=False)
    assert response.headers["location"] == f"/runs/{run}"
