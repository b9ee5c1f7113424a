"""The gate: its hours, the trucks that come, and their queue."""
