"""The pages: thin routes, a file for each thing that the planner works with."""
