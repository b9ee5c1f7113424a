"""Writes the saved results of benchmarks.paper_experiment into docs/figures.md.

Each part replaces what stands between `<!-- NAME -->` and `<!-- end -->`. The chart needs
Chromium, as the tests do.
"""

import argparse
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from statistics import mean

import plotly.graph_objects as go
from plotly.colors import sample_colorscale

from benchmarks.chromium import save_picture
from benchmarks.paper_results import DOCS, RESULTS, Results, Trial
from planner.model.problem import WEEK_H
from planner.studies.cells import NO_GAIN
from planner.studies.figures import Figures

TABLE_5_YARD_TEU = 40_000
# The paper puts the end of the large gains at this gate, which is 79% of its quay.
AMPLE_GATE_PER_H = 220
SYMBOLS = ("circle", "square", "diamond", "triangle-up", "x")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", nargs="?", type=Path, default=RESULTS)
    parser.add_argument("--docs", type=Path, default=DOCS, metavar="FOLDER")
    options = parser.parse_args()
    results = Results.model_validate_json(options.results.read_bytes())
    page = options.docs / "figures.md"
    page.write_text(filled_in(page.read_text("utf-8"), results), "utf-8")
    save_picture(_figure_12(results), options.docs / "images" / "paper-gain.png")


def filled_in(page: str, results: Results) -> str:
    trials = results.trials
    parts = {
        "summary": "\n".join(f"- {line}" for line in _summary(results)),
        "table 3": _grid(trials, lambda trial: _range(trial, results.berth_plans)),
        "table 4": _grid(trials, lambda trial: _hours(trial.integrated)),
        "table 5": _table_5(trials),
    }
    for name, text in parts.items():
        page, found = re.subn(
            rf"(?s)(?<=<!-- {name} -->).*?(?=<!-- end -->)", f"\n{text}\n\n", page
        )
        assert found, f"the page has no place for {name}"
    return page


def gain(trial: Trial) -> float | None:
    """As in Figure 12: against the mean of the sequential plans."""
    if not (trial.integrated.feasible and trial.sequential_hours):
        return None
    return 1 - trial.integrated.vessel_hours / mean(trial.sequential_hours)


def _summary(results: Results) -> Iterable[str]:
    trials = results.trials
    yield (
        f"{len(trials)} cells on {results.week}, seed {results.seed}. The map took "
        f"{results.integrated_seconds:.0f} s, and the sequential plans "
        f"{results.sequential_seconds:.0f} s from {results.berth_plans} berth plans of "
        f"{results.berth_hours:.1f} vessel hours."
    )
    for mode in ("integrated", "sequential"):
        solved = [trial for trial in trials if getattr(trial, mode).feasible]
        yield f"{mode.capitalize()} is feasible in {len(solved)} cells" + (
            f", from a yard of {min(trial.yard_teu for trial in solved):,} TEU and a gate of "
            f"{min(trial.gate_per_h for trial in solved)} an hour."
            if solved
            else "."
        )
    served = {(t.yard_teu, t.gate_per_h): t.integrated for t in trials if t.integrated.feasible}
    if served:
        turned = {(gate, yard): figures for (yard, gate), figures in served.items()}
        yield (
            f"No integrated cell gains {NO_GAIN:.1%} from more than {_last_gain(served):,} TEU, or "
            f"from more than {_last_gain(turned)} an hour."
        )
    gains = [(one, t.yard_teu, t.gate_per_h) for t in trials if (one := gain(t)) is not None]
    ample = [each for each in gains if each[2] >= AMPLE_GATE_PER_H]
    for where, some in (("", gains), (f" with a gate of {AMPLE_GATE_PER_H} or more", ample)):
        if some:
            most, yard, gate = max(some)
            yield f"The largest gain{where} is {most:.1%}, at yard {yard:,} and gate {gate}."
    ranges = [hours for trial in trials if len(hours := trial.sequential_hours) > 1]
    if widths := [(max(hours) - min(hours)) / mean(hours) for hours in ranges]:
        yield (
            f"Sequential's range is {mean(widths):.1%} of its mean on average, and at most "
            f"{max(widths):.1%}."
        )


