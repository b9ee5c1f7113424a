"""A terminal: its berths, zones, gate and rules."""
