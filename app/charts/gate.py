"""The gate: arrivals against capacity, and below them the queue."""

from collections.abc import Iterator
from itertools import groupby

from app.charts import figure
from app.charts.figure import Chart, Json
from app.charts.hourly import booked_steps, hover_by_hour, step_line, steps
from app.charts.timeline import SHORT_QUEUE, Timeline
from app.core.web.templating import minutes
from planner import Plan
from planner.explain import TruckWaits, truck_waits
from planner.model import Profile

OTHER_TRUCKS = {
    "fill": "tozeroy",
    "fillpattern": {"shape": "/", "size": 5, "bgcolor": "white", "fgcolor": figure.CLOSED},
    "line": step_line(figure.CLOSED),
}


def gate_chart(plan: Plan, timeline: Timeline) -> Chart:
    profile = plan.profile
    other_weeks = timeline.other_weeks
    waits = other_weeks.waits(plan) if other_weeks else truck_waits(plan)
    hover = hover_by_hour(plan, timeline, list(_hour_texts(profile, waits)))
    arrivals = {
        "fill": "tozeroy",
        "fillcolor": figure.TRUCKS_PALE,
        "line": step_line(figure.TRUCKS),
    }
    queue = {"fill": "tozeroy", "fillcolor": f"{figure.GATE}66", "line": {"color": figure.GATE}}
    data = [
        steps(plan, profile.arrivals, "y", name="arrivals", **arrivals, **hover),
        steps(plan, profile.capacity, "y", name="capacity", line=step_line(figure.INK, 1.2)),
        # The queue is counted at the end of each hour.
        steps(plan, profile.queue, "y2", name="queue", **queue, **hover)
        | {"x0": profile.first_hour},
    ]
    if others := profile.other_trucks:
        data.insert(1, steps(plan, others, "y", name="others", **OTHER_TRUCKS))
    if other_weeks and timeline.bookings:
        # Stacked: each area is drawn over the larger one before it.
        data.insert(1, booked_steps(plan, other_weeks.trucks_beside(plan), "y"))
    profiles = [other.profile for other in timeline.plans]
    most_trucks = max(max([1, *other.arrivals, *other.capacity]) for other in profiles)
    longest_queue = max(max([SHORT_QUEUE, *other.queue]) for other in profiles)
    height_px, (upper, lower) = figure.panels([120, 84])
    layout: Json = figure.layout(timeline, height_px) | {
        "hovermode": "x",
        "yaxis": figure.value_axis(1.05 * most_trucks, upper),
        "yaxis2": figure.value_axis(1.05 * longest_queue, lower),
        "annotations": [_arrivals_title(plan), _queue_title(waits)],
        "shapes": closed_hours(plan),
    }
    layout["xaxis"] |= {"anchor": "free", "position": 1}
    spots = {
        call.key: [
            figure.spot(span, (0, 1), "y domain")
            for span in timeline.pieces(call.receiving_opens, call.cut_off)
        ]
        for call in plan.calls
        if call.receiving_opens and call.cut_off
    }
    return Chart(data, layout, spots)


def closed_hours(plan: Plan) -> list[Json]:
    """Grey bands where the gate is shut."""
    bands, hour = [], plan.profile.first_hour
    for is_open, run in groupby(plan.profile.lanes, key=bool):
        begins, hour = hour, hour + len(list(run))
        if not is_open:
            bands.append(
                figure.box((begins, hour), (0, 1), "y domain", fillcolor="#16232f10", layer="below")
            )
    return bands


def _arrivals_title(plan: Plan) -> Json:
    if any(breach.rule == "gate_week" for breach in plan.problems):
        text = "<b>Trucks an hour</b> ✕ the gate cannot serve the week's trucks"
        return figure.panel_title(text, "y", figure.BREACH)
    return figure.panel_title("<b>Trucks an hour</b>", "y")


def _queue_title(waits: TruckWaits) -> Json:
    text = "<b>Trucks in the queue</b>"
    if waits.worst >= 0.05:
        text += f" · average wait {minutes(waits.average)} min, worst {minutes(waits.worst)} min"
    return figure.panel_title(text, "y2")


def _hour_texts(profile: Profile, waits: TruckWaits) -> Iterator[str]:
    for hour, arrivals in enumerate(profile.arrivals):
        lines = [f"{arrivals:,.0f} trucks arrive; the gate can serve {profile.capacity[hour]:,.0f}"]
        if profile.other_trucks and arrivals:
            lines.append(f"{profile.other_trucks[hour]:,.0f} of them bring no exports")
        if arrivals >= 0.5:
            lines.append(f"A truck waits {minutes(waits.by_hour[hour])} min")
        lines.append(f"{profile.queue[hour]:,.0f} in the queue at the end of the hour")
        yield "<br>".join(lines)
