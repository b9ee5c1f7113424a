"""`quaygate read`: any schedule, printed in the plain form."""

import gc
import sys
from datetime import datetime
from pathlib import Path
from typing import Annotated

import typer

from app.cli.files import ScheduleFile, load_schedule, load_terminal
from app.cli.messages import say
from app.cli.options import takes_read_options
from planner.intake import ReadOptions, read_options, write_schedule


@takes_read_options
def read(
    schedule: ScheduleFile,
    terminal: Annotated[
        Path | None, typer.Option(metavar="FILE", help="For its time zone and teu_per_box.")
    ] = None,
    start: Annotated[
        datetime | None,
        typer.Option(formats=["%Y-%m-%d"], metavar="DATE", help="Keep calls due from this day."),
    ] = None,
    days: Annotated[
        int | None, typer.Option(metavar="N", help="Keep this many days of calls.")
    ] = None,
    *,
    reading: ReadOptions,
) -> None:
    """Print a schedule as plain CSV, and say what was taken, assumed or left out."""
    # This process makes many small objects, keeps them all and ends: collecting only costs time.
    gc.disable()
    period = {"start": start and start.date(), "days": days}
    site = load_terminal(terminal) if terminal else None
    found = load_schedule(schedule, site, read_options(**dict(reading) | period))
    say(*found.column_lines())
    # UTF-8 whatever the console's code page, so that the output always reads back.
    sys.stdout.buffer.write(write_schedule(found.calls, site).encode())
