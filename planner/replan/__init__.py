"""Planning again: what changed, what was promised, the planner's own decisions, and why."""
