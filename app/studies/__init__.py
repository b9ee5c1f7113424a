"""The capacity map, the trade-off and the stress test: their jobs and their results."""
