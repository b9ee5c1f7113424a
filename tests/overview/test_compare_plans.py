import re

from app.core.formats.runs import RunOptions
from app.core.setting_names import SETTINGS
from planner.model.plan import Breach
from tests.support.plans import OVERFULL, call, plan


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
    for text in ("stopped early", "estimated for 1 of 1 call", "1 call is left out", "Next Week"):
        assert text in page


def test_a_run_without_plans_leads_to_its_progress(client, stored_run):
    run = stored_run(status="running")
    response = client.get(f"/runs/{run}/comparison", follow_redirects=False)
    assert response.headers["location"] == f"/runs/{run}"


def test_many_breaches_of_a_kind_fold_under_the_first_and_hide_no_other_kind(client, stored_run):
    late = [
        Breach(rule="latest_departure", message=f"Ship {n} is late.", cure="Let it stay.")
        for n in range(30)
    ]
    page = client.get(f"/runs/{stored_run(plan(problems=[*late, OVERFULL]))}/comparison").text
    unfolded = re.sub(r"<details>.*?</details>", "", page, flags=re.DOTALL)
    assert re.findall(r"Ship \d+ is late", unfolded) == ["Ship 0 is late"]
    assert OVERFULL.message in unfolded
    assert "Ships that sail too late: 29 more" in page
    assert all(breach.message in page for breach in late)
    assert page.count("Let it stay.") == 1


def test_a_setting_is_named_as_in_the_form_and_a_cure_leads_there(client, stored_run):
    breach = Breach(rule="stay", message="max_stay_h is 30.", cure="Raise max_stay_h for <i>.")
    page = client.get(f"/runs/{stored_run(plan(problems=[breach]))}/comparison").text
    assert "max_stay_h is" not in page
    assert "“Longest stay in the yard” is 30." in page
    assert '/terminals/1#rules.max_stay_h">Longest stay in the yard</a> for &lt;i&gt;.' in page
    form = client.get("/terminals/1").text
    for label, place in SETTINGS.values():
        assert f">{label}<" in form
        assert f'id="{place}"' in form
