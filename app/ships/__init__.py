"""The lengths and drafts that a terminal remembers, for schedules that have none."""
