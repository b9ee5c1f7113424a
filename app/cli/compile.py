"""`quaygate compile`."""

from app.cli.output import say_compiling


def compile_now() -> None:
    """Compile the search and the simulation now, once, so that their first use need not wait."""
    from planner.search import compile_kernels
    from planner.studies import compile_simulation

    compile_kernels("paper", say_compiling)
    compile_simulation()
