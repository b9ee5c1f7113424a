"""`quaygate compile`."""

import sys

from app.cli.output import STAGES


def compile_now() -> None:
    """Compile the search and the simulation now, once, so that their first use need not wait."""
    from planner.search.warm_up import compile_kernels
    from planner.studies.stress.lanes import compile_lanes

    compile_kernels("paper", lambda: print(f"{STAGES['compiling']}...", file=sys.stderr))
    compile_lanes()
