"""A run's plans in the same random weeks: what to expect of each, and which to recommend."""
