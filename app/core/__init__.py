"""What every feature stands on. It knows their tables, and none of their logic."""
