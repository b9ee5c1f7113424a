"""`quaygate compile`."""

import sys

from app.cli.output import STAGES


def compile_now() -> None:
    """Compile the search now, so that the first plan need not wait. It is done once."""
    from planner.search.warm_up import compile_kernels

    compile_kernels("paper", lambda: print(f"{STAGES['compiling']}...", file=sys.stderr))
