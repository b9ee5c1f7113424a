"""What the random weeks showed, as it is stored with a run."""

from pydantic import Field

from planner.model.fields import Frozen
from planner.model.plan import Mode
from planner.studies.stress.outcome import LateShips


class Estimate(Frozen):
    mean: float
    margin: float = Field(description="With 95% confidence, the true mean is within this of it.")

    @property
    def sure(self) -> float:
        """The mean, or 0 if luck alone could explain it."""
        return self.mean if abs(self.mean) > self.margin else 0.0


class Hours(Frozen):
    vessel_hours: Estimate
    truck_wait_hours: Estimate


class Saving(Hours):
    """Another plan's hours less the integrated plan's, week by week. The parts may overlap."""

    at_the_gate_h: float = Field(description="Of the vessel hours: from waiting less for trucks.")
    by_distance_h: float = Field(description="From nearer zones.")
    default_volumes_h: float = Field(description="On the calls with a default volume.")
    estimated_lengths_h: float = Field(description="On the calls with an estimated length.")


class Choice(Frozen):
    """How the integrated plan was picked among plans of nearly the best objective."""

    candidates: int = Field(description="The plans that were tried in random weeks.")
    best_objective: float
    saving: Hours | None = Field(
        description="Over the plan of the best objective, in weeks that had no part in the choice. "
        "Null: that plan is the one recommended."
    )


class Expected(Frozen):
    weeks: int
    truck_weeks: int = Field(description="Several weeks of ships share one week of trucks.")
    eta_spread_h: float
    handling_spread: float
    late_ships: LateShips
    plans: dict[Mode, Hours]
    savings: dict[Mode, Saving] = Field(description="Of the integrated plan, over each other one.")
    choice: Choice | None = Field(default=None, description="Null: by the objective alone.")
