"""The quay: where a call may lie, for how long, and when."""
