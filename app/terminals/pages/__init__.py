"""The list of terminals, and the form for one."""
