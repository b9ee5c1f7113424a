"""Lower bounds on vessel hours: that of the berths alone, and that of the whole terminal."""

from planner.search.bound.berths import lower_bound
from planner.search.bound.whole import compile_bounds, less_the_bound, whole_bound

__all__ = ["compile_bounds", "less_the_bound", "lower_bound", "whole_bound"]
