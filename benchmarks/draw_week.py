"""Prints a week by the paper's recipe, as a schedule: python -m benchmarks.draw_week SEED."""

import argparse

from planner.intake.plain import write_schedule
from planner.studies.generator import draw_week

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("seed", type=int)
    print(write_schedule(draw_week(parser.parse_args().seed)), end="")
