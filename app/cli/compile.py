"""`quaygate compile`."""

import sys

from app.cli.output import STAGES


def compile_now() -> None:
    """Compile the search and the simulation now, once, so that their first use need not wait."""
    from planner.search import compile_kernels
    from planner.studies import compile_simulation

    compile_kernels("paper", lambda: print(f"{STAGES['compiling']}...", file=sys.stderr))
    compile_simulation()
