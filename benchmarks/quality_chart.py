"""Draws docs/images/quality-against-time.png. It needs Chromium, as the tests do."""

from pathlib import Path
from typing import Any

import plotly.graph_objects as go

from benchmarks.cases import reference_problem
from benchmarks.chromium import save_picture
from benchmarks.running import heading, hours, measured, median_plan, plans_by_seed, row

TERMINAL = "yard40-gate204"
SECONDS = (0.1, 0.3, 1, 3, 8)
LINES: dict[str, tuple[dict[str, Any], str, str]] = {
    "Sequential": ({"mode": "sequential"}, "#6b7280", "square"),
    "Paper": ({"engine": "paper"}, "#d55e00", "diamond"),
    "Hybrid": ({}, "#0072b2", "circle"),
}
PICTURE = Path(__file__).parent.parent / "docs" / "images" / "quality-against-time.png"


def main() -> None:
    problem, figure = reference_problem("week-a", TERMINAL), go.Figure()
    heading("Seconds", *map(str, SECONDS))
    for name, (options, colour, symbol) in LINES.items():
        plans = [median_plan(plans_by_seed(problem, seconds=s, **options)) for s in SECONDS]
        row(name, *map(hours, plans))
        symbols = [symbol if plan.feasible else f"{symbol}-open" for plan in plans]
        figure.add_scatter(
            x=SECONDS,
            y=[plan.vessel_hours for plan in plans],
            name=name,
            line={"color": colour},
            marker={"symbol": symbols, "size": 10},
        )
    figure.add_hline(plans[-1].lower_bound, line_dash="dot", annotation_text="Lower bound")
    figure.update_layout(
        title=f"Week a at {TERMINAL}, median of three seeds. Hollow marks break a rule.",
        xaxis={"title": "Seconds, on two cores", "type": "log", "tickvals": SECONDS},
        yaxis_title="Vessel hours",
        template="plotly_white",
        width=820,
        height=460,
    )
    save_picture(figure, PICTURE)


if __name__ == "__main__":
    with measured():
        main()
