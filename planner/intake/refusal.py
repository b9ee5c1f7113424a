"""A file's faults in a few lines: the likeliest cause first, and the rest summed up."""

import re
from dataclasses import replace

from planner.intake.remarks import Cure, Remark, spans

MOST_LINES = 8
MOST_ALIKE = 2
MOST_ROWS_NAMED = 12
SKIP = Cure("skip_bad_rows", label="Leave out the rows that cannot be read")
OWN_TEXT = re.compile(r'"[^"]*"|\d+')


def ranked(faults: list[Remark]) -> list[Remark]:
    """Questions about the whole file come first, and then the kind of fault that most rows have."""
    kinds: dict[tuple[str, str], list[Remark]] = {}
    for place, fault in enumerate(faults):
        kind = OWN_TEXT.sub("", fault.text) if fault.rows else str(place)
        kinds.setdefault((kind, fault.column), []).append(fault)
    in_order = sorted(kinds.values(), key=lambda alike: (bool(alike[0].rows), -len(_rows(alike))))
    lines: list[Remark] = []
    for alike in in_order[:MOST_LINES]:
        lines += map(_shortened, alike) if len(alike) <= MOST_ALIKE else [_summed(alike)]
    if rest := [fault for alike in in_order[MOST_LINES:] for fault in alike]:
        rows = _rows(rest)
        where = f", in rows {_some(rows)}" if rows else ""
        lines.append(Remark(f"Faults of other kinds: {len(rest):,}{where}."))
    return lines


def briefly(left_out: list[Remark]) -> list[Remark]:
    """Rows that are left out did not cause the refusal."""
    if len(left_out) <= MOST_ALIKE:
        return list(map(_shortened, left_out))
    rows = _rows(left_out)
    return [Remark(f"{len(rows):,} other rows, which are no faults: {_some(rows)}.")]


def _rows(remarks: list[Remark]) -> list[int]:
    return sorted({row for remark in remarks for row in remark.rows})


def _shortened(remark: Remark) -> Remark:
    return _summed([remark]) if spans(remark.rows).count(",") >= MOST_ROWS_NAMED else remark


def _summed(alike: list[Remark]) -> Remark:
    first, *others = _rows(alike)
    more = f" More rows like it: {len(others):,} ({_some(others)})." if others else ""
    return replace(alike[0], rows=[first], text=alike[0].text + more)


def _some(rows: list[int]) -> str:
    parts = spans(rows).split(", ")
    return ", ".join(parts[:MOST_ROWS_NAMED]) + ", …" * (len(parts) > MOST_ROWS_NAMED)
