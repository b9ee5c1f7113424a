"""Turning the form's named berths into the sections of one quay."""

from itertools import accumulate, pairwise
from statistics import fmean

from app.core.web.forms import FormError, spelt
from app.terminals.pages.rows import empty_row, free_name
from app.terminals.pages.typed_terminal import Row, TypedTerminal, amount
from app.terminals.starting_figures import TEU_PER_CRANE_H

Stretch = tuple[float, float]

NOTES = (
    "Each berth is now a section with the same name, depth and closures.",
    "Published weeks stay as they are. A ship that was published at a berth keeps that section.",
    "Every ship is worked at the berths' average rate. Enter the number of cranes to plan cranes.",
    "The quay needs each ship's length. A week asks for the missing ones before it is planned.",
    "If a call has its own working hours at some berths, she keeps the shortest for the quay.",
)


def join_berths(draft: TypedTerminal) -> None:
    """Raises `FormError` unless each berth has its length."""
    berths = draft.tables["berths"]
    lengths = [amount(berth["metres"]) or 0 for berth in berths]
    if missing := [index for index, length in enumerate(lengths) if not length]:
        raise FormError({f"berths.{one}.metres": "Enter its length in metres." for one in missing})
    stretches = list(pairwise(round(mark, 2) for mark in accumulate(lengths, initial=0.0)))
    marks = [{"berth": "0", "from_m": spelt(low), "to_m": spelt(high)} for low, high in stretches]
    draft.notes += NOTES
    if len({berth["max_loa_m"] for berth in berths}) > 1:
        draft.notes.append("A section has no longest ship, because a ship may lie across several.")
    quay = _quay(draft, stretches[-1][1])
    draft.tables["sections"] = [
        {key: berth[key] for key in ("name", "was", "max_draft_m")} | own
        for berth, own in zip(berths, marks, strict=True)
    ]
    draft.tables["closures"] = [
        closure | own
        for index, own in enumerate(marks)
        for _, closure in draft.at("closures", index)
    ]
    for zone in draft.tables["zones"]:
        zone |= _behind_nearest(zone["distances"], stretches)
    draft.tables["berths"] = [quay]


def _quay(draft: TypedTerminal, length_m: float) -> Row:
    berths = draft.tables["berths"]
    rates = [rate for berth in berths if (rate := amount(berth["teu_per_h"]))]
    limits = [amount(berth["max_loa_m"]) or 0 for berth in berths]
    taken = any(berth["name"].casefold() == "quay" for berth in berths)
    return empty_row(
        "berths",
        name=free_name(draft, "Quay ") if taken else "Quay",
        kind="quay",
        length_m=spelt(length_m),
        teu_per_h=spelt(round(fmean(rates), 1)) if rates else "",
        teu_per_crane_h=spelt(TEU_PER_CRANE_H),
        max_loa_m=spelt(max(limits)) if all(limits) else "",
    )


def _behind_nearest(distances: list[str], stretches: list[Stretch]) -> Row:
    known = [(amount(text), stretch) for text, stretch in zip(distances, stretches, strict=True)]
    least = min((away for away, _ in known if away), default=None)
    middles = [fmean(stretch) for away, stretch in known if away == least] or [0]
    return {"distances": [spelt(least)], "opposite": [spelt(round(fmean(middles)))]}
