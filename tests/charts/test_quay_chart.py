import json

import plotly.graph_objects as go
import pytest

from app.charts.board import chart_board
from app.charts.lanes import lanes_of
from planner import Terminal
from tests.charts.test_charts import charts, spans, trace
from tests.engine.quay_problems import tide
from tests.support.plans import TERMINAL, at, call, plan

NORTH = {
    "name": "North",
    "length_m": 1000,
    "cranes": 6,
    "teu_per_crane_h": 40,
    "sections": [{"name": "<T1>", "from_m": 0, "to_m": 500}],
    "unavailable": [{"from": at(10), "to": at(20), "from_m": 600, "to_m": 800}],
}
MIXED = Terminal.model_validate(
    TERMINAL.model_dump()
    | {
        "berths": [NORTH, TERMINAL.berths[1]],
        "zones": [TERMINAL.zones[0].model_dump() | {"opposite_m": {"North": 0}}],
        "tide": tide(start=at(0)),
    }
)


def moored(vessel="Amber Reach", position_m=100, cranes=3, **more):
    return call(vessel, position_m=position_m, loa_m=300, cranes=cranes, **more)


def metres(chart, name):
    lane, bars = lanes_of(MIXED)["North"], trace(chart, name)
    return [
        tuple(
            round((middle + side * width / 2 - lane.top) / lane.height * 1000) for side in (-1, 1)
        )
        for middle, width in zip(bars["y"], bars["width"], strict=True)
    ]


def test_ships_and_closures_lie_by_the_metre_beside_a_named_berth():
    chart = charts(plan(moored(loa_estimated=True), call("Birch", berth="South")), MIXED)["berths"]

    (amber, birch), stays = metres(chart, "stay"), trace(chart, "stay")
    assert (amber, metres(chart, "closed")) == ((100, 400), [(600, 800)])
    assert birch[0] > 1000
    assert stays["meta"]["names"] == ["≈ Amber Reach", "Birch"]
    # 900 TEU at 1.6 a box.
    longest = [forms[0] for forms in stays["meta"]["lines"][0]]
    assert longest == ["Tue 06:00 – Tue 16:00", "3 cranes · 562 moves", "100–≈400 m"]
    assert "<b>&lt;T1&gt;</b>" in [one["text"] for one in chart["layout"]["annotations"]]
    chart = json.loads(json.dumps(chart, allow_nan=False))
    assert go.Figure(chart["data"], chart["layout"] | {"template": {}}).layout.yaxis3


def test_cranes_are_free_while_a_ship_waits_for_the_tide():
    # She can pass from 27 to 33, and from 39 to 45.
    deep = moored(eta=20, berths=27, works=27, sails=39, work_ends=at(35), draft_m=11)
    chart = charts(plan(deep, moored("Birch", 500, cranes=2)), MIXED)["berths"]

    cranes, water = trace(chart, "cranes"), trace(chart, "tide")
    assert list(zip(cranes["x"], cranes["y"], strict=True))[1:-1] == [
        (27, 3),
        (30, 5),
        (35, 2),
        (40, 0),
    ]
    assert (spans(chart, "waiting"), spans(chart, "tide wait")) == ([(20, 21)], [(21, 27)])
    assert spans(chart, "tide out") == [(35, 39)]
    heights = dict(zip(water["x"], water["y"], strict=True))
    assert [heights[hour] for hour in (24, 25.5, 27, 30)] == pytest.approx([0, 0.29, 1, 2])


def test_a_repeating_week_wraps_a_stay_and_its_cranes_and_has_no_tide():
    last = moored(eta=160, berths=160, works=160, sails=175)
    chart = charts(plan(last, horizon="repeating"), MIXED)["berths"]

    cranes = trace(chart, "cranes")
    assert metres(chart, "stay") == [(100, 400)] * 2
    assert list(zip(cranes["x"], cranes["y"], strict=True)) == [(0, 3), (7, 0), (160, 3), (168, 0)]
    assert "tide" not in [one["name"] for one in chart["data"]]


def test_a_month_opens_on_its_first_week():
    month = plan(moored(), moored("Birch", eta=700, berths=700, works=700, sails=710))
    first, last = chart_board(MIXED, {"only": month})["views"]["opening"]
    assert first < 30 and 168 <= last - first < 192


def test_a_stay_of_a_day_or_more_names_the_day_of_sailing_in_every_form():
    stays = trace(charts(plan(moored(sails=57)), MIXED)["berths"], "stay")
    assert all(form.endswith("Wed 09:00") for form in stays["meta"]["lines"][0][0])


def test_the_strip_says_so_when_no_ship_has_cranes():
    chart = charts(plan(moored(cranes=None)), MIXED)["berths"]
    assert any("are not planned" in one["text"] for one in chart["layout"]["annotations"])


@pytest.mark.parametrize(("trucks", "is_shown"), [(90, False), (110, True)])
def test_the_first_view_goes_back_only_for_a_queue_of_half_an_hour(trucks, is_shown):
    shown = plan(moored(eta=100, berths=100, works=100, sails=110, window=(6, 90)))
    gate = {"capacity": [200] * 168, "queue": [trucks * (hour == 20) for hour in range(168)]}
    shown = shown.model_copy(update={"profile": shown.profile.model_copy(update=gate)})
    assert (chart_board(MIXED, {"one": shown})["views"]["opening"][0] < 20) == is_shown


def test_every_part_of_a_load_is_named():
    parts = [{"zone": "A", "teu": 300}, {"zone": "B", "teu": 200}]
    board = chart_board(MIXED, {"one": plan(moored(zones=parts))}, kinds=["berths"])
    stays = trace(board["charts"]["one"]["berths"], "stay")
    assert "from zone A (300 TEU), B (200 TEU)" in stays["hovertext"][0]
