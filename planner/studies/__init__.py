"""What-if studies: the capacity map, the trade-off and the stress test."""
