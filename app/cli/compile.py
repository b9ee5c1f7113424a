"""`quaygate compile`."""

from app.cli.messages import say
from app.cli.output import STAGES


def compile_now() -> None:
    """Compile the search and the simulation now, once, so that their first use need not wait."""
    from planner.search import compile_kernels
    from planner.studies import compile_simulation

    compile_kernels("paper", lambda: say(f"{STAGES['compiling']}..."))
    compile_simulation()
