"""Terminals, calls and plans: validated and immutable."""
