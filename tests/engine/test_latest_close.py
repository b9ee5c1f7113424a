"""The kernels, the messages and the learning of a terminal's rules agree on a cut-off."""

from datetime import datetime, timedelta

import pytest

from planner import Call, make_problem
from planner.explain.cutoffs import latest_closes
from planner.learn.windows import latest_close
from planner.pricing.tabulate import tabulate
from planner.search.fixed import plan_fixed
from tests.engine.problems import terminal


@pytest.mark.parametrize("timezone", ["Europe/Berlin", "Asia/Kolkata"])
@pytest.mark.parametrize(("lead_h", "clock"), [(0, None), (2.5, None), (12, (2, 16))])
def test_they_agree_across_a_change_of_the_clocks(timezone, lead_h, clock):
    site = terminal(rules={"cutoff_lead_h": lead_h, "cutoff_hours": clock})
    site = site.model_copy(update={"timezone": timezone})
    etas = [datetime(2027, 3, 27) + timedelta(minutes=210 * number) for number in range(20)]
    calls = [Call(vessel=str(eta), eta=eta, discharge_teu=0, load_teu=10) for eta in etas]
    problem = make_problem(site, calls)
    tables = tabulate(problem)

    fixed = plan_fixed(tables, 24).choices

    closes, berthings = fixed["closes"].tolist(), map(problem.moment, fixed["planned"])
    assert latest_closes(tables, fixed["planned"]).tolist() == closes
    assert [problem.hour(latest_close(site, due, lead_h, clock)) for due in berthings] == closes
