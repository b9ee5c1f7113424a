"""How far ETAs and handling stray from the plan, in the stress test's own terms."""

from collections.abc import Sequence

import numpy as np

from planner.explain.wording import hours_from
from planner.learn.findings import FEWEST_CALLS, Finding, TooLittle
from planner.learn.handling import Handling
from planner.learn.history import PastCall
from planner.learn.robust import deviation, wild_stays
from planner.model.limits import MOST_ETA_SPREAD_H, MOST_HANDLING_SPREAD
from planner.pricing.tables import Floats

# Ships are often a day or two late, so only a delay beyond this can be an outlier.
NEVER_WILD_H = 72
# With so many near matches, the planned times were kept up to date until they came true.
COPIED_SHARE, NEAR_H = 0.9, 0.5


def learn_spreads(
    history: Sequence[PastCall], handling: Handling | None, mooring_h: float
) -> tuple[Finding, dict[str, float]]:
    """By the names of the stress test's options."""
    notes: list[str] = []
    finished = [one for one in history if one.finished]
    found = {
        "eta_spread_h": _eta_spread(finished, notes),
        "handling_spread": _handling_spread(finished, handling, mooring_h, notes),
    }
    spreads = {name: value for name, value in found.items() if value is not None}
    if not spreads:
        raise TooLittle(f"It needs {FEWEST_CALLS} calls with both planned and real times.")
    return Finding(notes=notes), spreads


def _is_telling(errors: Floats) -> bool:
    return len(errors) >= FEWEST_CALLS and bool((np.abs(errors) <= NEAR_H).mean() < COPIED_SHARE)


def _eta_spread(calls: Sequence[PastCall], notes: list[str]) -> float | None:
    given = {kind for one in calls for kind in one.times}
    alike = [pair for pair in (("eta", "ata"), ("etb", "atb")) if given.issuperset(pair)]
    for planned, real in alike or (("eta", "atb"), ("etb", "ata")):
        both = [one.times for one in calls if one.times.keys() >= {planned, real}]
        late = np.array([hours_from(times[planned], times[real]) for times in both])
        if _is_telling(late):
            tame = late[np.abs(late - np.median(late)) <= max(NEVER_WILD_H, 5 * deviation(late))]
            spread = min(round(float(tame.std(ddof=1)), 1), MOST_ETA_SPREAD_H)
            notes.append(
                f"The {real.upper()} differs from the {planned.upper()} by {spread:g} h (standard "
                f"deviation, {len(tame):,} calls; outliers left out: {len(late) - len(tame):,}). "
                f"It averages {abs(tame.mean()):.1f} h {'late' if tame.mean() > 0 else 'early'}. "
                "The stress test uses only the spread."
            )
            if not alike:
                notes.append("That includes waits for a berth, so it may be too large.")
            return spread
    notes.append(
        f"The spread of ETAs is not learnt. It needs {FEWEST_CALLS} calls with a planned and a "
        "real arrival. An ETA that was corrected until the ship came does not count."
    )
    return None


def _handling_spread(
    calls: Sequence[PastCall], handling: Handling | None, mooring_h: float, notes: list[str]
) -> float | None:
    pairs = [
        (one.stay_h, hours)
        for one in calls
        if one.stay_h and "atd" in one.times and "etd" in one.times
        if (begins := one.times.get("etb") or one.times.get("eta"))
        if (hours := hours_from(begins, one.times["etd"])) > mooring_h
    ]
    real, planned = np.array(pairs).reshape(-1, 2).T
    source = "the planned stays"
    if not _is_telling(real - planned):
        if handling is None:
            return None
        real, planned, source = handling.stays, handling.fitted, "the fitted stays"
    tame = ~wild_stays(real, planned)
    if not tame.any():
        return None
    # Long calls weigh most here, as they do in a week's hours.
    share = np.linalg.norm((real - planned)[tame]) / np.linalg.norm(planned[tame] - mooring_h)
    spread = min(round(float(share), 2), MOST_HANDLING_SPREAD)
    notes.append(f"Cargo work differs from {source} by {spread:.0%} ({tame.sum():,} calls).")
    return spread
