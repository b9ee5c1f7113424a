"""The raw results of the paper's experiment, as they are saved."""

from pathlib import Path

from planner.model.fields import Frozen
from planner.studies.figures import Figures

DOCS = Path(__file__).parent.parent / "docs"
RESULTS = Path(__file__).parent / "results" / "paper-experiment.json"


class Trial(Frozen):
    """One cell. Its capacities are the paper's totals, of which exports get half."""

    yard_teu: int
    gate_per_h: int
    integrated: Figures
    sequential: Figures
    """The best of those from the equally good berth plans."""
    sequential_hours: tuple[float, ...]
    """Of each that is feasible."""


class Results(Frozen):
    week: str
    seed: int
    berth_plans: int
    berth_hours: float
    """The vessel hours of each of them."""
    quay_teu: float
    """What the berths can handle in a week."""
    teu_per_truck: float
    sequential_seconds: float
    integrated_seconds: float
    trials: tuple[Trial, ...]
