"""The size of the largest plan. docs/server/limits.md lists these beside the limits on files."""

MAX_CALLS = 2_000
MAX_BERTHS = 100
MAX_ZONES = 200
MAX_DAYS = 90
MAX_CRANES = 200
MAX_SECTIONS = 100
MAX_PARTS = 16
MAX_TIDES = 6_000

# No single stay, window or lead time may be longer than the longest plan.
MAX_HOURS = 24 * MAX_DAYS
MAX_TEU = 1_000_000
# Of a stress test, and so of what is learnt for one.
MOST_ETA_SPREAD_H, MOST_HANDLING_SPREAD = 168, 2
