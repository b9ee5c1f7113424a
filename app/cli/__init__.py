"""The `quaygate` command."""
