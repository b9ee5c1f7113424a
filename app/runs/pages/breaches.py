"""Broken rules as pages show them: gathered by kind, and in the words of the terminal form."""

import re
from collections import defaultdict
from collections.abc import Iterable

from markupsafe import Markup, escape

from app.core.setting_names import KEY, SETTINGS, labelled, setting_label
from app.core.web.templating import environment
from planner.model import Breach, Rule

KINDS: dict[Rule, str] = {
    "berth": "Ships at a berth that cannot take them",
    "latest_departure": "Ships that sail too late",
    "cutoff": "Misplaced cut-offs",
    "window": "Windows too short or too long",
    "stay": "Exports held too long",
    "yard": "Overfilled yard",
    "berth_week": "Berths with more than a week's work",
    "gate_week": "More trucks than the gate serves",
    "pin": "Broken pins",
    "tide": "Ships that the tide does not let pass",
}


def by_kind(breaches: Iterable[Breach]) -> list[list[Breach]]:
    """Proofs first, since no longer search cures those."""
    kinds = defaultdict(list)
    for breach in sorted(breaches, key=lambda breach: not breach.proved):
        kinds[breach.proved, breach.rule].append(breach)
    return list(kinds.values())


def linked(message: str, terminal_id: int | None) -> str:
    """Each setting that the message names leads to its field in the terminal's form."""
    if terminal_id is None:
        return labelled(message)

    def link(key: re.Match[str]) -> str:
        label, place = SETTINGS[key[0]]
        return f'<a href="/terminals/{terminal_id:d}#{place}">{label}</a>'

    return Markup(KEY.sub(link, str(escape(message))))


def register() -> None:
    environment.filters.update(
        by_kind=by_kind, labelled=labelled, linked=linked, setting_label=setting_label
    )
    environment.globals.update(breach_kinds=KINDS)
