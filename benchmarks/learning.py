"""How well a fit to the first 70% of a history predicts the other stays.

python -m benchmarks.learning HISTORY TERMINAL [FIELD=COLUMN ...]

The first 70% is taken by time, and also in the file's own order.
"""

import sys
from dataclasses import replace
from pathlib import Path

from planner.intake import ReadOptions, pairs, read_terminal
from planner.learn import examine_history, learn_from


def main(history_file: str, terminal_file: str, *mapping: str) -> None:
    terminal = read_terminal(Path(terminal_file).read_bytes(), terminal_file)
    options = ReadOptions(mapping=pairs(mapping, "A mapping", "FIELD=COLUMN"))
    history = examine_history(Path(history_file).read_bytes(), history_file, terminal, options)
    history.schedule.raise_faults()
    by_row = replace(history, calls=sorted(history.calls, key=lambda one: one.row))
    print("| Order | Unseen calls | Before (h) | After (h) | After, with outliers (h) |")
    print("|---|---|---|---|---|")
    for name, ordered in (("By time", history), ("As in the file", by_row)):
        lessons = learn_from(terminal, ordered)
        if (fit := lessons.handling) is None:
            sys.exit(lessons.refusals["handling"])
        after = ", ".join(f"{error:.2f} ({formula})" for formula, error in fit.errors.items())
        every = abs(fit.stays - fit.trial)[fit.seen :].mean()
        print(f"| {name} | {fit.unseen} | {fit.before_h:.2f} | {after} | {every:.2f} |")


if __name__ == "__main__":
    main(*sys.argv[1:])
