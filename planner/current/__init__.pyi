from .formula_error import stay_fit
from .gain import Gain, gain_over
from .misfit import fitted
from .misfits import find_misfits
from .pins import announced_in_the_file, times_of_the_file
from .shifting import moved_by_weeks
from .solve import beside_current
from .stated import states_a_plan

__all__ = [
    "Gain",
    "announced_in_the_file",
    "beside_current",
    "find_misfits",
    "fitted",
    "gain_over",
    "moved_by_weeks",
    "states_a_plan",
    "stay_fit",
    "times_of_the_file",
]
