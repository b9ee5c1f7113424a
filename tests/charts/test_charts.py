import json

import plotly.graph_objects as go
import pytest

from app.charts.board import chart_board
from planner import Terminal
from planner.model.plan import Breach
from tests.support.plans import OVERFULL, TERMINAL, at, call, plan


def charts(one, terminal=TERMINAL):
    return chart_board(terminal, {"only": one})["charts"]["only"]


def trace(chart, name):
    return next(trace for trace in chart["data"] if trace["name"] == name)


def spans(chart, name):
    bars = trace(chart, name)
    return [(begins, begins + hours) for begins, hours in zip(bars["base"], bars["x"], strict=True)]


def terminal_with(**changes):
    return Terminal.model_validate(TERMINAL.model_dump() | changes)


def test_the_gantt_shows_waiting_then_gate_delay_then_the_stay():
    gantt = charts(plan(call(eta=30, berths=34, works=35.5, sails=50)))["berths"]
    assert spans(gantt, "waiting") == [(30, 34)]
    assert spans(gantt, "gate delay") == [(34, 35.5)]
    assert spans(gantt, "stay") == [(35.5, 50)]


def test_ships_that_wait_together_do_not_hide_each_other():
    first, second = call(eta=20), call("Birch Strait", eta=25, berths=40, works=40, sails=50)
    assert len(set(trace(charts(plan(first, second))["berths"], "waiting")["y"])) == 2


def test_a_repeating_week_draws_what_wraps_at_both_ends():
    last = call(eta=160, berths=160, works=160, sails=175, window=(-10, 20))
    drawn = charts(plan(last, horizon="repeating"))
    assert spans(drawn["berths"], "stay") == [(160, 168), (0, 7)]
    assert spans(drawn["windows"], "window") == [(158, 168), (0, 20)]


def test_the_axis_counts_elapsed_hours_and_is_labelled_by_the_clock():
    board = chart_board(TERMINAL, {"only": plan(call(eta=140, berths=140, works=140, sails=170))})
    hours = {tick.label: tick.hour for tick in board["ticks"]}
    assert (hours["<b>Sun</b><br>31 Oct"], hours["<b>Mon</b><br>1 Nov"]) == (144, 169)
    stay = trace(board["charts"]["only"]["berths"], "stay")
    assert stay["x"] == [30]
    assert "Sat 30 Oct 20:00 to Mon 1 Nov 01:00" in stay["hovertext"][0]


def test_only_closures_within_the_plan_are_drawn():
    closures = [{"from": at(10), "to": at(20)}, {"from": at(900), "to": at(910)}]
    north, south = TERMINAL.model_dump()["berths"]
    terminal = terminal_with(berths=[north, south | {"unavailable": closures}])
    assert spans(charts(plan(), terminal)["berths"], "closed") == [(10, 20)]


def test_compared_plans_share_every_scale():
    calm, jammed = plan(), plan(call(sails=90), queue=300, held=1200)
    drawn = chart_board(TERMINAL, {"calm": calm, "jammed": jammed})["charts"]
    for kind, axis, reach in [
        ("berths", "xaxis", 90),
        ("gate", "yaxis2", 300),
        ("yard", "yaxis", 1200),
    ]:
        scale = drawn["calm"][kind]["layout"][axis]["range"]
        assert scale == drawn["jammed"][kind]["layout"][axis]["range"]
        assert scale[1] >= reach


def test_breaches_are_marked_where_they_are():
    short = Breach(rule="window", message="The window is too short.", calls=["Amber Reach"])
    drawn = charts(plan(problems=[OVERFULL, short], held=1200))
    assert spans(drawn["windows"], "breach") == [(6, 30)]
    assert spans(drawn["berths"], "breach") == []
    assert trace(drawn["yard"], "breach")["y"] == [200] * 34


def test_names_carry_no_markup_into_labels():
    stay = trace(charts(plan(call("<a href='x'>A&B</a>\nC")))["berths"], "stay")
    assert "&lt;a href='x'&gt;A&amp;B&lt;/a&gt; C" in stay["hovertext"][0]


@pytest.mark.parametrize("zones", [1, 3, 40])
def test_plotly_accepts_every_figure(zones):
    names = ["A", *(f"Z{number}" for number in range(1, zones))]
    terminal = terminal_with(zones=[TERMINAL.zones[0].model_dump() | {"name": n} for n in names])
    one = plan(problems=[OVERFULL], held=1200)
    yard = dict.fromkeys(names, one.profile.yard_teu["A"])
    one = one.model_copy(update={"profile": one.profile.model_copy(update={"yard_teu": yard})})
    for chart in json.loads(json.dumps(charts(one, terminal), allow_nan=False)).values():
        layout = chart["layout"] | {"shapes": chart["spots"]["Amber Reach"], "template": {}}
        assert go.Figure(chart["data"], layout).layout.shapes
