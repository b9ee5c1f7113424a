from planner.intake import write_schedule, write_terminal
from tests.publishing.test_work_on_a_quay import CALLS, SITE


def test_plan_and_check_show_metres_cranes_and_tide_and_warn_of_estimates(quaygate, tmp_path):
    (tmp_path / "week.csv").write_text(write_schedule(CALLS))
    (tmp_path / "quay.toml").write_text(write_terminal(SITE))
    files = (tmp_path / "week.csv", "--terminal", tmp_path / "quay.toml")

    _, plan, warned = quaygate("plan", *files, "--evaluations", 2000, "--json")
    (tmp_path / "plan.json").write_text(plan)
    code, out, err = quaygate("check", *files, tmp_path / "plan.json")

    assert (code, out.split()[:5]) == (0, ["Call", "Berth", "Metres", "Cranes", "Zone"])
    assert "–≈" in next(line for line in out.splitlines() if line.startswith("Plain"))
    assert "10.0 vessel hours (2.0 waiting for the tide)" in out and "long waits cost 1.0" in out
    assert all("warning: No length is given for Plain" in text for text in (warned, err))