def _last_gain(served: Mapping[tuple[int, int], Figures]) -> int:
    """As the paper reads Table 4: the first size that is enough beside every size of the other."""
    return min(
        size
        for size, _ in served
        if all(
            (size, other) in served
            and served[size, other].objective <= figures.objective * (1 + NO_GAIN)
            for (_, other), figures in served.items()
        )
    )


def _hours(figures: Figures) -> str:
    return {"impossible": "✕", "none_found": "–"}.get(
        figures.verdict, f"{figures.vessel_hours:.0f}"
    )


def _range(trial: Trial, berth_plans: int) -> str:
    hours = trial.sequential_hours
    if not hours:
        return _hours(trial.sequential)
    ends = "–".join(dict.fromkeys(f"{end:.0f}" for end in (min(hours), max(hours))))
    middle = f"<br>**{mean(hours):.0f}**" if "–" in ends else ""
    return ends + middle + (f" ({len(hours)})" if len(hours) < berth_plans else "")


def _grid(trials: Sequence[Trial], text: Callable[[Trial], str]) -> str:
    cells = {(trial.yard_teu, trial.gate_per_h): text(trial) for trial in trials}
    yards, gates = (sorted(set(sizes)) for sizes in zip(*cells, strict=True))
    rows = [[str(gate), *(cells[yard, gate] for yard in yards)] for gate in gates]
    return _markdown(["Gate, by yard in 1,000 TEU", *(f"{yard / 1000:g}" for yard in yards)], rows)


def _table_5(trials: Sequence[Trial]) -> str:
    def parts(figures: Figures) -> list[str]:
        of = figures.breakdown
        hours = (of.handling + of.berth_wait, of.farther_zone, of.gate_delay, figures.vessel_hours)
        return [f"{part:.0f}" if figures.feasible else _hours(figures) for part in hours]

    rows = [
        [str(trial.gate_per_h), *parts(trial.sequential), *parts(trial.integrated)]
        for trial in sorted(trials, key=lambda trial: trial.gate_per_h)
        if trial.yard_teu == TABLE_5_YARD_TEU
    ]
    return _markdown(["Gate", "z1′", "z2′", "z3′", "Z′", "z1", "z2", "z3", "Z"], rows)


def _markdown(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = (headings, ["---:"] * len(headings), *rows)
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _figure_12(results: Results) -> go.Figure:
    figure = go.Figure()
    shown = sorted((t for t in results.trials if gain(t) is not None), key=lambda t: t.gate_per_h)
    yards = sorted({trial.yard_teu for trial in shown})
    for number, yard in enumerate(yards):
        line = [trial for trial in shown if trial.yard_teu == yard]
        figure.add_scatter(
            x=[t.gate_per_h * results.teu_per_truck * WEEK_H / results.quay_teu for t in line],
            y=[gain(trial) for trial in line],
            name=f"{yard / results.quay_teu:.0%} ({yard:,} TEU)",
            mode="lines+markers",
            line={"color": sample_colorscale("Viridis", 0.9 * number / len(yards))[0]},
            marker={"symbol": SYMBOLS[number % len(SYMBOLS)], "size": 8},
        )
    return figure.update_layout(
        title=f"Vessel hours that integration saves, {results.week}",
        xaxis={"title": "Gate capacity, as a share of the quay's", "tickformat": ".0%"},
        yaxis={"title": "Of sequential's mean", "tickformat": ".1~%", "rangemode": "tozero"},
        legend_title="Yard, as a share of the quay",
        showlegend=True,
        template="plotly_white",
        width=860,
        height=480,
    )


if __name__ == "__main__":
    main()
