"""The list of ships, and the table that asks for lengths."""
